/** The types of a message's fields, worked out from the schemas that can carry it. */
import type { FieldsOf, Layout, RecordField } from "../wire/schema.ts";

/** An envelope's fields and those of the record inside it lie side by side. */
type Flattened<L extends Layout> = Omit<FieldsOf<L>, RecordNames<L>> | InnerValues<L[RecordNames<L>]>;
type RecordNames<L> = { [Name in keyof L]: L[Name] extends { kind: "record" } ? Name : never }[keyof L];
type InnerValues<F> = F extends RecordField<infer Inner> ? FieldsOf<Inner> : never;

/** The values of each of these schemas. */
export type ValuesOf<S> = S extends { readonly layout: infer L extends Layout } ? Flattened<L> : never;

type NameIn<Values> = Values extends unknown ? keyof Values : never;
type ValueIn<Values, Name> = Values extends unknown ? Values[Name & keyof Values] : never;

/** A group's entries may leave out fields, as a message may. */
type Loose<Value> = Value extends readonly (infer Entry)[] ? readonly Partial<Entry>[] : Value;

/** Every field of any of these, less those that a dialect renames or fills in. Each is absent in some protocol. */
export type Carried<Values, WireOnly = never> = {
  readonly [Name in Exclude<NameIn<Values>, WireOnly>]?: Loose<ValueIn<Values, Name>>;
};

/** `Own`, and whatever else `Further` has. */
export type With<Own, Further> = Whole<Own & Omit<Further, keyof Own>>;
type Whole<T> = { [Name in keyof T]: T[Name] };
