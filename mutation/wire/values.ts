/** The fields of a frame, and another value for each. It is well formed, so that only its meaning gives it away. */
import { isScalar, type Field, type Fields, type Layout, type ScalarField } from "../../harness/wire/schema.ts";
import type { Format, Value } from "../../harness/wire/schema.ts";

/** A longer group's later entries are like its first. */
const MOST_ENTRIES = 8;

/** Of the fields that are there. A group is one too: its mutant loses the last entry. */
export function pathsIn(layout: Layout, fields: Fields, prefix = ""): string[] {
  return Object.entries(layout).flatMap(([name, field]) => {
    const [path, value] = [prefix + name, fields[name]];
    if (value === undefined) return [];
    if (field.kind === "record") return pathsIn(field.layout, value as Fields, `${path}.`);
    if (field.kind !== "group") return isScalar(field) ? path : [];
    const entries = (value as readonly Fields[]).slice(0, MOST_ENTRIES);
    const members = entries.flatMap((entry, at) => pathsIn(field.layout, entry, `${path}[${at}].`));
    return entries.length > 0 ? [path, ...members] : [];
  });
}

/** The same object, if it has no such field. */
export function changedAt(layout: Layout, fields: Fields, path: string): Fields {
  const [, name = "", index, rest = ""] = /^(\w+)(?:\[(\d+)])?\.?(.*)$/.exec(path) ?? [];
  const [field, value] = [layout[name], fields[name]];
  if (!field || value === undefined) return fields;
  return { ...fields, [name]: changed(field, value, index, rest) };
}

function changed(field: Field, value: Value, index: string | undefined, rest: string): Value {
  if (field.kind === "record") return changedAt(field.layout, value as Fields, rest);
  if (field.kind !== "group") return isScalar(field) && typeof value !== "object" ? another(field, value) : value;
  const entries = value as readonly Fields[];
  if (index === undefined) return entries.slice(0, -1);
  return entries.map((entry, at) => (at === Number(index) ? changedAt(field.layout, entry, rest) : entry));
}

type Scalar = string | number | bigint;

function another(field: ScalarField, value: Scalar): Scalar {
  const typed = (text: string): Scalar =>
    typeof value === "string" ? text : typeof value === "number" ? Number(text) : BigInt(text);
  const listed = Object.keys(field.values ?? {}).find((other) => other !== String(value) && other.trim() !== "");
  if (listed !== undefined) return typed(listed);
  if (field.format && value) return typed(anotherMoment(field.format, String(value)));
  if (typeof value === "string") return anotherCharacter(value.charAt(0)) + value.slice(1);
  // The lowest bit of the whole part, so that the value still fits its field.
  const unit = field.kind === "decimal" ? 10n ** BigInt(field.places) : 1n;
  const number = BigInt(value);
  return typed(String((number / unit) % 2n === 0n || number <= unit ? number + unit : number - unit));
}

/** An hour away, or for a date a year. */
function anotherMoment(format: Format, spelled: string): string {
  const text = /^\d+$/.test(spelled) ? spelled.padStart(format.length, "0") : spelled;
  const at = format.includes("HH") ? format.indexOf("HH") + 1 : 3;
  return text.slice(0, at) + String(Number(text.charAt(at)) ^ 1) + text.slice(at + 1);
}

function anotherCharacter(character: string): string {
  if (/[a-z]/i.test(character)) return character === "B" ? "C" : "B";
  return character === "1" ? "2" : "1";
}
