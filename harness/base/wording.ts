/** Text for a user, in both languages, so that a missing translation does not compile. */
export interface Wording {
  readonly en: string;
  readonly zh: string;
}

export type Language = keyof Wording;

export function say(en: string, zh: string): Wording {
  return { en, zh };
}

/** A value or a name, which reads the same in both languages, or a wording. */
export type Text = string | Wording;

export function wordingOf(text: Text): Wording {
  return typeof text === "string" ? { en: text, zh: text } : text;
}

/** One after another, with a space between them in English. */
export function sentences(...parts: readonly (Text | false | undefined)[]): Wording {
  const given = parts.flatMap((part) => (part ? [wordingOf(part)] : []));
  return say(given.map(({ en }) => en).join(" "), given.map(({ zh }) => zh).join(""));
}

/** The language of the locale, by POSIX's order of variables. */
export function localeLanguage(variables: NodeJS.ProcessEnv = process.env): Language {
  const locale = variables["LC_ALL"] || variables["LC_MESSAGES"] || variables["LANG"] || "";
  return /^zh(?![a-z])/i.test(locale) ? "zh" : "en";
}

/** An error that a user will read. Its `message` is the English. */
export class WordedError extends Error {
  readonly wording: Wording;

  constructor(text: Text) {
    super(wordingOf(text).en);
    this.wording = wordingOf(text);
  }
}
