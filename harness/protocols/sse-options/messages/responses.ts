/** SSE TDGW (options) 1.0, 4.4: the eleven STEP structures of an Execution Report, and the one of a General Response. */
import { say } from "../../../base/wording.ts";
import { counter, group, oneOf, shaped } from "../../../wire/fields.ts";
import { N, required } from "../../../wire/tag-value/fields.ts";
import { ExecutionReport, GeneralResponse } from "./envelopes.ts";
import * as step from "./step.ts";

const { C, decimal, parties, two } = step;
const report = step.structuresOf(ExecutionReport, "ExecRptStepText");
const response = step.structuresOf(GeneralResponse, "RespStepText");

const orderId = shaped(C(16), /^\d*$/, say("digits", "数字"));
const acceptedOrRejected = oneOf(C(1), { 0: "accepted", 8: "rejected" });
const cancelledOrRejected = oneOf(C(1), { 6: "cancelled", 8: "rejected" });
const anyOutcome = oneOf(C(1), { 0: "accepted", 6: "cancelled", 8: "rejected" });

const cancelledSides = group(counter("NoOrders", two(N(2))), {
  OrigClOrdID: required(41, C(10)),
  LeavesQty: required(151, N(12)),
  Side: required(54, step.side),
});

// The count is N10 in the table.
const marginAmounts = group(counter("NoMarginAmt", two(N(9))), {
  MarginAmt: required(1645, decimal(16, 2)),
  MarginAmtType: required(1644, oneOf(N(3), { 22: "total", 101: "available" })),
});

export const NewOrderResponse = report(
  { name: "NewOrderResponse", section: "4.4.1.1", ReqID: ["OTO"], MsgType: "8" },
  {
    OrderID: required(37, orderId),
    ExecType: required(150, anyOutcome),
    OrdStatus: required(39, anyOutcome),
    SecurityID: required(48, C(8)),
    ClOrdID: required(11, C(10)),
    OrigClOrdID: required(41, C(10)),
    OwnerType: required(522, step.ownerType),
    Price: required(44, step.price),
    OrderQty: required(38, N(10)),
    Side: required(54, step.side),
    PositionEffect: required(77, step.positionEffect),
    OrdType: required(40, step.ordType),
    TimeInForce: required(59, step.timeInForce),
    TransactTimeOnly: required(8541, step.time),
    DiscretionPrice: required(845, step.price),
    LeavesQty: required(151, N(12)),
    OrdRejReason: required(103, C(5)),
    CoveredOrUncovered: required(203, step.covered),
    Parties: required(453, parties(10)),
  },
);

export const MultipleLegResponse = report(
  { name: "MultipleLegResponse", section: "4.4.1.2", ReqID: ["OML"], MsgType: "U13" },
  {
    OrderID: required(37, orderId),
    ExecType: required(150, acceptedOrRejected),
    OrdStatus: required(39, acceptedOrRejected),
    OwnerType: required(522, step.ownerType),
    SecurityID: required(48, C(8)),
    ClOrdID: required(11, C(10)),
    Side: required(54, step.combinationSide),
    OrderQty: required(38, N(10)),
    SecondaryOrderID: required(198, C(16)),
    Legs: required(555, step.combinationLegs),
    TransactTimeOnly: required(8541, step.time),
    OrdRejReason: required(103, C(5)),
    Parties: required(453, parties(10)),
  },
);

export const UnderlyingFreezeResponse = report(
  { name: "UnderlyingFreezeResponse", section: "4.4.1.3", ReqID: ["OTU"], MsgType: "U14" },
  {
    OrderID: required(37, orderId),
    ExecType: required(150, acceptedOrRejected),
    OrdStatus: required(39, acceptedOrRejected),
    ClOrdID: required(11, C(10)),
    UnderlyingSecurityID: required(308, C(6)),
    OrderQty: required(38, N(10)),
    Side: required(54, step.lockSide),
    TransactTimeOnly: required(8541, step.time),
    OrdRejReason: required(103, C(5)),
    Parties: required(453, parties(10)),
  },
);

export const ExerciseResponse = report(
  { name: "ExerciseResponse", section: "4.4.1.4", ReqID: ["OTE"], MsgType: "U15" },
  {
    OrderID: required(37, orderId),
    ExecType: required(150, anyOutcome),
    OrdStatus: required(39, anyOutcome),
    ClOrdID: required(11, C(10)),
    OrigClOrdID: required(41, C(10)),
    SecurityID: required(48, C(8)),
    OrderQty: required(38, N(10)),
    TransactTimeOnly: required(8541, step.time),
    OrdRejReason: required(103, C(5)),
    Parties: required(453, parties(10)),
  },
);

