import type { Item } from "../../protocols/szse-md/messages.ts";

/** These tell how an item came, and are no part of it. */
const FRAMING = ["More", "tickMode"];

/** A null in STEP is a zero or spaces in Binary, and a gateway may send either. */
function isBlank(value: unknown): boolean {
  return !value || (Array.isArray(value) && value.length === 0) || (typeof value === "string" && !value.trim());
}

function differingKey(one: object, other: object): string | undefined {
  const keys = Object.keys({ ...one, ...other }).filter((key) => !FRAMING.includes(key));
  return keys.find((key) => !same(Reflect.get(one, key), Reflect.get(other, key)));
}

function same(one: unknown, other: unknown): boolean {
  if (one === other || (isBlank(one) && isBlank(other))) return true;
  if (typeof one === "string" && typeof other === "string") return one.trimEnd() === other.trimEnd();
  if (Buffer.isBuffer(one)) return Buffer.isBuffer(other) && one.equals(other);
  if (typeof one !== "object" || typeof other !== "object" || !one || !other) return false;
  return differingKey(one, other) === undefined;
}

/** The first field in which two items differ. */
export function differingField(one: Item, other: Item): string | undefined {
  return differingKey(one, other);
}
