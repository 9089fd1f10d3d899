/** What the layout of a daily file is written with. */
import { formatDecimal, parseDecimal } from "../wire/decimal.ts";

/** As the documents write it. */
export type FieldType = `${"C" | "U" | "N"}${number}` | `N${number}(${number})`;

/** A type; a type and what is written where a row has no value; or an element that holds others. */
export type Field = FieldType | readonly [FieldType, string] | Group;
export type Fields = Readonly<Record<string, Field>>;

export interface Group {
  readonly fields: Fields;
  /** It is a list, of elements of this name. */
  readonly each?: string;
  /** It is a list of the one field's values, with no element around each. */
  readonly bare?: boolean;
  /** It is there only for these values of SecurityType, and its fields count as the record's own. */
  readonly types?: readonly number[];
}

export interface FileLayout {
  /** The name is this, the date and the extension. */
  readonly prefix: string;
  readonly date: "MMDD" | "YYYYMMDD";
  readonly encoding: "utf-8" | "gb18030";
  /** Present for XML. Other files have lines of fixed width. */
  readonly xml?: { readonly root: string; readonly record: string };
  /** The field that holds the security's code. */
  readonly code: string;
  /** One code has a record for each value of this field. */
  readonly also?: string;
  /** Lines that begin otherwise have another layout, and are passed over. */
  readonly recordTypes?: readonly string[];
  /** An earlier issue of the file, which is read where the final one is missing, and never written. */
  readonly provisional?: boolean;
  readonly fields: Fields;
}

/** A record. Numbers stay as their text. */
export interface Row {
  readonly [name: string]: string | readonly Row[] | undefined;
}

export interface Syntax {
  /** Throws `BadContent`. */
  read(bytes: Buffer, layout: FileLayout): Row[];
  /** Throws `Unfit`. */
  record(row: Row, layout: FileLayout): Buffer;
  file(records: readonly Buffer[], layout: FileLayout): Buffer;
}

export function isGroup(field: Field): field is Group {
  return typeof field !== "string" && "fields" in field;
}

export interface Shape {
  readonly numeric: boolean;
  readonly width: number;
  readonly places: number;
  readonly usual: string;
}

export function shapeOf(field: Exclude<Field, Group>): Shape {
  const [type, usual] = typeof field === "string" ? [field] : field;
  const [width = 0, places = 0] = type.match(/\d+/g)?.map(Number) ?? [];
  const numeric = type.startsWith("N");
  return { numeric, width, places, usual: usual ?? (numeric ? "0" : "") };
}

/** A value that its field cannot hold. */
export class Unfit extends Error {}

/** A field's value as a file has it, before any padding. */
export function spell(row: Row, name: string, { numeric, places, usual }: Shape): string {
  const text = textOf(row, name) || usual;
  if (!numeric) return text;
  const value = parseDecimal(text, places);
  if (value === undefined) throw new Unfit(name);
  return formatDecimal(value, places);
}

export function textOf(row: Row, name: string): string {
  const value = row[name];
  return typeof value === "string" ? value : "";
}

export function listOf(row: Row, name: string): readonly Row[] {
  const value = row[name];
  return typeof value === "object" ? value : [];
}

export function extensionOf({ xml }: FileLayout): string {
  return xml ? ".xml" : ".txt";
}

/** `day` is YYYYMMDD. */
export function dateIn({ date }: FileLayout, day: string): string {
  return day.slice(-date.length);
}

export function fileName(layout: FileLayout, day: string): string {
  return layout.prefix + dateIn(layout, day) + extensionOf(layout);
}
