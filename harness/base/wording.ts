/** Text for a user, in both languages, so that a missing translation does not compile. */
export interface Wording {
  readonly en: string;
  readonly zh: string;
}

export type Language = keyof Wording;

export function say(en: string, zh: string): Wording {
  return { en, zh };
}

/** A value or a name, which reads the same in both languages. */
export function verbatim(value: string | number | bigint): Wording {
  const text = String(value);
  return { en: text, zh: text };
}

/** A wording, or a value or a name within one. */
type Part = Wording | string | number | bigint;

/** As `say`, where some part is itself a wording. `{0}` stands for the first part. */
export function phrase(en: string, zh: string, ...parts: readonly Part[]): Wording {
  return say(piecesOf(en, parts, "en").join(""), piecesOf(zh, parts, "zh").reduce(joinChinese));
}

function piecesOf(template: string, parts: readonly Part[], language: Language): string[] {
  return template.split(/\{(\d)\}/).map((piece, at) => {
    const part = at % 2 === 0 ? piece : (parts[Number(piece)] ?? "");
    return typeof part === "object" ? part[language] : String(part);
  });
}

const CHINESE = /^[\u3000-\u9fff\uff00-\uffef]$/;

/** A space sets Latin text off from Chinese, and is not wanted where Chinese meets Chinese. */
function joinChinese(left: string, right: string): string {
  const [before, after] = [left.trimEnd(), right.trimStart()];
  return CHINESE.test(before.slice(-1)) && CHINESE.test(after.slice(0, 1)) ? before + after : left + right;
}

const COMMA = say(", ", "，");
export const OR = say(" or ", " 或 ");

export function joined(parts: readonly Wording[], separator = COMMA): Wording {
  const [first = verbatim(""), ...rest] = parts;
  return rest.reduce((list, part) => phrase(`{0}${separator.en}{1}`, `{0}${separator.zh}{1}`, list, part), first);
}

/** One after another, with a space between them in English. */
export function sentences(...parts: readonly (Wording | false | undefined)[]): Wording {
  const given = parts.flatMap((part) => (part ? [part] : []));
  return say(given.map(({ en }) => en).join(" "), given.map(({ zh }) => zh).join(""));
}

/** The language of the locale, by POSIX's order of variables. */
export function localeLanguage(variables: NodeJS.ProcessEnv = process.env): Language {
  const locale = variables["LC_ALL"] || variables["LC_MESSAGES"] || variables["LANG"] || "";
  return /^zh(?![a-z])/i.test(locale) ? "zh" : "en";
}

/** For what is printed before the settings are read: by `--lang`, then GATECERT_LANG, then the locale. */
export function commandLanguage(words = process.argv, variables = process.env): Language {
  const named = /.*(?:^| )--lang[ =]\s*(\S+)/.exec(words.join(" "))?.[1] ?? variables["GATECERT_LANG"]?.trim();
  if (!named) return localeLanguage(variables);
  return /^zh/i.test(named) ? "zh" : "en";
}

/** An error that a user will read. Its `message` is the English. */
export class WordedError extends Error {
  readonly wording: Wording;

  constructor(wording: Wording) {
    super(wording.en);
    this.wording = wording;
  }
}
