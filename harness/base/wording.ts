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

/** An error that a user will read. Its `message` is the English. */
export class WordedError extends Error {
  readonly wording: Wording;

  constructor(text: Text) {
    super(wordingOf(text).en);
    this.wording = wordingOf(text);
  }
}
