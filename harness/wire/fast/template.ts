/**
 * FAST 1.1 templates, written as schemas. An integer, long or decimal is a FAST integer (a decimal is scaled, as in a
 * binary layout); text is ASCII, or Unicode if it may hold `any` characters; data is a byte vector; a group is a sequence.
 * Operators use the global dictionary, keyed by tag, and have no initial value.
 */
import { joined, OR, verbatim, type Wording } from "../../base/wording.ts";
import { uint32 } from "../fields.ts";
import type { Field, IntegerField, Layout, ScalarField, Schema, TextField } from "../schema.ts";

export type NumericField = Exclude<ScalarField, TextField>;

/** 10: encoded as if it had the copy operator. */
export const templateId: IntegerField = { ...uint32, tag: 999, operator: "copy" };

/** Every message holds its template's id as the field `TemplateID`. */
export function template<L extends Layout>(
  head: Omit<Schema, "layout" | "when">,
  id: number,
  layout: L,
): Schema<{ TemplateID: IntegerField } & L> {
  return { ...head, when: { TemplateID: [id] }, layout: { TemplateID: templateId, ...layout } };
}

export function idsOf(templates: readonly Schema[]): Wording {
  return joined(templates.flatMap(({ when }) => when?.["TemplateID"] ?? []).map(verbatim), OR);
}

/** 10.5.1 */
export function takesBit({ operator }: Field): boolean {
  return operator === "copy" || operator === "increment";
}

/** 6.2.5: whether each element of a sequence has a presence map of its own. */
export function hasPresenceMap(layout: Layout): boolean {
  for (const name in layout) if (takesBit(layout[name]!)) return true;
  return false;
}

function bitsOf(field: NumericField): 32 | 64 {
  return field.kind === "integer" ? 32 : 64;
}

export function typeName(field: NumericField): string {
  return `${field.signed ? "int" : "uInt"}${bitsOf(field)}`;
}

/** The value modulo the range of the field's type. One that fits stays as it is. */
export function wrap(field: NumericField, value: bigint): bigint {
  return field.signed ? BigInt.asIntN(bitsOf(field), value) : BigInt.asUintN(bitsOf(field), value);
}

/** In bytes. Spaces at the end are padding, and do not count. */
export function textSize(text: string): number {
  let end = text.length;
  while (text[end - 1] === " ") end--;
  return Buffer.byteLength(text.slice(0, end));
}

/** 6.3.1: the previous values. Null is the empty state, and a missing key the undefined one. */
export class Dictionary {
  private readonly entries = new Map<number | string, string | bigint | null>();

  set(field: Field, name: string, value: string | bigint | null): void {
    this.entries.set(field.tag ?? name, value);
  }

  /** 6.3.5 and 6.3.6: the value of a field whose presence bit is clear. */
  implied(field: ScalarField, name: string): string | bigint | null | undefined {
    const previous = this.entries.get(field.tag ?? name);
    if (field.operator !== "increment" || field.kind === "text" || typeof previous !== "bigint") return previous;
    return wrap(field, previous + 1n);
  }

  /** 6.3.7.1: what a delta is added to. */
  base(field: Field, name: string): bigint {
    const previous = this.entries.get(field.tag ?? name);
    return typeof previous === "bigint" ? previous : 0n;
  }
}
