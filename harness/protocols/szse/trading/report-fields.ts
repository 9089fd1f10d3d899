/** What SZSE's answers are expected to hold. The rows that are `later` rest on the tables of 1.32. */
import type { Fields, Value } from "../../../wire/schema.ts";
import { ANSWERS, computed, constant, each, echo, echoOfCancel, free, judgedBy } from "../../fields/table.ts";
import {
  listed,
  meaningless,
  REPORTS,
  type Echo,
  type FieldRow,
  type FieldTable,
  type Known,
} from "../../fields/table.ts";
import { BUY, SELL } from "../../message.ts";
import { dictionary } from "../dictionary/fields.ts";
import { CAPTURE, HANDLING, IOI_RESPONSE, QUOTE, REPORT_TYPE, REQUEST_TYPE, TRANS_TYPE } from "./families.ts";

/** The data dictionary gives its type, and nothing says what it must be here. */
export const unstated = free("6.3");

const INFERRED = "order.echo-inferred";
/** Only its name says that it comes back. */
export const inferredEcho: Echo = { ...echo, requirement: INFERRED };

const REJECT_TEXTS = Object.keys(dictionary).filter((name) => name.endsWith("RejectText"));
const COUNTERPARTY = Object.keys(dictionary).filter((name) => name.startsWith("Counterparty"));
const TRANS_TYPES = ["IOITransType", "TradeReportTransType", "DesignationTransType", "QuoteRequestTransType"];
const STATUSES = ["TrdAckStatus", "QuoteStatus", "QuoteRequestStatus", "QuoteRequestType"];

function ofBusinesses(...ids: readonly unknown[]): (answer: Fields) => boolean {
  return ({ BizID }) => ids.includes(BizID);
}

const isQuote = ofBusinesses("041", "056", "412", "415");
const isResponse = ofBusinesses("057", "413", "416");

/** The exchange may fill these in where a request leaves them empty: defaults, and the numbers that it gives out. */
const FILLED_IN = [
  "ClearingFirm",
  "PriceType",
  "QuotePriceType",
  "SettlType",
  "ShareProperty",
  "ExpireTime",
  "ValidUntilTime",
  "TrdMatchID",
  "QuoteRespID",
  "SecondaryOrderID",
  "SecurityType",
  "SecuritySubType",
  "Securities",
];
/** A trade may also tell of the other party, and of what the exchange has worked out. */
const TOLD_IN_A_TRADE = /^Counterparty|^Submitting|Name$|Amt$|^SubstCash$|^CashOrderQty$|^OrigTradeDate$|^PBUID$/;
/** In these, 0 is one of the values. */
const NEVER_EMPTY = ["CoveredOrUncovered", "PrivateQuote", "PreTradeAnonymity", "SettlPeriod", "TradeReportType"];

/** Another value than the request's is wrong. To lose it, or to make one up, is wrong only where a table says so. */
export function laterEchoes(added: readonly string[]): FieldTable {
  const rows = (expectation: Echo, filledIn: readonly string[]): FieldRow["fields"] => ({
    ...each(added, { ...expectation, whereAdded: INFERRED }),
    ...each(filledIn, { ...expectation, ifGiven: true }),
    ...each(NEVER_EMPTY, expectation),
    // A day may move to the next trading day.
    MaturityDate: { ...inferredEcho, ifGiven: true },
  });
  const told = added.filter((name) => TOLD_IN_A_TRADE.test(name));
  return [
    { kinds: ANSWERS, fields: rows(inferredEcho, FILLED_IN) },
    { kinds: ["accepted"], fields: rows(echo, FILLED_IN) },
    { kinds: ["trade"], fields: rows(echo, [...FILLED_IN, ...told]) },
    { kinds: ["cancelled"], fields: rows({ ...echo, whereDropped: INFERRED }, FILLED_IN) },
  ];
}

