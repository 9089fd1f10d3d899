import { describe, expect, test } from "vitest";
import { english } from "../../base/testing/wording.ts";
import { describeFinding } from "../codec.ts";
import { bytes, framed } from "./testing/frames.ts";
import { sample } from "./testing/sample.ts";

const read = (rest, format) => sample(format).decode(framed(`35=D|34=1|11=A|${rest}`));

describe("values come back whole", () => {
  test.each([
    ["95=8|96=a|10=000|", { RawData: bytes("a|10=000") }],
    ["95=0|96=|", { RawData: bytes("") }],
    ["58=a=b|", { Text: "a=b" }],
    ["58= |", { Text: "" }],
    ["58= a  |", { Text: " a" }],
    ["58=12345678  |", { Text: "12345678" }, { trailingSpaces: "ignored" }],
    ["58= |", { Text: "" }, { trailingSpaces: "ignored" }],
    ["58=\xd6\xd0\xce\xc4|", { Text: "中文" }, { encoding: "gbk" }],
    ["58=\xe4\xb8\xad\xe6\x96\x87|", { Text: "中文" }, { encoding: "utf-8" }],
    ["10079=9007199254740993|", { Index: 2n ** 53n + 1n }],
    ["10079=9223372036854775807|", { Index: 2n ** 63n - 1n }],
    ["10079=20250101120000123|", { Index: 20250101120000123n }],
    ["10079=4294967297|", { Index: 2n ** 32n + 1n }],
    ["44=19.99000|", { Price: 1999000n }],
    ["44=-99999999.99999|", { Price: -9999999999999n }],
    ["44=19.99|", { Price: 1999000n }, { places: "up-to" }],
    ["44=0|", { Price: 0n }, { places: "up-to" }],
    ["522=-0|", { OwnerType: 0 }],
    ["522=0000000001|", { OwnerType: 1 }],
    ["58=x|44=1.00000|", { Text: "x", Price: 100000n }],
    ["453=0|", { Parties: [] }],
  ])("%j", (rest, fields, format) => {
    const decoded = read(rest, format);
    expect(decoded.findings).toEqual([]);
    expect(decoded.fields).toEqual({ ClOrdID: "A", ...fields });
  });

  test("in nested groups, with fields after them", () => {
    const { fields, findings } = read("453=2|448=P|452=5|802=2|523=S|523=T|448=Q|452=1|58=x|");
    expect(findings).toEqual([]);
    expect(fields.Text).toBe("x");
    expect(fields.Parties).toEqual([
      { PartyID: "P", PartyRole: 5, Subs: [{ PartySubID: "S" }, { PartySubID: "T" }] },
      { PartyID: "Q", PartyRole: 1 },
    ]);
  });
});

