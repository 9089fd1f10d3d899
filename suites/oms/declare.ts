/** The words that OMS cases are written in. */
import { declarations, type Topic as TopicOf } from "../../harness/scenario/case.ts";
import type { OmsContext } from "../../harness/scenario/oms/under-test.ts";

export { forBusiness, heavy, last } from "../../harness/scenario/case.ts";
export * from "../../harness/scenario/expectations.ts";
export { NotApplicable, NotRun } from "../../harness/scenario/outcomes.ts";

export const { must, should, levelOf } = declarations<OmsContext>();
export type Topic = TopicOf<OmsContext>;

/** Long enough for an OMS to take in what was sent, and to do what it should not. */
export const QUIET_MS = 500;
