import type { Fields, Value } from "../wire/schema.ts";

const FNV_BASIS = 0x811c9dc5 | 0;
const FNV_PRIME = 0x01000193;

/** FNV-1a. */
export function hashText(text: string, hash = FNV_BASIS): number {
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), FNV_PRIME);
  return hash;
}

function mix(hash: number, value: Value | undefined): number {
  if (typeof value === "object" && !Buffer.isBuffer(value)) {
    const fields = value as Fields;
    for (const name in fields) hash = mix(hash, fields[name]);
    return hash;
  }
  const text = typeof value === "bigint" ? value.toString(16) : typeof value === "string" ? value : String(value);
  return Math.imul(hashText(text, hash), FNV_PRIME);
}

/** A hash of a message's values, so that a day of them can be compared without being kept. Never 0. */
function fingerprint(fields: Fields): number {
  return mix(FNV_BASIS, fields) || 1;
}

const PAGE = 256n;

/** The fingerprints of one stream's messages, by index, at four bytes each. */
export class Fingerprints {
  private readonly pages = new Map<bigint, Int32Array>();

  /** Whether it is the same as the first message at its index. Undefined if it is the first. */
  matches(index: bigint, fields: Fields): boolean | undefined {
    const at = Number(index & (PAGE - 1n));
    const start = index - BigInt(at);
    let page = this.pages.get(start);
    if (!page) this.pages.set(start, (page = new Int32Array(Number(PAGE))));
    if (page[at] !== 0) return page[at] === fingerprint(fields);
    page[at] = fingerprint(fields);
    return undefined;
  }
}