export const CombinationExerciseResponse = report(
  { name: "CombinationExerciseResponse", section: "4.4.1.5", ReqID: ["OCE"], MsgType: "U16" },
  {
    OrderID: required(37, orderId),
    ExecType: required(150, anyOutcome),
    OrdStatus: required(39, anyOutcome),
    ClOrdID: required(11, C(10)),
    OrigClOrdID: required(41, C(10)),
    Legs: required(555, step.exerciseLegs),
    OrderQty: required(38, N(10)),
    TransactTimeOnly: required(8541, step.time),
    OrdRejReason: required(103, C(5)),
    Parties: required(453, parties(10)),
  },
);

export const TransferResponse = report(
  { name: "TransferResponse", section: "4.4.1.6", ReqID: ["OTT"], MsgType: "U17" },
  {
    OrderID: required(37, orderId),
    ExecType: required(150, anyOutcome),
    OrdStatus: required(39, anyOutcome),
    ClOrdID: required(11, C(10)),
    OrigClOrdID: required(41, C(10)),
    UnderlyingSecurityID: required(308, C(6)),
    OrderQty: required(38, N(10)),
    ExerciseMethod: required(747, step.exerciseMethod),
    TransactTimeOnly: required(8541, step.time),
    OrdRejReason: required(103, C(5)),
    Parties: required(453, parties(10)),
  },
);

export const CancelReject = report(
  { name: "CancelReject", section: "4.4.1.7", ReqID: step.everyBusiness, MsgType: "9" },
  {
    OrderID: required(37, C(16)),
    OrdStatus: required(39, oneOf(C(1), { 8: "rejected" })),
    ClOrdID: required(11, C(10)),
    OrigClOrdID: required(41, C(10)),
    TransactTimeOnly: required(8541, step.time),
    CxlRejReason: required(102, C(5)),
    CxlRejResponseTo: required(434, oneOf(C(1), { 1: "cancel" })),
    Parties: required(453, parties(10)),
  },
);

export const TradeReport = report(
  { name: "TradeReport", section: "4.4.1.8", ReqID: ["OTO", "OQO"], MsgType: "U11" },
  {
    ClOrdID: required(11, C(10)),
    OrderID: required(37, C(16)),
    ExecID: required(17, C(16)),
    SecurityID: required(48, C(8)),
    LastPx: required(31, step.price),
    LastQty: required(32, N(12)),
    LeavesQty: required(151, N(12)),
    Side: required(54, step.side),
    PositionEffect: required(77, step.positionEffect),
    CoveredOrUncovered: required(203, step.covered),
    TransactTimeOnly: required(8541, step.time),
    OrigTime: required(42, step.time),
    ExecType: required(150, oneOf(C(1), { F: "trade" })),
    OwnerType: required(522, step.ownerType),
    OrdStatus: required(39, oneOf(C(1), { 1: "partly filled", 2: "filled" })),
    TotalValueTraded: required(8504, decimal(17, 2)),
    Parties: required(453, parties(10)),
  },
);

export const MultipleLegReport = report(
  { name: "MultipleLegReport", section: "4.4.1.9", ReqID: ["OML"], MsgType: "U12" },
  {
    ClOrdID: required(11, C(10)),
    SecurityID: required(48, C(8)),
    ExecID: required(17, shaped(C(16), /^9/, say("a number that starts with 9", "以 9 开头的编号"))),
    Side: required(54, oneOf(C(1), { B: "combine", C: "split", F: "forced split" })),
    LastQty: required(32, N(12)),
    SecondaryOrderID: required(198, C(16)),
    Legs: required(555, step.combinationLegs),
    TransactTimeOnly: required(8541, step.time),
    OrigTime: required(42, step.time),
    OwnerType: required(522, step.ownerType),
    Parties: required(453, parties(10)),
  },
);

export const QuoteResponse = report(
  { name: "QuoteResponse", section: "4.4.1.10", ReqID: ["OQO"], MsgType: "AJ" },
  {
    OrderID: required(37, orderId),
    ExecType: required(150, acceptedOrRejected),
    OrdStatus: required(39, acceptedOrRejected),
    ...step.quote,
    QuoteRejectReason: required(300, C(5)),
    TransactTimeOnly: required(8541, step.time),
    Orders: required(73, cancelledSides),
    Parties: required(453, parties(10)),
  },
);

export const QuoteCancelResponse = report(
  { name: "QuoteCancelResponse", section: "4.4.1.11", ReqID: ["OQO"], MsgType: "AI" },
  {
    OrderID: required(37, C(16)),
    ExecType: required(150, cancelledOrRejected),
    OrdStatus: required(39, cancelledOrRejected),
    ...step.quoteCancel,
    QuoteRejectReason: required(300, C(5)),
    TransactTimeOnly: required(8541, step.time),
    Orders: required(73, cancelledSides),
    Parties: required(453, parties(10)),
  },
);

export const MarginResponse = response(
  { name: "MarginResponse", section: "4.4.2.1", ReqID: ["OMR"], MsgType: "CJ" },
  {
    MarginReqmtInqID: required(1635, C(10)),
    CxlRejReason: required(102, C(5)),
    TransactTimeOnly: required(8541, step.time),
    MarginAmts: required(1643, marginAmounts),
    Parties: required(453, parties(25)),
  },
);
