import { expect, test } from "vitest";
import { toJson } from "../../wire/render.ts";
import { binaryFrame, hex, schemaNamed } from "../szse/testing/frames.ts";
import { wire102 as wire } from "./wire.ts";

const { codec } = wire;
const encode = (name, fields) => codec.encode({ schema: schemaNamed(codec, name), header: {}, fields });

test.each([
  ["BusinessReject", 8, {}, 74],
  ["ChannelHeartbeat", 390095, {}, 12],
  ["Resend", 390094, {}, 44],
  ["UserReport", 390093, {}, 26],
  ["ChannelStatistics", 390090, { MDStreams: [{}] }, 14 + 15],
  ["MarketStatus", 390019, {}, 69],
  ["SecurityStatus", 390013, { Switches: [{}] }, 34 + 4],
  ["Announcement", 390012, { RawData: Buffer.alloc(5) }, 158 + 5],
  ["Snapshot", 300111, { MDEntries: [{ Orders: [{}] }] }, 69 + 32 + 8],
  ["Snapshot.AfterHoursBlock", 300611, { MDEntries: [{}] }, 69 + 18],
  ["Snapshot.Index", 309011, { MDEntries: [{}] }, 69 + 10],
  ["Snapshot.Volume", 309111, {}, 69],
  ["Snapshot.HongKong", 306311, { MDEntries: [{}], ComplexEventTimes: [{}] }, 73 + 20 + 16],
  ["TickOrder", 300192, {}, 51],
  ["TickOrder.Negotiated", 300592, {}, 100],
  ["TickOrder.Lending", 300792, {}, 53],
  ["TickTrade", 300191, {}, 66],
  ["TickTrade.Negotiated", 300591, {}, 66],
  ["TickTrade.Lending", 300791, {}, 66],
])("%s is MsgType %i, and has the size that its specification gives", (name, msgType, fields, size) => {
  const frame = encode(name, fields);
  expect([frame.readUInt32BE(0), frame.readUInt32BE(4)]).toEqual([msgType, size]);
});

test("the channel heartbeat of 7.2.1", () => {
  expect(encode("ChannelHeartbeat", { ChannelNo: 10, ApplLastSeqNum: 2937n, EndOfChannel: 0 })).toEqual(
    binaryFrame(390095, hex("000a 0000000000000b79 0000")),
  );
});

test("an entry's price has six places and may be negative, as x2 in 7.2.6", () => {
  const head = [Buffer.alloc(10), "900" + "399001  " + "102 " + "T0      ", hex("000000000002aa08"), Buffer.alloc(24)];
  const { schema, fields } = codec.decode(binaryFrame(309011, ...head, hex("00000001"), "x2", hex("ffffffffffffd8f0")));
  expect(toJson(schema.layout, fields)).toMatchObject({
    PrevClosePx: "17.4600",
    MDEntries: [{ MDEntryType: "x2", MDEntryPx: "-0.010000" }],
  });
});

test("an announcement carries a file of megabytes", () => {
  const RawData = Buffer.alloc(4 * 2 ** 20, 1);
  const { fields, findings } = codec.decode(encode("Announcement", { Headline: "测试公告", RawData }));
  expect([fields.Headline, fields.RawData.equals(RawData), findings]).toEqual(["测试公告", true, []]);
});
