/** What each family of messages means. A family is a schema's name up to its first dot, on either wire. */
import type { Fields, Schema } from "../../../wire/schema.ts";
import type { MessageKind, Notice } from "../../message.ts";
import { kindsBy, type Names } from "../../translate.ts";

export function familyOf({ name }: Schema): string {
  return name.replace(/\..*/, "");
}

/** A request, and the families that answer it. */
export interface Flow {
  readonly request: string;
  readonly response: string;
  readonly trade?: string;
  /** The field in which a request says that it is a cancel. Without one, a cancel is an OrderCancelRequest. */
  readonly transType?: { readonly name: string; readonly fresh: string | number; readonly cancel: string | number };
}

export const ORDERS: Flow = { request: "NewOrder", response: "OrderResponse", trade: "TradeReport" };

export const flows: readonly Flow[] = [
  ORDERS,
  { request: "MultilegOrder", response: "MultilegResponse" },
  { request: "Quote", response: "QuoteStatusReport", trade: "TradeReport" },
  { request: "QuoteResponse", response: "QuoteStatusReport", trade: "TradeReport" },
  { request: "QuoteRequest", response: "QuoteRequestAck" },
  { request: "IOI", response: "IOIResponse", transType: { name: "IOITransType", fresh: "N", cancel: "C" } },
  {
    request: "TradeCaptureReport",
    response: "TradeCaptureAck",
    trade: "TradeConfirmation",
    transType: { name: "TradeReportTransType", fresh: 0, cancel: 1 },
  },
  {
    request: "Designation",
    response: "DesignationReport",
    transType: { name: "DesignationTransType", fresh: 1, cancel: 3 },
  },
  { request: "Vote", response: "VoteReport" },
  { request: "PasswordService", response: "PasswordServiceReport" },
  { request: "MarginQuery", response: "MarginQueryResult" },
];

const flowsByFamily = new Map(flows.flatMap((flow) => [[flow.request, flow] as const, [flow.response, flow] as const]));

/** The families that have one kind, whatever their values. */
export const fixedKinds: ReadonlyMap<string, MessageKind> = new Map([
  ["OrderCancelRequest", "cancel"],
  ["CancelReject", "cancelRejected"],
  ["TradeReport", "trade"],
  ["TradeConfirmation", "trade"],
  ["BusinessReject", "orderReject"],
  ["ReportSynchronization", "sync"],
  ["PlatformStateInfo", "platformState"],
  ["ReportFinished", "endOfStream"],
  ["PlatformInfo", "streamInfo"],
  ["TradingSessionStatus", "tradingSession"],
]);

export const noticeSubjects: ReadonlyMap<string, Notice["subject"]> = new Map([
  ["ForwardedQuote", "quote"],
  ["ForwardedQuoteResponse", "quoteResponse"],
  ["ForwardedQuoteRequest", "quoteRequest"],
  ["ForwardedTradeCapture", "tradeCapture"],
  ["ReportPlaceHolder", "placeholder"],
]);

/** QuoteStatus and QuoteRequestStatus. */
export const QUOTE = { accepted: 0, cancelled: 4, rejected: 5, expired: 7, filled: 8 } as const;
/** QuoteRequestType. */
export const REQUEST_TYPE = { submitted: 101, forwarded: 102 } as const;
/** The QuoteRespType of the answer to an IOI. */
export const IOI_RESPONSE = 2;
/** TrdRptStatus. */
export const CAPTURE = { accepted: 0, rejected: 1, cancelled: 2, unmatched: 100, matched: 101 } as const;
/** TradeHandlingInstr. */
export const HANDLING = { confirmation: "0", twoParty: "1", matching: "2", passThrough: "3", claim: "5" } as const;
/** TradeReportType. */
export const REPORT_TYPE = { submit: 0, forwarded: 1, accept: 2, decline: 3 } as const;
/** TradeReportTransType and QuoteRequestTransType. */
export const TRANS_TYPE = { fresh: 0, cancel: 1, replace: 2 } as const;

