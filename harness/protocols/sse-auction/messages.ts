/** SSE TDGW Binary (auction), 4.3: orders and their reports. */
import { say } from "../../base/wording.ts";
import { char, named, oneOf, shaped, uint32, uint64, uint8, unused } from "../../wire/fields.ts";
import { message } from "../../wire/schema.ts";
import * as sse from "../sse/binary-messages.ts";

const { amount, date, ntime, price, quantity, rejectCode, side, timeInForce } = sse;

export const businessNames = {
  100010: "spot auction",
  300010: "issue",
  300020: "rights",
  300021: "convertible rights",
};
const bizId = named(uint32, businessNames);
export const clOrdId = shaped(
  char(10),
  /^[0-9A-Za-z]{10}$/,
  say("exactly ten digits or letters", "恰好 10 位数字或字母"),
);
export const creditTag = oneOf(char(2), { "": "none", XY: "collateral", RZ: "margin", RQ: "short", PC: "close-out" });
/** Only spot trading uses it (4.3.1, note 3), so the business decides which values are allowed. */
export const ordType = named(char(), {
  1: "best five, then cancel",
  2: "limit",
  3: "best five, then limit",
  4: "own best",
  5: "counterparty best",
});
/** 4.3.1, note 4. */
export const BRANCH = {
  pattern: /^(|[0-5]\d{4}|6[0-4]\d{3}|65[0-4]\d\d|655[0-2]\d|6553[0-5])$/,
  wanted: say("five digits from 00000 to 65535, or spaces", "00000 至 65535 的 5 位数字，或空格"),
};
const branchId = shaped(char(8), BRANCH.pattern, BRANCH.wanted);

export const NewOrderSingle = message(
  { name: "NewOrderSingle", msgType: "58", from: "oms", section: "4.3.1" },
  {
    BizID: bizId,
    BizPbu: char(8),
    ClOrdID: clOrdId,
    SecurityID: char(12),
    Account: char(13),
    OwnerType: unused(uint8),
    Side: side,
    Price: price,
    OrderQty: quantity,
    OrdType: ordType,
    TimeInForce: timeInForce,
    TransactTime: ntime,
    CreditTag: creditTag,
    ClearingFirm: char(8),
    BranchID: branchId,
    UserInfo: char(32),
  },
);

export const OrderCancel = message(
  { name: "OrderCancel", msgType: "61", from: "oms", section: "4.3.2" },
  {
    BizID: bizId,
    BizPbu: char(8),
    ClOrdID: clOrdId,
    SecurityID: char(12),
    Account: unused(char(13)),
    OwnerType: unused(uint8),
    Side: unused(char()),
    OrigClOrdID: char(10),
    TransactTime: ntime,
    BranchID: unused(char(8)),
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
    OwnerType: unused(uint8),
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
    OrigOrdCnfmID: unused(char(16)),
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
    BranchID: unused(char(8)),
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
    OwnerType: unused(uint8),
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
    TrdCnfmID: shaped(char(16), /^\d{16}$/, say("sixteen digits, zero-filled on the left", "16 位数字，左侧补 0")),
    OrdCnfmID: char(16),
    TradeDate: date,
    TransactTime: ntime,
    UserInfo: char(32),
  },
);
