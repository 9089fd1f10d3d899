/** Faults in what only some protocols have: options, quotes, trade capture, and SZSE's state tables. */
import type { Frame } from "../../link/frame.ts";
import { fieldsOf, SELL } from "../../protocols/message.ts";
import type { Protocol } from "../../protocols/protocol.ts";
import type { Span } from "../../wire/codec.ts";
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
  inDays,
  intercepts,
  misread,
  only,
  sends,
  type Faults,
  type Mutation,
} from "./mutations.ts";
import { gatewayNewOptions, omsNewOptions } from "./new-options.ts";
import { gatewayNewSystem, omsNewSystem } from "./new-system.ts";

const extendedWithin = ({ findings, bytes }: Frame): boolean =>
  findings.some(({ code }) => code === "extension") && bytes.includes("9999=");

const MATCHING = "orders.days.matching";

/** It takes a decimal's digits to end in the last place of its type. */
const readsDigitsAsUnits = intercepts((_, { protocol }) => ({
  receive(frame, listener) {
    const textOf = ({ offset, length }: Span): string => frame.bytes.toString("latin1", offset, offset + length);
    const changes = protocol.codec.spans(frame.bytes).flatMap((span): [string, bigint][] => {
      const name = { 44: "Price", 8504: "GrossTradeAmt" }[span.field.tag ?? 0];
      return name ? [[name, BigInt(textOf(span).replace(".", ""))]] : [];
    });
    const sound = frame.findings.length === 0 && changes.length > 0;
    listener.frame(sound ? misread(frame, Object.fromEntries(changes)) : frame);
  },
}));

const addsUpAmounts: Mutation = (parts) => {
  const totals = new Map<string, bigint>();
  return altersOutbound("trade", ({ ClOrdID, GrossTradeAmt = 0n }) => {
    totals.set(ClOrdID, (totals.get(ClOrdID) ?? 0n) + GrossTradeAmt);
    return { GrossTradeAmt: totals.get(ClOrdID) };
  })(parts);
};

const stampsEntryAnew = altersOutbound("trade", ({ time }) => ({ entryTime: time }));
const opensLoneOffer = altersOutbound("order", ({ BidSize }) => BidSize === 0n && { OfferPositionEffect: "O" });
const isSseOptions = ({ name }: Protocol): boolean => name === "sse-options";

const namesContractInCancel = sends("cancel", (cancel, link) => {
  const raw = { SecurityID: "10000001", "ReqStepText.SecurityID": "10000001" };
  link.send(cancel, cancel.BizID === "OCE" ? { raw } : undefined);
});

const rejectsResentQuote = overrideMethod("OrderTable", "update", function (right, answer) {
  right();
  if (answer.kind !== "orderReject" || answer.BizID !== "OQO") return;
  for (const row of this.rows.values()) if (row.request.ClOrdID === answer.ClOrdID) row.status = "rejected";
});

const refusedQuoteWithdraws = overrideMethod("TradingSystem", "rejectionOf", function (right, request) {
  const code = right();
  if (!code || request.BizID !== "OQO") return code;
  for (const resting of [...this.live.values()]) if (resting.order.BizID === "OQO") this.retire(resting, "cancelled");
  return code;
});

/** It looks for enough at any price, and then trades what lies within its limit. */
const killsByWholeBook: Mutation = (parts) => ({
  ...parts,
  match(book, order, type) {
    const enough = type.whole && parts.match(book, { ...order, Price: 0n }, { ...type, price: "market" }).left === 0n;
    return parts.match(book, order, enough ? { ...type, whole: undefined } : type);
  },
});

export const gatewayBusinesses: Faults = [
  ...gatewayNewSystem,
  ...gatewayNewOptions,
  fault(
    "chokes-on-longer-request",
    "extension.requests",
    closesOn(({ findings }) => findings.some(({ code }) => code === "extension")),
  ),
  fault("drops-longer-step-text", "extension.step-text", ignores(extendedWithin)),
  fault("misreads-short-decimals", "step.short-decimals", readsDigitsAsUnits),
  fault("amounts-add-up", "options.unit", addsUpAmounts),
  only(
    ({ name }) => name.startsWith("sse-"),
    inDays(MATCHING, fault("entry-time-follows-trades", "trade.order-id", stampsEntryAnew)),
  ),
  fault(
    "one-combination-code",
    "options.split",
    altersOutbound("trade", ({ Side }) => Side === "B" && { SecondaryOrderID: "2015040300000001" }),
  ),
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
  only(
    isSseOptions,
    inDays(MATCHING, fault("fill-or-kill-counts-past-limit", "market.fill-or-kill", killsByWholeBook)),
  ),
  only(isSseOptions, inDays(MATCHING, fault("refused-quote-withdraws-earlier", "cancel.fails", refusedQuoteWithdraws))),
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
  fault("misreads-short-decimals", "step.short-decimals", readsDigitsAsUnits),
  only(isSseOptions, inDays("orders.days.trading", fault("lone-offer-always-opens", "order.send", opensLoneOffer))),
  only(
    isSseOptions,
    inDays(
      "orders.cancel.business.combined-exercise",
      fault("exercise-cancel-names-contract", "cancel.repeat", namesContractInCancel),
    ),
  ),
  only(
    isSseOptions,
    inDays("recovery.days.resends", fault("rejects-resent-quote", "recovery.orders", rejectsResentQuote)),
  ),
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
