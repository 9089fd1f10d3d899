/** A trade fits its order, and the trades of an order add up. */
import { BUY, type Order, type Trade } from "../../protocols/message.ts";
import { isMarketOrder, businessOf, orderTypeOf } from "../../protocols/protocol.ts";
import { planOf } from "../fields/plan.ts";
import type { Answered } from "./answers.ts";
import { checkProgress, whollySeen } from "./progress.ts";
import type { RuleContext } from "../rule.ts";

export function checkTrade(context: RuleContext, answered: Answered<Trade>, order: Order): void {
  const { check, protocol } = context;
  const { entry, answer: trade, record } = answered;
  const { frame } = entry;
  const business = businessOf(protocol, order);

  check("trade.none", entry, business?.trades !== "never", () => ({ expected: `no trade in ${business?.name}` }));
  check("order.lifecycle", entry, !record.cancelled && record.outcome !== "execRejected", () => ({
    expected: `no trade for an order that was ${record.cancelled ? "cancelled" : "rejected"}`,
  }));
  check("trade.order-id", entry, trade.TrdCnfmID !== "", () => ({ expected: "a trade id", field: "TrdCnfmID" }));
  const repeatsOrderId = planOf(entry).body.get("OrdCnfmID")?.usual?.is !== "free";
  if (record.OrdCnfmID && trade.OrdCnfmID !== undefined && repeatsOrderId) {
    check("trade.order-id", entry, trade.OrdCnfmID === record.OrdCnfmID, () => ({
      expected: `${frame.show("OrdCnfmID", record.OrdCnfmID)}, as in the acknowledgement`,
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
      expected: `${frame.show("LastPx", order.Price)} or better`,
      field: "LastPx",
    }));
  }
  checkAmount(context, answered, business?.amount?.(trade.LastPx, trade.LastQty));
  record.tradedAt ??= trade.ReportIndex;
  record.filled += trade.LastQty;
  checkQuantities(context, answered, order);
  checkProgress(context, answered);
}

function checkQuoteTrade({ check }: RuleContext, { entry, answer: trade }: Answered<Trade>, quote: Order): void {
  const side = trade.Side === BUY ? "Bid" : "Offer";
  const [price = 0n, size = 0n] = [quote[`${side}Px`], quote[`${side}Size`]] as (bigint | undefined)[];
  check("trade.price", entry, side === "Bid" ? trade.LastPx <= price : trade.LastPx >= price, () => ({
    expected: `${entry.frame.show("LastPx", price)} or better, as quoted`,
    field: "LastPx",
  }));
  check("trade.quantity", entry, trade.LastQty > 0n && trade.LastQty + trade.LeavesQty <= size, () => ({
    expected: `LastQty and LeavesQty within the ${entry.frame.show("LastQty", size)} that was quoted`,
    field: "LastQty",
  }));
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
    expected: value === undefined ? "an amount within the field's range" : entry.frame.show("GrossTradeAmt", value),
    field: "GrossTradeAmt",
  }));
}

function checkQuantities({ check, protocol }: RuleContext, answered: Answered<Trade>, order: Order): void {
  const { entry, answer: trade, record, seenFrom } = answered;
  const { frame } = entry;
  const left = order.OrderQty - record.filled;
  check("trade.quantity", entry, trade.LastQty > 0n && left >= 0n, () => ({
    expected: `more than 0, and at most ${frame.show("LastQty", left + trade.LastQty)}`,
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
      expected: `${exact ? "" : "at most "}${frame.show("LeavesQty", left)}`,
      field: "LeavesQty",
    }),
  );
  if (!limit && trade.LeavesQty === 0n && left > 0n) return;
  const { filled, partlyFilled } = protocol.trading.ordStatus;
  const status = trade.LeavesQty === 0n ? filled : partlyFilled;
  check("trade.quantity", entry, (trade.OrdStatus ?? status) === status, () => ({
    expected: `${frame.show("OrdStatus", status)} with ${frame.show("LeavesQty")}`,
    field: "OrdStatus",
  }));
}
