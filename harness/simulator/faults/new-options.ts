/** Faults of a peer that has not been changed for SSE's new options system. */
import { passes, rejects } from "./gateway/orders.ts";
import { altersInbound, altersOutbound, fault, ignores, overrideMethod, withProtocolData } from "./mutations.ts";
import type { Faults, Mutation } from "./mutations.ts";

const flagsIn = (quote: { BidPositionEffect?: string; OfferPositionEffect?: string }): (string | undefined)[] => [
  quote.BidPositionEffect,
  quote.OfferPositionEffect,
];

/** Gives out ids of its own: `next` makes one from how many the report's partition has had. */
function numbers(kind: "accepted" | "trade", next: (count: number) => number): Mutation {
  return (parts) => {
    const counts = new Map<string, number>();
    return altersOutbound(kind, ({ SetID }) => {
      const count = (counts.get(SetID) ?? 0) + 1;
      counts.set(SetID, count);
      const id = String(next(count));
      return kind === "trade" ? { TrdCnfmID: id } : { OrdCnfmID: id };
    })(parts);
  };
}

export const gatewayNewOptions: Faults = [
  fault(
    "demands-idle-flag",
    "quote.idle-side",
    rejects((quote) => flagsIn(quote).includes("")),
  ),
  fault(
    "echoes-idle-flag",
    "quote.idle-side",
    altersOutbound("accepted", ({ BidSize, OfferSize }) => {
      if (BidSize === 0n) return { BidPositionEffect: "X" };
      return OfferSize === 0n && { OfferPositionEffect: "X" };
    }),
  ),
  fault(
    "order-ids-from-one",
    "options.host-ids",
    numbers("accepted", (count) => count),
  ),
  fault(
    "trade-ids-fall",
    "options.host-ids",
    numbers("trade", (count) => 400_000_000_000 - count),
  ),
  fault(
    "hosts-share-an-offset",
    "options.host-ids",
    numbers("accepted", (count) => 300_000_000_000 + count),
  ),
  fault(
    "ids-kept-apart-by-business",
    "duplicate.across-businesses",
    withProtocolData("trading", () => ({ idSpace: ({ BizID }) => BizID })),
  ),
  fault(
    "cancellation-has-owner-of-order",
    "cancel.owner-type",
    overrideMethod("TradingSystem", "cancel", function (right, cancel, ...rest) {
      const resting = [...this.live.values()].find(({ order }) => order.ClOrdID === cancel.OrigClOrdID);
      right({ ...cancel, OwnerType: resting?.order.OwnerType ?? cancel.OwnerType }, ...rest);
    }),
  ),
  fault("takes-closed-business", "order.business-closed", passes("businessClosed")),
  fault(
    "closed-business-in-a-report",
    "order.business-closed",
    passes("businessClosed"),
    overrideMethod("TradingSystem", "rejectionOf", function (right, order): number | undefined {
      return this.gateway.closedBusinesses.has(order.BizID) ? this.parts.protocol.codes.businessClosed : right();
    }),
  ),
];

export const omsNewOptions: Faults = [
  fault(
    "drops-response-to-one-sided-quote",
    "quote.idle-side",
    altersInbound("accepted", ({ OfferSize }) => OfferSize === 0n && { ClOrdID: "" }),
  ),
  fault(
    "rubbish-in-idle-flag",
    "quote.idle-flag",
    altersOutbound("order", ({ OfferSize }) => OfferSize === 0n && { OfferPositionEffect: "X" }),
  ),
  fault("takes-lower-trade-id-for-a-repeat", "options.host-ids", (parts) => {
    let highest = 0n;
    return altersInbound("trade", ({ TrdCnfmID }) => {
      if (BigInt(TrdCnfmID) < highest) return { ClOrdID: "" };
      highest = BigInt(TrdCnfmID);
      return false;
    })(parts);
  }),
  fault(
    "trade-id-in-32-bits",
    "options.host-ids",
    altersInbound("trade", ({ TrdCnfmID }) => BigInt(TrdCnfmID) >= 2n ** 32n && { ClOrdID: "" }),
  ),
  fault(
    "awaits-report-for-closed-business",
    "order.business-closed",
    ignores(
      ({ message }, { protocol }) =>
        message.kind === "orderReject" && message.OrdRejReason === protocol.codes.businessClosed,
    ),
  ),
];
