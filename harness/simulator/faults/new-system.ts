/** Peers that keep to what an earlier edition had. */
import type { Message, Order } from "../../protocols/message.ts";
import { businessOf, type Protocol } from "../../protocols/protocol.ts";
import { quantityCheck } from "../../protocols/sse/terms.ts";
import { altersInbound, closesOn, fault, ignores, overrideMethod, withProtocolData } from "./mutations.ts";
import type { Faults, Mutation } from "./mutations.ts";

function hasLargeAmount(message: Message, { trading }: Protocol): boolean {
  return message.kind === "trade" && (message.GrossTradeAmt ?? 0n) > (trading.liftedLimits?.amount ?? 0n);
}

const takesTradeIdOnce: Mutation = (parts) => {
  const seen = new Set<string>();
  return overrideMethod("OrderTable", "update", (right, answer) => {
    if (answer.kind === "trade" && seen.has(answer.TrdCnfmID)) return;
    if (answer.kind === "trade") seen.add(answer.TrdCnfmID);
    right();
  })(parts);
};

export const gatewayNewSystem: Faults = [
  fault(
    "amount-still-overflows",
    "trade.large-amount",
    withProtocolData("trading", ({ liftedLimits }) => ({ amountLimit: liftedLimits?.amount })),
  ),
  fault(
    "keeps-quantity-limit",
    "order.large-quantity",
    withProtocolData("trading", ({ checks, liftedLimits }) => {
      const holds = ({ OrderQty }: Order): boolean => OrderQty < (liftedLimits?.quantity ?? 0n);
      return { checks: [...checks, { ...quantityCheck, holds }] };
    }),
  ),
];

export const omsNewSystem: Faults = [
  fault(
    "caps-large-amount",
    "trade.large-amount",
    altersInbound("trade", (trade, { protocol }) => {
      return hasLargeAmount(trade, protocol) && { GrossTradeAmt: protocol.trading.liftedLimits?.amount };
    }),
  ),
  fault(
    "closes-on-large-amount",
    "trade.large-amount",
    closesOn(({ message }, { protocol }) => hasLargeAmount(message, protocol)),
  ),
  fault(
    "cuts-large-quantity",
    "order.large-quantity",
    altersInbound("trade", ({ LastQty }, { protocol }) => {
      return { LastQty: LastQty % (protocol.trading.liftedLimits?.quantity ?? 1n) };
    }),
  ),
  fault(
    "business-has-fixed-partitions",
    "stream.any-partition",
    ignores(({ message }, { protocol }) => {
      return message.kind === "trade" && businessOf(protocol, message)?.partitions.includes(message.SetID) === false;
    }),
  ),
  fault("takes-trade-id-once", "trade.id-scope", takesTradeIdOnce),
];