export const reportFields: FieldTable = [
  { kinds: REPORTS, fields: { ReportingPBUID: unstated, ExecID: judgedBy("trade.unique-id") } },
  { kinds: REPORTS, fields: each(["LeavesQty", "CumQty"], judgedBy("order.progress")) },
  {
    kinds: REPORTS,
    fields: { InsufficientSecurityID: unstated, MarginItems: unstated, Filler1: listed, Filler2: listed },
  },
  { kinds: ANSWERS, fields: each(REJECT_TEXTS, unstated) },
  { kinds: ANSWERS, fields: { ...each(TRANS_TYPES, echoOfCancel), ...each(STATUSES, judgedBy("order.lifecycle")) } },
  { schemas: ["IOIResponse"], fields: { QuoteRespType: constant(IOI_RESPONSE) } },
  { schemas: ["OrderResponse"], fields: { Securities: judgedBy("etf.components") } },

  {
    kinds: ["accepted", "execRejected"],
    fields: { OrigClOrdID: computed(({ request }) => request["OrigClOrdID"] ?? "") },
  },
  { kinds: ["accepted", "trade"], fields: { OrdRejReason: constant(0) } },
  { kinds: ["cancelled"], fields: { OrdRejReason: unstated, ExecType: constant("4") } },
  { kinds: ["trade"], fields: { ExecType: constant("F") } },
  // A withdrawal that succeeds may say why its quote or its request is gone.
  { kinds: ["accepted"], when: isWithdrawn, fields: { OrdRejReason: unstated } },
  { kinds: ["execRejected", "cancelled", "cancelRejected"], fields: { OrdCnfmID: unstated } },
  { kinds: ["cancelRejected"], fields: { OrdStatus: judgedBy("cancel.status") } },
  {
    kinds: ["orderReject"],
    fields: { RefSeqNum: inferredEcho, RefMsgType: { ...echo, requirement: "order.answer-values" } },
  },

  {
    kinds: ["trade"],
    fields: { TrdCnfmID: judgedBy("trade.unique-id"), MaturityDate: judgedBy("repo.maturity-date") },
  },
  {
    kinds: ["trade"],
    fields: {
      TradeReportType: constant(REPORT_TYPE.submit),
      TradeReportTransType: constant(TRANS_TYPE.replace),
      TradeHandlingInstr: computed(confirmedMode),
      // It is always 2 in a STEP trade.
      OrdType: meaningless("6.3"),
    },
  },
  { kinds: ANSWERS, when: ({ OrdType }) => OrdType === "1" || OrdType === "U", fields: { Price: meaningless("6.1") } },

  // A quote's trade may have either ApplID.
  {
    kinds: ["trade"],
    when: ofBusinesses("040", "041"),
    fields: { BizID: computed(({ request }) => (isQuote(request) ? undefined : request["BizID"]), "order.echo") },
  },
  // A quote is reported side by side, as orders are, and has none of an order's terms to repeat.
  {
    kinds: ["trade", "cancelled"],
    when: (answer) => isQuote(answer) || isResponse(answer),
    fields: { ...each(["Side", "Price", "OrderQty", "OrigClOrdID"], unstated), UserInfo: inferredEcho },
  },
];

const blank = constant("", "order.no-reason");
const orderNumber = ({ OrdCnfmID }: Known): string | undefined => OrdCnfmID;
const submittingPbu = ({ request }: Known): Value | undefined => request["BizPbu"];

const laterOrders: FieldTable = [
  { kinds: REPORTS, fields: { ReportingPBUID: computed(submittingPbu, "stream.reporting-pbu") } },
  // It may be rejected because the PBU is not this gateway's.
  { kinds: ["execRejected"], fields: { ReportingPBUID: computed(submittingPbu, INFERRED) } },
  { kinds: ["accepted", "trade"], fields: each([...REJECT_TEXTS, "InsufficientSecurityID"], blank) },
  { kinds: REPORTS, fields: { MarginItems: judgedBy("margin.query") } },

  // Only an example of the guide 1.00 shows that a cancel's report has the order's number, and not one of its own.
  {
    kinds: ["cancelled"],
    schemas: ["OrderResponse", "MultilegResponse"],
    fields: { OrdCnfmID: computed(orderNumber, INFERRED) },
  },
  {
    schemas: ["CancelReject"],
    when: ({ OrdCnfmID }) => OrdCnfmID !== "",
    fields: { OrdCnfmID: computed(orderNumber) },
  },
];

const laterCaptures: FieldTable = [
  { kinds: ["accepted"], fields: { TrdRptStatus: computed(liveStatus) } },
  { kinds: ["execRejected"], fields: { TrdRptStatus: constant(CAPTURE.rejected) } },
  { kinds: ["cancelled"], fields: { TrdRptStatus: constant(CAPTURE.cancelled) } },
  // A report that fails to match is cancelled by no request.
  {
    kinds: ["cancelled"],
    when: ({ TradeReportTransType }) => TradeReportTransType === TRANS_TYPE.fresh,
    fields: { OrigClOrdID: constant("", INFERRED) },
  },
  // The exchange picks a tri-party repo's pledges from its baskets.
  { kinds: ["trade"], when: ofBusinesses("320"), fields: { Securities: unstated } },
  // No table says which of three parties is the counterparty.
  { kinds: ["trade"], when: ofBusinesses("41A"), fields: each(claimParties(), { ...inferredEcho, ifGiven: true }) },
];

