/** Text for a user, in both languages, so that a missing translation does not compile. */
export interface Wording {
  readonly en: string;
  readonly zh: string;
}

export type Language = keyof Wording;

export function say(en: string, zh: string): Wording {
  return { en, zh };
}
