import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { english } from "../../base/testing/wording.ts";
import { Framer } from "../framer.ts";
import { maskSecrets } from "../render.ts";
import { bars, bytes, framed } from "./testing/frames.ts";
import { sample } from "./testing/sample.ts";

const codec = sample();
const body = "35=D|34=1|11=A|";

function cut(stream, size) {
  const framer = new Framer(codec);
  const frames = [];
  for (let at = 0; at < stream.length; at += size) frames.push(...framer.push(stream.subarray(at, at + size)));
  return { frames: frames.map(bars), failure: framer.end() };
}

describe("framing", () => {
  test("is the same wherever the stream is cut", () => {
    const frames = [framed(body), framed(`${body}95=8|96=a|10=000|`), framed(body, "0015")];
    const stream = Buffer.concat(frames);
    for (let size = 1; size <= stream.length; size++) {
      expect(cut(stream, size)).toEqual({ frames: frames.map(bars), failure: undefined });
    }
  });

  test.each([
    ["-1", "framing"],
    ["abc", "framing"],
    ["", "framing"],
    ["99999999999", "oversize"],
    ["9".repeat(17), "framing"],
  ])("BodyLength %j is refused at once", (length, code) => {
    const finding = codec.measure(bytes(`8=FIXT.1.1|9=${length}|`), 0);
    expect(english(finding)).toMatchObject({ code, field: "BodyLength", tag: 9, offset: 13 });
  });

  test("a frame may fill the limit, and not pass it", () => {
    expect(codec.measure(bytes("8=FIXT.1.1|9=4071|"), 0)).toBe(4096);
    expect(codec.measure(bytes("8=FIXT.1.1|9=4072|"), 0)).toMatchObject({ code: "oversize" });
  });

  test("the end of input inside a header is a finding", () => {
    expect(english(cut(bytes("8=FIXT.1.1|9=1"), 1).failure)).toMatchObject({
      code: "framing",
      wanted: "a whole header",
    });
  });

  test.each([
    ["binary frame", Buffer.from("00000028000000000000000100000052", "hex")],
    ["byte 0x01", Buffer.from(bars(framed(body)))],
    ["in characters", framed(`${body}58=\xd6\xd0\xce\xc4|`, 21)],
    ["counts the CheckSum", framed(body, 22)],
    ["from the start", framed(body, 31)],
    ["leaves out the SOH", framed(body, 14)],
  ])("hints at the mistake, however the bytes arrive: %s", (hint, frame) => {
    const stream = Buffer.concat([frame, framed(body)]);
    expect(english(cut(stream, stream.length).failure.hint)).toContain(hint);
    expect(cut(stream, 1)).toEqual(cut(stream, stream.length));
  });
});

describe("a garbled frame is still read", () => {
  test.each([
    [framed(body, 15, "FIX.1.1"), { code: "framing", tag: 8, hint: "FIX.1.1 is a misprint of FIXT.1.1" }],
    [framed(body, 12), { code: "framing", tag: 9, value: "12", wanted: expect.stringMatching(/^15,/) }],
    [framed("34=1|35=D|11=A|"), { code: "framing", tag: 35 }],
    [bytes(`8=FIXT.1.1|9=15|${body}`), { code: "framing", tag: 10, value: "missing" }],
    [bytes(`8=FIXT.1.1|9=15|${body}10=999|`), { code: "checksum", tag: 10, offset: 34, value: '"999"' }],
  ])("%#", (frame, finding) => {
    const { header, fields, findings } = codec.decode(frame);
    expect(english(findings[0])).toMatchObject(finding);
    expect({ ...header, ...fields }).toEqual({ MsgSeqNum: 1n, ClOrdID: "A" });
  });

  test("a CheckSum without its zeros ends the frame, and is named", () => {
    const frame = bytes(bars(framed("35=D|34=1|11=AA|")).replace("10=0", "10="));
    expect(codec.measure(frame, 0)).toBe(frame.length);
    expect(english(codec.decode(frame).findings)).toMatchObject([
      { code: "checksum", hint: expect.stringContaining("zeros") },
    ]);
  });

  test("an unknown type keeps its header", () => {
    expect(codec.decode(framed("35=ZZ|34=7|11=A|"))).toMatchObject({
      msgType: "ZZ",
      header: { MsgSeqNum: 7n },
      fields: undefined,
      findings: [{ code: "unknown-type", tag: 35, offset: 19 }],
    });
  });
});

test("spans cover each value, in wire order", () => {
  const frame = framed(`${body}95=1|96=||453=1|448=P|452=5|`);
  const spans = codec.spans(frame).map(({ path, offset, length }) => {
    return `${path}=${bars(frame.subarray(offset, offset + length))}`;
  });
  expect(spans.join(" ")).toBe(
    "BeginString=FIXT.1.1 BodyLength=43 MsgType=D MsgSeqNum=1 ClOrdID=A RawDataLength=1 RawData=| " +
      `NoPartyIDs=1 Parties[0].PartyID=P Parties[0].PartyRole=5 CheckSum=${bars(frame).slice(-4, -1)}`,
  );
});

test("a secret stays out of stored frames and findings, even when it is too long or repeated", () => {
  const frame = framed(`${body}554=hunter2hunter2|554=hunter2|925=hunter2|`);
  expect(JSON.stringify(codec.decode(frame).findings)).not.toContain("hunter");
  expect(maskSecrets(codec, frame)).toEqual(framed(`${body}554=**************|554=*******|925=hunter2|`));
});

test.each([
  "8=FIXT.1.1|9=15|35=ZZ|554=hunter2|10=000|",
  "8=FIXT.1.1|35=D|554=hunter2|10=000|",
  "8=FIXT.1.1|9=99|35=D|554=hunter2",
])("a secret is masked in %s", (text) => {
  expect(bars(maskSecrets(codec, bytes(text)))).toContain("|554=*******");
});

test("no damage makes reading throw, or goes unnoticed", () => {
  const whole = framed(`${body}44=1.00000|95=3|96=a|b|453=2|448=P|452=5|802=1|523=S|448=Q|452=1|`);
  const edit = fc.tuple(fc.nat(whole.length - 1), fc.constantFrom(...bytes("|=019-. \0\xff")), fc.nat(whole.length));
  const property = fc.property(edit, ([at, byte, length]) => {
    const changed = Buffer.from(whole).fill(byte, at, at + 1);
    for (const frame of [changed, changed.subarray(0, length)]) {
      expect(codec.decode(frame).findings.length === 0).toBe(frame.equals(whole));
      for (const span of codec.spans(frame)) expect(span.offset + span.length).toBeLessThanOrEqual(frame.length);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
