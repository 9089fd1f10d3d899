/** Faults in what SZSE's trading specifications 1.32 add to its guide. */
import { BUY, fieldsOf, isReport, SELL } from "../../protocols/message.ts";
import type { Protocol } from "../../protocols/protocol.ts";
import { HANDLING, REPORT_TYPE, TRANS_TYPE } from "../../protocols/szse/trading/families.ts";
import {
  all,
  altersInbound,
  altersOutbound,
  closesOn,
  damages,
  fault,
  ignores,
  omits,
  only,
  overrideMethod,
} from "./mutations.ts";
import { sends, withProtocolData, wrongCode, type Faults } from "./mutations.ts";

const hasPlatforms = ({ trading }: Protocol): boolean => trading.businesses[0]?.platform !== undefined;

export const gatewayShenzhen: Faults = [
  fault(
    "no-reporting-pbu",
    "stream.reporting-pbu",
    altersOutbound("accepted", () => ({ ReportingPBUID: "" })),
  ),
  fault("wrong-party-source", "step.party-roles", damages("accepted", { raw: { "Parties[0].PartyIDSource": "D" } })),
  fault(
    "serves-half-a-wrong-sync",
    "sync.refuse-whole",
    overrideMethod("ReportDelivery", "refusesWhole", () => false),
  ),
  fault(
    "cancels-the-wrong-way-round",
    "order.by-business",
    overrideMethod("TradingSystem", "mayCancel", (right) => !right()),
  ),
  fault(
    "rejects-every-business",
    "order.by-business",
    overrideMethod("TradingSystem", "rejectionOf", () => 29_999),
  ),
  only(
    ({ trading }) => trading.businesses.some(({ name }) => name === "agreed-lending"),
    fault(
      "loan-without-an-end",
      "capture.states",
      altersOutbound("trade", () => ({ MaturityDate: 0 })),
    ),
  ),
  fault(
    "limit-fill-or-kill-rests",
    "order.by-business",
    withProtocolData("trading", ({ businesses }) => ({
      businesses: businesses.map((business) => ({ ...business, orderTypes: undefined })),
      checks: [],
    })),
  ),
  fault(
    "ignores-another-platform",
    "order.own-platform",
    ignores(({ message }) => fieldsOf(message).BizID === "220"),
  ),
  fault(
    "ignores-gold-in-kind",
    "order.members-only",
    ignores(({ message }) => fieldsOf(message).BizID === "220"),
  ),
  fault(
    "chokes-on-an-option-inquiry",
    "option.inquiry",
    closesOn(({ message }) => fieldsOf(message).BizID === "042"),
  ),
  fault(
    "names-two-platforms",
    "platform.identity",
    altersOutbound("streamInfo", () => ({ PlatformID: 2 })),
  ),
  fault(
    "reports-to-another-pbu",
    "stream.reporting-pbu",
    altersOutbound("trade", () => ({ ReportingPBUID: "000999" })),
  ),
  only(
    hasPlatforms,
    fault(
      "reject-code-in-an-acknowledgement",
      "order.answer-values",
      altersOutbound("accepted", () => ({ OrdRejReason: 20_009 })),
    ),
  ),
  fault(
    "reject-text-in-an-acknowledgement",
    "order.no-reason",
    altersOutbound("accepted", () => ({ RejectText: "OK" })),
  ),
  fault(
    "forwards-another-term",
    "capture.forwarded",
    altersOutbound("notice", ({ ExpirationDays }) => ExpirationDays !== undefined && { ExpirationDays: 14 }),
  ),
  fault("endless-frame", "layout.unconfirmed", damages("platformState", { bodyLength: 99_999_999 })),
  fault("own-reject-codes", "order.reject-code", wrongCode("duplicate"), wrongCode("notOpen")),
  fault(
    "forced-order-loses-its-owner",
    "margin.forced",
    altersOutbound("accepted", () => ({ OwnerType: 1 })),
  ),
  fault(
    "two-margin-items",
    "margin.query",
    altersOutbound("accepted", ({ MarginItems }) => ({ MarginItems: MarginItems?.slice(2) })),
  ),
  fault(
    "two-party-report-matches",
    "capture.two-party",
    altersOutbound(
      "accepted",
      ({ TradeHandlingInstr }) => TradeHandlingInstr === HANDLING.twoParty && { OrdStatus: "2" },
    ),
  ),
  fault(
    "trades-on-one-acceptance",
    "capture.forwarded",
    overrideMethod("Captures", "isAgreed", () => true),
  ),
  fault(
    "ignores-a-decline",
    "capture.forwarded",
    overrideMethod("Captures", "decline", () => undefined),
  ),
  fault(
    "forwards-a-cancel-as-new",
    "capture.forwarded",
    altersOutbound(
      "notice",
      ({ TradeReportType }) => TradeReportType === REPORT_TYPE.forwarded && { TradeReportTransType: TRANS_TYPE.fresh },
    ),
  ),
  fault(
    "forwards-another-price",
    "inquiry.states",
    altersOutbound("notice", () => ({ OfferPx: 1n })),
  ),
  fault(
    "keeps-a-withdrawn-quote",
    "quote.click",
    overrideMethod("Inquiries", "withdrawQuote", () => undefined),
  ),
  fault(
    "withdraws-only-the-bid",
    "quote.withdraw",
    overrideMethod("Quotes", "withdraw", (right, { BidSize, OfferSize }, Side) =>
      Side === SELL && !BidSize && !OfferSize ? { Side } : right(),
    ),
  ),
  fault("forgets-its-forwards-at-a-logon", "business.recovery", (parts) => {
    const forwarded = new Set<string | undefined>();
    return all(
      sends(["logon", "notice"], (message, link) => {
        if (message.kind === "logon") forwarded.clear();
        else forwarded.add(message.ClOrdID);
        link.send(message);
      }),
      altersInbound(
        "order",
        ({ TradeReportRefID: id }) => Boolean(id) && !forwarded.has(id) && { TradeReportRefID: "NONE" },
      ),
    )(parts);
  }),
  fault(
    "forwards-a-request-twice",
    "business.recovery",
    overrideMethod("Inquiries", "forwardRequest", (right) => {
      right();
      right();
    }),
  ),
  fault(
    "hit-does-not-trade",
    "quote.click",
    altersInbound("order", ({ QuoteRespType }) => QuoteRespType === 1 && { QuoteRespType: 6 }),
  ),
  fault(
    "pass-trades",
    "inquiry.states",
    altersInbound("order", ({ QuoteRespType }) => QuoteRespType === 6 && { QuoteRespType: 1 }),
  ),
  fault(
    "pairs-any-two-reports",
    "capture.states",
    overrideMethod("Pairing", "keyOf", (_, { SecurityID }, side) => `${SecurityID}/${side}`),
  ),
  fault(
    "fixed-income-without-sessions",
    "platform.session",
    altersOutbound("streamInfo", () => ({ PlatformID: 6 })),
    omits("tradingSession"),
  ),
  fault(
    "sessions-run-backwards",
    "platform.session",
    sends("streamInfo", (info, link) => {
      link.send(info);
      for (const TradingSessionSubID of ["230", "200"]) {
        link.send({ kind: "tradingSession", MarketSegmentID: String(info.PlatformID), TradingSessionSubID });
      }
    }),
  ),
];

