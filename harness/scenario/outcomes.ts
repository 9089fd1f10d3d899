/** How a case ends, other than by passing. Anything else that is thrown is our own fault, or the set-up's. */
import type { Breach } from "../rules/breach.ts";

/** The peer is wrong. */
export class Broken extends Error {
  constructor(readonly breach: Breach) {
    super(`Expected ${breach.expected}; received ${breach.received}`);
  }
}

/** The case applies, but could not be exercised. The message says what to provide. */
export class NotRun extends Error {}

/** The profile puts it out of scope. */
export class NotApplicable extends Error {}
