/** SSE TDGW STEP (auction) 0.57, 4.3 and 4.4.1: orders and their answers. */
import { say } from "../../base/wording.ts";
import { named, oneOf, shaped, unused } from "../../wire/fields.ts";
import { message } from "../../wire/schema.ts";
import { C, N, optional, required } from "../../wire/tag-value/fields.ts";
import { businessNames, clOrdId, creditTag, ordType } from "../sse-auction/messages.ts";
import { commonFields, ExecTypeFields } from "../sse/step-exec-types.ts";
import * as sse from "../sse/step-messages.ts";

const { amount, date, ntime, parties, price, quantity, rejectCode, side } = sse;

const applId = named(C(6), businessNames);

export const NewOrderSingle = message(
  { name: "NewOrderSingle", msgType: "D", from: "oms", section: "4.3.1" },
  {
    ApplID: required(1180, applId),
    ClOrdID: required(11, clOrdId),
    SecurityID: required(48, C(12)),
    OwnerType: required(522, unused(N(3))),
    Side: required(54, side),
    Price: required(44, price),
    OrderQty: required(38, quantity),
    OrdType: required(40, ordType),
    TimeInForce: required(59, sse.timeInForce),
    TransactTime: required(60, ntime),
    CashMargin: optional(544, creditTag),
    Text: optional(58, C(32)),
    Parties: required(453, parties(13)),
    DividendSelect: optional(8532, unused(C(1))),
  },
);

export const OrderCancel = message(
  { name: "OrderCancel", msgType: "F", from: "oms", section: "4.3.2" },
  {
    ApplID: required(1180, applId),
    ClOrdID: required(11, clOrdId),
    SecurityID: required(48, C(12)),
    OwnerType: required(522, unused(N(3))),
    Side: required(54, unused(C(1))),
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
    ReportIndex: required(10179, N(16)),
    ApplID: required(1180, applId),
    ExecType: required(150, sse.execType),
    ClOrdID: required(11, C(10)),
    SecurityID: required(48, C(12)),
    OwnerType: required(522, unused(N(3))),
    // A cancel has none to repeat.
    Side: required(54, oneOf(C(1), { ...side.values, "": "none" })),
    OrderEntryTime: optional(8500, ntime),
    Price: optional(44, price),
    OrderQty: required(38, quantity),
    LeavesQty: required(151, quantity),
    LastPx: optional(31, price),
    LastQty: optional(32, quantity),
    TotalValueTraded: optional(8504, amount),
    CxlQty: optional(84, quantity),
    OrdType: optional(40, ordType),
    TimeInForce: optional(59, sse.timeInForceOrNone),
    OrdStatus: required(39, sse.orderStatus),
    CashMargin: optional(544, creditTag),
    OrigClOrdID: optional(41, C(10)),
    OrdRejReason: optional(103, rejectCode),
    ExecID: optional(
      17,
      shaped(C(16), /^(\d{16})?$/, say("sixteen digits, zero-filled on the left", "16 位数字，左侧补 0")),
    ),
    OrderID: required(37, sse.orderId),
    RefOrderID: optional(1080, unused(C(16))),
    TradeDate: required(75, date),
    TransactTime: required(60, ntime),
    Text: optional(58, C(32)),
    Parties: required(453, parties(13)),
    DividendSelect: optional(8532, unused(C(3))),
  },
);

export const CancelReject = message(
  { name: "CancelReject", msgType: "9", from: "gateway", section: "4.3.3.2" },
  {
    PartitionNo: required(10197, N(4)),
    ReportIndex: required(10179, N(16)),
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
  { name: "OrderReject", msgType: "j", from: "gateway", section: "4.4.1" },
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

/** Appendix 5 has Price and CxlQty empty or meaningless in some reports. The rules on orders judge the rest. */
export const execTypeFields = new ExecTypeFields({ ...commonFields, 0: [...commonFields[0], "CxlQty"] }, [
  "Price",
  "CxlQty",
  "OrdType",
  "TimeInForce",
]);

export const partyRoles = {
  NewOrderSingle: [5, 1, 4001, 4, 30],
  OrderCancel: [5, 1, 4001],
  ExecutionReport: [5, 17, 1, 4001, 4, 30],
  CancelReject: [17, 1, 4001],
  OrderReject: [1],
};
