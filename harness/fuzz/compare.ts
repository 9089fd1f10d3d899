/** Finds the first value that a codec got wrong, allowing for spellings that mean the same. */
import { printable, shorten } from "../base/printable.ts";
import { parseDecimal } from "../wire/decimal.ts";
import type { Json, JsonFields } from "../wire/render.ts";
import type { Field, Layout } from "../wire/schema.ts";
import { entryLayout, isObject } from "./json.ts";

export interface Difference {
  readonly path: string;
  readonly field: Field;
  readonly wanted: Json | undefined;
  readonly got: unknown;
}

export function show(json: unknown): string {
  if (Array.isArray(json)) return `${json.length} ${json.length === 1 ? "entry" : "entries"}`;
  return json === undefined ? "absent" : printable(shorten(JSON.stringify(json)));
}

/** Members that the layout lacks are passed over. */
export function firstDifference(layout: Layout, wanted: JsonFields, got: unknown, prefix = ""): Difference | undefined {
  for (const name in layout) {
    const theirs = isObject(got) ? (got[name] ?? undefined) : undefined;
    const difference = differ({ path: prefix + name, field: layout[name]!, wanted: wanted[name], got: theirs });
    if (difference) return difference;
  }
  return undefined;
}

function differ(pair: Difference): Difference | undefined {
  const { path, field, wanted, got } = pair;
  if (wanted === got || (field.unused && got === undefined)) return undefined;
  if (wanted === undefined || got === undefined) return field.optional && isEmpty(wanted ?? got) ? undefined : pair;
  if (field.kind === "record") return firstDifference(field.layout, wanted as JsonFields, got, `${path}.`);
  if (field.kind === "group" || field.kind === "messages") {
    const entries = wanted as readonly JsonFields[];
    if (!Array.isArray(got) || got.length !== entries.length) return pair;
    for (const [index, entry] of entries.entries()) {
      const difference = firstDifference(entryLayout(field, entry), entry, got[index], `${path}[${index}].`);
      if (difference) return difference;
    }
    return undefined;
  }
  return typeof got === "string" && meaning(field, got) === meaning(field, wanted as string) ? undefined : pair;
}

function isEmpty(json: unknown): boolean {
  return typeof json === "string" ? unpadded(json) === "" : Array.isArray(json) && json.length === 0;
}

function unpadded(text: string): string {
  let end = text.length;
  while (text[end - 1] === " ") end--;
  return text.slice(0, end);
}

/** Text without its padding, hex in lower case, or a number in units of its last place. */
export function meaning(field: Field, text: string): string | bigint | undefined {
  if (field.kind === "text") return unpadded(text);
  return field.kind === "data" ? text.toLowerCase() : parseDecimal(text, field.kind === "decimal" ? field.places : 0);
}
