/** SZSE Binary trading 1.32, chapters 4 to 6. Nothing in this folder imports from the harness. */

const HEADER = 8;
const TRAILER = 4;

// A number is the width of a char[x]; an array is a repeating group.
const security = { SubmittingPBUID: 6, SecurityID: 8, SecurityIDSource: 4 };
const origin = { ...security, OwnerType: "u16", ClearingFirm: 2, TransactTime: "i64", UserInfo: 8 };
const request = { ApplID: 3, ...origin };
const report = { PartitionNo: "i32", ReportIndex: "index", ApplID: 3, ReportingPBUID: 6, ...origin };
const account = { AccountID: 12, BranchID: 4 };
const terms = { Side: 1, OrdType: 1, OrderQty: "i64", Price: "i64" };
const execution = { ExecID: 16, ExecType: 1, OrdStatus: 1 };
const progress = { LeavesQty: "i64", CumQty: "i64" };
const order = { ...request, ClOrdID: 10, ...account, OrderRestrictions: 4, ...terms };
// prettier-ignore
const response = {
  ...report, OrderID: 16, ClOrdID: 10, OrigClOrdID: 10, ...execution, OrdRejReason: "u16", ...progress, ...terms,
  ...account, OrderRestrictions: 4,
};
// prettier-ignore
const trade = {
  ...report, OrderID: 16, ClOrdID: 10, ...execution, LastPx: "i64", LastQty: "i64", ...progress, Side: 1, ...account,
};
const auction = { StopPx: "i64", MinQty: "i64", MaxPriceLevels: "u16", TimeInForce: 1 };
const margin = { CashMargin: 1 };
const otherMarkets = { Accounts: [{ MarketID: 8, PBUID: 6, AccountID: 12 }] };
const basket = [{ UnderlyingSecurityID: 8, UnderlyingSecurityIDSource: 4, DeliveryQty: "i64", SubstCash: "i64" }];
const capture = { TradeReportID: 10, TradeReportType: "u8", TradeReportTransType: "u8", TradeHandlingInstr: 1 };
const deal = { LastPx: "i64", LastQty: "i64", TrdType: "u16", TrdSubType: "u16", ConfirmID: 8 };
// prettier-ignore
const parties = {
  Side: 1, PBUID: 6, ...account, CounterpartyPBUID: 6, CounterpartyAccountID: 12, CounterpartyBranchID: 4, ...margin,
};

// A name with a slash is one business's form of a message.
// prettier-ignore
const MESSAGES = {
  Logon: [1, { SenderCompID: 20, TargetCompID: 20, HeartBtInt: "i32", Password: 16, DefaultApplVerID: 32 }],
  Logout: [2, { SessionStatus: "i32", Text: 200 }],
  Heartbeat: [3, {}],
  BusinessReject: [4, {
    ApplID: 3, TransactTime: "i64", ...security, RefSeqNum: "index", RefMsgType: "u32", BusinessRejectRefID: 10,
    BusinessRejectReason: "u16", BusinessRejectText: 50,
  }],
  Sync: [5, { Partitions: [{ PartitionNo: "i32", ReportIndex: "index" }] }],
  PlatformState: [6, { PlatformID: "u16", PlatformState: "u16" }],
  Finished: [7, { PartitionNo: "i32", ReportIndex: "index", PlatformID: "u16" }],
  PlatformInfo: [9, { PlatformID: "u16", Partitions: [{ PartitionNo: "i32" }] }],
  SessionStatus: [10, {
    MarketID: 8, MarketSegmentID: 8, TradingSessionID: 4, TradingSessionSubID: 4, TradSesStatus: "u16",
    TradSesStartTime: "i64", TradSesEndTime: "i64",
  }],
  Cancel: [190007, { ...request, ClOrdID: 10, OrigClOrdID: 10, Side: 1, OrderID: 16, OrderQty: "i64" }],
  CancelReject: [290008, {
    ...report, ClOrdID: 10, OrigClOrdID: 10, Side: 1, OrdStatus: 1, CxlRejReason: "u16", RejectText: 16, OrderID: 16,
  }],
  "Order/010": [100101, { ...order, ...auction, ...margin }],
  "Response/010": [200102, { ...response, ...auction, ...margin }],
  "Trade/010": [200115, { ...trade, ...margin }],
  "Order/020": [100201, { ...order, ...auction }],
  "Response/020": [200202, { ...response, ...auction }],
  "Trade/020": [200215, { ...trade, MaturityDate: "u32" }],
  "Order/120": [101201, { ...order, ...otherMarkets }],
  "Response/120": [201202, { ...response, InsufficientSecurityID: 8, Securities: basket, ...otherMarkets }],
  "Capture/053": [100503, { ...request, ...capture, TradeReportRefID: 10, ...deal, ...parties }],
  "CaptureAck/053": [200504, {
    ...report, TradeID: 16, ...capture, TradeReportRefID: 10, TrdAckStatus: "u8", TrdRptStatus: "u8",
    TradeReportRejectReason: "u16", ...deal, ExecID: 16, ...parties,
  }],
  "Confirmation/053": [200503, { ...report, TradeID: 16, ...capture, ...deal, ExecID: 16, ...parties }],
};
const NAMES = new Map(Object.entries(MESSAGES).map(([name, [type]]) => [type, name]));
const WIDTHS = { u8: 1, u16: 2, u32: 4, i32: 4, i64: 8, index: 8 };

