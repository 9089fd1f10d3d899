/** For tests of what a user reads. */

/** A copy of plain data in which each wording is its English. */
export function english(value) {
  if (Array.isArray(value)) return value.map(english);
  if (!value || Object.getPrototypeOf(value) !== Object.prototype) return value;
  if (Object.keys(value).join() === "en,zh") return value.en;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, english(inner)]));
}

/** A peer's text, a command, a flag or a path is shown as it is. */
const QUOTED = /"(?:[^"\\\n]|\\.)*"|`[^`\n]*`|--[a-z-]+(?: [\w.:/-]+)?/g;
/** A field's name has a capital, a digit or a dot within it, and so is no such word. */
const WORD = String.raw`(?:[A-Za-z][a-z]*(?:'s)?|OMS)`;
const SENTENCE = new RegExp(
  String.raw`(?<![\w./-])${WORD}(?:[,:;]? ${WORD}(?![\w/-]|\.\w)){2,}|\[object Object\]|\{\d\}`,
  "g",
);

/** The runs of three or more English words in a text that should be Chinese, and any part that was not filled in. */
export function englishIn(text) {
  return text.replace(QUOTED, '""').match(SENTENCE) ?? [];
}
