/** SSE TDGW (options) 1.0, chapter 4: the binary messages. Nothing in this folder imports from the harness. */
import { Line } from "../auction/line.ts";
import { beijingDigits, binaryCodec } from "../binary.ts";

const stream = { Pbu: 5, SetID: 3 };
const answer = { ReqID: 3, BizPbu: 5, Reff: 10, Remark: "u32" };

// prettier-ignore
const messages = {
  Logon: [1, { SenderCompID: 32, TargetCompID: 32, HeartBtInt: "u16", PrtclVersion: 8, TradeDate: "u32", QSize: "u32" }],
  Logout: [2, { SessionStatus: "u32", Text: 64 }],
  Heartbeat: [3, {}],
  Request: [10, { ReqID: 3, SecurityID: 8, BizPbu: 5, Reff: 10, text: "text" }],
  Report: [20, { ...stream, ReportIndex: "index", ReqID: 3, text: "text" }],
  Response: [21, { ...answer, text: "text" }],
  Reject: [22, answer],
  PlatformState: [30, { PlatformID: "u16", PlatformState: "u16" }],
  Info: [31, { PlatformID: "u16", pbus: [{ Pbu: 5 }], sets: [{ SetID: 3 }] }],
  Sync: [32, { ...stream, NextRptIndex: "index", Remark: "u32" }],
  EndOfStream: [33, { ...stream, MaxReportIndex: "index" }],
};

const { encode, Reader } = binaryCodec({ messages, sequenceType: "u32", countType: "u32" });

/** The session layer is the auction platform's (3.1). */
export class OptionsLine extends Line {
  encode = encode;

  constructor(socket, { clock, bug }, owner) {
    super(socket, { clock, bug, varies: () => false }, owner, new Reader(bug));
  }
}

export const SUCCESS = 1;
export const DUPLICATE = 11270;
/** 3.2.1. */
export const SET_OF = { OTO: "300", OQO: "300", OTU: "300", OTE: "301", OCE: "301", OTT: "301", OML: "302" };

export const timeOf = (clock) => beijingDigits(clock).replace(/^.{8}(..)(..)(..)/, "$1:$2:$3.");
