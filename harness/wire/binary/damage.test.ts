import { expect, test } from "vitest";
import { uint8, uint64 } from "../fields.ts";
import { message } from "../schema.ts";
import { BinaryCodec } from "./codec.ts";

const schema = message({ name: "Ping", msgType: "7", from: "both", section: "1" }, { Value: uint8 });
const codec = new BinaryCodec({
  schemas: [schema],
  header: { MsgSeqNum: uint64 },
  lengthName: "Length",
  encoding: "ascii",
  maxFrame: 64,
});
const ping = { schema, header: { MsgSeqNum: 1n }, fields: { Value: 9 } };

test.each([
  [{ MsgSeqNum: Buffer.from("00000001", "hex") }, "00000007 00000001 00000001 09 00000012"],
  [{ MsgSeqNum: null }, "00000007 00000001 09 00000011"],
  [{ Length: Buffer.from("01", "hex") }, "00000007 0000000000000001 01 09 00000012"],
])("raw bytes in the header move the length, or take its place (%#)", (raw, hex) => {
  expect(codec.encode(ping, { raw }).toString("hex")).toBe(hex.replaceAll(" ", ""));
});
