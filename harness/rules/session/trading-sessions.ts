/** A platform's trading sessions follow one another in the order of their sub-ids. */
import { say } from "../../base/wording.ts";
import type { Rule } from "../rule.ts";

export const tradingSessionRules: Rule = ({ check }) => {
  const latest = new Map<string, number>();
  return (entry) => {
    if (entry.event !== "frame" || entry.frame.message.kind !== "tradingSession") return;
    const { MarketSegmentID, TradingSessionSubID } = entry.frame.message;
    const before = latest.get(MarketSegmentID) ?? 0;
    const subId = /^\d+$/.test(TradingSessionSubID) ? Number(TradingSessionSubID) : -1;
    const rises = check("platform.session", entry, subId >= before, () => ({
      expected: say(`a TradingSessionSubID of ${before} or more`, `TradingSessionSubID 不小于 ${before}`),
      field: "TradingSessionSubID",
    }));
    if (rises) latest.set(MarketSegmentID, subId);
  };
};
