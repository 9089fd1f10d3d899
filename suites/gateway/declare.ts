/** The words that gateway cases are written in. */
import { declarations, type Topic as TopicOf } from "../../harness/scenario/case.ts";
import type { GatewayContext } from "../../harness/scenario/gateway/under-test.ts";

export { forBusiness, heavy, last } from "../../harness/scenario/case.ts";
export * from "../../harness/scenario/expectations.ts";
export { NotApplicable, NotRun } from "../../harness/scenario/outcomes.ts";

export const { must, should, levelOf } = declarations<GatewayContext>();
export type Topic = TopicOf<GatewayContext>;

/** Long enough for a gateway to send what it should not. Used only after a step that proves it is reading. */
export const QUIET_MS = 500;
