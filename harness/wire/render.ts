/** Values as people and JSON see them: every number a string, every secret masked. */
import { isAscii } from "node:buffer";
import { printable, shorten } from "../base/printable.ts";
import type { Codec } from "./codec.ts";
import { formatDecimal } from "./decimal.ts";
import { isScalar, selects, type Field, type Fields, type Layout, type Value } from "./schema.ts";

export type Json = string | JsonFields | readonly JsonFields[];
export interface JsonFields {
  readonly [name: string]: Json;
}

const MASK = "*";

function toJsonValue(field: Field, value: Value, reveal: boolean): Json {
  if (field.secret && !reveal && value !== "") return MASK.repeat(8);
  switch (field.kind) {
    case "decimal":
      return formatDecimal(value as bigint, field.places);
    case "data":
      return (value as Buffer).toString("hex");
    case "record":
      return toJson(field.layout, value as Fields, reveal);
    case "group":
      return (value as readonly Fields[]).map((entry) => toJson(field.layout, entry, reveal));
    case "messages":
      return (value as readonly Fields[]).map((entry) =>
        toJson(field.of.find((schema) => selects(schema, entry))?.layout ?? {}, entry, reveal),
      );
    default:
      return (value as string | number | bigint).toString();
  }
}

/** Decimals keep all their places, and data is hex. `reveal` is for values that we made up ourselves. */
export function toJson(layout: Layout, fields: Fields, reveal = false): JsonFields {
  const json: Record<string, Json> = {};
  for (const name in layout) {
    const value = fields[name];
    if (value !== undefined) json[name] = toJsonValue(layout[name]!, value, reveal);
  }
  return json;
}

/** One value for a line of text, with its name if it is a code: `"2" (sell)`, `12.34000`. */
export function showValue(field: Field, value: Value): string {
  const name = nameOfValue(field, value);
  return name === undefined ? showBareValue(field, value) : `${showBareValue(field, value)} (${name})`;
}

export function showBareValue(field: Field, value: Value): string {
  const json = toJsonValue(field, value, false);
  if (typeof json !== "string" || !isScalar(field)) return printable(shorten(JSON.stringify(json)));
  return field.kind === "text" ? `"${printable(shorten(field.characters === "any" ? json : asWritten(json)))}"` : json;
}

export function nameOfValue(field: Field, value: Value): string | undefined {
  const names = field.values ?? field.names;
  const code = names && toJsonValue(field, value, false);
  return names && typeof code === "string" && Object.hasOwn(names, code) ? names[code] : undefined;
}

/** An ASCII field is read a byte to a character. Where those bytes are Chinese, in UTF-8 or GBK, it is shown so. */
function asWritten(text: string): string {
  const bytes = Buffer.from(text, "latin1");
  if (isAscii(bytes) || bytes.toString("latin1") !== text) return text;
  const readings = ["utf-8", "gbk"].map((encoding) => new TextDecoder(encoding).decode(bytes, { stream: true }));
  return readings.find((reading) => /\p{Script=Han}/u.test(reading) && !reading.includes("\ufffd")) ?? text;
}

/** A copy of a frame that is fit to store: secrets are starred out, and the checksum stays as right or wrong as it was. */
export function maskSecrets(codec: Codec, frame: Buffer): Buffer {
  const secrets = codec.spans(frame).filter(({ field, offset, length }) => {
    return field.secret && frame.toString("latin1", offset, offset + length).trim() !== "";
  });
  if (secrets.length === 0) return frame;
  const masked = Buffer.from(frame);
  for (const { offset, length } of secrets) masked.fill(MASK, offset, offset + length);
  if (!codec.decode(frame).findings.some(({ code }) => code === "checksum")) codec.reseal(masked);
  return masked;
}
