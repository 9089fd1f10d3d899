/** SSE TDGW Binary (auction) 0.57, chapter 4. Nothing in this folder imports from the harness. */
import { beijingDigits, binaryCodec } from "../binary.ts";

export { dateOf, decimal, scaled } from "../binary.ts";

const stream = { Pbu: 8, SetID: "u32" };
const report = { ...stream, ReportIndex: "index", BizID: "u32" };
const ids = { BizPbu: 8, ClOrdID: 10, SecurityID: 12 };
const owner = { ...ids, Account: 13, OwnerType: "u8" };
const stamp = { TradeDate: "u32", TransactTime: "i64", UserInfo: 32 };

// prettier-ignore
const MESSAGES = {
  Logon: [40, { SenderCompID: 32, TargetCompID: 32, HeartBtInt: "u16", PrtclVersion: 8, TradeDate: "u32", QSize: "u32" }],
  Logout: [41, { SessionStatus: "u32", Text: 64 }],
  Heartbeat: [33, {}],
  Order: [58, {
    BizID: "u32", ...owner, Side: 1, Price: "i64", OrderQty: "i64", OrdType: 1, TimeInForce: 1, TransactTime: "i64",
    CreditTag: 2, ClearingFirm: 8, BranchID: 8, UserInfo: 32,
  }],
  Cancel: [61, { BizID: "u32", ...owner, Side: 1, OrigClOrdID: 10, TransactTime: "i64", BranchID: 8, UserInfo: 32 }],
  Response: [32, {
    ...report, ExecType: 1, ...owner, Side: 1, Price: "i64", OrderQty: "i64", LeavesQty: "i64", CxlQty: "i64",
    OrdType: 1, TimeInForce: 1, OrdStatus: 1, CreditTag: 2, OrigClOrdID: 10, ClearingFirm: 8, BranchID: 8,
    OrdRejReason: "u32", OrdCnfmID: 16, OrigOrdCnfmID: 16, ...stamp,
  }],
  CancelReject: [59, { ...report, ...ids, OrigClOrdID: 10, BranchID: 8, CxlRejReason: "u32", ...stamp }],
  Trade: [103, {
    ...report, ExecType: 1, ...owner, OrderEntryTime: "i64", LastPx: "i64", LastQty: "i64", GrossTradeAmt: "i64",
    Side: 1, OrderQty: "i64", LeavesQty: "i64", OrdStatus: 1, CreditTag: 2, ClearingFirm: 8, BranchID: 8,
    TrdCnfmID: 16, OrdCnfmID: 16, ...stamp,
  }],
  Reject: [204, { BizID: "u32", ...ids, OrdRejReason: "u32", ...stamp }],
  PlatformState: [209, { PlatformID: "u16", PlatformState: "u16" }],
  Info: [208, { PlatformID: "u16", pbus: [{ Pbu: 8 }], sets: [{ SetID: "u32" }] }],
  Sync: [206, { groups: [{ ...stream, BeginReportIndex: "i64" }] }],
  SyncResponse: [207, {
    groups: [{ ...stream, BeginReportIndex: "i64", EndReportIndex: "index", RejReason: "u32", Text: 64 }],
  }],
  EndOfStream: [210, { ...stream, EndReportIndex: "index" }],
};

const codec = binaryCodec({ messages: MESSAGES, sequenceType: "i64", countType: "u16" });
export const { encode } = codec;

export class Reader extends codec.Reader {
  next() {
    const message = super.next();
    if (message?.name !== "Info" || !this.bug("info-extension-read-as-partitions")) return message;
    const { sets, extension } = message.fields;
    for (let at = 0; at + 4 <= extension.length; at += 4) sets.push({ SetID: extension.readUInt32BE(at) });
    return message;
  }
}

export const timeOf = (clock) => BigInt(`${beijingDigits(clock).slice(8)}0000`);
