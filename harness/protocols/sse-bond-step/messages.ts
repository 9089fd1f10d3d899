/** SSE TDGW STEP (bond) 1.80, chapter 4. */
import { counter, group, named, oneOf, shaped } from "../../wire/fields.ts";
import { message, type GroupField, type IntegerField, type Layout, type TextField } from "../../wire/schema.ts";
import { C, N, optional, required } from "../../wire/tag-value/fields.ts";
import * as lfixt from "../lfixt/messages.ts";
import { logoutTexts, platformStates, refusalNames } from "../sse/codes.ts";

// 4.1.1
const price = N(13, 5);
const quantity = N(15, 3);
const amount = N(18, 5);
const date: TextField = { ...C(8), format: "YYYYMMDD" };
const ntime: TextField = { ...C(13), format: "HHMMSSsssnnnn" };

const applId = named(C(3), { 1: "cash bond", 2: "pledged repo" });
const ownerType = oneOf(N(3), { 1: "individual", 103: "institution", 104: "proprietary" });
const side = oneOf(C(1), { 1: "buy", 2: "sell" });
const cashMargin = oneOf(C(2), { "": "none", XY: "collateral", RZ: "margin", PC: "close-out" });
const rejectCode = named(C(5), refusalNames);
const platformId = oneOf(C(1), { 2: "bond" });

const roleNames = { 5: "account", 17: "logon PBU", 1: "business PBU", 4001: "branch", 4: "clearing firm" };

/** PartyID is C13 for an account and C8 for the rest; a layout has the widest that its message allows. */
function parties(width: 8 | 13): GroupField<{ PartyID: TextField; PartyRole: IntegerField }> {
  const entry = { PartyID: required(448, C(width)), PartyRole: required(452, named(N(4), roleNames)) };
  return group(counter("NoPartyIDs", N(2)), entry);
}

// 4.1.3
export const header = {
  ...lfixt.header,
  SendingTime: required(52, { ...C(21), format: "YYYYMMDD-HH:MM:SS.sss" }),
  MessageEncoding: required(347, C(16, "ascii")),
} satisfies Layout;

const version = shaped(C(32, "ascii"), /^STEP1\.20_SH_\d+\.\d\d$/, "a version such as STEP1.20_SH_1.80");

export const Logon = lfixt.sessionMessage("Logon", "4.2.1", { DefaultCstmApplVerID: required(1408, version) });
export const Logout = lfixt.sessionMessage("Logout", "4.2.2", {
  SessionStatus: optional(1409, named(N(4), logoutTexts)),
  Text: optional(58, C(1024, "ascii")),
});
export const Heartbeat = lfixt.sessionMessage("Heartbeat", "4.2.3");
export const TestRequest = lfixt.sessionMessage("TestRequest", "4.2.4");
export const ResendRequest = lfixt.sessionMessage("ResendRequest", "4.2.5");
export const Reject = lfixt.sessionMessage("Reject", "4.2.6", { Text: optional(58, C(1024, "ascii")) });
export const SequenceReset = lfixt.sessionMessage("SequenceReset", "4.2.7");

export const NewOrderSingle = message(
  { name: "NewOrderSingle", msgType: "D", from: "oms", section: "4.3.1" },
  {
    ApplID: required(1180, applId),
    ClOrdID: required(11, C(10)),
    SecurityID: required(48, C(12)),
    OwnerType: required(522, ownerType),
    Side: required(54, side),
    Price: required(44, price),
    OrderQty: required(38, quantity),
    OrdType: required(40, oneOf(C(1), { 2: "limit" })),
    TimeInForce: required(59, oneOf(C(1), { 0: "day" })),
    TransactTime: required(60, ntime),
    CashMargin: optional(544, cashMargin),
    Text: optional(58, C(32)),
    Parties: required(453, parties(13)),
  },
);

export const OrderCancel = message(
  { name: "OrderCancel", msgType: "F", from: "oms", section: "4.3.2" },
  {
    ApplID: required(1180, applId),
    ClOrdID: required(11, C(10)),
    SecurityID: required(48, C(12)),
    OwnerType: required(522, ownerType),
    Side: required(54, side),
    OrigClOrdID: required(41, C(10)),
    TransactTime: required(60, ntime),
    Text: optional(58, C(32)),
    Parties: required(453, parties(13)),
  },
);

const execTypes = { 0: "accepted", 4: "cancelled", 8: "rejected", F: "trade" };
const orderStatuses = { 0: "new", 1: "partly filled", 2: "filled", 4: "cancelled", 8: "rejected" };

