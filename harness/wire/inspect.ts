/** Checks decoded values against their schema. Kept apart from decoding, which most readers want fast. */
import type { Codec, Decoded, Finding } from "./codec.ts";
import { spells } from "./formats.ts";
import { showValue } from "./render.ts";
import { isScalar, selects, type Fields, type Layout, type ScalarField, type TextField } from "./schema.ts";

type Flaw = Pick<Finding, "code" | "wanted">;
type Numeric = Exclude<ScalarField, TextField>;

/** Everything wrong with a frame: what decoding found, then its values. */
export function inspect(codec: Codec, frame: Buffer, decoded: Decoded): readonly Finding[] {
  const found: Finding[] = [];
  checkLayout(codec.header, decoded.header, "", found);
  if (decoded.schema && decoded.fields) checkLayout(decoded.schema.layout, decoded.fields, "", found);
  if (found.length === 0) return decoded.findings;

  const offsets = new Map(codec.spans(frame).map((span) => [span.path, span.offset]));
  return [...decoded.findings, ...found.map((finding) => ({ ...finding, offset: offsets.get(finding.field!) }))];
}

function checkLayout(layout: Layout, fields: Fields, prefix: string, found: Finding[]): void {
  for (const name in layout) {
    const field = layout[name]!;
    const value = fields[name];
    if (value === undefined) continue;
    if (isScalar(field)) {
      const flaw = flawOf(field, value as string | number | bigint);
      if (flaw) found.push({ ...flaw, field: prefix + name, tag: field.tag, value: showValue(field, value) });
    } else if (field.kind === "record") {
      checkLayout(field.layout, value as Fields, `${prefix}${name}.`, found);
    } else if (field.kind !== "data") {
      (value as readonly Fields[]).forEach((entry, index) => {
        const inner = field.kind === "group" ? field.layout : field.of.find((schema) => selects(schema, entry))?.layout;
        if (inner) checkLayout(inner, entry, `${prefix}${name}[${index}].`, found);
      });
    }
  }
}

/** What is wrong with one value, if anything. */
export function flawOf(field: ScalarField, value: string | number | bigint): Flaw | undefined {
  // A listed field that holds a number in place of a digit is better named as a wrong value.
  const unprintable = field.values ? /\P{ASCII}/u : /[^ -~]/;
  if (field.kind === "text" && field.characters !== "any" && unprintable.test(value as string)) {
    return { code: "text", wanted: "printable ASCII" };
  }
  const empty = value === "" || value === 0 || value === 0n;
  if (field.unused) {
    return empty ? undefined : { code: "unused", wanted: `${field.kind === "text" ? "spaces" : "0"}: it is reserved` };
  }
  if (field.values) {
    if (Object.hasOwn(field.values, String(value))) return undefined;
    const listed = Object.keys(field.values).map((allowed) => allowed || "blank");
    return { code: "value", wanted: listed.length === 1 ? listed[0]! : `one of ${listed.join(", ")}` };
  }
  // A date or time may be left at its default, like any field.
  if (field.format) return empty || spells(field.format, value) ? undefined : { code: "value", wanted: field.format };
  return field.kind === "text" ? textFlaw(field, value as string) : numberFlaw(field, value as number | bigint);
}

function textFlaw({ characters, shape }: TextField, text: string): Flaw | undefined {
  if (shape) return shape.pattern.test(text) ? undefined : { code: "value", wanted: shape.wanted };
  if (characters !== "plain" || /^[0-9A-Za-z ]*$/.test(text)) return undefined;
  return { code: "characters", wanted: "digits, letters and spaces" };
}

const powersOfTen = Array.from({ length: 41 }, (_, power) => 10n ** BigInt(power));

function numberFlaw(field: Numeric, value: number | bigint): Flaw | undefined {
  const { min, max, digits } = field;
  if (min !== undefined && value < min) return { code: "value", wanted: `at least ${showValue(field, min)}` };
  if (max !== undefined && value > max) return { code: "value", wanted: `at most ${showValue(field, max)}` };
  if (digits !== undefined && (value < 0 ? -value : value) >= powersOfTen[digits]!) {
    return { code: "value", wanted: `at most ${digits} digits` };
  }
  return undefined;
}
