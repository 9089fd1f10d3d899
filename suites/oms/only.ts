/** For cases whose requirement every protocol makes, but whose steps are those of trading. */
import { forService } from "../../harness/protocols/service.ts";
import type { Topic } from "./declare.ts";

export function forTrading(trading: Topic): Topic[number] {
  return (protocol) =>
    forService(protocol, { trading, marketData: [] }).flatMap((entry) =>
      typeof entry === "function" ? entry(protocol) : entry,
    );
}
