import { expect, test } from "vitest";
import { english } from "../../base/testing/wording.ts";
import { inspect } from "../../wire/inspect.ts";
import { hex, stepFrame } from "../szse/testing/frames.ts";
import { wire100 as wire } from "./wire.ts";

const { codec } = wire;
const carrying = (msgType, channel, payload) =>
  stepFrame(msgType, `10201=${channel}|95=${payload.length}|96=`, payload, "|");

function expectBothWays(frame, name, RawData) {
  const decoded = codec.decode(frame);
  expect(decoded).toMatchObject({ schema: { name }, fields: { RawData } });
  expect(inspect(codec, frame, decoded)).toEqual([]);
  expect(codec.encode(decoded)).toEqual(frame);
}

test("the channel heartbeat of 6.2.1", () => {
  expectBothWays(carrying("UA001", 10, hex("c0 17b9 8a 16f9 ce")), "ChannelHeartbeat", [
    { TemplateID: 3001, ChannelNo: 10, ApplLastSeqNum: 2937n, EndOfChannel: "N" },
  ]);
});

test("the resend request of 6.2.2", () => {
  expectBothWays(carrying("UA002", 2001, hex("c0 17ba 81 0fd1 00e5 81 80 80 80")), "Resend", [
    { TemplateID: 3002, ResendType: 1, ChannelNo: 2001, ApplBegSeqNum: 100n, ApplEndSeqNum: 0n },
  ]);
});

test("the trade of 6.2.8 follows the order of 6.2.7, and takes its channel, number, stream and time from it", () => {
  const order = "f8 20e9 0fd1 00e4 3031b1 3030303030b1 3130b2 0a55d0 0729c0 b1 b2 80 80 80 23610a5f4e221cb3 80 80";
  const trade = "c0 20ea 8b 95 3030303030b1 3130b2 0a55d1 0729c0 c6 80";
  const shared = { ChannelNo: 2001, MDStreamID: "011", TransactTime: 20130228144213555n };
  expectBothWays(carrying("UA201", 2001, hex(order + trade)), "TickOrder", [
    { TemplateID: 4201, ...shared, ApplSeqNum: 100n, Price: 174800n, OrderQty: 120000n },
    { TemplateID: 4202, ...shared, ApplSeqNum: 101n, BidApplSeqNum: 10n, OfferApplSeqNum: 20n, LastPx: 174800n },
  ]);
});

test("a payload without a template id is named, at its offset in the frame", () => {
  const frame = carrying("UA001", 10, hex("80 8a 16f9 ce"));
  expect(english(codec.decode(frame))).toMatchObject({
    fields: undefined,
    findings: [{ field: "RawData[0].TemplateID", value: "absent", offset: frame.indexOf(0x8a) }],
  });
});

test("the guide's rendering is not FAST", () => {
  const frame = carrying("UA001", 10, Buffer.from("999=3001\x0110201=10\x011350=2937\x0110205=N"));
  expect(codec.decode(frame)).toMatchObject({ fields: undefined, findings: [{ field: "RawData[0].PresenceMap" }] });
});
