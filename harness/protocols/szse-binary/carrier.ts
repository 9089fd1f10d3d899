/** Binary carries a form as it stands, but for text of any length, which it lays out as bytes. */
import { formatMoment } from "../../wire/formats.ts";
import type { Fields, Layout, Schema } from "../../wire/schema.ts";
import type { Notice } from "../message.ts";
import { withoutPartition } from "../szse/report-layouts.ts";
import type { Carrier } from "../szse/trading/dialect.ts";
import { toWire, type Draft } from "../translate.ts";

const longTexts = new WeakMap<Layout, readonly string[]>();

function longTextsIn({ layout }: Schema): readonly string[] {
  let names = longTexts.get(layout);
  if (!names) {
    names = Object.keys(layout).filter((name) => layout[name]?.kind === "data");
    longTexts.set(layout, names);
  }
  return names;
}

export const carrier: Carrier = {
  read({ schema, fields }) {
    const names = longTextsIn(schema);
    if (names.length === 0) return fields;
    const texts = names.map((name) => [name, Buffer.isBuffer(fields[name]) ? fields[name].toString() : ""] as const);
    return { ...fields, ...Object.fromEntries(texts) };
  },

  write(form, values, time) {
    const schema = withoutPartition(form.schema, values);
    const fields: Draft = toWire(schema.layout, withBytes(values, longTextsIn(schema)), form.names);
    if ("TransactTime" in schema.layout) fields["TransactTime"] = BigInt(formatMoment("YYYYMMDDHHMMSSsss", time));
    return { schema, fields };
  },

  path: (_, __, name) => name,
  msgTypeOf: ({ schema }) => Number(schema.msgType),
};

function withBytes(values: Fields, names: readonly string[]): Fields {
  if (names.length === 0) return values;
  const bytes = names.map((name) => [name, Buffer.from(typeof values[name] === "string" ? values[name] : "")] as const);
  return { ...values, ...Object.fromEntries(bytes) };
}

const BODY = 8;
const TRAILER = 4;

/** Every report has a MsgType of the form 2xxxxx, and begins with its place in its stream (3.15). */
export function unknownReportReader(partitioned: boolean): (frame: Buffer) => Notice | undefined {
  const indexAt = partitioned ? BODY + 4 : BODY;
  return (frame) => {
    if (frame.length < indexAt + 8 + TRAILER || Math.floor(frame.readUInt32BE(0) / 100_000) !== 2) return undefined;
    const SetID = partitioned ? String(frame.readInt32BE(BODY)) : "";
    return { kind: "notice", subject: "unknown", Pbu: "", SetID, ReportIndex: frame.readBigInt64BE(indexAt) };
  };
}
