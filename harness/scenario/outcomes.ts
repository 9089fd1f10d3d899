/** How a case ends, other than by passing. Anything else that is thrown is our own fault, or the set-up's. */
import { WordedError } from "../base/wording.ts";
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
export class Stalled extends Error {
  constructor(readonly doubted: string) {
    super("gatecert itself was held up, so the case shows nothing. Run it again, or with fewer --jobs.");
  }
}

/** The profile puts it out of scope. */
export class NotApplicable extends WordedError {}
