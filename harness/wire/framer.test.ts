import { expect, test } from "vitest";
import { english } from "../base/testing/wording.ts";
import { BinaryCodec } from "./binary/codec.ts";
import { uint64 } from "./fields.ts";
import { Framer } from "./framer.ts";

// SSE TDGW Binary (auction) 0.57, 4.1: MsgType, MsgSeqNum, MsgBodyLen, the body, and Checksum, in at most 4K.
const codec = new BinaryCodec({
  schemas: [],
  header: { MsgSeqNum: uint64 },
  lengthName: "MsgBodyLen",
  encoding: "ascii",
  maxFrame: 4096,
});
const hex = (text) => Buffer.from(text.replaceAll(" ", ""), "hex");
const heartbeat = hex("00000021 0000000000000001 00000000 00000022");
const platformState = hex("000000d1 0000000000000002 00000004 0000 0002 000000d9");
const frames = [heartbeat, platformState, heartbeat];
const stream = Buffer.concat(frames);
const header = (length) => hex(`00000021 0000000000000001 ${length}`);

function cut(...chunks) {
  const framer = new Framer(codec);
  const found = chunks.flatMap((chunk) => framer.push(chunk));
  return { frames: found, offset: framer.offset, rest: framer.rest, finding: framer.end() };
}

test("three frames are the same in one write, cut at any offset, or a byte at a time", () => {
  const whole = { frames, offset: 64, rest: hex(""), finding: undefined };
  for (let at = 0; at <= stream.length; at++) expect(cut(stream.subarray(0, at), stream.subarray(at))).toEqual(whole);
  expect(cut(...[...stream].map((byte) => Buffer.of(byte)))).toEqual(whole);
});

test("a frame comes out with its last byte, and no sooner", () => {
  const framer = new Framer(codec);
  const ends = [...stream].flatMap((byte, at) => framer.push(Buffer.of(byte)).map(() => at + 1));
  expect(ends).toEqual([20, 44, 64]);
});

test.each([
  [7, "a whole header"],
  [16, "24 bytes"],
  [23, "24 bytes"],
])("a stream that ends %i bytes into a frame wanted %s", (length, wanted) => {
  const rest = platformState.subarray(0, length);
  expect(english(cut(heartbeat, rest))).toMatchObject({
    frames: [heartbeat],
    offset: 20,
    rest,
    finding: { code: "framing", value: `cut short after ${length} bytes`, wanted },
  });
});

test("a frame may fill 4K, and not pass it", () => {
  expect(cut(header("00000fec"), Buffer.alloc(4080)).frames.map(({ length }) => length)).toEqual([4096]);
  expect(english(cut(header("00000fed")).finding)).toMatchObject({ code: "oversize", value: "4077" });
});

test("a length of FFFFFFFF is refused from its header, and nothing after it is kept", () => {
  const framer = new Framer(codec);
  expect(framer.push(Buffer.concat([heartbeat, header("ffffffff")]))).toEqual([heartbeat]);
  expect(english({ ...framer })).toMatchObject({
    offset: 20,
    failure: { field: "MsgBodyLen", offset: 12, value: "4294967295" },
  });
  expect(framer.push(stream)).toEqual([]);
  expect(framer.rest).toEqual(header("ffffffff"));
});
