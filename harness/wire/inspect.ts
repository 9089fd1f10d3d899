/** Checks decoded values against their schema. Kept apart from decoding, which most readers want fast. */
import { joined, phrase, say, verbatim } from "../base/wording.ts";
import type { Codec, Decoded, Finding } from "./codec.ts";
import { spells } from "./formats.ts";
import { showBareValue, showValue } from "./render.ts";
import { isScalar, selects } from "./schema.ts";
import type { Field, Fields, Layout, ScalarField, TextField, Value } from "./schema.ts";

type Flaw = Pick<Finding, "code" | "wanted">;
type Scalar = string | number | bigint;
type Check = (value: Scalar) => Flaw | undefined;
type Numeric = Exclude<ScalarField, TextField>;

interface Entry {
  readonly name: string;
  readonly field: Field;
  readonly check: Check | undefined;
  /** The last value that passed. Most fields repeat theirs from one message to the next. */
  good: Value | undefined;
}

/** Everything wrong with a frame: what decoding found, then its values. */
export function inspect(codec: Codec, frame: Buffer, decoded: Decoded): readonly Finding[] {
  const found = wrongValues(codec, decoded);
  if (found.length === 0) return decoded.findings;

  const offsets = new Map(codec.spans(frame).map((span) => [span.path, span.offset]));
  return [...decoded.findings, ...found.map((finding) => ({ ...finding, offset: offsets.get(finding.field!) }))];
}

/** Without their offsets, which take longer to find. */
export function wrongValues(codec: Codec, { header, schema, fields }: Decoded): Finding[] {
  const found: Finding[] = [];
  checkLayout(codec.header, header, "", found);
  if (schema && fields) checkLayout(schema.layout, fields, "", found);
  return found;
}

const prepared = new WeakMap<Layout, readonly Entry[]>();

/** The fields of a layout that can hold a wrong value, each scalar with its check. */
function entriesOf(layout: Layout): readonly Entry[] {
  let entries = prepared.get(layout);
  if (entries) return entries;
  entries = Object.entries(layout)
    .map(([name, field]) => ({ name, field, check: isScalar(field) ? checkFor(field) : undefined, good: undefined }))
    .filter(({ field, check }) => check ?? (!isScalar(field) && field.kind !== "data"));
  prepared.set(layout, entries);
  return entries;
}

function checkLayout(layout: Layout, fields: Fields, prefix: string, found: Finding[]): void {
  for (const entry of entriesOf(layout)) {
    const value = fields[entry.name];
    if (value !== undefined && value !== entry.good) checkValue(entry, value, prefix, found);
  }
}

function checkValue(entry: Entry, value: Value, prefix: string, found: Finding[]): void {
  const { name, field, check } = entry;
  if (!check) return checkNested(field, value, prefix + name, found);
  const flaw = check(value as Scalar);
  if (flaw) {
    const shown = say(showValue(field, value), showBareValue(field, value));
    found.push({ ...flaw, field: prefix + name, tag: field.tag, value: shown });
  } else {
    entry.good = value;
  }
}

function checkNested(field: Field, value: Value, path: string, found: Finding[]): void {
  if (field.kind === "record") return checkLayout(field.layout, value as Fields, `${path}.`, found);
  if (field.kind !== "group" && field.kind !== "messages") return;
  (value as readonly Fields[]).forEach((entry, index) => {
    const inner = field.kind === "group" ? field.layout : field.of.find((schema) => selects(schema, entry))?.layout;
    if (inner) checkLayout(inner, entry, `${path}[${index}].`, found);
  });
}

/** What is wrong with one value, if anything. */
export function flawOf(field: ScalarField, value: Scalar): Flaw | undefined {
  return checkFor(field)?.(value);
}

const isEmpty = (value: Scalar): boolean => value === "" || value === 0 || value === 0n;

/** Undefined if the field can hold nothing wrong. */
function checkFor(field: ScalarField): Check | undefined {
  const check = meaningCheck(field);
  if (field.kind !== "text" || field.characters === "any") return check;
  // A listed field that holds a number in place of a digit is better named as a wrong value.
  const last = field.values ? 0x7f : 0x7e;
  const first = field.values ? 0 : 0x20;
  return (value) => {
    const text = value as string;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code < first || code > last) return { code: "text", wanted: say("printable ASCII", "可打印的 ASCII 字符") };
    }
    return check?.(value);
  };
}

function meaningCheck(field: ScalarField): Check | undefined {
  const { values, format } = field;
  if (field.unused) {
    const wanted = phrase(
      "{0}: it is reserved",
      "{0}：该字段为保留字段",
      field.kind === "text" ? say("spaces", "空格") : 0,
    );
    return (value) => (isEmpty(value) ? undefined : { code: "unused", wanted });
  }
  if (values) {
    const allowed = new Set(Object.keys(values));
    const listed = joined(
      [...allowed].map((value) => (value ? verbatim(value) : say("blank", "空格"))),
      say(", ", "、"),
    );
    const wanted = allowed.size === 1 ? listed : phrase("one of {0}", "{0} 之一", listed);
    return (value) => (allowed.has(String(value)) ? undefined : { code: "value", wanted });
  }
  // A date or time may be left at its default, like any field.
  if (format)
    return (value) =>
      isEmpty(value) || spells(format, value) ? undefined : { code: "value", wanted: verbatim(format) };
  return field.kind === "text" ? textCheck(field) : numberCheck(field);
}

function textCheck({ characters, shape }: TextField): Check | undefined {
  if (shape)
    return (text) => (shape.pattern.test(text as string) ? undefined : { code: "value", wanted: shape.wanted });
  if (characters !== "plain") return undefined;
  const wanted = say("digits, letters and spaces", "数字、字母和空格");
  return (text) => (text !== "" && /[^0-9A-Za-z ]/.test(text as string) ? { code: "characters", wanted } : undefined);
}

function numberCheck(field: Numeric): Check | undefined {
  const { min, max, digits } = field;
  if (min === undefined && max === undefined && digits === undefined) return undefined;
  const [above, below] = digits === undefined ? [] : [-(10n ** BigInt(digits)), 10n ** BigInt(digits)];
  return (scalar) => {
    const value = scalar as number | bigint;
    if (min !== undefined && value < min)
      return { code: "value", wanted: say(`at least ${showValue(field, min)}`, `不小于 ${showValue(field, min)}`) };
    if (max !== undefined && value > max)
      return { code: "value", wanted: say(`at most ${showValue(field, max)}`, `不大于 ${showValue(field, max)}`) };
    const long = below !== undefined && (value >= below || value <= above!);
    return long ? { code: "value", wanted: say(`at most ${digits} digits`, `至多 ${digits} 位数字`) } : undefined;
  };
}
