/** The words that tag=value layouts are written in: `Price: required(44, N(13, 5))`. */
import { char, decimal, oneOf } from "../fields.ts";
import type {
  Counter,
  DataField,
  DecimalField,
  Field,
  IntegerField,
  LongField,
  MessagesField,
  Schema,
  TextField,
} from "../schema.ts";

/** A row marked Y. A group's tag is that of its count. */
export function required<F extends Field>(tag: number, field: F): F {
  return { ...field, tag };
}

/** A row marked N. */
export function optional<F extends Field>(tag: number, field: F): F & { readonly optional: true } {
  return Object.assign(required(tag, field), { optional: true } as const);
}

/** CX: text of at most X bytes. */
export const C = char;

/** The most digits that an `integer` holds; a wider number is a `long`. */
export const INTEGER_DIGITS = 9;

/** NX, or NX(Y) where X leaves out the sign and the point. */
export function N(digits: 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9): IntegerField;
export function N(digits: 10 | 11 | 12 | 13 | 14 | 15 | 16 | 17 | 18 | 19): LongField;
export function N(digits: number, places: number): DecimalField;
export function N(digits: number, places?: number): IntegerField | LongField | DecimalField {
  if (places !== undefined) return decimal(digits, places);
  if (digits > INTEGER_DIGITS) return { kind: "long", signed: true, digits };
  return { kind: "integer", bytes: 4, signed: true, digits };
}

export const boolean: TextField = oneOf(C(1), { Y: "yes", N: "no" });

/** `required(96, data(required(95, counter("RawDataLength", N(9)))))` */
export function data(length: Counter): DataField {
  return { kind: "data", length };
}

/** As `data`, but the format's `messages` reads and writes the bytes. */
export function messages(length: Counter, of: readonly Schema[]): MessagesField {
  return { kind: "messages", length, of };
}
