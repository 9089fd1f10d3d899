import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { english } from "../../base/testing/wording.ts";
import { EncodeError } from "../codec.ts";
import { char, counter, decimal, group, int32, int64, uint32, uint64 } from "../fields.ts";
import { MAX_ELEMENTS, readFast } from "./reader.ts";
import { template } from "./template.ts";
import { writeFast } from "./writer.ts";

const head = { name: "Example", msgType: "X", from: "both", section: "1" };
const payload = (...layouts) => ({
  kind: "messages",
  length: counter("Length", uint32),
  of: layouts.map((layout, index) => template(head, index + 1, layout)),
});
const hex = (text) => Buffer.from(text.replaceAll(" ", ""), "hex");
const optional = (field) => ({ ...field, optional: true });
const using = (operator, field) => ({ ...field, operator });
const string = char(16, "ascii");
const unicode = char(16, "any");
const byteVector = { kind: "data", length: counter("ValueLength", uint32) };
const sequence = (layout) => group(counter("Count", uint32), layout);

function read(field, bytes) {
  const reading = { bytes, findings: [], spans: [] };
  return { messages: readFast(field, "M", 0, bytes.length, reading), ...reading };
}

/** One message for each value, with `Value` as the only field of template 1. */
function expectBothWays(field, values, bytes) {
  const messages = values.map((Value) => ({ TemplateID: 1, Value }));
  expect(writeFast(payload({ Value: field }), "M", messages).toString("hex")).toBe(hex(bytes).toString("hex"));
  expect(read(payload({ Value: field }), hex(bytes))).toMatchObject({ findings: [] });
  expect(read(payload({ Value: field }), hex(bytes)).messages).toEqual(messages);
}

describe("the examples of the FAST 1.1 specification", () => {
  test.each([
    ["3.1.1.1", optional(int32), 942755, "39 45 a4"],
    ["3.1.1.2", int32, 942755, "39 45 a3"],
    ["3.1.1.3", optional(int32), -942755, "46 3a dd"],
    ["3.1.1.4", int32, -7942755, "7c 1b 1b 9d"],
    ["3.1.1.5", int32, 8193, "00 40 81"],
    // Its hex column has 0x73 for the first byte; its binary column is right.
    ["3.1.1.6", int32, -8193, "7f 3f ff"],
    ["3.1.2.1", optional(uint32), undefined, "80"],
    ["3.1.2.1", optional(uint32), 0, "81"],
    ["3.1.2.1", optional(uint32), 1, "82"],
    ["3.1.2.1", optional(uint32), 942755, "39 45 a4"],
    ["3.1.2.2", uint32, 0, "80"],
    ["3.1.2.2", uint32, 1, "81"],
    ["3.1.2.2", uint32, 942755, "39 45 a3"],
    ["3.1.3.1", optional(string), undefined, "80"],
    ["3.1.3.1", optional(string), "ABC", "41 42 c3"],
    ["3.1.3.1", optional(string), "", "00 80"],
    ["3.1.3.2", string, "ABC", "41 42 c3"],
    ["3.1.3.2", string, "", "80"],
    ["3.1.4.1", optional(byteVector), undefined, "80"],
    ["3.1.4.1", optional(byteVector), Buffer.from("ABC"), "84 41 42 43"],
    ["3.1.4.1", optional(byteVector), Buffer.alloc(0), "81"],
    ["3.1.4.2", byteVector, Buffer.from("ABC"), "83 41 42 43"],
    ["3.1.4.2", byteVector, Buffer.alloc(0), "80"],
    ["section 10.6.1", optional(uint32), 4294967295, "10 00 00 00 80"],
    ["section 10.6.1.1", int32, 64, "00 c0"],
  ])("%s, row %#", (_, field, value, bytes) => expectBothWays(field, [value], `c0 81 ${bytes}`));

  test("3.2.3.1: copy", () =>
    expectBothWays(using("copy", string), ["CME", "CME", "ISE"], "e0 81 434dc5  c0 81  e0 81 4953c5"));

  test("3.2.3.2: copy of NULL", () =>
    expectBothWays(using("copy", optional(string)), [undefined, undefined, "CME"], "e0 81 80  c0 81  e0 81 434dc5"));

  test("3.2.4.1: increment, with the first value sent in place of an initial one", () =>
    expectBothWays(using("increment", uint32), [1, 2, 4, 5], "e0 81 81  c0 81  e0 81 84  c0 81"));

  test("3.2.5.1: delta", () =>
    expectBothWays(using("delta", int32), [942755, 942750, 942745, 942745], "c081 3945a3  c081 fb  c081 fb  c081 80"));
});

