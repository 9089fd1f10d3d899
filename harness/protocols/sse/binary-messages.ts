/** What the two SSE Binary documents lay out alike: the frame, the data types, and every message but orders and reports. */
import { say } from "../../base/wording.ts";
import { BinaryCodec } from "../../wire/binary/codec.ts";
import type { Codec } from "../../wire/codec.ts";
import { char, counter, decimal, group, named, oneOf, shaped, uint16, uint32, uint64 } from "../../wire/fields.ts";
import { message, type IntegerField, type LongField, type Schema } from "../../wire/schema.ts";
import { logoutTexts, platformStates, refusalNames } from "./codes.ts";

// 4.1.3
export const price = decimal(13, 5);
export const quantity = decimal(15, 3);
export const amount = decimal(18, 5);
export const date: IntegerField = { ...uint32, format: "YYYYMMDD" };
export const ntime: LongField = { ...uint64, format: "HHMMSSsssnnnn" };

export const side = oneOf(char(), { 1: "buy", 2: "sell" });
export const timeInForce = oneOf(char(), { 0: "day" });
export const rejectCode = named(uint32, refusalNames);
export const execType = oneOf(char(), { 0: "accepted", 4: "cancelled", 8: "rejected" });
export const orderStatus = oneOf(char(), { 0: "new", 4: "cancelled", 8: "rejected" });
export const tradeExecType = oneOf(char(), { F: "trade" });
export const tradeStatus = oneOf(char(), { 1: "partly filled", 2: "filled" });

export const Logon = message(
  { name: "Logon", msgType: "40", from: "both", section: "4.2.1" },
  {
    SenderCompID: char(32),
    TargetCompID: char(32),
    HeartBtInt: uint16,
    PrtclVersion: shaped(char(8, "ascii"), /^\d{1,2}\.\d\d$/, say("a version such as 1.00", "形如 1.00 的版本号")),
    TradeDate: date,
    QSize: uint32,
  },
);

export const Logout = message(
  { name: "Logout", msgType: "41", from: "both", section: "4.2.2" },
  { SessionStatus: named(uint32, logoutTexts), Text: char(64, "ascii") },
);

export const Heartbeat = message({ name: "Heartbeat", msgType: "33", from: "both", section: "4.2.3" }, {});

type Sections = Readonly<Record<"reject" | "state" | "info" | "sync" | "syncReply" | "end", string>>;

/** The documents number these sections differently, and each has its own PlatformID and limit on the index. */
export function platformMessages(sections: Sections, platform: Record<number, string>, indexLimit: bigint): Schema[] {
  const PlatformID = oneOf(uint16, platform);
  const NoGroups = counter("NoGroups", uint16);
  return [
    message(
      { name: "OrderReject", msgType: "204", from: "gateway", section: sections.reject },
      {
        BizID: uint32,
        BizPbu: char(8),
        ClOrdID: char(10),
        SecurityID: char(12),
        OrdRejReason: rejectCode,
        TradeDate: date,
        TransactTime: ntime,
        UserInfo: char(32),
      },
    ),
    message(
      { name: "PlatformState", msgType: "209", from: "gateway", section: sections.state },
      { PlatformID, PlatformState: oneOf(uint16, platformStates) },
    ),
    message(
      { name: "ExecRptInfo", msgType: "208", from: "gateway", section: sections.info },
      {
        PlatformID,
        // The table calls both counts NoGroups.
        Pbus: group(counter("NoGroups(Pbu)", uint16), { Pbu: char(8) }),
        Sets: group(counter("NoGroups(SetID)", uint16), { SetID: uint32 }),
      },
    ),
    message(
      { name: "ExecRptSync", msgType: "206", from: "oms", section: sections.sync },
      {
        Groups: group(NoGroups, {
          Pbu: char(8),
          SetID: uint32,
          BeginReportIndex: { ...uint64, min: 1n, max: indexLimit - 1n },
        }),
      },
    ),
    message(
      { name: "ExecRptSyncRsp", msgType: "207", from: "gateway", section: sections.syncReply },
      {
        Groups: group(NoGroups, {
          Pbu: char(8),
          SetID: uint32,
          BeginReportIndex: uint64,
          EndReportIndex: uint64,
          RejReason: rejectCode,
          Text: char(64, "ascii"),
        }),
      },
    ),
    message(
      { name: "ExecRptEndOfStream", msgType: "210", from: "gateway", section: sections.end },
      { Pbu: char(8), SetID: uint32, EndReportIndex: uint64 },
    ),
  ];
}

/** 4.1: a header of sixteen bytes, and at most 4K in all. */
export function binaryCodec(schemas: readonly Schema[]): Codec {
  return new BinaryCodec({
    schemas: [Logon, Logout, Heartbeat, ...schemas],
    header: { MsgSeqNum: uint64 },
    lengthName: "MsgBodyLen",
    encoding: "ascii",
    maxFrame: 4096,
  });
}
