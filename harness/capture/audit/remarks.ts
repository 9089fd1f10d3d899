/** What is amiss with a recording rather than with a peer. */
import type { Role } from "../../wire/schema.ts";
import { SIDES } from "./entries.ts";

export interface Remark {
  readonly kind: "hole" | "left-out" | "partly-judged";
  readonly text: string;
  /** The first time. */
  readonly where?: string;
  count: number;
}

/** Past this many, remarks of a kind are counted together. */
const DISTINCT = 20;

export class Remarks {
  private readonly byText = new Map<string, Remark>();
  private readonly doubts = new Map<string, { readonly side: Role; readonly on: RegExp; readonly why: string }>();

  get all(): Remark[] {
    return [...this.byText.values()];
  }

  add(kind: Remark["kind"], said: string, where?: () => string, count = 1): void {
    const text = this.byText.has(said) || this.byText.size < DISTINCT ? said : `more of the kind "${kind}"`;
    const earlier = this.byText.get(text);
    if (earlier) earlier.count += count;
    else this.byText.set(text, { kind, text, where: where?.(), count });
  }

  /** Something that may be a breach cannot be laid at a door, so these requirements may not pass. */
  doubt(from: Role | undefined, on: RegExp, why: () => string): void {
    for (const side of from ? [from] : SIDES) {
      if (!this.doubts.has(side + on.source)) this.doubts.set(side + on.source, { side, on, why: why() });
    }
  }

  doubtOn(side: Role, requirement: string): string | undefined {
    return [...this.doubts.values()].find((doubt) => doubt.side === side && doubt.on.test(requirement))?.why;
  }
}
