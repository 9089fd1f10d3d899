/** The words that layouts are written in. */
import type { Wording } from "../base/wording.ts";
import type { Counter, DecimalField, Field, GroupField, IntegerField, Layout, LongField, TextField } from "./schema.ts";

export const uint8: IntegerField = { kind: "integer", bytes: 1, signed: false };
export const uint16: IntegerField = { kind: "integer", bytes: 2, signed: false };
export const uint32: IntegerField = { kind: "integer", bytes: 4, signed: false };
export const int32: IntegerField = { kind: "integer", bytes: 4, signed: true };
export const uint64: LongField = { kind: "long", signed: false };
export const int64: LongField = { kind: "long", signed: true };

export function char(width = 1, characters: TextField["characters"] = "plain"): TextField {
  return { kind: "text", width, characters };
}

/** NX(Y): at most `digits` digits, of which the last `places` follow the point. */
export function decimal(digits: number, places: number): DecimalField {
  return { kind: "decimal", digits, places, signed: true };
}

export function counter(name: string, field: IntegerField): Counter {
  return { ...field, name };
}

export function group<L extends Layout>(count: Counter, layout: L): GroupField<L> {
  return { kind: "group", count, layout };
}

export function oneOf<F extends Field>(field: F, values: Readonly<Record<string, string>>): F {
  return { ...field, values };
}

export function named<F extends Field>(field: F, names: Readonly<Record<string, string>>): F {
  return { ...field, names };
}

export function shaped(field: TextField, pattern: RegExp, wanted: Wording): TextField {
  return { ...field, shape: { pattern, wanted } };
}

export function unused<F extends Field>(field: F): F {
  return { ...field, unused: true };
}

export function secret<F extends Field>(field: F): F {
  return { ...field, secret: true };
}
