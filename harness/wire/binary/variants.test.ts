import { expect, test } from "vitest";
import { uint8 } from "../fields.ts";
import { message } from "../schema.ts";
import { BinaryCodec } from "./codec.ts";

const base = message({ name: "Base", msgType: "1", from: "oms", section: "1" }, { BizID: uint8 });
const extended = message({ ...base, name: "Extended", when: { BizID: [7] } }, { BizID: uint8, Extra: uint8 });
const codec = new BinaryCodec({
  schemas: [base, extended],
  header: {},
  lengthName: "Length",
  encoding: "ascii",
  maxFrame: 64,
});

test.each([
  ["00000001 00000002 0701 0000000b", "Extended", []],
  ["00000001 00000001 07 00000009", "Base", []],
  ["00000001 00000002 0601 0000000a", "Base", ["extension"]],
])("%s is read as %s", (hex, name, codes) => {
  const { schema, findings } = codec.decode(Buffer.from(hex.replaceAll(" ", ""), "hex"));
  expect([schema.name, findings.map(({ code }) => code)]).toEqual([name, codes]);
});
