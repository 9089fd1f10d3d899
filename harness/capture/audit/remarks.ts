/** What is amiss with a recording rather than with a peer. */
import { say, type Language, type Wording } from "../../base/wording.ts";
import type { Role } from "../../wire/schema.ts";
import { SIDES } from "./entries.ts";

export const remarkHeadings = {
  unread: say("Not read", "未能读取"),
  hole: say("Hole", "记录缺失"),
  "left-out": say("Left out", "未予判定"),
  "partly-judged": say("Partly judged", "部分判定"),
} as const;

/** In the audit's language. */
export interface Remark {
  readonly kind: keyof typeof remarkHeadings;
  readonly text: string;
  /** The first time. */
  readonly where?: string;
  count: number;
}

/** Past this many, remarks of a kind are counted together. */
const DISTINCT = 20;

export class Remarks {
  private readonly byText = new Map<string, Remark>();
  private readonly doubts = new Map<string, { readonly side: Role; readonly on: RegExp; readonly why: Wording }>();

  constructor(private readonly language: Language) {}

  get all(): Remark[] {
    return [...this.byText.values()];
  }

  add(kind: Remark["kind"], said: Wording, where?: () => Wording, count = 1): void {
    const { language } = this;
    const more = say(`more of the kind "${kind}"`, `其他“${remarkHeadings[kind].zh}”的情况`);
    const text = (this.byText.has(said[language]) || this.byText.size < DISTINCT ? said : more)[language];
    const earlier = this.byText.get(text);
    if (earlier) earlier.count += count;
    else this.byText.set(text, { kind, text, where: where?.()[language], count });
  }

  /** Something may be a breach, or may be the recording's doing, so these requirements may not pass. */
  doubt(from: Role | undefined, on: RegExp, why: () => Wording): void {
    for (const side of from ? [from] : SIDES) {
      if (!this.doubts.has(side + on.source)) this.doubts.set(side + on.source, { side, on, why: why() });
    }
  }

  doubtOn(side: Role, requirement: string): Wording | undefined {
    return [...this.doubts.values()].find((doubt) => doubt.side === side && doubt.on.test(requirement))?.why;
  }
}
