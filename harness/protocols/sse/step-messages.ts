/** What the SSE STEP documents lay out alike: the data types, and every message but orders and their answers. */
import { say } from "../../base/wording.ts";
import { counter, group, named, oneOf, shaped } from "../../wire/fields.ts";
import { message, type GroupField, type IntegerField, type Layout } from "../../wire/schema.ts";
import type { Schema, TextField } from "../../wire/schema.ts";
import { C, N, optional, required } from "../../wire/tag-value/fields.ts";
import * as lfixt from "../lfixt/messages.ts";
import { logoutTexts, platformStates, refusalNames } from "./codes.ts";

// 4.1.1
export const price = N(13, 5);
export const quantity = N(15, 3);
export const amount = N(18, 5);
export const date: TextField = { ...C(8), format: "YYYYMMDD" };
export const ntime: TextField = { ...C(13), format: "HHMMSSsssnnnn" };

export const side = oneOf(C(1), { 1: "buy", 2: "sell" });
export const timeInForce = oneOf(C(1), { 0: "day" });
export const timeInForceOrNone = oneOf(C(1), { "": "none", 0: "day" });
export const ownerTypes = { 1: "individual", 103: "institution", 104: "proprietary" };
export const execType = oneOf(C(1), { 0: "accepted", 4: "cancelled", 8: "rejected", F: "trade" });
export const orderStatus = oneOf(C(1), { 0: "new", 1: "partly filled", 2: "filled", 4: "cancelled", 8: "rejected" });
export const orderId = shaped(C(16), /^\d*$/, say("digits", "数字"));
export const rejectCode = named(N(5), refusalNames);

const roleNames = {
  5: "account",
  17: "logon PBU",
  1: "business PBU",
  4001: "branch",
  4: "clearing firm",
  30: "reserved",
};

/** PartyID is C13 for an account and at most C8 for the rest; a layout has the widest that its message allows. */
export function parties(width: 8 | 13): GroupField<{ PartyID: TextField; PartyRole: IntegerField }> {
  const entry = { PartyID: required(448, C(width)), PartyRole: required(452, named(N(4), roleNames)) };
  return group(counter("NoPartyIDs", N(2)), entry);
}

// 4.1.3
export const header = {
  ...lfixt.header,
  SendingTime: required(52, { ...C(21), format: "YYYYMMDD-HH:MM:SS.sss" }),
} satisfies Layout;

const version = shaped(
  C(32, "ascii"),
  /^STEP1\.20_SH_\d+\.\d\d$/,
  say("a version such as STEP1.20_SH_1.80", "形如 STEP1.20_SH_1.80 的版本号"),
);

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

interface Platform {
  readonly sections: Readonly<Record<"state" | "info" | "sync" | "syncReply" | "end", string>>;
  /** The one value of PlatformID, with its name. */
  readonly id: Readonly<Record<number, string>>;
  /** The last two fields of a group in a sync's reply. */
  readonly rejectCode: IntegerField | TextField;
  readonly textWidth: number;
}

export function platformMessages({ sections, id, rejectCode, textWidth }: Platform): Schema[] {
  const PlatformID = required(10180, oneOf(C(1), id));
  const GateWayPBU = required(8560, C(8));
  const PartitionNo = required(10197, N(4));
  const EndReportIndex = required(8563, N(16));
  const partitions = (entry: Layout): GroupField => required(10196, group(counter("NoPartitions", N(4)), entry));
  return [
    message(
      { name: "PlatformState", msgType: "U109", from: "gateway", section: sections.state },
      { PlatformID, PlatformStatus: required(10181, oneOf(C(1), platformStates)) },
    ),
    message(
      { name: "ExecRptInfo", msgType: "U108", from: "gateway", section: sections.info },
      {
        PlatformID,
        GateWayPBUs: required(8561, group(counter("NoGateWayPBUs", N(4)), { GateWayPBU })),
        Partitions: partitions({ PartitionNo }),
      },
    ),
    message(
      { name: "ExecRptSync", msgType: "U106", from: "oms", section: sections.sync },
      { Partitions: partitions({ GateWayPBU, PartitionNo, BeginReportIndex: required(8562, { ...N(16), min: 1n }) }) },
    ),
    message(
      { name: "ExecRptSyncRsp", msgType: "U107", from: "gateway", section: sections.syncReply },
      {
        Partitions: partitions({
          GateWayPBU,
          PartitionNo,
          BeginReportIndex: required(8562, N(16)),
          EndReportIndex,
          OrdRejReason: required(103, rejectCode),
          Text: required(58, C(textWidth, "ascii")),
        }),
      },
    ),
    message(
      { name: "ExecRptEndOfStream", msgType: "U110", from: "gateway", section: sections.end },
      { GateWayPBU, PartitionNo, EndReportIndex },
    ),
  ];
}
