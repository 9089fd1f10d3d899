import { say, type Language } from "../base/wording.ts";

/** How a result or a transcript names its edition. Those of the first release name none. */
export interface EditionTag {
  readonly edition?: string;
  readonly draft?: boolean;
}

const DRAFT = say(" (draft)", "（开发稿）");

/** "0.57", or "0.58 (draft)". */
export function editionLabel({ edition = "", draft }: EditionTag, language: Language = "en"): string {
  return draft ? edition + DRAFT[language] : edition;
}

export function editionTag({ edition, draft }: EditionTag): EditionTag {
  return draft ? { edition, draft } : { edition };
}
