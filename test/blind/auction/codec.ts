/** SSE TDGW Binary (auction) 0.57, chapter 4. Nothing in this folder imports from the harness. */

const HEADER = 16;
const TRAILER = 4;
export const MAX_FRAME = 4096;

// A number is the width of a char[x]; an array is a repeating group.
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
const NAMES = new Map(Object.entries(MESSAGES).map(([name, [type]]) => [type, name]));
const WIDTHS = { u8: 1, u16: 2, u32: 4, i64: 8, index: 8 };

const checksum = (bytes) => bytes.reduce((sum, byte) => sum + byte, 0) & 0xff;

function write(layout, values, bytes, start) {
  let at = start;
  for (const [name, type] of Object.entries(layout)) {
    const value = values[name];
    if (Array.isArray(type)) {
      at = bytes.writeUInt16BE(value.length, at);
      for (const group of value) at = write(type[0], group, bytes, at);
    } else if (typeof type === "number") at += bytes.write((value ?? "").padEnd(type), at, type, "latin1");
    else if (WIDTHS[type] === 8) at = bytes.writeBigInt64BE(BigInt(value ?? 0), at);
    else at = bytes.writeUIntBE(value ?? 0, at, WIDTHS[type]);
  }
  return at;
}

function read(layout, cursor) {
  const take = (width) => {
    if (cursor.at + width > cursor.body.length) throw new RangeError("The body is too short");
    cursor.at += width;
    return cursor.at - width;
  };
  const field = (type) => {
    const { body } = cursor;
    if (Array.isArray(type)) return Array.from({ length: field("u16") }, () => read(type[0], cursor));
    if (typeof type === "number") return body.toString("latin1", take(type), cursor.at).replace(/ +$/, "");
    if (type === "i64") return body.readBigInt64BE(take(8));
    if (type === "index") return Number(body.readBigUInt64BE(take(8)));
    return body.readUIntBE(take(WIDTHS[type]), WIDTHS[type]);
  };
  const values = {};
  for (const [name, type] of Object.entries(layout)) values[name] = field(type);
  return values;
}

const scratch = Buffer.alloc(8 * MAX_FRAME);

/** `extension` is a count of bytes that a later edition adds to the body (4.1.2). */
export function encode(name, values, sequence, extension = 0) {
  const [type, layout] = MESSAGES[name];
  const end = write(layout, values, scratch, HEADER) + extension;
  scratch.fill("x", end - extension, end);
  scratch.writeUInt32BE(type, 0);
  scratch.writeBigUInt64BE(BigInt(sequence), 4);
  scratch.writeUInt32BE(end - HEADER, 12);
  scratch.writeUInt32BE(checksum(scratch.subarray(0, end)), end);
  return Buffer.from(scratch.subarray(0, end + TRAILER));
}

/** Cuts a byte stream into messages. What is wrong with one is given as its code in appendix 3. */
export class Reader {
  held = Buffer.alloc(0);

  constructor(bug) {
    this.bug = bug;
  }

  add(bytes) {
    this.held = Buffer.concat([this.held, bytes]);
  }

  next() {
    if (this.held.length < HEADER) return undefined;
    const end = HEADER + this.held.readUInt32BE(12);
    if (end + TRAILER > MAX_FRAME) return { error: 5000 };
    if (end + TRAILER === MAX_FRAME && this.bug("largest-frame-refused")) return { error: 5000 };
    if (this.held.length < end + TRAILER)
      return this.held.length >= end && this.bug("trailer-not-awaited") ? { error: 5001 } : undefined;
    const frame = this.held;
    this.held = frame.subarray(end + TRAILER);
    if (frame.readUInt32BE(end) !== checksum(frame.subarray(0, end))) return { error: 5001 };
    const name = NAMES.get(frame.readUInt32BE(0));
    if (!name) return { name: "Unknown" };
    try {
      return { name, fields: this.fields(name, frame.subarray(HEADER, end)) };
    } catch {
      return { error: 5015 };
    }
  }

  fields(name, body) {
    const cursor = { body, at: 0 };
    const fields = read(MESSAGES[name][1], cursor);
    if (name === "Info" && this.bug("info-extension-read-as-partitions"))
      while (cursor.at + WIDTHS.u32 <= body.length) fields.sets.push(read({ SetID: "u32" }, cursor));
    return fields;
  }
}

/** "10.5" with three places is 10500. */
export function scaled(text, places) {
  const [whole, fraction = ""] = text.split(".");
  return BigInt(whole + fraction.padEnd(places, "0").slice(0, places));
}

export function decimal(value, places) {
  const digits = (value < 0n ? -value : value).toString().padStart(places + 1, "0");
  return `${value < 0n ? "-" : ""}${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

const beijingDigits = (clock) => new Date(clock.wall() + 8 * 3_600_000).toISOString().replace(/\D/g, "");
export const dateOf = (clock) => Number(beijingDigits(clock).slice(0, 8));
export const timeOf = (clock) => BigInt(`${beijingDigits(clock).slice(8)}0000`);
