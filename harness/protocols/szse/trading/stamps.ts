/** The fields of an outgoing message that follow from its kind, or that a sender fills in without being told. */
import type { Fields, Schema } from "../../../wire/schema.ts";
import { fieldsOf, isAnswer, isRequest, platformStates, type AnyMessage, type Message } from "../../message.ts";
import { type Draft, type Names } from "../../translate.ts";
import { CAPTURE, execTypes, HANDLING, IOI_RESPONSE, QUOTE, REPORT_TYPE, REQUEST_TYPE } from "./families.ts";
import { TRANS_TYPE, type Flow } from "./families.ts";

/** CashMargin of an order that is not on credit. */
export const CASH = "1";
const SZSE = "102";
const UNCOVERED = 1;

/** These have no ClearingFirm; and a margin query has no security or owner either (Binary 4.8.1, 4.11 to 4.13). */
export const blanks: Readonly<Record<string, Fields>> = {
  IOI: { ClearingFirm: "" },
  Vote: { ClearingFirm: "" },
  PasswordService: { ClearingFirm: "" },
  MarginQuery: { ClearingFirm: "", SecurityID: "", SecurityIDSource: "", OwnerType: 0 },
};

export function stampsOf(message: Message, form: Form, flow: Flow, RefMsgType?: string | number): Fields {
  const fields = fieldsOf(message);
  if (!isRequest(message) && !isAnswer(message) && message.kind !== "notice") {
    return {
      PlatformID: fields.PlatformID ?? 1,
      PlatformState: fields.State && platformStates.indexOf(fields.State),
      BeginReportIndex: fields.Groups?.[0]?.BeginReportIndex,
    };
  }

  const { kind, BizPbu, SetID, ReportIndex } = fields;
  // Unique in the day, and the same when it is sent again.
  const ExecID = ReportIndex === undefined ? undefined : `${SetID}${String(ReportIndex).padStart(12, "0")}`;
  const stamps: Draft = {
    SecurityIDSource: fields.SecurityIDSource ?? SZSE,
    ReportingPBUID: fields.ReportingPBUID ?? BizPbu,
    ExecType: execTypes[kind],
    ExecID: fields.ExecID ?? ExecID,
    TrdCnfmID: fields.ExecID ?? ExecID,
    CreditTag: fields.CreditTag || CASH,
    OrdRejReason: fields.OrdRejReason ?? fields.CxlRejReason,
    RefMsgType,
  };
  // These may be Chinese (6.3), so ours are.
  if (kind === "orderReject") stamps["BusinessRejectText"] = fields.BusinessRejectText ?? "委托未通过合法性检查";
  if (kind === "cancelRejected") stamps["RejectText"] = fields.RejectText ?? "撤单失败";
  if (flow.transType && kind !== "notice") {
    const { name, fresh, cancel } = flow.transType;
    const ofCancel = kind === "cancel" || kind === "cancelRejected" || (kind === "cancelled" && fields.OrigClOrdID);
    stamps[name] = ofCancel ? cancel : (fields.TradeReportTransType ?? fresh);
  }
  return Object.assign(stamps, blanks[flow.request], ownStamps(fields, form, flow));
}

function ownStamps(fields: AnyMessage, form: Form, { request }: Flow): Fields | undefined {
  const { kind, ClOrdID, BizPbu } = fields;
  const status = kind === "execRejected" ? QUOTE.rejected : kind === "cancelled" ? QUOTE.cancelled : QUOTE.accepted;
  switch (request) {
    case "Quote": {
      const QuoteID = fields.QuoteID ?? ClOrdID;
      const Quotes = fields.Quotes ?? [{ QuoteID, QuotePrice: 0n, QuoteQty: 0n }];
      const CounterpartyPBUID = fields.CounterpartyPBUID ?? BizPbu;
      const CoveredOrUncovered = fields.CoveredOrUncovered ?? UNCOVERED;
      return { QuoteID, Quotes, CounterpartyPBUID, CoveredOrUncovered, QuoteStatus: fields.QuoteStatus ?? status };
    }
    case "QuoteResponse":
      return { QuoteRespID: fields.QuoteRespID ?? ClOrdID, QuoteStatus: fields.QuoteStatus ?? status };
    case "QuoteRequest":
      return {
        QuoteReqID: fields.QuoteReqID ?? ClOrdID,
        QuoteRequestType: form.family === "ForwardedQuoteRequest" ? REQUEST_TYPE.forwarded : REQUEST_TYPE.submitted,
        QuoteRequestStatus: fields.QuoteRequestStatus ?? status,
      };
    case "IOI":
      return { QuoteRespType: IOI_RESPONSE };
    case "TradeCaptureReport":
      return captureStamps(fields);
    default:
      return undefined;
  }
}

/** The tables of 7.2. */
function captureStamps(fields: AnyMessage): Fields {
  const { kind, BizPbu, OrdStatus = "", TradeHandlingInstr } = fields;
  const live = TradeHandlingInstr === HANDLING.twoParty ? CAPTURE.accepted : CAPTURE.unmatched;
  const ended: Readonly<Record<string, number>> = { 2: CAPTURE.matched, 4: CAPTURE.cancelled, 8: CAPTURE.rejected };
  const confirmation = {
    TradeReportTransType: TRANS_TYPE.replace,
    TradeReportType: REPORT_TYPE.submit,
    TradeHandlingInstr: TradeHandlingInstr === HANDLING.matching ? HANDLING.matching : HANDLING.confirmation,
  };
  return {
    PBUID: fields.PBUID ?? BizPbu,
    CounterpartyPBUID: fields.CounterpartyPBUID ?? BizPbu,
    OrigClOrdID: fields.OrigClOrdID || fields.TradeReportRefID,
    TrdAckStatus: kind === "execRejected" || kind === "cancelRejected" ? 1 : 0,
    TrdRptStatus: ended[OrdStatus] ?? live,
    ...(kind === "trade" && confirmation),
  };
}

/** A message as Binary lays it out for one business. */
export interface Form {
  readonly family: string;
  readonly schema: Schema;
  readonly names: Names;
}
