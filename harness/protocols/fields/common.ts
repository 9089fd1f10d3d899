/** What every trading protocol expects of the fields that they all have. */
import { ANSWERS, asked, each, echoOfCancel, judgedBy, listed, now, REPORTS, REQUESTS, required } from "./table.ts";
import { terms, today, unique, type FieldTable } from "./table.ts";

const session: FieldTable = [
  { fields: { MsgSeqNum: judgedBy("frame.sequence") } },
  { kinds: ["logon"], from: "oms", fields: each(["SenderCompID", "TargetCompID"], judgedBy("logon.identity")) },
  { kinds: ["logon"], from: "gateway", fields: { SenderCompID: judgedBy("logon.reply-values") } },
  { kinds: ["logon"], from: "gateway", fields: { TargetCompID: judgedBy("logon.echo"), TradeDate: today } },
  { kinds: ["platformState"], fields: { State: judgedBy("platform.notify") } },
  { kinds: ["platformState", "streamInfo", "endOfStream"], fields: { PlatformID: listed } },
];

const streams: FieldTable = [
  { kinds: ["streamInfo"], fields: each(["Pbus", "Sets"], judgedBy("stream.own")) },
  { kinds: ["sync"], fields: each(["Groups.Pbu", "Groups.SetID"], judgedBy("sync.all")) },
  { kinds: ["sync"], fields: each(["Groups.BeginReportIndex", "BeginReportIndex"], judgedBy("recovery.no-gap")) },
  { kinds: [...REPORTS, "endOfStream"], fields: each(["Pbu", "SetID"], judgedBy("stream.own")) },
  { kinds: REPORTS, fields: { ReportIndex: judgedBy("stream.index") } },
  { kinds: ["endOfStream"], fields: { EndReportIndex: judgedBy("end.index") } },
];

const requests: FieldTable = [
  ...terms(["BizID", "SecurityID", "Account", "Side", "Price", "OrderQty", "OrdType", "TimeInForce", "BranchID"]),
  { kinds: REQUESTS, fields: { BizPbu: required, ClOrdID: required, UserInfo: asked, TransactTime: now } },
  { kinds: ["order"], fields: { Account: required } },
  { kinds: ["cancel"], fields: { OrigClOrdID: judgedBy("cancel.succeeds") } },
];

const answers: FieldTable = [
  // These two find the request, so an answer that has either wrong leaves its request unanswered.
  { kinds: ANSWERS, fields: each(["BizPbu", "ClOrdID"], judgedBy("order.answer")) },
  { kinds: ANSWERS, fields: { UserInfo: { ...echoOfCancel, requirement: "order.user-info" } } },
  { kinds: ANSWERS, fields: { TransactTime: now, TradeDate: today } },
  { kinds: REPORTS, fields: each(["ExecType", "OrdStatus"], judgedBy("order.status")) },
  { kinds: ["accepted"], fields: { OrdCnfmID: unique } },
  { kinds: ["execRejected", "orderReject"], fields: { OrdRejReason: judgedBy("order.status") } },
  { kinds: ["cancelRejected"], fields: each(["CxlRejReason", "OrdRejReason"], judgedBy("order.status")) },
  { kinds: ["cancelled", "cancelRejected"], fields: { OrigClOrdID: echoOfCancel } },
  { kinds: ["cancelled"], fields: { CxlQty: judgedBy("cancel.quantity") } },
  { kinds: ["trade"], fields: each(["LastQty", "LeavesQty", "OrdStatus"], judgedBy("trade.quantity")) },
  { kinds: ["trade"], fields: { LastPx: judgedBy("trade.price"), GrossTradeAmt: judgedBy("trade.amount") } },
  { kinds: ["trade"], fields: { OrdCnfmID: judgedBy("trade.order-id"), TrdCnfmID: unique } },
];

export const commonFields: FieldTable = [...session, ...streams, ...requests, ...answers];