const checksum = (bytes) => bytes.reduce((sum, byte) => sum + byte, 0) & 0xff;

/** A text may be given as bytes. A string is cut between characters. */
function writeText(value, width, bytes, at) {
  bytes.fill(" ", at, at + width);
  if (Buffer.isBuffer(value)) value.copy(bytes, at, 0, width);
  else if (value) bytes.write(value, at, width);
  return at + width;
}

function write(layout, values, bytes, start) {
  let at = start;
  for (const name in layout) {
    const type = layout[name];
    const value = values[name];
    if (Array.isArray(type)) {
      at = bytes.writeUInt32BE(value?.length ?? 0, at);
      for (const group of value ?? []) at = write(type[0], group, bytes, at);
    } else if (typeof type === "number") at = writeText(value, type, bytes, at);
    else if (WIDTHS[type] === 8) at = bytes.writeBigInt64BE(BigInt(value ?? 0), at);
    else if (type === "i32") at = bytes.writeInt32BE(value ?? 0, at);
    else at = bytes.writeUIntBE(Number(value ?? 0), at, WIDTHS[type]);
  }
  return at;
}

function read(layout, cursor) {
  const { body } = cursor;
  const take = (width) => {
    if (cursor.at + width > body.length) throw new RangeError("The body is too short");
    cursor.at += width;
    return cursor.at - width;
  };
  const field = (type) => {
    if (Array.isArray(type)) return groups(type[0]);
    if (typeof type === "number") return body.toString("utf8", take(type), cursor.at).replace(/ +$/, "");
    if (type === "i64") return body.readBigInt64BE(take(8));
    if (type === "index") return Number(body.readBigInt64BE(take(8)));
    if (type === "i32") return body.readInt32BE(take(4));
    return body.readUIntBE(take(WIDTHS[type]), WIDTHS[type]);
  };
  const groups = (group) => {
    // 4.5.1.19: an ETF order may leave out its group.
    if (group === otherMarkets.Accounts[0] && cursor.at === body.length) return [];
    const entries = [];
    for (let left = field("u32"); left > 0; left--) entries.push(read(group, cursor));
    return entries;
  };
  const values = {};
  for (const name in layout) values[name] = field(layout[name]);
  return values;
}

const scratch = Buffer.alloc(65_536);

export function encode(name, values) {
  const [type, layout] = MESSAGES[name] ?? MESSAGES[`${name}/${values.ApplID}`];
  const end = write(layout, values, scratch, HEADER);
  scratch.writeUInt32BE(type, 0);
  scratch.writeUInt32BE(end - HEADER, 4);
  scratch.writeUInt32BE(checksum(scratch.subarray(0, end)), end);
  return Buffer.from(scratch.subarray(0, end + TRAILER));
}

/** Cuts a byte stream into messages. One that cannot be read is named `Invalid`. */
export class Reader {
  held = Buffer.alloc(0);

  constructor(bug) {
    this.bug = bug;
    this.longestBody = bug("bodies-limited-to-4096") ? 4096 : 2 ** 20;
  }

  add(bytes) {
    this.held = Buffer.concat([this.held, bytes]);
  }

  next() {
    if (this.held.length < HEADER) return undefined;
    const end = HEADER + this.held.readUInt32BE(4);
    if (end - HEADER > this.longestBody) return { name: "Invalid" };
    if (this.held.length < end + TRAILER) return undefined;
    const frame = this.held;
    this.held = frame.subarray(end + TRAILER);
    if (frame.readUInt32BE(end) !== checksum(frame.subarray(0, end))) return { name: "Invalid" };
    const type = frame.readUInt32BE(0);
    if (!NAMES.has(type)) return { name: "Unknown", type, fields: {} };
    const [name, business] = NAMES.get(type).split("/");
    const cursor = { body: frame.subarray(HEADER, end), at: 0 };
    try {
      const fields = read(MESSAGES[NAMES.get(type)][1], cursor);
      const leftOver = fields.Securities && cursor.at < cursor.body.length;
      if (leftOver && this.bug("basket-must-end-the-body")) return { name: "Invalid" };
      return { name, type, business, fields };
    } catch {
      return { name: "Invalid" };
    }
  }
}

export const timeOf = (clock) => BigInt(new Date(clock.wall() + 8 * 3_600_000).toISOString().replace(/\D/g, ""));
