/** For cases whose requirement every protocol makes, but whose steps are of one kind of protocol. */
import { takesOrders, type Protocol } from "../../harness/protocols/protocol.ts";
import type { Topic } from "./declare.ts";

function only(where: (protocol: Protocol) => boolean): (topic: Topic) => Topic[number] {
  return (topic) => (protocol) =>
    where(protocol) ? topic.flatMap((entry) => (typeof entry === "function" ? entry(protocol) : entry)) : [];
}

export const forTrading = only(takesOrders);
export const forMarketData = only(({ marketData }) => marketData !== undefined);
