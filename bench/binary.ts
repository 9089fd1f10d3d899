/** Decoding a Binary execution report, beside binary-parser. */
import assert from "node:assert/strict";
import { Parser } from "binary-parser";
import { widthOf } from "../harness/wire/binary/reader.ts";
import { uint32 } from "../harness/wire/fields.ts";
import type { Fields, Layout, ScalarField } from "../harness/wire/schema.ts";
import { interleaved, rate } from "./measure.ts";
import { sampleOf } from "./sample.ts";
import { atLeast, perSecond, type Row } from "./table.ts";

type IntegerMethod = `${"int" | "uint"}${"8" | "16be" | "32be" | "64be"}`;

export async function binary(): Promise<Row[]> {
  const { codec, frame, schema, header, fields } = await sampleOf("sse-auction", "ExecutionReport");
  const parser = parserOf({ MsgType: uint32, ...codec.header, MsgBodyLen: uint32, ...schema.layout, Checksum: uint32 });
  const [ours, peer] = await interleaved(
    rate(
      () => codec.decode(frame),
      (decoded) => assert.deepEqual([decoded.header, decoded.fields, decoded.findings], [header, fields, []]),
    ),
    rate(
      () => parser.parse(frame) as Fields,
      ({ MsgType, MsgBodyLen, Checksum, ...values }) => assert.deepEqual(values, { ...header, ...fields }),
    ),
  );
  const work = `Decode a Binary execution report, ${frame.length} bytes`;
  return [{ work, ours: perSecond(ours), peer: `binary-parser, ${perSecond(peer)}`, ...atLeast(6, ours / peer) }];
}

function parserOf(layout: Layout): InstanceType<typeof Parser> {
  const parser = new Parser();
  for (const [name, field] of Object.entries(layout) as [string, ScalarField][]) {
    const length = widthOf(field);
    if (field.kind === "text") parser.string(name, { length, formatter: (text: string) => text.trimEnd() });
    else parser[`${field.signed ? "int" : "uint"}${8 * length}${length > 1 ? "be" : ""}` as IntegerMethod](name);
  }
  return parser;
}