export const execTypes: Readonly<Partial<Record<MessageKind, string>>> = {
  accepted: "0",
  cancelled: "4",
  execRejected: "8",
  cancelRejected: "8",
  trade: "F",
};

const byExecType = kindsBy({ accepted: "0", cancelled: "4", execRejected: "8" });

/** A withdrawal is a request like any other, so its success is its acceptance, whichever status says so. */
function quoteOutcome(status: unknown, withdrawal: boolean): MessageKind {
  if (status === QUOTE.rejected) return "execRejected";
  if (status === QUOTE.filled) return "notice";
  return status === QUOTE.expired || (status === QUOTE.cancelled && !withdrawal) ? "cancelled" : "accepted";
}

function outcomeOf(family: string, fields: Fields): MessageKind | undefined {
  switch (family) {
    case "QuoteStatusReport":
      return quoteOutcome(fields["QuoteStatus"], !fields["BidSize"] && !fields["OfferSize"]);
    case "QuoteRequestAck":
      return quoteOutcome(fields["QuoteRequestStatus"], fields["QuoteRequestTransType"] === TRANS_TYPE.cancel);
    case "TradeCaptureAck":
      if (fields["TrdAckStatus"] !== 0) return "execRejected";
      return fields["TrdRptStatus"] === CAPTURE.cancelled ? "cancelled" : "accepted";
    default:
      return byExecType.get(fields["ExecType"]);
  }
}

/** Undefined for a report whose ExecType means nothing in its family. */
export function kindOf(family: string, fields: Fields): MessageKind | undefined {
  const flow = flowsByFamily.get(family);
  if (!flow) return noticeSubjects.has(family) ? "notice" : fixedKinds.get(family);
  const cancels = flow.transType !== undefined && fields[flow.transType.name] === flow.transType.cancel;
  if (family === flow.request) return cancels ? "cancel" : "order";

  const outcome = outcomeOf(family, fields);
  if (!cancels || !outcome) return outcome;
  return outcome === "execRejected" ? "cancelRejected" : "cancelled";
}

const shared: Names = {
  ApplID: "BizID",
  SubmittingPBUID: "BizPbu",
  AccountID: "Account",
  PartitionNo: "SetID",
  OrderID: "OrdCnfmID",
  CashMargin: "CreditTag",
  // A `Message`'s TradeDate is the day on which it is sent.
  TradeDate: "BidDate",
  BusinessRejectRefID: "ClOrdID",
  BusinessRejectReason: "OrdRejReason",
  QuoteMsgID: "ClOrdID",
  QuoteRejectReason: "OrdRejReason",
  QuoteRequestRejectReason: "OrdRejReason",
  IOIID: "ClOrdID",
  IOIRefID: "OrigClOrdID",
  IOIQty: "OrderQty",
  TradeReportID: "ClOrdID",
  TradeReportRefID: "OrigClOrdID",
  TradeReportRejectReason: "OrdRejReason",
  TradeID: "OrdCnfmID",
};
const asOrder: Names = { LastPx: "Price", LastQty: "OrderQty" };
const own: Readonly<Record<string, Names>> = {
  TradeReport: { ExecID: "TrdCnfmID" },
  TradeConfirmation: { ExecID: "TrdCnfmID" },
  TradeCaptureReport: asOrder,
  TradeCaptureAck: asOrder,
  ForwardedTradeCapture: asOrder,
  IOIResponse: { QuoteRespID: "OrdCnfmID" },
  ReportSynchronization: { Partitions: "Groups", ReportIndex: "BeginReportIndex" },
  ReportFinished: { ReportIndex: "EndReportIndex" },
  PlatformInfo: { Partitions: "Sets" },
};

/** Binary's names, each with the name that `Message` has for it. */
export function namesIn(family: string): Names {
  return { ...shared, ...own[family] };
}
