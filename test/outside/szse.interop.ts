/** The SZSE codecs against bytes that other people's software wrote. Skipped where that folder is absent. */
import { existsSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { wire as binary } from "../../harness/protocols/szse-binary/wire.ts";
import { wire100 as marketData } from "../../harness/protocols/szse-md-step/wire.ts";
import { Framer } from "../../harness/wire/framer.ts";
import { inspect } from "../../harness/wire/inspect.ts";

const folder = new URL("../../../shared/outside/", import.meta.url);
const present = existsSync(folder);
const read = (name) => (present ? readFileSync(new URL(name, folder)) : Buffer.alloc(0));
const lines = (name) =>
  read(name)
    .toString()
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));

/** Wire values as text, under the names given, with nothing for an absent one. */
function plain(value, names = {}) {
  if (Array.isArray(value)) return value.map((entry) => plain(entry, names));
  if (typeof value !== "object" || Buffer.isBuffer(value)) return String(value);
  const entries = Object.entries(value).filter(([, inner]) => inner !== null);
  return Object.fromEntries(entries.map(([name, inner]) => [names[name] ?? name, plain(inner, names)]));
}

describe.skipIf(!present).each([
  ["szse-binary.jsonl", 30],
  ["szse-binary-unpartitioned.jsonl", 7],
])("%s", (file, count) => {
  const { codec } = binary;
  const frames = lines(file);

  test(`has ${count} frames`, () => expect(frames).toHaveLength(count));

  test.each(frames)("$message $msgType has the listed values and encodes back", ({ message, msgType, fields, hex }) => {
    const frame = Buffer.from(hex, "hex");
    const decoded = codec.decode(frame);
    expect([decoded.schema.name.split(".")[0], decoded.msgType]).toEqual([message, String(msgType)]);
    expect(plain(decoded.fields)).toEqual(plain(fields));
    expect(inspect(codec, frame, decoded)).toEqual([]);
    expect(codec.encode(decoded).toString("hex")).toBe(hex);
  });
});

describe.skipIf(!present)("the market-data capture of 7 December 2015", () => {
  const { codec } = marketData;
  const framer = new Framer(codec);
  const frames = framer.push(read("szse-mdgw-step-20151207.bin"));
  const listed = lines("szse-mdgw-step-20151207.decoded.jsonl");
  const readable = listed.filter(({ fastError }) => !fastError);
  /** A template file's spelling of our names. */
  const ours = {
    PreClosePx: "PrevClosePx",
    NumOfOrders: "NumberOfOrders",
    ConfirmId: "ConfirmID",
    TransacTime: "TransactTime",
    NoMDStreamID: "MDStreams",
    NoSwitch: "Switches",
    NoMDEntries: "MDEntries",
    NoOrders: "Orders",
  };

  test("is 75 frames", () => {
    expect([frames.length, framer.end()]).toEqual([75, undefined]);
    expect(frames.map(({ length }) => length)).toEqual(listed.map(({ length }) => length));
  });

  test("agrees with OpenFAST on all 65 FAST messages", () => {
    const theirs = listed.flatMap(({ fast = [] }) =>
      fast.map((one) => ({ TemplateID: one.templateId, ...one.fields })),
    );
    expect(theirs).toHaveLength(65);
    expect(plain(frames.flatMap((frame) => codec.decode(frame).fields?.RawData ?? []))).toEqual(plain(theirs, ours));
  });

  test("has findings only on its known quirks", () => {
    const found = frames.flatMap((frame, index) =>
      inspect(codec, frame, codec.decode(frame)).map(({ field }) => `${index} ${field}`),
    );
    expect(found).toEqual([
      "23 RawData[0].TemplateID",
      "24 Text",
      "25 RawData[0].TemplateID",
      "26 Text",
      "73 SendingTime",
    ]);
  });

  test.each([23, 25])("frame %i has no template id", (index) => {
    expect(codec.decode(frames[index]).findings).toMatchObject([
      { hint: { en: expect.stringContaining("no template id") } },
    ]);
  });

  test.each(readable)("frame $index has the listed values and encodes back", ({ index, tags }) => {
    const { schema, header, fields } = codec.decode(frames[index]);
    const rows = Object.entries({ ...codec.header, ...schema.layout });
    const sent = tags
      .filter(([tag]) => tag !== 35 && tag !== 95)
      .map(([tag, text]) => [rows.find(([, field]) => field.tag === tag)[0], text]);
    const texts = sent.filter(([name]) => name !== "RawData");
    expect(texts.map(([name]) => String(header[name] ?? fields[name]))).toEqual(
      texts.map(([, text]) => text.trimEnd()),
    );

    // Decoding keeps neither a sender's order of tags nor its padding, so the encoder is told those.
    const layout = Object.fromEntries(
      sent.filter(([name]) => name in fields).map(([name]) => [name, schema.layout[name]]),
    );
    const raw = Object.fromEntries(texts.filter(([, text]) => text === "" || text.endsWith(" ")));
    expect(codec.encode({ schema: { ...schema, layout }, header, fields }, { raw })).toEqual(frames[index]);
  });
});