describe("rules that have no example", () => {
  test("an increment wraps round", () =>
    expectBothWays(using("increment", uint32), [4294967295, 0], "e0 81 0f7f7f7fff  c0 81"));

  test("a NULL delta leaves the previous value alone", () =>
    expectBothWays(using("delta", optional(int32)), [5, undefined, 4], "c081 86  c081 80  c081 ff"));

  test("64-bit integers are exact", () => {
    expectBothWays(int64, [2n ** 63n - 1n, -(2n ** 63n)], "c081 007f7f7f7f7f7f7f7fff  c081 7f000000000000000080");
    expectBothWays(optional(uint64), [2n ** 64n - 1n], "c081 02000000000000000080");
  });

  test("a Unicode string counts bytes", () => expectBothWays(unicode, ["中"], "c0 81 83 e4b8ad"));

  test("a string of one NUL", () => {
    expectBothWays(string, ["\0"], "c0 81 0080");
    expectBothWays(optional(string), ["\0"], "c0 81 000080");
  });

  test("sequence elements have a presence map only if a field needs one", () => {
    expectBothWays(sequence({ A: uint32 }), [[{ A: 7 }, { A: 7 }]], "c0 81 82 87 87");
    expectBothWays(sequence({ A: using("copy", uint32) }), [[{ A: 7 }, { A: 7 }]], "c0 81 82 c087 80");
    expectBothWays(optional(sequence({ A: uint32 })), [undefined, []], "c081 80  c081 81");
  });

  test("a presence map runs on into a second byte", () => {
    const layout = Object.fromEntries([..."ABCDEFG"].map((name) => [name, using("copy", uint32)]));
    const first = { TemplateID: 1, A: 1, B: 1, C: 1, D: 1, E: 1, F: 1, G: 1 };
    const messages = [first, { ...first, G: 2 }, { ...first, G: 2 }];
    const bytes = hex("7fc0 81 81818181818181  40c0 81 82  c0 81");
    expect(writeFast(payload(layout), "M", messages)).toEqual(bytes);
    expect(read(payload(layout), bytes).messages).toEqual(messages);
  });

  test("templates share previous values by tag", () => {
    const index = { ...using("increment", uint32), tag: 5 };
    expect(read(payload({ A: index }, { B: index }), hex("e0 81 87  c0 82")).messages).toEqual([
      { TemplateID: 1, A: 7 },
      { TemplateID: 2, B: 8 },
    ]);
  });

  test("a later message may leave out its template id", () => {
    expect(read(payload({ A: uint32 }), hex("c0 81 87  80 88")).messages[1]).toEqual({ TemplateID: 1, A: 8 });
  });
});

describe("findings", () => {
  test.each([
    ["no template id", uint32, "80 87", { field: "M[0].TemplateID", offset: 1, value: "absent" }],
    ["an unknown template", uint32, "c0 89", { code: "unknown-type", value: "9", wanted: "1" }],
    ["a missing field", uint32, "c0 81", { field: "M[0].Value", offset: 2, value: "missing" }],
    ["no stop bit", string, "c0 81 41 42", { value: "cut short" }],
    ["nothing to copy", using("copy", string), "c0 81", { field: "M[0].Value", value: "absent" }],
    ["too large a value", uint32, "c0 81 10 00 00 00 80", { value: "4294967296" }],
    ["a delta below zero", using("delta", uint32), "c0 81 ff", { value: "-1" }],
    ["an endless integer", int64, `c0 81 ${"01".repeat(11)} 81`, { value: "an integer of 12 bytes" }],
    ["a length past the end", byteVector, "c0 81 0f7f7f7fff", { field: "M[0].ValueLength" }],
    ["a count past the end", sequence({ A: uint32 }), "c0 81 83 81", { field: "M[0].Count", value: "3 long" }],
    ["a huge string to copy", using("copy", string), `e0 81 ${"41".repeat(2000)} c1`, { value: "2001 bytes" }],
  ])("%s stops the reader", (_, field, bytes, finding) => {
    expect(english(read(payload({ Value: field }), hex(bytes)))).toMatchObject({
      messages: undefined,
      findings: [{ code: "layout", ...finding }],
    });
  });

  test.each([
    ["an overlong unsigned integer", uint32, "c0 81 00 81", 1, { value: "overlong" }],
    ["an overlong negative integer", int32, "c0 81 7f ff", -1, { value: "overlong" }],
    ["an overlong string", string, "c0 81 00 c1", "A", { value: "overlong" }],
    ["an overlong presence map", uint32, "40 80 81 81", 1, { field: "M[0].PresenceMap", value: "overlong" }],
    ["a spare presence bit", uint32, "d0 81 81", 1, { field: "M[0].PresenceMap", offset: 0, value: "set at bit 3" }],
    ["text past its width", char(2), "c0 81 41 42 c3", "ABC", { code: "text", value: "3 bytes" }],
    ["GBK", unicode, "c0 81 82 d6 d0", "\ufffd\ufffd", { code: "text", wanted: "UTF-8" }],
  ])("%s is reported and read", (_, field, bytes, Value, finding) => {
    expect(english(read(payload({ Value: field }), hex(bytes)))).toMatchObject({
      messages: [{ Value }],
      findings: [finding],
    });
  });

  test("a flood of one-byte messages is refused", () => {
    const bytes = Buffer.concat([hex("c0 81"), Buffer.alloc(MAX_ELEMENTS, 0x80)]);
    expect(read(payload({}), bytes)).toMatchObject({ messages: undefined, findings: [{ code: "oversize" }] });
  });

  test("findings do not pile up", () => {
    expect(read(payload({ Value: uint32 }), hex("c0 81 00 81".repeat(500))).findings).toHaveLength(100);
  });
});

