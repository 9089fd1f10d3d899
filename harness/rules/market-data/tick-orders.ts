/** A trade or a cancel in an order book fits the orders that it names. */
import { say, type Wording } from "../../base/wording.ts";
import { EXEC, type Tick, type TickTrade } from "../../protocols/szse-md/messages.ts";
import type { Hold } from "./hold.ts";

/** The streams of an order book. Elsewhere a trade may name a quote or an interest, on other terms. */
const MATCHED = ["011", "021", "041", "411"];
const LIMIT = "2";

const BID = { field: "BidApplSeqNum", Side: "1" } as const;
const OFFER = { field: "OfferApplSeqNum", Side: "2" } as const;

/** `bid` and `offer` are the ticks with the numbers that it gives, if they were seen. */
export function checkOrdersOf(hold: Hold, trade: TickTrade, bid: Tick | undefined, offer: Tick | undefined): void {
  if (!MATCHED.includes(trade.MDStreamID)) return;
  if (bid) checkOrder(hold, trade, bid, BID);
  if (offer) checkOrder(hold, trade, offer, OFFER);
}

function checkOrder(hold: Hold, trade: TickTrade, named: Tick, side: typeof BID | typeof OFFER): void {
  if (named.kind === "tickPlaceholder") return;
  const misfit = misfitOf(trade, named, side.Side);
  hold("tick.orders", !misfit, side.field, () => ({
    expected: say(`${side.field} to name ${misfit?.en}`, `${side.field} 指向${misfit?.zh}`),
  }));
}

/** What the named tick should have been, if it is not. */
function misfitOf(trade: TickTrade, order: Tick, Side: string): Wording | undefined {
  if (order.kind !== "tickOrder" || order.Side !== Side)
    return say(`an order with Side ${Side}`, ` Side 为 ${Side} 的逐笔委托`);
  if (order.SecurityID !== trade.SecurityID || order.SecurityIDSource !== trade.SecurityIDSource)
    return say("an order for the same security", "同一证券的逐笔委托");
  if (order.MDStreamID !== trade.MDStreamID) return say("an order of the same MDStreamID", "同一行情类别的逐笔委托");
  if (order.OrderQty < trade.LastQty) return say("an order of at least LastQty", "数量不小于 LastQty 的逐笔委托");
  // A repo's price is a rate, and ranks the other way round.
  if (trade.ExecType !== EXEC.trade || order.OrdType !== LIMIT || trade.MDStreamID === "021") return undefined;
  const allowed = Side === BID.Side ? trade.LastPx <= order.Price : trade.LastPx >= order.Price;
  return allowed ? undefined : say("an order whose limit allows LastPx", "限价允许按 LastPx 成交的逐笔委托");
}
