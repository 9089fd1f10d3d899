/** SSE TDGW STEP (bond) 1.80, chapter 4. */
import { named, oneOf } from "../../wire/fields.ts";
import { message, type Layout } from "../../wire/schema.ts";
import { C, N, optional, required } from "../../wire/tag-value/fields.ts";
import { refusalNames } from "../sse/codes.ts";
import { commonFields, ExecTypeFields } from "../sse/step-exec-types.ts";
import * as sse from "../sse/step-messages.ts";

const { amount, date, ntime, parties, price, quantity, side } = sse;

export const applId = named(C(3), { 1: "cash bond", 2: "pledged repo" });
const ownerType = oneOf(N(3), sse.ownerTypes);
const cashMargin = oneOf(C(2), { "": "none", XY: "collateral", RZ: "margin", PC: "close-out" });
const rejectCode = named(C(5), refusalNames);

// 4.1.3
export const header = { ...sse.header, MessageEncoding: required(347, C(16, "ascii")) } satisfies Layout;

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
    TimeInForce: required(59, sse.timeInForce),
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

export const ExecutionReport = message(
  { name: "ExecutionReport", msgType: "8", from: "gateway", section: "4.3.3.1" },
  {
    PartitionNo: required(10197, N(4)),
    ReportIndex: required(10079, N(16)),
    ApplID: required(1180, applId),
    ExecType: required(150, sse.execType),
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
    TimeInForce: optional(59, sse.timeInForceOrNone),
    OrdStatus: required(39, sse.orderStatus),
    CashMargin: optional(544, cashMargin),
    OrigClOrdID: optional(41, C(10)),
    OrdRejReason: optional(103, rejectCode),
    ExecID: optional(17, C(16)),
    OrderID: required(37, sse.orderId),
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

export const platform = {
  sections: { state: "4.3.5", info: "4.3.6", sync: "4.3.7", syncReply: "4.3.8", end: "4.3.9" },
  id: { 2: "bond" },
  rejectCode,
  textWidth: 64,
};

/** OrdType and TimeInForce have one value each, so a report without them lacks nothing. */
export const dispensable = ["OrdType", "TimeInForce"];
export const execTypeFields = new ExecTypeFields(commonFields, dispensable);

/** 4.3.1 to 4.3.4. A cancel reject has three, as its count and table say; its prose lists four. */
export const partyRoles = {
  NewOrderSingle: [5, 1, 4001, 4],
  OrderCancel: [5, 1, 4001],
  ExecutionReport: [5, 17, 1, 4001, 4],
  CancelReject: [17, 1, 4001],
  OrderReject: [1],
};