export const ExecutionReport = message(
  { name: "ExecutionReport", msgType: "8", from: "gateway", section: "4.3.3.1" },
  {
    PartitionNo: required(10197, N(4)),
    ReportIndex: required(10079, N(16)),
    ApplID: required(1180, applId),
    ExecType: required(150, oneOf(C(1), execTypes)),
    ClOrdID: required(11, C(10)),
    SecurityID: required(48, C(12)),
    OwnerType: required(522, ownerType),
    Side: required(54, side),
    OrderEntryTime: optional(8500, ntime),
    Price: optional(44, price),
    OrderQty: required(38, quantity),
    LeavesQty: required(151, quantity),
    LastPx: optional(31, price),
    LastQty: optional(32, quantity),
    TotalValueTraded: optional(8504, amount),
    CxlQty: optional(84, quantity),
    // A trade may carry these two empty.
    OrdType: optional(40, oneOf(C(1), { "": "none", 2: "limit" })),
    TimeInForce: optional(59, oneOf(C(1), { "": "none", 0: "day" })),
    OrdStatus: required(39, oneOf(C(1), orderStatuses)),
    CashMargin: optional(544, cashMargin),
    OrigClOrdID: optional(41, C(10)),
    OrdRejReason: optional(103, rejectCode),
    ExecID: optional(17, C(16)),
    OrderID: required(37, shaped(C(16), /^\d*$/, "digits")),
    TradeDate: required(75, date),
    TransactTime: required(60, ntime),
    Text: optional(58, C(32)),
    Parties: required(453, parties(13)),
  },
);

export const CancelReject = message(
  { name: "CancelReject", msgType: "9", from: "gateway", section: "4.3.3.2" },
  {
    PartitionNo: required(10197, N(4)),
    ReportIndex: required(10079, N(16)),
    ApplID: required(1180, applId),
    ClOrdID: required(11, C(10)),
    SecurityID: required(48, C(12)),
    OrigClOrdID: required(41, C(10)),
    TradeDate: required(75, date),
    TransactTime: required(60, ntime),
    OrdRejReason: required(103, rejectCode),
    Text: optional(58, C(32)),
    Parties: required(453, parties(8)),
  },
);

export const OrderReject = message(
  { name: "OrderReject", msgType: "U104", from: "gateway", section: "4.3.4" },
  {
    ApplID: required(1180, applId),
    ClOrdID: required(11, C(10)),
    SecurityID: required(48, C(12)),
    OrdRejReason: required(103, rejectCode),
    TradeDate: required(75, date),
    TransactTime: required(60, ntime),
    Text: optional(58, C(32)),
    Parties: required(453, parties(8)),
  },
);

export const PlatformState = message(
  { name: "PlatformState", msgType: "U109", from: "gateway", section: "4.3.5" },
  { PlatformID: required(10180, platformId), PlatformStatus: required(10181, oneOf(C(1), platformStates)) },
);

const GateWayPBU = required(8560, C(8));
const PartitionNo = required(10197, N(4));
const NoPartitions = counter("NoPartitions", N(4));

export const ExecRptInfo = message(
  { name: "ExecRptInfo", msgType: "U108", from: "gateway", section: "4.3.6" },
  {
    PlatformID: required(10180, platformId),
    GateWayPBUs: required(8561, group(counter("NoGateWayPBUs", N(4)), { GateWayPBU })),
    Partitions: required(10196, group(NoPartitions, { PartitionNo })),
  },
);

export const ExecRptSync = message(
  { name: "ExecRptSync", msgType: "U106", from: "oms", section: "4.3.7" },
  {
    Partitions: required(
      10196,
      group(NoPartitions, { GateWayPBU, PartitionNo, BeginReportIndex: required(8562, { ...N(16), min: 1n }) }),
    ),
  },
);

export const ExecRptSyncRsp = message(
  { name: "ExecRptSyncRsp", msgType: "U107", from: "gateway", section: "4.3.8" },
  {
    Partitions: required(
      10196,
      group(NoPartitions, {
        GateWayPBU,
        PartitionNo,
        BeginReportIndex: required(8562, N(16)),
        EndReportIndex: required(8563, N(16)),
        OrdRejReason: required(103, rejectCode),
        Text: required(58, C(64, "ascii")),
      }),
    ),
  },
);

export const ExecRptEndOfStream = message(
  { name: "ExecRptEndOfStream", msgType: "U110", from: "gateway", section: "4.3.9" },
  { GateWayPBU, PartitionNo, EndReportIndex: required(8563, N(16)) },
);