export const omsShenzhen: Faults = [
  fault(
    "no-version",
    "logon.version-form",
    altersOutbound("logon", () => ({ PrtclVersion: "" })),
  ),
  fault(
    "no-branch-party",
    "step.party-roles",
    altersOutbound("order", () => ({ BranchID: "" })),
  ),
  only(
    hasPlatforms,
    fault(
      "cancels-on-the-other-side",
      "cancel.repeat",
      altersOutbound("cancel", ({ Side }) => ({ Side: Side === BUY ? SELL : BUY })),
    ),
  ),
  fault(
    "cancels-at-another-price",
    "cancel.other-terms",
    altersOutbound("cancel", () => ({ Price: 1n })),
  ),
  fault(
    "syncs-a-partition-twice",
    "sync.distinct",
    altersOutbound("sync", ({ Groups }) => ({ Groups: [...Groups, ...Groups] })),
  ),
  fault(
    "notice-takes-no-index",
    "stream.notices",
    ignores(({ message }) => message.kind === "notice"),
  ),
  fault(
    "ignores-a-cancellation",
    "order.by-business",
    altersInbound(["cancelled", "trade"], () => ({ ClOrdID: "", OrigClOrdID: "" })),
  ),
  fault("drops-a-lower-exec-id", "trade.any-id-order", (parts) => {
    let highest = "";
    const drops = altersInbound("trade", ({ TrdCnfmID }) => {
      if (TrdCnfmID < highest) return { ClOrdID: "" };
      highest = TrdCnfmID;
      return false;
    });
    return drops(parts);
  }),
  fault(
    "chokes-on-a-forced-order",
    "order.unsolicited",
    closesOn(({ message }) => isReport(message) && message.OwnerType === 106),
  ),
  fault(
    "chokes-on-a-new-margin-item",
    "margin.new-items",
    closesOn(({ message }) => (fieldsOf(message).MarginItems?.length ?? 0) > 4),
  ),
  fault(
    "chokes-on-hkex-text",
    "connect.reasons",
    altersInbound("execRejected", ({ IMCRejectText }) => Boolean(IMCRejectText) && { ClOrdID: "" }),
  ),
  fault(
    "accepts-without-a-reference",
    "capture.forwarded",
    altersOutbound("order", () => ({ TradeReportRefID: undefined })),
  ),
  fault(
    "ignores-a-fill-of-a-quote",
    "inquiry.states",
    altersInbound("trade", () => ({ ClOrdID: "" })),
  ),
  fault(
    "chokes-on-a-new-session",
    "platform.new-session",
    closesOn(({ message }) => fieldsOf(message).TradingSessionSubID === "215"),
  ),
];
