/**
 * A message is declared once, as a layout that reads like the specification's table.
 * Its TypeScript type, codec, value checks, generators and annotated dump all follow from that.
 */
import type { Wording } from "../base/wording.ts";

/** Text is a string, an integer of up to 32 bits a number, and any wider integer or decimal a bigint. */
export type Value = string | number | bigint | Buffer | Fields | readonly Fields[];

export interface Fields {
  readonly [name: string]: Value | undefined;
}

/** What the digits or characters of a date or time must spell. See `formats.ts`. */
export type Format =
  | "YYYYMMDD"
  | "HHMMSSsssnnnn"
  | "HH:MM:SS.sss"
  | "YYYYMMDDHHMMSSsss"
  | "YYYYMMDD-HH:MM:SS.sss"
  | "YYYYMMDD-HH:MM:SS[.sss]";

/** What a layout rests on, strongest first. The last two may warn but never fail a user. */
export type Basis = "document" | "two-implementations" | "one-implementation" | "unconfirmed";

interface Common {
  /** The field's number in tag=value and FAST. */
  readonly tag?: number;
  /** May be absent. A field of a binary layout never is. */
  readonly optional?: boolean;
  /** Reserved: holds spaces or zero. */
  readonly unused?: boolean;
  /** Masked in every output. */
  readonly secret?: boolean;
  /** The only values allowed, each with its name. */
  readonly values?: Readonly<Record<string, string>>;
  /** Names for some values of a field that may hold others too. */
  readonly names?: Readonly<Record<string, string>>;
  readonly format?: Format;
  /** In FAST: how the value follows from the previous one with the same tag. */
  readonly operator?: "copy" | "increment" | "delta";
  /** In FAST: with no previous value to copy, it is read even though its presence bit is clear. */
  readonly sentWithoutBit?: boolean;
  /** What its width, values or presence rest on. The weaker of this and its schema's holds. */
  readonly basis?: Basis;
}

interface Bounded extends Common {
  /** The X of NX: the most digits that the value may have. */
  readonly digits?: number;
  readonly signed: boolean;
  readonly min?: bigint;
  readonly max?: bigint;
}

export interface TextField extends Common {
  readonly kind: "text";
  /** In bytes: exact in a binary layout, a maximum in tag=value. */
  readonly width: number;
  /** `plain` is digits, letters and spaces; `ascii` is printable ASCII; `any` is whatever the encoding holds. */
  readonly characters: "plain" | "ascii" | "any";
  readonly shape?: { readonly pattern: RegExp; readonly wanted: Wording };
}

export interface IntegerField extends Bounded {
  readonly kind: "integer";
  readonly bytes: 1 | 2 | 4;
}

export interface LongField extends Bounded {
  readonly kind: "long";
}

/** Its value counts units of the last place: 12.34 with five places is 1234000n. */
export interface DecimalField extends Bounded {
  readonly kind: "decimal";
  readonly places: number;
  /** In a binary layout, if not eight. */
  readonly bytes?: 4;
}

/** Bytes of any value, after their count. */
export interface DataField extends Common {
  readonly kind: "data";
  readonly length: Counter;
}

export interface GroupField<L extends Layout = Layout> extends Common {
  readonly kind: "group";
  readonly count: Counter;
  readonly layout: L;
}

/** A record in another encoding, after its length in bytes: the STEP text inside a binary envelope. */
export interface RecordField<L extends Layout = Layout> extends Common {
  readonly kind: "record";
  readonly length: Counter;
  readonly layout: L;
}

/** Messages in another encoding, after their length in bytes: FAST inside STEP. Each names its schema by `when`. */
export interface MessagesField extends Common {
  readonly kind: "messages";
  readonly length: Counter;
  readonly of: readonly Schema[];
}

/**
 * The count or length in front of a field. Codecs work it out, so it is no member of `Fields`.
 * Its `min` and `max` are the sizes that every receiver must take. Decoding does not hold a group to them.
 */
export interface Counter extends IntegerField {
  readonly name: string;
}

export type ScalarField = TextField | IntegerField | LongField | DecimalField;
export type Field = ScalarField | DataField | GroupField | RecordField | MessagesField;

/** Fields by name, in wire order. */
export interface Layout {
  readonly [name: string]: Field;
}

export type Role = "gateway" | "oms";

export interface Schema<L extends Layout = Layout> {
  /** Unique within a protocol. */
  readonly name: string;
  readonly msgType: string;
  readonly from: Role | "both";
  /** Where the protocol's document lays it out. */
  readonly section: string;
  /** Absent means the protocol's own document. */
  readonly basis?: Basis;
  /** The edition that last had it, if that is not the current one. */
  readonly edition?: string;
  /** The later edition that brought it. This one reads it too, but a codec is asked for it only by name. */
  readonly since?: string;
  /** A later edition's, which a session of this one may carry. It is read, and never generated. */
  readonly readOnly?: boolean;
  readonly layout: L;
  /** Where schemas share a msgType: the values that select this one, by field path (`BizID`, `ReqStepText.MsgType`). */
  readonly when?: Readonly<Record<string, readonly (string | number)[]>>;
}

type ValueOf<F extends Field> = F extends TextField
  ? string
  : F extends IntegerField
    ? number
    : F extends LongField | DecimalField
      ? bigint
      : F extends DataField
        ? Buffer
        : F extends GroupField<infer L>
          ? readonly FieldsOf<L>[]
          : F extends RecordField<infer L>
            ? FieldsOf<L>
            : readonly Fields[];

/** The TypeScript type of a layout's values. */
export type FieldsOf<L extends Layout> = {
  readonly [Name in keyof L]: L[Name] extends { optional: true } ? ValueOf<L[Name]> | undefined : ValueOf<L[Name]>;
};

export function message<L extends Layout>(head: Omit<Schema, "layout">, layout: L): Schema<L> {
  return { ...head, layout };
}

export function isScalar(field: Field): field is ScalarField {
  return field.kind === "text" || field.kind === "integer" || field.kind === "long" || field.kind === "decimal";
}

/** The value at a dotted path, such as `ReqStepText.MsgType`. */
export function valueAt(fields: Fields, path: string): Value | undefined {
  if (!path.includes(".")) return fields[path];
  return path.split(".").reduce<Value | undefined>((value, name) => (value as Fields | undefined)?.[name], fields);
}

/** Whether these values select the schema. */
export function selects({ when }: Schema, fields: Fields): boolean {
  for (const path in when) if (!when[path]!.includes(valueAt(fields, path) as string)) return false;
  return true;
}

export function opposite(role: Role): Role {
  return role === "gateway" ? "oms" : "gateway";
}
