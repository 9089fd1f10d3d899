/** Tells apart the schemas that share a msgType, from one reading of their base. */
import { printable, shorten } from "../../base/printable.ts";
import { say } from "../../base/wording.ts";
import type { Finding } from "../codec.ts";
import type { Field, Fields, RecordField, Schema, Value } from "../schema.ts";

/** One text field of a record, found without reading the rest. */
export type RecordPeeker = (record: Buffer, field: Field) => string | undefined;

interface Selector {
  readonly path: string;
  /** The base's field. */
  readonly name: string;
  /** The field within it, if it is a record. */
  readonly inner: Field | undefined;
}

export class Variants {
  private readonly base: Schema;
  private readonly variants: readonly Schema[];
  private readonly selectors: readonly Selector[];
  /** Most frames select as the one before them did. */
  private latest: { readonly values: readonly (Value | undefined)[]; readonly selected: readonly Schema[] } | undefined;

  constructor(
    schemas: readonly Schema[],
    private readonly peek?: RecordPeeker,
  ) {
    this.base = schemas[0]!;
    this.variants = schemas.slice(1).reverse();
    const selectors = new Map<string, Selector>();
    for (const { when, layout } of this.variants) {
      for (const path in when) {
        const [name, inner] = path.split(".") as [string, string?];
        selectors.set(path, { path, name, inner: inner ? (layout[name] as RecordField).layout[inner] : undefined });
      }
    }
    this.selectors = [...selectors.values()];
  }

  /** The variants whose `when` holds for the base's fields, last first. */
  selectedBy(fields: Fields): readonly Schema[] {
    const values = this.values(fields);
    if (this.latest?.values.every((value, index) => value === values[index])) return this.latest.selected;
    const selected = this.variants.filter(({ when }) =>
      this.selectors.every(({ path }, index) => when?.[path]?.includes(values[index] as string) ?? true),
    );
    this.latest = { values, selected };
    return selected;
  }

  /** A record that no variant claims goes unchecked, and that must not look like a clean frame. */
  unread(fields: Fields, frame: Buffer): Finding[] {
    const name = this.selectors.find(({ inner }) => inner)?.name;
    if (name === undefined) return [];
    const record = fields[name] as Buffer;
    if (this.base.layout[name]!.unused && record.every((byte) => byte === 0x20)) return [];

    const values = this.values(fields) as (string | number | undefined)[];
    const seen = this.selectors.map(({ path }, index) => `${path} ${JSON.stringify(values[index]) ?? "missing"}`);
    const value = say(
      `of no known structure (${printable(shorten(seen.join(", ")))})`,
      `未知结构（${printable(shorten(seen.join(", ")))}）`,
    );
    const offset = record.byteOffset - frame.byteOffset;
    return [
      {
        code: "value",
        field: name,
        offset,
        value,
        wanted: say("a structure that the protocol defines", "协议定义的结构"),
      },
    ];
  }

  private values(fields: Fields): (Value | undefined)[] {
    return this.selectors.map(({ name, inner }) => (inner ? this.peek?.(fields[name] as Buffer, inner) : fields[name]));
  }
}