describe("one fault is one finding, and the rest is read", () => {
  const strict = { order: "everywhere" };
  test.each([
    ["44=19.99|", { code: "value", field: "Price", tag: 44, offset: 34, value: '"19.99"' }],
    ["44=1.000000|", { code: "value", wanted: "a decimal with at most 5 places" }, { places: "up-to" }],
    ["58=|", { code: "text", field: "Text", value: "empty" }],
    ["58= |", { code: "text", value: "empty" }, { empty: "never" }],
    ["58=12345678 |", { code: "text", wanted: "at most 8 bytes" }],
    ["58=123456789 |", { value: expect.stringContaining("9 bytes") }, { trailingSpaces: "ignored" }],
    ["58=123456789|", { code: "text", wanted: "at most 8 bytes" }],
    ["58=\xe4\xb8\xad\xe4\xb8\xad\xe4\xb8\xad|", { value: expect.stringContaining("9 bytes") }, { encoding: "utf-8" }],
    ["58=\xd6\xd0|", { code: "text", value: "0xd6d0", hint: "Is it GBK?" }, { encoding: "utf-8" }],
    ["58=\xe4\xb8\xad|", { code: "text", hint: "Is it UTF-8?" }, { encoding: "gbk" }],
    ["11=B|", { code: "layout", field: "ClOrdID", value: '"B", repeated' }],
    ["35=D|", { code: "layout", field: "MsgType" }],
    ["448=P|", { code: "layout", field: "PartyID" }],
    ["96=a|", { code: "layout", field: "RawData" }],
    ["58=a|b|", { code: "layout", offset: 36 }],
    ["058=a|", { code: "layout", offset: 31 }],
    ["7777=x|58=y|", { code: "extension", tag: 7777, offset: 36 }],
    ["7777=x|", { code: "extension" }, strict],
    ["453=1|448=P|7777=x|452=5|", { code: "extension" }],
    ["453=1|448=P|", { code: "layout", field: "Parties[0].PartyRole", tag: 452, value: "missing" }],
    ["58=x|522=1|", { code: "layout", field: "OwnerType", wanted: "it before Text" }, strict],
  ])("%j", (rest, finding, format) => {
    expect(english(read(rest, format))).toMatchObject({ fields: { ClOrdID: "A" }, findings: [finding] });
  });

  test.each(["44=1e3", "44=1.000001", "44=1.0.0", "44= ", "44=", "44=-", "44=+1.00000", "522=1.0", "522=4294967297"])(
    "%j is left undefined",
    (field) => {
      const { fields, findings } = read(`${field}|`);
      expect(fields).toEqual({ ClOrdID: "A" });
      expect(english(findings)).toMatchObject([{ code: "value" }]);
    },
  );

  test("missing tags are named", () => {
    const { fields, findings } = sample().decode(framed("35=D|58=x|"));
    expect(fields).toEqual({ Text: "x" });
    expect(english(findings).map(({ tag, value }) => `${tag} ${value}`)).toEqual(["34 missing", "11 missing"]);
  });

  test("where the order is fixed, an unknown tag may only come last", () => {
    expect(read("7777=x|58=y|", strict).findings).toMatchObject([{ code: "extension" }, { code: "layout", tag: 58 }]);
  });
});

describe("groups", () => {
  test.each([
    ["3", "3"],
    ["1", "1"],
    ["0", "0"],
    ["x", '"x"'],
    ["999999999", "999999999"],
  ])("453=%s with two entries names the group and both counts", (count, shown) => {
    const { fields, findings } = read(`453=${count}|448=P|452=5|448=Q|452=1|`);
    expect(fields.Parties).toHaveLength(2);
    expect(findings.map(describeFinding)).toEqual([
      `NoPartyIDs (tag 453, offset 35) is ${shown}; wanted 2, the number of entries in Parties`,
    ]);
  });

  test("keep their order even where the rest is free", () => {
    const { fields, findings } = read("453=1|452=5|448=P|");
    expect(fields.Parties).toEqual([{ PartyID: "P", PartyRole: 5 }]);
    expect(english(findings)).toMatchObject([
      { code: "layout", field: "Parties[0].PartyID", wanted: "it before PartyRole" },
    ]);
  });
});

test.each(["95=2|96=abc|", "95=99|96=a|", "95=x|96=a|", "95=1|58=a|"])("a wrong data length is named: %s", (rest) => {
  expect(read(rest)).toMatchObject({ header: { MsgSeqNum: 1n }, fields: undefined, findings: [{ tag: 95 }] });
});

test("schemas that share a type are chosen by their values", () => {
  expect(read("8911=3|522=7|")).toMatchObject({ schema: { name: "Repo" }, fields: { Days: 3 }, findings: [] });
  expect(read("522=7|")).toMatchObject({ schema: { name: "Repo" }, findings: [{ field: "Days" }] });
  expect(read("522=1|")).toMatchObject({ schema: { name: "Order" }, findings: [] });
});

test("inner messages go to the format's reader, which may add spans and findings", () => {
  const read = (field, path, start, end, { bytes, findings, spans }) => {
    spans?.push({ path: `${path}[0]`, field, offset: start, length: end - start });
    if (end > start) return [{ First: bytes[start] }];
    findings.push({ code: "layout", field: path, value: "empty", wanted: "a message" });
  };
  const codec = sample({ messages: { read } });
  expect(codec.decode(framed("35=W|34=1|95=1|96=||")).fields).toEqual({ RawData: [{ First: 1 }] });
  expect(codec.spans(framed("35=W|34=1|95=1|96=||")).at(-2)).toMatchObject({ path: "RawData[0]", offset: 34 });
  expect(english(codec.decode(framed("35=W|34=1|95=0|96=|")))).toMatchObject({
    fields: undefined,
    findings: [{ value: "empty" }],
  });
});
