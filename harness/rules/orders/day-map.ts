import { deserialize, serialize } from "node:v8";
import { deflateRawSync, inflateRawSync } from "node:zlib";
import { hashText } from "../../base/hash-index.ts";

const BLOCK_ENTRIES = 128;

/**
 * A map for a whole day's ids. It forgets nothing, but what has not been touched for a while is packed away in
 * compressed blocks, at a few dozen bytes an entry. A value may be changed in place until the next `set`.
 */
export class DayMap<V> {
  private recent = new Map<string, V>();
  private older = new Map<string, V>();
  private readonly blocks: Uint8Array[] = [];
  /** Open addressing, in pairs: a key's hash, then its block's number from 1. */
  private slots = new Int32Array(16);
  private used = 0;

  constructor(private readonly generation = 8192) {}

  get(key: string): V | undefined {
    const value = this.recent.get(key) ?? this.older.get(key);
    if (value !== undefined || this.used === 0) return value;
    const packed = this.unpack(key);
    if (packed !== undefined) this.recent.set(key, packed);
    return packed;
  }

  set(key: string, value: V): void {
    if (this.recent.size >= this.generation) {
      this.pack([...this.older]);
      [this.older, this.recent] = [this.recent, new Map<string, V>()];
    }
    this.recent.set(key, value);
  }

  private pack(entries: readonly [string, V][]): void {
    for (let at = 0; at < entries.length; at += BLOCK_ENTRIES) {
      const block = entries.slice(at, at + BLOCK_ENTRIES);
      // Copied, since zlib's own buffer is far larger than its content.
      const number = this.blocks.push(new Uint8Array(deflateRawSync(serialize(block), { level: 1 })));
      for (const [key] of block) this.index(hashText(key), number);
    }
  }

  /** A key that was packed more than once is taken from its latest block. */
  private unpack(key: string): V | undefined {
    const { slots } = this;
    const hash = hashText(key);
    const numbers: number[] = [];
    for (let at = this.home(hash); slots[at + 1] !== 0; at = (at + 2) % slots.length) {
      if (slots[at] === hash) numbers.push(slots[at + 1]!);
    }
    if (numbers.length === 0) return undefined;
    for (const number of numbers.sort((a, b) => b - a)) {
      const block = deserialize(inflateRawSync(this.blocks[number - 1]!)) as [string, V][];
      const entry = block.find(([packed]) => packed === key);
      if (entry) return entry[1];
    }
    return undefined;
  }

  private index(hash: number, number: number): void {
    if (3 * this.used >= this.slots.length) this.grow();
    let at = this.home(hash);
    while (this.slots[at + 1] !== 0) at = (at + 2) % this.slots.length;
    this.slots[at] = hash;
    this.slots[at + 1] = number;
    this.used++;
  }

  private grow(): void {
    const full = this.slots;
    [this.slots, this.used] = [new Int32Array(2 * full.length), 0];
    for (let at = 0; at < full.length; at += 2) if (full[at + 1] !== 0) this.index(full[at]!, full[at + 1]!);
  }

  private home(hash: number): number {
    return ((hash ^ (hash >>> 15)) << 1) & (this.slots.length - 1);
  }
}
