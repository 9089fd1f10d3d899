/** Decoding a Binary execution report, beside binary-parser. */
import assert from "node:assert/strict";
import { Parser } from "binary-parser";
import { loadProtocol } from "../harness/protocols/protocols.ts";
import { widthOf } from "../harness/wire/binary/reader.ts";
import type { Decoded } from "../harness/wire/codec.ts";
import { uint32 } from "../harness/wire/fields.ts";
import type { Fields, Layout, ScalarField } from "../harness/wire/schema.ts";
import { interleaved, rate } from "./measure.ts";
import { sampleOf } from "./sample.ts";
import { atLeast, perSecond, type Row } from "./table.ts";

type IntegerMethod = `${"int" | "uint"}${"8" | "16be" | "32be" | "64be"}`;

/** The reader keeps recent values, so one frame read again and again would flatter it. */
const ORDERS = 4000;

export async function binary(): Promise<Row[]> {
  const { codec, frame, alike, schema } = sampleOf(await loadProtocol("sse-auction"), "ExecutionReport", ORDERS);
  const parser = parserOf({ MsgType: uint32, ...codec.header, MsgBodyLen: uint32, ...schema.layout, Checksum: uint32 });
  let turn = 0;
  const next = (): Buffer => alike[++turn % alike.length]!;
  const last = (): Buffer => alike[turn % alike.length]!;
  const agree = ({ header, fields, findings }: Decoded, { MsgType, MsgBodyLen, Checksum, ...values }: Fields): void =>
    assert.deepEqual([{ ...header, ...fields }, findings], [values, []]);
  const [ours, peer] = await interleaved(
    rate(
      () => codec.decode(next()),
      (decoded) => agree(decoded, parser.parse(last()) as Fields),
    ),
    rate(
      () => parser.parse(next()) as Fields,
      (parsed) => agree(codec.decode(last()), parsed),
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
