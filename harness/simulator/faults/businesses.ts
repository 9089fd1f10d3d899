/** Faults in what only some protocols have: options, quotes, trade capture, and SZSE's state tables. */
import type { Frame } from "../../link/frame.ts";
import { fieldsOf, SELL } from "../../protocols/message.ts";
import { takesAnything } from "./gateway/orders.ts";
import { matchesAs } from "./gateway/trades.ts";
import {
  altersOutbound,
  withProtocolData,
  overrideMethod,
  damages,
  fault,
  closesOn,
  ignores,
  altersInbound,
  type Faults,
} from "./mutations.ts";
import { gatewayNewOptions, omsNewOptions } from "./new-options.ts";
import { gatewayNewSystem, omsNewSystem } from "./new-system.ts";

const extendedWithin = ({ findings, bytes }: Frame): boolean =>
  findings.some(({ code }) => code === "extension") && bytes.includes("9999=");

export const gatewayBusinesses: Faults = [
  ...gatewayNewSystem,
  ...gatewayNewOptions,
  fault(
    "chokes-on-longer-request",
    "extension.requests",
    closesOn(({ findings }) => findings.some(({ code }) => code === "extension")),
  ),
  fault("drops-longer-step-text", "extension.step-text", ignores(extendedWithin)),
  fault(
    "loses-covered-flag",
    "options.covered",
    altersOutbound(["accepted", "execRejected"], () => ({ CoveredOrUncovered: "" })),
  ),
  fault(
    "no-combination-code",
    "options.split",
    altersOutbound("trade", () => ({ SecondaryOrderID: "" })),
  ),
  fault(
    "trades-in-call-auction",
    "order.phase",
    overrideMethod("Gateway", "enter", (right, { state }) => right({ state })),
  ),
  fault(
    "immediate-or-cancel-rests",
    "market.immediate-or-cancel",
    matchesAs("immediate-or-cancel", { remainder: "rests" }),
  ),
  fault(
    "fill-or-kill-fills-in-part",
    "market.fill-or-kill",
    matchesAs("fill-or-kill", { whole: undefined }),
    matchesAs("limit-fill-or-kill", { whole: undefined }),
  ),
  fault("market-to-limit-lapses", "market.to-limit", matchesAs("market-to-limit", { remainder: "cancelled" })),

  fault(
    "quotes-only-bid",
    "quote.trade",
    overrideMethod("Quotes", "enter", function (right, { order }) {
      right();
      this.withdraw(order, SELL);
    }),
  ),
  fault(
    "quotes-pile-up",
    "quote.replace",
    overrideMethod("Quotes", "withdraw", (_, __, Side) => ({ Side })),
  ),
  fault(
    "cancels-both-sides",
    "quote.cancel-side",
    altersInbound("cancel", () => ({ OfferSize: 0n })),
  ),

  fault("takes-an-order-without-a-price", "order.rejected", takesAnything),
  fault(
    "cum-qty-stuck",
    "order.progress",
    altersOutbound(["trade", "cancelled"], () => ({ CumQty: 0n })),
  ),
  fault("one-exec-id", "trade.unique-id", damages(["accepted", "trade"], { raw: { ExecID: "1" } })),
  fault(
    "cancel-reject-says-new",
    "cancel.status",
    altersOutbound("cancelRejected", () => ({ OrdStatus: "0" })),
  ),
  fault(
    "ids-shared-by-all-businesses",
    "duplicate.by-business",
    withProtocolData("trading", () => ({ idSpace: () => "" })),
  ),
  fault(
    "ids-kept-apart-by-appl-id",
    "duplicate.by-business",
    withProtocolData("trading", () => ({ idSpace: ({ BizID }) => BizID })),
  ),
  fault("refused-order-keeps-its-id", "platform.id-stays-free", (parts) => {
    const refused = new Set<string>();
    const remembers = altersOutbound("orderReject", ({ ClOrdID }) => !refused.add(ClOrdID) && {});
    return ignores(({ message }) => message.kind === "order" && refused.has(message.ClOrdID))(remembers(parts));
  }),
  fault(
    "wrong-capture-status",
    "capture.states",
    damages(["accepted", "execRejected", "cancelled", "cancelRejected"], { raw: { TrdRptStatus: "0" } }),
  ),
  fault(
    "no-maturity-date",
    "repo.maturity-date",
    altersOutbound("trade", () => ({ MaturityDate: 0 })),
  ),
  fault(
    "no-components",
    "etf.components",
    altersOutbound("accepted", () => ({ Securities: [] })),
  ),
];

export const omsBusinesses: Faults = [
  ...omsNewSystem,
  ...omsNewOptions,
  fault("drops-longer-step-text", "extension.step-text", ignores(extendedWithin)),
  fault("reff-differs-from-text", "options.envelope", damages("order", { raw: { "ReqStepText.ClOrdID": "OTHER" } })),
  fault(
    "chokes-on-forced-liquidation",
    "options.forced",
    closesOn(({ message }) => fieldsOf(message).OwnerType === 101),
  ),
  fault(
    "ignores-split-report",
    "options.split",
    ignores(({ message }) => message.kind === "trade" && message.Side === "C"),
  ),
  fault(
    "chokes-on-maturity",
    "repo.maturity-report",
    closesOn(({ message }) => fieldsOf(message).BizID === "029"),
  ),
  fault("chokes-on-components", "etf.components", (parts) => {
    let lost = false;
    return altersInbound("accepted", ({ Securities }) => {
      lost ||= Securities !== undefined;
      return lost && { ClOrdID: "" };
    })(parts);
  }),
  fault(
    "ignores-outcome-of-pairing",
    "capture.states",
    altersInbound(["trade", "cancelled"], ({ BizID }) => BizID === "053" && { ClOrdID: "" }),
  ),
];
