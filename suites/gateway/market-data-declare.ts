/** The words that the cases for a market-data gateway are written in. */
import { declarations, type Topic as TopicOf } from "../../harness/scenario/case.ts";
import type { PublisherContext } from "../../harness/scenario/market-data/publisher-under-test.ts";

export { say } from "../../harness/base/wording.ts";
export { a, heavy, last, logout, NotRun, QUIET_MS } from "./declare.ts";

export const { must, should } = declarations<PublisherContext>();
export type Topic = TopicOf<PublisherContext>;