describe("the writer", () => {
  const write = (field, Value, raw) => writeFast(payload({ Value: field }), "M", [{ TemplateID: 1, Value }], { raw });

  test.each([
    [uint32, -1],
    [uint32, 2 ** 32],
    [uint32, 1.5],
    [int64, 2n ** 63n],
    [char(2), "ABC"],
    [string, "中"],
    [char(2, "any"), "中"],
    [string, 1],
  ])("refuses what does not fit, row %#", (field, value) => expect(() => write(field, value)).toThrow(EncodeError));

  test("refuses a message that names no template", () => {
    expect(() => writeFast(payload({}), "M", [{}])).toThrow("M[0].TemplateID: wanted 1");
  });

  test("gives a mandatory field that is left out its empty value", () => {
    expect(write(int64, undefined)).toEqual(hex("c0 81 80"));
  });

  test("does the damage that is asked for", () => {
    expect(write(uint32, 7, { "M[0].TemplateID": null })).toEqual(hex("80 87"));
    expect(write(uint32, 7, { "M[0].Value": hex("00 87") })).toEqual(hex("c0 81 00 87"));
    expect(write(char(1), "A", { "M[0].Value": "AB" })).toEqual(hex("c0 81 41 c2"));
    expect(write(sequence({ A: uint32 }), [{ A: 7 }], { "M[0].Count": "3" })).toEqual(hex("c0 81 83 87"));
  });
});

describe("properties", () => {
  const field = payload({
    Time: using("delta", int64),
    Channel: using("copy", uint32),
    Index: using("increment", optional(int64)),
    Stream: using("copy", optional(string)),
    Name: optional(unicode),
    Entries: optional(sequence({ Kind: using("copy", string), Price: optional(decimal(18, 4)) })),
    File: optional(byteVector),
  });
  const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined });
  const long = fc.oneof(fc.bigInt(0n, 3n), fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n));
  const code = fc.string({ unit: fc.constantFrom("\0", "A", " ", "\x7f"), maxLength: 2 });
  const messages = fc.array(
    fc.record({
      TemplateID: fc.constant(1),
      Time: long,
      Channel: fc.oneof(fc.nat(1), fc.nat(2 ** 32 - 1)),
      Index: maybe(long),
      Stream: maybe(code),
      Name: maybe(fc.string({ unit: "binary", maxLength: 4 })),
      Entries: maybe(fc.array(fc.record({ Kind: code, Price: maybe(long) }), { maxLength: 3 })),
      File: maybe(fc.uint8Array({ maxLength: 200 }).map((bytes) => Buffer.from(bytes))),
    }),
    { minLength: 1, maxLength: 5 },
  );

  test("what is written reads back, and its spans cover every byte once", () => {
    const property = fc.property(messages, (sent) => {
      const bytes = writeFast(field, "M", sent);
      const { messages, findings, spans } = read(field, bytes);
      expect([messages, findings]).toEqual([sent, []]);
      expect(spans.reduce((at, { offset, length }) => (offset === at ? at + length : NaN), 0)).toBe(bytes.length);
    });
    fc.assert(property, { seed: 11, numRuns: 300 });
  });

  test("damaged bytes are read or explained, and never read past their end", () => {
    const changes = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 4 });
    const property = fc.property(messages, changes, fc.nat(3), (sent, changed, cut) => {
      const bytes = writeFast(field, "M", sent);
      for (const [at, byte] of changed) bytes[at % bytes.length] = byte;
      const reading = { bytes, findings: [], spans: [] };
      const end = bytes.length - cut;
      expect(readFast(field, "M", 0, end, reading) ?? reading.findings[0]).toBeDefined();
      expect(reading.spans.filter(({ offset, length }) => offset + length > end)).toEqual([]);
    });
    fc.assert(property, { seed: 12, numRuns: 500 });
  });
});
