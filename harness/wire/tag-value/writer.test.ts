import { describe, expect, test } from "vitest";
import { EncodeError } from "../codec.ts";
import { bars, bytes, framed } from "./testing/frames.ts";
import { ReportDelivery, Order, sample } from "./testing/sample.ts";

const header = { MsgSeqNum: 1n };
const write = (fields, format, damage) =>
  bars(sample(format).encode({ schema: Order, header, fields: { ClOrdID: "A", ...fields } }, damage));

test.each([
  [{}, ""],
  [{ Price: 1999000n, Index: 2n ** 63n - 1n }, "44=19.99000|10079=9223372036854775807|"],
  [{ Price: -1n }, "44=-0.00001|"],
  [{ Text: "" }, "58= |"],
  [{ Text: "" }, "", { empty: "never" }],
  [{ Text: "中文" }, "58=\xd6\xd0\xce\xc4|", { encoding: "gbk" }],
  [{ Text: "中文" }, "58=\xe4\xb8\xad\xe6\x96\x87|", { encoding: "utf-8" }],
  [{ RawData: bytes("a|10=000") }, "95=8|96=a|10=000|"],
  [{ Parties: [{ Subs: [{ PartySubID: "S" }] }] }, "453=1|448= |452=0|802=1|523=S|"],
])("writes row %#", (fields, rest, format) => {
  expect(write(fields, format)).toBe(bars(framed(`35=D|34=1|11=A|${rest}`)));
});

test.each([
  [{ ClOrdID: "12345678901" }, "ClOrdID: 11 bytes do not fit C10"],
  [{ Text: "中文字" }, "Text: 9 bytes do not fit C8", { encoding: "utf-8" }],
  [{ Text: "中" }, "Text: the text is not ASCII"],
  [{ Text: "😀" }, "Text: the text is not GBK", { encoding: "gbk" }],
  [{ Text: "\ud800" }, "Text: the text is not UTF-8", { encoding: "utf-8" }],
  [{ Text: "a\x01b" }, "Text: the text holds SOH"],
  [{ ClOrdID: "" }, "ClOrdID: it is required, and has no value", { empty: "never" }],
  [{ OwnerType: 1000 }, "OwnerType: 1000 does not fit 3 digits"],
  [{ Price: 10n ** 13n }, "Price: 100000000.00000 does not fit 13 digits"],
  [{ Price: 19.99 }, "Price: wanted a whole number, not 19.99"],
])("refuses row %#", (fields, message, format) => {
  expect(() => write(fields, format)).toThrow(expect.objectContaining({ constructor: EncodeError, message }));
});

test("inner messages come from the format's writer", () => {
  const codec = sample({ messages: { write: (_field, _path, entries) => Buffer.alloc(entries.length, 1) } });
  expect(codec.encode({ schema: ReportDelivery, header, fields: { RawData: [{}, {}] } })).toEqual(
    framed("35=W|34=1|95=2|96=|||"),
  );
});

describe("damage changes one part, and the rest stays right", () => {
  const body = "35=D|34=1|11=A|453=1|448=P|452=5|";
  const damaged = (damage) => write({ Parties: [{ PartyID: "P", PartyRole: 5 }] }, {}, damage);
  const right = bars(framed(body));

  test.each([
    [{ msgType: "ZZ" }, framed(body.replace("=D", "=ZZ"))],
    [{ bodyLength: "abc" }, framed(body, "abc")],
    [{ extend: 10 }, framed(`${body}9999=XXXX|`)],
    [{ shorten: 6 }, framed("35=D|34=1|11=A|453=1|448=P|")],
    [{ checksum: () => 7 }, bytes(`${right.slice(0, -4)}007|`)],
    [{ raw: { CheckSum: "7" } }, bytes(`${right.slice(0, -4)}7|`)],
    [{ raw: { CheckSum: null } }, bytes(right.slice(0, -7))],
    [{ raw: { BeginString: "FIX.4.4" } }, framed(body, body.length, "FIX.4.4")],
    [{ raw: { BodyLength: "-1" } }, framed(body, -1)],
    [{ raw: { MsgType: null, MsgSeqNum: bytes("1|35=D") } }, framed(body.replace("35=D|34=1", "34=1|35=D"))],
    [{ raw: { MsgSeqNum: null } }, framed(body.replace("34=1|", ""))],
    [{ raw: { ClOrdID: "" } }, framed(body.replace("=A", "="))],
    [{ raw: { Price: "1e3" } }, framed(body.replace("=A|", "=A|44=1e3|"))],
    [{ raw: { RawData: "abc", RawDataLength: "2" } }, framed(body.replace("=A|", "=A|95=2|96=abc|"))],
    [{ raw: { NoPartyIDs: "3" } }, framed(body.replace("453=1", "453=3"))],
    [{ raw: { NoPartyIDs: null } }, framed(body.replace("453=1|", ""))],
    [{ raw: { Parties: null } }, framed("35=D|34=1|11=A|")],
    [{ raw: { "Parties[0].PartyRole": "x" } }, framed(body.replace("452=5", "452=x"))],
  ])("%j", (damage, frame) => {
    expect(damaged(damage)).toBe(bars(frame));
  });
});
