/** Finds the values that a codec got wrong, allowing for spellings that mean the same. */
import { printable, shorten } from "../../base/printable.ts";
import { say, verbatim, type Wording } from "../../base/wording.ts";
import { parseDecimal } from "../../wire/decimal.ts";
import type { Json, JsonFields } from "../../wire/render.ts";
import type { Field, Layout } from "../../wire/schema.ts";
import { entryLayout, isObject } from "../vectors/json.ts";

export interface Difference {
  readonly path: string;
  /** The last step of the path. */
  readonly name: string;
  readonly field: Field;
  readonly wanted: Json | undefined;
  readonly got: unknown;
}

export function show(json: unknown): Wording {
  if (Array.isArray(json))
    return say(`${json.length} ${json.length === 1 ? "entry" : "entries"}`, `${json.length} 个条目`);
  return json === undefined ? say("absent", "缺失") : verbatim(printable(shorten(JSON.stringify(json))));
}

/** In wire order. Members that the layout lacks are passed over. */
export function differences(layout: Layout, wanted: JsonFields, got: unknown, prefix = ""): Difference[] {
  return Object.entries(layout).flatMap(([name, field]) => {
    const theirs = isObject(got) ? (got[name] ?? undefined) : undefined;
    return differ({ path: prefix + name, name, field, wanted: wanted[name], got: theirs });
  });
}

function differ(pair: Difference): Difference[] {
  const { path, field, wanted, got } = pair;
  if (wanted === got || (field.unused && got === undefined)) return [];
  if (wanted === undefined || got === undefined) return field.optional && isEmpty(wanted ?? got) ? [] : [pair];
  if (field.kind === "record") return differences(field.layout, wanted as JsonFields, got, `${path}.`);
  if (field.kind === "group" || field.kind === "messages") {
    const entries = wanted as readonly JsonFields[];
    if (!Array.isArray(got) || got.length !== entries.length) return [pair];
    return entries.flatMap((entry, at) => differences(entryLayout(field, entry), entry, got[at], `${path}[${at}].`));
  }
  return typeof got === "string" && meaning(field, got) === meaning(field, wanted as string) ? [] : [pair];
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

/** Every name and single value in some JSON. */
export function wordsIn(json: unknown): string[] {
  if (Array.isArray(json)) return json.slice(0, 3).flatMap(wordsIn);
  if (isObject(json)) return Object.entries(json).flatMap(([name, value]) => [name, ...wordsIn(value)]);
  return typeof json === "string" ? [json] : [];
}
