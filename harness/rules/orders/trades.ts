/** A trade fits its order, and the trades of an order add up. */
import { phrase, say, type Wording } from "../../base/wording.ts";
import type { FrameEntry } from "../../link/transcript.ts";
import { BUY, type Order, type Trade } from "../../protocols/message.ts";
import { isMarketOrder, businessOf, orderTypeOf } from "../../protocols/protocol.ts";
import { planOf } from "../fields/plan.ts";
import type { Answered } from "./ledger.ts";
import { checkProgress, whollySeen } from "./progress.ts";
import type { RuleContext } from "../rule.ts";

export function checkTrade(context: RuleContext, answered: Answered<Trade>, order: Order): void {
  const { check, protocol } = context;
  const { entry, answer: trade, record } = answered;
  const { frame } = entry;
  const business = businessOf(protocol, order);

  check("trade.none", entry, business?.trades !== "never", () => ({
    expected: say(`no trade in ${business?.name}`, `${business?.name} 业务没有成交回报`),
  }));
  check("order.lifecycle", entry, !record.cancelled && record.outcome !== "execRejected", () => ({
    expected: record.cancelled
      ? say("no trade for an order that was cancelled", "已撤销的订单不再成交")
      : say("no trade for an order that was rejected", "被拒绝的订单不成交"),
  }));
  check("trade.order-id", entry, trade.TrdCnfmID !== "", () => ({
    expected: say("a trade id", "非空的成交编号"),
    field: "TrdCnfmID",
  }));
  const repeatsOrderId = planOf(entry).body.get("OrdCnfmID")?.usual?.is !== "free";
  if (record.OrdCnfmID && trade.OrdCnfmID !== undefined && repeatsOrderId) {
    check("trade.order-id", entry, trade.OrdCnfmID === record.OrdCnfmID, () => ({
      expected: phrase(
        "{0}, as in the acknowledgement",
        "{0}，与申报确认一致",
        frame.show("OrdCnfmID", record.OrdCnfmID),
      ),
      field: "OrdCnfmID",
    }));
  }

  if (business?.trades === "quote" || business?.negotiation === "quote")
    return checkQuoteTrade(context, answered, order);
  // A response has its quantities in a group, and only a case knows which quote it hit.
  if (business?.negotiation === "response") return;

  const priced = orderTypeOf(protocol, order)?.price === "limit" || protocol.trading.protectionPrices;
  if (business?.trades === "book" && priced) {
    const within = order.Side === BUY ? trade.LastPx <= order.Price : trade.LastPx >= order.Price;
    check("trade.price", entry, within && trade.LastPx > 0n, () => ({
      expected: phrase("{0} or better", "{0} 或更优", frame.show("LastPx", order.Price)),
      field: "LastPx",
    }));
  }
  checkAmount(context, answered, business?.amount?.(trade.LastPx, trade.LastQty));
  record.tradedAt ??= trade.ReportIndex;
  record.filled += trade.LastQty;
  checkQuantities(context, answered, order);
  checkProgress(context, answered);
}

function checkQuoteTrade(
  { check, protocol }: RuleContext,
  { entry, answer: trade }: Answered<Trade>,
  quote: Order,
): void {
  const side = trade.Side === BUY ? "Bid" : "Offer";
  const [price = 0n, size = 0n] = [quote[`${side}Px`], quote[`${side}Size`]] as (bigint | undefined)[];
  check("trade.price", entry, side === "Bid" ? trade.LastPx <= price : trade.LastPx >= price, () => ({
    expected: phrase("{0} or better, as quoted", "{0}（所报价格）或更优", entry.frame.show("LastPx", price)),
    field: "LastPx",
  }));
  check("trade.quantity", entry, trade.LastQty > 0n && trade.LastQty + trade.LeavesQty <= size, () => ({
    expected: phrase(
      "LastQty and LeavesQty within the {0} that was quoted",
      "LastQty 与 LeavesQty 之和不超过报价数量 {0}",
      entry.frame.show("LastQty", size),
    ),
    field: "LastQty",
  }));
  // With nothing left of this side, the status may be the side's or the whole quote's.
  const { partlyFilled } = protocol.trading.ordStatus;
  check("trade.quantity", entry, trade.LeavesQty === 0n || (trade.OrdStatus ?? partlyFilled) === partlyFilled, () => ({
    expected: withLeaves(entry, partlyFilled),
    field: "OrdStatus",
  }));
}

function withLeaves({ frame }: FrameEntry, status: string): Wording {
  return phrase("{0} with {1}", "{1} 时为 {0}", frame.show("OrdStatus", status), frame.show("LeavesQty"));
}

/** Without a formula in the document, only a case that knows the security can hold the amount to a value. */
function checkAmount(
  { check, protocol }: RuleContext,
  { entry, answer }: Answered<Trade>,
  value: bigint | undefined,
): void {
  const amount = answer.GrossTradeAmt;
  if (amount === undefined) return;
  const limit = protocol.trading.amountLimit;
  const plausible = limit === undefined ? amount >= 0n : amount >= -1n && amount <= limit;
  check("trade.amount", entry, value === undefined ? plausible : amount === value, () => ({
    expected:
      value === undefined
        ? say("an amount within the field's range", "字段取值范围内的金额")
        : entry.frame.show("GrossTradeAmt", value),
    field: "GrossTradeAmt",
  }));
}

function checkQuantities({ check, protocol }: RuleContext, answered: Answered<Trade>, order: Order): void {
  const { entry, answer: trade, record, seenFrom } = answered;
  const { frame } = entry;
  const left = order.OrderQty - record.filled;
  check("trade.quantity", entry, trade.LastQty > 0n && left >= 0n, () => ({
    expected: phrase(
      "more than 0, and at most {0}",
      "大于 0，且不超过 {0}",
      frame.show("LastQty", left + trade.LastQty),
    ),
    field: "LastQty",
  }));
  if (left < 0n) return;

  // What a market order will have cancelled may or may not be counted as left.
  const limit = !isMarketOrder(protocol, order);
  const exact = limit && whollySeen(record, seenFrom);
  check(
    "trade.quantity",
    entry,
    exact ? trade.LeavesQty === left : trade.LeavesQty >= 0n && trade.LeavesQty <= left,
    () => ({
      expected: exact
        ? frame.show("LeavesQty", left)
        : phrase("at most {0}", "不超过 {0}", frame.show("LeavesQty", left)),
      field: "LeavesQty",
    }),
  );
  if (!limit && trade.LeavesQty === 0n && left > 0n) return;
  const { filled, partlyFilled } = protocol.trading.ordStatus;
  const status = trade.LeavesQty === 0n ? filled : partlyFilled;
  check("trade.quantity", entry, (trade.OrdStatus ?? status) === status, () => ({
    expected: withLeaves(entry, status),
    field: "OrdStatus",
  }));
}
