/** The words that the cases for a market-data client are written in. */
import { declarations, type Topic as TopicOf } from "../../harness/scenario/case.ts";
import type { ReceiverContext } from "../../harness/scenario/market-data/receiver-under-test.ts";

export { say } from "../../harness/base/wording.ts";
export { a, heavy, QUIET_MS } from "./declare.ts";

export const { must, should } = declarations<ReceiverContext>();
export type Topic = TopicOf<ReceiverContext>;
