/** The words that the data dictionary is written in. An entry says how each wire spells a field. */
import { char, counter, named, oneOf, uint32 } from "../../../wire/fields.ts";
import type { DataField, Field, IntegerField, TextField } from "../../../wire/schema.ts";
import { N, required } from "../../../wire/tag-value/fields.ts";

type Names = Readonly<Record<string, string>>;
type Digits = 1 | 2 | 3 | 4 | 5 | 9;

export interface Entry<B extends Field, S extends Field> {
  readonly binary: B;
  readonly step: S;
}

/** The same type on both wires. */
export function alike<F extends Field>(tag: number, field: F): Entry<F, F> {
  return { binary: field, step: required(tag, field) };
}

export function unlike<B extends Field, S extends Field>(tag: number, binary: B, step: S): Entry<B, S> {
  return { binary, step: required(tag, step) };
}

/** A number: its Binary type, then the X of its STEP type NX. */
export function number(tag: number, binary: IntegerField, digits: Digits): Entry<IntegerField, IntegerField> {
  return unlike(tag, binary, N(digits));
}

/** A number with listed values. It may hold others too: it is 0 where unused, and a refusal repeats what was sent. */
export function code(tag: number, binary: IntegerField, digits: Digits, names: Names): ReturnType<typeof number> {
  return unlike(tag, named(binary, names), named(N(digits), names));
}

/** A number that the exchange chooses, from a closed list. */
export function status(tag: number, binary: IntegerField, digits: Digits, values: Names): ReturnType<typeof number> {
  return unlike(tag, oneOf(binary, values), oneOf(N(digits), values));
}

/** A character with listed values. */
export function letter(tag: number, names: Names, width = 1): Entry<TextField, TextField> {
  return alike(tag, named(char(width), names));
}

/** Text of any length up to `most` bytes. Binary has its length in front. */
export function longText(tag: number, lengthName: string, most: number): Entry<DataField, TextField> {
  return unlike(tag, { kind: "data", length: counter(lengthName, uint32) }, char(most, "any"));
}

/** STEP carries it as a party, or not at all. */
export function binaryOnly<F extends Field>(field: F): { readonly binary: F } {
  return { binary: field };
}

export function stepOnly<F extends Field>(tag: number, field: F): { readonly step: F } {
  return { step: required(tag, field) };
}