const laterQuotes: FieldTable = [
  { schemas: ["QuoteRequestAck"], fields: { QuoteRequestType: constant(REQUEST_TYPE.submitted) } },
  { schemas: ["QuoteStatusReport"], when: isQuote, fields: { Quotes: computed(ownQuote) } },
  { schemas: ["QuoteStatusReport"], when: isResponse, fields: { Counterparties: constant([]) } },
  { kinds: ["accepted"], when: isResponse, fields: { QuoteStatus: computed(responseStatus) } },
  // The guide's example has it so.
  { kinds: ["trade"], when: ofBusinesses("041"), fields: { CoveredOrUncovered: constant(1, INFERRED) } },
  {
    kinds: ["trade", "cancelled"],
    schemas: ["TradeReport", "OrderResponse"],
    when: isQuote,
    fields: {
      Side: computed(quotedSide),
      Price: computed((known) => quoted(known, "Px")),
      OrderQty: computed((known) => quoted(known, "Size")),
      PositionEffect: computed((known) => quoted(known, "PositionEffect")),
    },
  },
  { kinds: ["cancelled"], when: isQuote, fields: { LeavesQty: constant(0n, "order.progress"), OrdCnfmID: unstated } },
  { kinds: ["trade"], when: isQuote, fields: { LeavesQty: computed(leftOfQuote, "order.progress") } },
  { kinds: ["trade"], when: isResponse, fields: { Side: echo } },
  {
    kinds: ["trade"],
    when: (answer) => isQuote(answer) || isResponse(answer),
    fields: {
      UserInfo: { ...echo, requirement: "order.user-info" },
      OrdStatus: computed(tradedStatus, "trade.quantity"),
    },
  },

  // The note to Binary's table 4-61.
  { kinds: ["trade"], when: ofBusinesses("410"), fields: each(COUNTERPARTY, constant("")) },
  { kinds: ["trade"], when: ofBusinesses("410"), fields: each(["SettlType", "SettlPeriod"], constant(0)) },
];

export const laterReportFields: FieldTable = [...laterOrders, ...laterCaptures, ...laterQuotes];

function claimParties(): string[] {
  const own = ["MemberID", "InvestorType", "InvestorID", "InvestorName", "TraderCode"];
  return [...own, ...own.map((name) => `Submitting${name}`), ...COUNTERPARTY, "ConfirmID", "Memo"];
}

function isWithdrawn({ QuoteStatus, QuoteRequestStatus }: Fields): boolean {
  return (QuoteStatus ?? QuoteRequestStatus) === QUOTE.cancelled;
}

/** Tables 7-6, 7-11, 7-16 and 7-23. */
function confirmedMode({ request }: Known): string {
  return ofBusinesses("053", "071")(request) ? HANDLING.matching : HANDLING.confirmation;
}

/** STEP lets a report leave its mode out. */
function liveStatus({ request: { TradeHandlingInstr } }: Known): number | undefined {
  if (TradeHandlingInstr === undefined) return undefined;
  return TradeHandlingInstr === HANDLING.twoParty ? CAPTURE.accepted : CAPTURE.unmatched;
}

/** The notes to Binary's tables 4-69 and 4-70. */
function ownQuote({ request: { QuoteID } }: Known): Value | undefined {
  return QuoteID === undefined ? undefined : [{ QuoteID, QuotePrice: 0n, QuoteQty: 0n }];
}

/** Table 7-31 has only a response that hits. */
function responseStatus({ request }: Known): number | undefined {
  return request["QuoteRespType"] === 1 ? QUOTE.accepted : undefined;
}

/** Undefined for a quote that has both sides, or none. */
function quotedSide({ request: { BidSize, OfferSize } }: Known): string | undefined {
  if (Boolean(BidSize) === Boolean(OfferSize)) return undefined;
  return BidSize ? BUY : SELL;
}

/** Of the side that the report is on. A withdrawal has none. */
function quoted({ answer, request }: Known, term: "Px" | "Size" | "PositionEffect"): Value | undefined {
  const side = answer["Side"] === BUY ? "Bid" : "Offer";
  return request[`${side}Size`] ? request[side + term] : undefined;
}

function leftOfQuote(known: Known): bigint | undefined {
  const [size, traded] = [quoted(known, "Size"), known.answer["CumQty"]];
  return typeof size === "bigint" && typeof traded === "bigint" ? size - traded : undefined;
}

function tradedStatus({ answer }: Known): string {
  return answer["LeavesQty"] === 0n ? "2" : "1";
}
