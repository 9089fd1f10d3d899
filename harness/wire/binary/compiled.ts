/**
 * The fast path. A layout of scalars has every field at a fixed offset, so it is compiled to straight-line code.
 * That code handles clean values alone, and gives up on any other: `Reader` and `Writer` then say what is wrong.
 */
import { isScalar, type Fields, type Layout, type ScalarField } from "../schema.ts";
import { copyTo, evaluate, latin1, ROOM, scratch as sharedScratch, sumTo, view as sharedView } from "../scratch.ts";
import { widthOf, type BinaryEncoding } from "./reader.ts";

export interface Compiled {
  /** In bytes from the start of the frame. */
  readonly end: number;
  /** From the frame that was last loaded, which must reach to `end`. */
  readonly read: () => Fields | undefined;
  /** Into the draft. False if a value is not plainly one that fits. */
  readonly write: (fields: Fields) => boolean;
}

const SPACE = 0x20;
/** A module's own constant is built into its optimised code, and an import is not. */
const scratch = sharedScratch;
const view = sharedView;

/** A whole frame: MsgType, the header, the body's length, the body and the checksum. */
export function draft(
  type: number,
  head: Compiled,
  header: Fields,
  body: Compiled,
  fields: Fields,
): Buffer | undefined {
  scratch.fill(SPACE, 0, body.end);
  if (!head.write(header) || !body.write(fields)) return undefined;
  view.setUint32(0, type);
  view.setUint32(head.end, body.end - head.end - 4);
  view.setUint32(body.end, sumTo(body.end));
  return copyTo(body.end + 4);
}

function readText(start: number, end: number): string | undefined {
  while (end - start >= 4 && view.getUint32(end - 4) === 0x20202020) end -= 4;
  while (end > start && scratch[end - 1] === SPACE) end--;
  return end === start ? "" : scratch[end - 1] === 0 ? undefined : latin1.slice(start, end);
}

function readAscii(start: number, end: number): string | undefined {
  for (let at = start; at < end; at++) if (scratch[at]! > 0x7f) return undefined;
  return readText(start, end);
}

/**
 * Whether these bytes are those in `last`, which is then brought up to date. Most fields repeat the message before,
 * and a value that is used again is cheaper to make, to keep and to compare.
 */
function repeats(last: DataView, start: number, end: number): boolean {
  let at = start;
  while (at < end - 4 && view.getInt32(at, true) === last.getInt32(at, true)) at += 4;
  if (at >= end - 4 && view.getInt32(end - 4, true) === last.getInt32(end - 4, true)) return true;
  for (; at < end - 4; at += 4) last.setInt32(at, view.getInt32(at, true), true);
  last.setInt32(end - 4, view.getInt32(end - 4, true), true);
  return false;
}

function writeText(text: unknown, start: number, width: number): boolean {
  if (typeof text !== "string" || text.length > width) return false;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code > 0x7f) return false;
    scratch[start + at] = code;
  }
  return true;
}

function writeInt64(value: unknown, start: number, signed: boolean): boolean {
  if (typeof value !== "bigint" || value !== (signed ? BigInt.asIntN(64, value) : BigInt.asUintN(64, value)))
    return false;
  view.setBigInt64(start, value);
  return true;
}

/** As DataView's methods name it. */
function typeOf(field: Exclude<ScalarField, { kind: "text" }>): string {
  const width = widthOf(field);
  return `${width === 8 ? "Big" : ""}${field.signed ? "Int" : "Uint"}${8 * width}`;
}

function reading(field: ScalarField, at: number, encoding: BinaryEncoding): string {
  if (field.kind !== "text") return `view.get${typeOf(field)}(${at})`;
  return `${encoding === "ascii" ? "readText" : "readAscii"}(${at}, ${at + field.width})`;
}

/** `at8` keeps the value at offset 8 from one frame to the next. */
function updating(field: ScalarField, at: number, encoding: BinaryEncoding): string {
  const width = widthOf(field);
  const update = `at${at} = ${reading(field, at, encoding)}; if (at${at} === undefined) return;`;
  return width <= 4 ? update : `if (!repeats(last, ${at}, ${at + width}) || at${at} === undefined) { ${update} }`;
}

/** A small number fits if it reads back as it was written. */
function writing(field: ScalarField, at: number, value: string): string {
  if (field.kind === "text") return `writeText(${value} ?? "", ${at}, ${field.width})`;
  if (field.kind !== "integer") return `writeInt64(${value} ?? 0n, ${at}, ${field.signed})`;
  const [set, get] = [`view.set${typeOf(field)}(${at}, value)`, `view.get${typeOf(field)}(${at})`];
  return `typeof (value = ${value} ?? 0) === "number" && (${set}, ${get} === value)`;
}

/** Undefined for a layout with a group, a length or a short decimal. */
export function compile(layout: Layout, offset: number, encoding: BinaryEncoding): Compiled | undefined {
  const fields: { key: string; field: ScalarField; at: number }[] = [];
  let at = offset;
  for (const [name, field] of Object.entries(layout)) {
    if (!isScalar(field) || (field.kind === "decimal" && field.bytes)) return undefined;
    fields.push({ key: JSON.stringify(name), field, at });
    at += widthOf(field);
  }
  if (at + 4 > ROOM) return undefined;
  const source = `${fields.map(({ at }) => `var at${at};`).join("")}
  return {
    end: ${at},
    read() {
      ${fields.map(({ field, at }) => updating(field, at, encoding)).join("\n")}
      return { ${fields.map(({ key, at }) => `${key}: at${at}`).join()} };
    },
    write(fields) {
      let value;
      return ${[...fields.map(({ key, field, at }) => writing(field, at, `fields[${key}]`)), true].join(" && ")};
    },
  }`;
  const last = new DataView(new ArrayBuffer(at));
  return evaluate(source, { view, last, repeats, readText, readAscii, writeText, writeInt64 });
}
