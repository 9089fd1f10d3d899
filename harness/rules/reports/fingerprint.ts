import { FNV_BASIS, FNV_PRIME, hashText } from "../../base/hash-index.ts";
import { getOrMake } from "../../base/maps.ts";
import type { Fields, Value } from "../../wire/schema.ts";

/** Spelling a bigint costs more than hashing it, so it is read as two words. */
const wide = new BigInt64Array(1);
const halves = new Int32Array(wide.buffer);

/** The shift carries high bits down, which multiplying alone never does. */
function mixWord(hash: number, word: number): number {
  const mixed = Math.imul(hash ^ word, FNV_PRIME);
  return mixed ^ (mixed >>> 15);
}

function mix(hash: number, value: Value | undefined): number {
  if (typeof value === "string") return Math.imul(hashText(value, hash), FNV_PRIME);
  if (typeof value === "number" && (value | 0) === value) return mixWord(hash, value);
  if (typeof value === "object" && !Buffer.isBuffer(value)) {
    const fields = value as Fields;
    for (const name in fields) hash = mix(hash, fields[name]);
    return hash;
  }
  if (typeof value === "bigint" && BigInt.asIntN(64, value) === value) {
    wide[0] = value;
    return mixWord(mixWord(hash, halves[0]!), halves[1]!);
  }
  return Math.imul(hashText(String(value), hash), FNV_PRIME);
}

/** A hash of a message's values, so that a day of them can be compared without being kept. Never 0. */
function fingerprint(fields: Fields): number {
  return mix(FNV_BASIS, fields) || 1;
}

/** The fingerprints of one stream's messages, by index, at four bytes each. */
export class Fingerprints {
  private readonly pages = new Map<bigint, Int32Array>();

  /** Whether it is the same as the first message at its index. Undefined if it is the first. */
  matches(index: bigint, fields: Fields): boolean | undefined {
    const at = Number(BigInt.asUintN(8, index));
    const page = getOrMake(this.pages, index >> 8n, () => new Int32Array(2 ** 8));
    if (page[at] !== 0) return page[at] === fingerprint(fields);
    page[at] = fingerprint(fields);
    return undefined;
  }
}
