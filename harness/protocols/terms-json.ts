/** An order's terms as drivers and profiles spell them: prices and quantities as decimal strings. */
import { say, WordedError } from "../base/wording.ts";
import { formatDecimal, parseDecimal } from "../wire/decimal.ts";
import type { Fields, Value } from "../wire/schema.ts";
import type { Protocol } from "./protocol.ts";

export type JsonTerms = Readonly<Record<string, unknown>>;

/** Unless a dictionary says otherwise, FIX names say what a field holds. */
function placesOf({ trading: { places }, furtherFields }: Protocol, name: string): number | undefined {
  const field = furtherFields?.[name];
  if (field?.kind === "decimal") return field.places;
  if (/(Price|Px)$/.test(name)) return places.price;
  if (/(Qty|Size)$|^(quantity|filled)$/.test(name)) return places.quantity;
  return /Amt$|^amount$/.test(name) ? places.amount : undefined;
}

export function termsToJson(protocol: Protocol, terms: Fields): JsonTerms {
  const convert = (name: string, value: Value | undefined): unknown => {
    if (typeof value === "bigint") return formatDecimal(value, placesOf(protocol, name) ?? 0);
    if (Array.isArray(value)) return (value as Fields[]).map((entry) => termsToJson(protocol, entry));
    return typeof value === "object" ? termsToJson(protocol, value as Fields) : value;
  };
  return Object.fromEntries(Object.entries(terms).map(([name, value]) => [name, convert(name, value)]));
}

/** Throws an error that names the field, if a price or quantity is not an exact decimal string. */
export function termsFromJson(protocol: Protocol, json: JsonTerms): Fields {
  const convert = (name: string, value: unknown): Value | undefined => {
    if (value === null || value === undefined) return undefined;
    if (Array.isArray(value)) return (value as JsonTerms[]).map((entry) => termsFromJson(protocol, entry));
    if (typeof value === "object") return termsFromJson(protocol, value as JsonTerms);
    const places = placesOf(protocol, name);
    if (places === undefined) return value as Value;
    const exact = typeof value === "string" || Number.isSafeInteger(value);
    const units = exact ? parseDecimal(`${value as string}`.trim(), places) : undefined;
    if (units !== undefined) return units;
    throw new WordedError(
      say(
        `${name} must be a decimal string with at most ${places} places, not ${JSON.stringify(value)}`,
        `${name} 应为至多 ${places} 位小数的十进制字符串，而不是 ${JSON.stringify(value)}`,
      ),
    );
  };
  return Object.fromEntries(Object.entries(json).map(([name, value]) => [name, convert(name, value)]));
}

/** `Price 10.00000, Side "1"` */
export function showTerms(protocol: Protocol, terms: Fields): string {
  const json = termsToJson(protocol, terms);
  const show = (name: string): string =>
    typeof terms[name] === "bigint" ? (json[name] as string) : JSON.stringify(json[name]);
  return Object.keys(terms)
    .filter((name) => terms[name] !== undefined)
    .map((name) => `${name} ${show(name)}`)
    .join(", ");
}
