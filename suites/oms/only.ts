/** For cases whose requirement a protocol makes, but whose steps it may lack. */
import { hasPartitions } from "../../harness/protocols/profile.ts";
import { forService } from "../../harness/protocols/service.ts";
import type { Protocol } from "../../harness/protocols/protocol.ts";
import type { Case } from "../../harness/scenario/case.ts";
import type { OmsContext } from "../../harness/scenario/oms/under-test.ts";
import type { Topic } from "./declare.ts";

export function forTrading(trading: Topic): Topic[number] {
  return (protocol) => casesOf(protocol, forService(protocol, { trading, marketData: [] }));
}

/** For cases that need more than one stream. */
export function withPartitions(cases: Topic): Topic[number] {
  return (protocol) => (hasPartitions(protocol) ? casesOf(protocol, cases) : []);
}

function casesOf(protocol: Protocol, topic: Topic): Case<OmsContext>[] {
  return topic.flatMap((entry) => (typeof entry === "function" ? entry(protocol) : entry));
}
