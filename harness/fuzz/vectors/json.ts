/** Values back from the spelling that `toJson` gives them. */
import { EncodeError } from "../../wire/codec.ts";
import { parseDecimal } from "../../wire/decimal.ts";
import type { Field, Fields, Layout, Schema, Value } from "../../wire/schema.ts";

export function isObject(json: unknown): json is Readonly<Record<string, unknown>> {
  return typeof json === "object" && json !== null && !Array.isArray(json);
}

/** An `EncodeError` names a field that the layout lacks, or whose value is not of its kind. */
export function fromJson(layout: Layout, json: unknown, prefix = ""): Fields {
  if (!isObject(json)) throw new EncodeError(`${prefix.slice(0, -1) || "The fields"}: wanted an object`);
  const fields: Record<string, Value> = {};
  for (const name in json) {
    if (!Object.hasOwn(layout, name)) throw new EncodeError(`${prefix}${name}: the message has no such field`);
    fields[name] = valueOf(layout[name]!, json[name], prefix + name);
  }
  return fields;
}

function valueOf(field: Field, json: unknown, path: string): Value {
  if (field.kind === "record") return fromJson(field.layout, json, `${path}.`);
  if (field.kind === "group" || field.kind === "messages") {
    if (!Array.isArray(json)) throw new EncodeError(`${path}: wanted an array`);
    return json.map((entry, index) => fromJson(entryLayout(field, entry), entry, `${path}[${index}].`));
  }
  if (typeof json !== "string") throw new EncodeError(`${path}: wanted a string, as every number is`);
  if (field.kind === "text") return json;
  if (field.kind === "data") {
    if (json.length % 2 === 1 || /[^0-9a-f]/i.test(json)) throw new EncodeError(`${path}: wanted hex`);
    return Buffer.from(json, "hex");
  }
  const places = field.kind === "decimal" ? field.places : 0;
  const number = parseDecimal(json, places);
  if (number === undefined) throw new EncodeError(`${path}: wanted a number with at most ${places} places`);
  return field.kind === "integer" ? Number(number) : number;
}

/** The layout of one entry of a list, whether its values are typed or spelt as JSON. */
export function entryLayout(field: Extract<Field, { kind: "group" | "messages" }>, entry: unknown): Layout {
  if (field.kind === "group") return field.layout;
  const chosen = ({ when = {} }: Schema): boolean =>
    isObject(entry) && Object.entries(when).every(([name, values]) => values.map(String).includes(String(entry[name])));
  return field.of.find(chosen)?.layout ?? {};
}
