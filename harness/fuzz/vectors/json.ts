/** Values back from the spelling that `toJson` gives them. */
import { say, WordedError } from "../../base/wording.ts";
import { parseDecimal } from "../../wire/decimal.ts";
import type { Field, Fields, Layout, Schema, Value } from "../../wire/schema.ts";

export function isObject(json: unknown): json is Readonly<Record<string, unknown>> {
  return typeof json === "object" && json !== null && !Array.isArray(json);
}

function refuse(path: string, en: string, zh: string): never {
  throw new WordedError(say(`${path}: ${en}`, `${path}：${zh}`));
}

/** A `WordedError` names a field that the layout lacks, or whose value is not of its kind. A `scaled` decimal has no point. */
export function fromJson(layout: Layout, json: unknown, { prefix = "", scaled = false } = {}): Fields {
  if (!isObject(json)) refuse(prefix.slice(0, -1) || "fields", "wanted an object", "应为对象");
  const fields: Record<string, Value> = {};
  for (const name in json) {
    const field = Object.hasOwn(layout, name) ? layout[name] : undefined;
    if (!field) refuse(prefix + name, "the message has no such field", "该消息没有此字段");
    fields[name] = valueOf(field, json[name], prefix + name, scaled);
  }
  return fields;
}

function valueOf(field: Field, json: unknown, path: string, scaled: boolean): Value {
  if (field.kind === "record") return fromJson(field.layout, json, { prefix: `${path}.`, scaled });
  if (field.kind === "group" || field.kind === "messages") {
    if (!Array.isArray(json)) refuse(path, "wanted an array", "应为数组");
    return json.map((entry, index) => fromJson(entryLayout(field, entry), entry, { prefix: `${path}[${index}].`, scaled }));
  }
  if (typeof json !== "string") refuse(path, "wanted a string, as every number is", "应为字符串，数值也一样");
  if (field.kind === "text") return json;
  if (field.kind === "data") {
    if (json.length % 2 === 1 || /[^0-9a-f]/i.test(json)) refuse(path, "wanted hex", "应为十六进制");
    return Buffer.from(json, "hex");
  }
  const places = field.kind === "decimal" && !scaled ? field.places : 0;
  const number = parseDecimal(json, places);
  if (number === undefined) refuse(path, `wanted a number with at most ${places} places`, `应为最多 ${places} 位小数的数值`);
  return field.kind === "integer" ? Number(number) : number;
}

/** The layout of one entry of a list, whether its values are typed or spelt as JSON. */
export function entryLayout(field: Extract<Field, { kind: "group" | "messages" }>, entry: unknown): Layout {
  if (field.kind === "group") return field.layout;
  const chosen = ({ when = {} }: Schema): boolean =>
    isObject(entry) && Object.entries(when).every(([name, values]) => values.map(String).includes(String(entry[name])));
  return field.of.find(chosen)?.layout ?? {};
}
