/** An order that is confirmed without matching has had its trade by the end of its stream. */
import { getOrMake } from "../../base/maps.ts";
import { say } from "../../base/wording.ts";
import { isIndexed, streamKey, type Report } from "../../protocols/message.ts";
import { cites, requestKey } from "../../protocols/protocol.ts";
import type { Rule } from "../rule.ts";

/** A stream since the last report that was missed. */
interface Stream {
  highest: bigint;
  /** The acknowledgements that no trade has followed. */
  readonly waiting: Map<string, Report>;
}

/** No document says when such a trade is due, so only a gateway that has sent one is held to sending all. */
export const confirmationRules: Rule = ({ check, protocol }) => {
  if (!cites(protocol, "trade.confirmed-all")) return () => undefined;
  const businesses = new Set(
    protocol.trading.businesses.flatMap(({ id, trades }) => (trades === "confirmed" ? id : [])),
  );
  const confirming = new Set<string>();
  const streams = new Map<string, Stream>();

  return (entry) => {
    if (entry.event !== "frame") return;
    const { message } = entry.frame;
    if (message.kind === "endOfStream") {
      const stream = streams.get(streamKey(message));
      const taken = protocol.streams.endTakesIndex ? 1n : 0n;
      if (!stream || message.EndReportIndex - taken > stream.highest) return;
      const id = [...stream.waiting.values()].find(({ BizID }) => confirming.has(BizID))?.ClOrdID;
      check("trade.confirmed-all", entry, id === undefined, () => ({
        expected: say(`a trade of order ${id} before the end of its stream`, `报告流结束之前，订单 ${id} 的成交确认`),
      }));
    }
    if (!isIndexed(message)) return;

    const awaitsTrade = message.kind === "accepted" && businesses.has(message.BizID);
    if (!awaitsTrade && streams.size === 0) return;
    const key = streamKey(message);
    const stream = awaitsTrade
      ? getOrMake(streams, key, () => ({ highest: 0n, waiting: new Map() }))
      : streams.get(key);
    if (!stream || message.ReportIndex <= stream.highest) return;
    if (message.ReportIndex > stream.highest + 1n) stream.waiting.clear();
    stream.highest = message.ReportIndex;
    if (awaitsTrade) stream.waiting.set(requestKey(protocol, message), message);
    if (message.kind !== "trade" || !businesses.has(message.BizID)) return;
    stream.waiting.delete(requestKey(protocol, message));
    confirming.add(message.BizID);
  };
};
