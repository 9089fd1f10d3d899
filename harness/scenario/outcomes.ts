/** How a case ends, other than by passing. Anything else that is thrown is our own fault, or the set-up's. */
import { say, WordedError, type Wording } from "../base/wording.ts";
import type { Breach } from "../rules/breach.ts";

/** The peer is wrong. */
export class Broken extends Error {
  constructor(
    readonly breach: Breach,
    /** A wrong value in an answer, which no delay of ours could bring about. */
    readonly timeless = false,
  ) {
    super(`Expected ${breach.expected}; received ${breach.received}`);
  }
}

/** The case applies, but could not be exercised. The message says what to provide. */
export class NotRun extends WordedError {}

/** Time that we lost could explain what happened, so the play shows nothing either way. */
export class Stalled extends WordedError {
  /** What it seemed to show, as a sentence. */
  readonly doubted: Wording;

  constructor(doubted: Wording) {
    super(
      say(
        "gatecert itself was held up, so the attempt is inconclusive. Run it again, or with fewer --jobs.",
        "gatecert 自身发生停顿，本次执行无法得出结论。请重跑，或减小 --jobs。",
      ),
    );
    const { en, zh } = doubted;
    this.doubted = say(en.replace(/\.?$/, "."), zh.replace(/。?$/, "。"));
  }
}

/** The profile puts it out of scope. */
export class NotApplicable extends WordedError {}
