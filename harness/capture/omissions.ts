/** The parts of an input that yield no event. With the events, they account for all of it. */
import type { Wording } from "../base/wording.ts";

export interface Omission {
  /** `unread` may hide traffic of the protocol, so it rules out exit code 0. `left-out` is not such traffic. */
  readonly kind: "unread" | "left-out";
  readonly text: Wording;
  /** It may be why no frame was found. */
  readonly explains?: boolean;
}

export class Omissions {
  private readonly byText = new Map<string, Omission & { count: number }>();

  get all(): readonly (Omission & { readonly count: number })[] {
    return [...this.byText.values()];
  }

  add(omission: Omission): void {
    const earlier = this.byText.get(omission.text.en);
    if (earlier) earlier.count++;
    else this.byText.set(omission.text.en, { ...omission, count: 1 });
  }
}
