import type { Value } from "./schema.ts";

/** Groups are compared entry by entry. A code may be a number in one protocol and digits in another. */
export function sameValue(a: Value | undefined, b: Value | undefined): boolean {
  if (typeof a !== "object" && typeof b !== "object") return a === b || String(a) === String(b);
  if (typeof a !== "object" || typeof b !== "object") return false;
  const first = new Map<string, Value | undefined>(Object.entries(a));
  const second = new Map<string, Value | undefined>(Object.entries(b));
  return [...first.keys(), ...second.keys()].every((name) => sameValue(first.get(name), second.get(name)));
}

/** Left out, blank, zero, or a group without entries. */
export function isEmpty(value: Value | undefined): boolean {
  return Array.isArray(value) ? value.length === 0 : !value;
}
