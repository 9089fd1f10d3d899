import type { Fields, Value } from "../wire/schema.ts";

const FNV_PRIME = 0x01000193;

function mix(hash: number, value: Value | undefined): number {
  if (typeof value === "object" && !Buffer.isBuffer(value)) {
    return Object.values(value as Fields).reduce<number>(mix, hash);
  }
  const text = String(value);
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), FNV_PRIME);
  return Math.imul(hash, FNV_PRIME);
}

/** FNV-1a over a message's values, so that a day of reports can be compared without being kept. */
export function fingerprint(fields: Fields): number {
  return mix(0x811c9dc5 | 0, fields);
}
