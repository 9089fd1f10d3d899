/** What the businesses of several platforms have in common. */
import type { AnyFields, AnyMessage, Terms } from "../../../message.ts";
import type { Business } from "../../../protocol.ts";
import { quantity, option, daysAfter } from "../business.ts";

export const fixed = { cancellable: false } as const;
/** A far day on which a repurchase is due. */
export const REPURCHASE_DATE = 20301231;

export function capture(TradeHandlingInstr: string, terms?: Terms): Terms {
  return { TradeReportType: 0, TradeHandlingInstr, ConfirmID: "B0000001", ...terms };
}

export function maturing({ kind, TradeDate = 0, ExpirationDays = 1 }: AnyMessage): AnyFields | undefined {
  return kind === "trade" ? { MaturityDate: daysAfter(TradeDate, ExpirationDays) } : undefined;
}

type Component = { UnderlyingSecurityID: string; UnderlyingSecurityIDSource: string; DeliveryQty: bigint };
type Leg = { LegSecurityID: string; LegSecurityIDSource: string; LegOrderQty: bigint };

export const component = (UnderlyingSecurityID: string, delivered: string): Component => ({
  UnderlyingSecurityID,
  UnderlyingSecurityIDSource: "102",
  DeliveryQty: quantity(delivered),
});
export const leg = (LegSecurityID: string): Leg => ({
  LegSecurityID,
  LegSecurityIDSource: "102",
  LegOrderQty: quantity("1"),
});
export const underlying = { sample: { ...option, id: "159919" } };
/** A step of a negotiation. Each is withdrawn by another of its own kind, and not by a cancel. */
export function step(negotiation: Business["negotiation"], extension: Terms, answeredBy?: string): Partial<Business> {
  return { negotiation, extension, answeredBy, ...fixed };
}
export const hit: Terms = { QuoteRespType: 1, QuoteType: 1 };
