import { expect, test } from "vitest";
import { char, int64, uint32, uint64 } from "../fields.ts";
import { message } from "../schema.ts";
import { BinaryCodec } from "./codec.ts";

const schema = message(
  { name: "Sample", msgType: "1", from: "oms", section: "1" },
  { Five: char(5), Signed: int64, Eight: char(8), Small: uint32, Unsigned: uint64, Thirteen: char(13) },
);
const fields = { Five: "abc", Signed: -1n, Eight: "", Small: 7, Unsigned: 0n, Thirteen: "1234567890123" };

function newCodec() {
  return new BinaryCodec({ schemas: [schema], header: {}, lengthName: "Length", encoding: "ascii", maxFrame: 100 });
}

test("a frame reads the same whichever was read before it", () => {
  const codec = newCodec();
  const frame = codec.encode({ schema, header: {}, fields });
  for (let at = 8; at < frame.length - 4; at++) {
    for (const byte of [0, 0x5a]) {
      const changed = Buffer.from(frame).fill(byte, at, at + 1);
      const alone = newCodec().decode(changed);
      expect([codec.decode(changed), codec.decode(changed)]).toEqual([alone, alone]);
      expect(codec.decode(frame).fields).toEqual(fields);
    }
  }
});

test.each([
  ["Signed", 2n ** 63n],
  ["Signed", -(2n ** 63n) - 1n],
  ["Unsigned", -1n],
  ["Unsigned", 2n ** 64n],
])("%s cannot hold %s", (name, value) => {
  expect(() => newCodec().encode({ schema, header: {}, fields: { ...fields, [name]: value } })).toThrow(name);
});
