import { expect, test } from "vitest";
import { english } from "../base/testing/wording.ts";
import { char, shaped } from "./fields.ts";
import { Framer } from "./framer.ts";
import { flawOf } from "./inspect.ts";
import { message } from "./schema.ts";
import { TagValueCodec } from "./tag-value/codec.ts";
import { C, required } from "./tag-value/fields.ts";

const codec = new TagValueCodec({
  schemas: [message({ name: "Note", msgType: "N", from: "both", section: "1" }, { Text: required(58, C(8)) })],
  beginString: "FIXT.1.1",
  header: {},
  maxFrame: 2 ** 20,
  encoding: "ascii",
  places: "exactly",
  empty: "space",
  trailingSpaces: "padding",
  order: "in-groups",
});
const frameOf = (body, sum = "000") =>
  Buffer.from(`8=FIXT.1.1|9=${body.length}|${body}10=${sum}|`.replaceAll("|", "\x01"));

test.each(["", "7", "42"])("a frame whose CheckSum is %j ends there, wherever the stream is cut", (sum) => {
  const frame = frameOf("35=N|58=a|", sum);
  for (let at = 1; at < frame.length; at++) {
    const framer = new Framer(codec);
    expect([...framer.push(frame.subarray(0, at)), ...framer.push(frame.subarray(at))]).toEqual([frame]);
  }
});

test("a frame of rubbish gives a bounded number of findings", () => {
  const { findings } = codec.decode(frameOf(`35=N|58=a|${"|".repeat(50_000)}`));
  expect(findings.filter(({ code }) => code === "layout")).toHaveLength(100);
});

test("a flood of unknown tags does not hide a missing one", () => {
  const { findings } = codec.decode(frameOf(`35=N|${"9999=a|".repeat(500)}`));
  expect(english(findings.at(-1))).toMatchObject({ code: "layout", field: "Text", value: "missing" });
});

test("text that has its shape must still be printable", () => {
  const field = shaped(char(8), /^9/, "a number that starts with 9");
  expect(english(flawOf(field, "9\x80"))).toEqual({ code: "text", wanted: "printable ASCII" });
  expect(flawOf(field, "9.1")).toBeUndefined();
});

test("a CheckSum that has one of its two zeros is told to add the other", () => {
  // The bytes before the trailer add up to 1541, which is 5 modulo 256.
  expect(english(codec.decode(frameOf("35=N|58=abZ|", "05")).findings)).toMatchObject([
    { wanted: "005", hint: "It needs zeros in front, to three digits" },
  ]);
});
