/** SSE TDGW Binary (bond) 1.93: field order from 4.3, types and values from appendix 5. */
import { say } from "../../base/wording.ts";
import { char, named, oneOf, shaped, uint32, uint64, uint8, unused } from "../../wire/fields.ts";
import { message } from "../../wire/schema.ts";
import * as sse from "../sse/binary-messages.ts";

const { amount, date, ntime, price, quantity, rejectCode, side, timeInForce } = sse;

const bizId = named(uint32, { 1: "cash bond", 2: "pledged repo" });
const ownerType = oneOf(uint8, { 1: "individual", 103: "institution", 104: "proprietary" });
const ordType = oneOf(char(), { 2: "limit" });
const creditTag = oneOf(char(2), { "": "none", XY: "collateral", RZ: "margin", PC: "close-out" });
const branchId = shaped(
  char(8),
  /^(0[1-9]|[1-5]\d)\d{3}$/,
  say("five digits from 01000 to 59999", "01000 至 59999 的 5 位数字"),
);

export const NewOrderSingle = message(
  { name: "NewOrderSingle", msgType: "58", from: "oms", section: "4.3.1" },
  {
    BizID: bizId,
    BizPbu: char(8),
    ClOrdID: char(10),
    SecurityID: char(12),
    Account: char(13),
    OwnerType: ownerType,
    Side: side,
    Price: price,
    OrderQty: quantity,
    OrdType: ordType,
    TimeInForce: timeInForce,
    TransactTime: ntime,
    CreditTag: creditTag,
    ClearingFirm: unused(char(8)),
    BranchID: branchId,
    UserInfo: char(32),
  },
);

export const OrderCancel = message(
  { name: "OrderCancel", msgType: "61", from: "oms", section: "4.3.2" },
  {
    BizID: bizId,
    BizPbu: char(8),
    ClOrdID: char(10),
    SecurityID: char(12),
    Account: char(13),
    OwnerType: ownerType,
    Side: side,
    OrigClOrdID: char(10),
    TransactTime: ntime,
    BranchID: branchId,
    UserInfo: char(32),
  },
);

export const ExecutionReport = message(
  { name: "ExecutionReport", msgType: "32", from: "gateway", section: "4.3.3.1" },
  {
    Pbu: char(8),
    SetID: uint32,
    ReportIndex: uint64,
    BizID: bizId,
    ExecType: sse.execType,
    BizPbu: char(8),
    ClOrdID: char(10),
    SecurityID: char(12),
    Account: char(13),
    OwnerType: ownerType,
    Side: side,
    Price: price,
    OrderQty: quantity,
    LeavesQty: quantity,
    CxlQty: quantity,
    OrdType: ordType,
    TimeInForce: timeInForce,
    OrdStatus: sse.orderStatus,
    CreditTag: creditTag,
    OrigClOrdID: char(10),
    ClearingFirm: char(8),
    BranchID: char(8),
    OrdRejReason: rejectCode,
    OrdCnfmID: char(16),
    OrigOrdCnfmID: char(16),
    TradeDate: date,
    TransactTime: ntime,
    UserInfo: char(32),
  },
);

export const CancelReject = message(
  { name: "CancelReject", msgType: "59", from: "gateway", section: "4.3.3.2" },
  {
    Pbu: char(8),
    SetID: uint32,
    ReportIndex: uint64,
    BizID: bizId,
    BizPbu: char(8),
    ClOrdID: char(10),
    SecurityID: char(12),
    OrigClOrdID: char(10),
    BranchID: char(8),
    CxlRejReason: uint32,
    TradeDate: date,
    TransactTime: ntime,
    UserInfo: char(32),
  },
);

export const TradeReport = message(
  { name: "TradeReport", msgType: "103", from: "gateway", section: "4.3.3.3" },
  {
    Pbu: char(8),
    SetID: uint32,
    ReportIndex: uint64,
    BizID: bizId,
    ExecType: sse.tradeExecType,
    BizPbu: char(8),
    ClOrdID: char(10),
    SecurityID: char(12),
    Account: char(13),
    OwnerType: ownerType,
    OrderEntryTime: ntime,
    LastPx: price,
    LastQty: quantity,
    GrossTradeAmt: amount,
    Side: side,
    OrderQty: quantity,
    LeavesQty: quantity,
    OrdStatus: sse.tradeStatus,
    CreditTag: creditTag,
    ClearingFirm: char(8),
    BranchID: char(8),
    TrdCnfmID: char(16),
    OrdCnfmID: char(16),
    TradeDate: date,
    TransactTime: ntime,
    UserInfo: char(32),
  },
);
