import { deflateRawSync, inflateRawSync } from "node:zlib";
import { HashIndex, hashText } from "../../base/hash-index.ts";
import { RowReader, RowWriter } from "./rows.ts";

/** How a value is kept as a row of bytes. */
export interface Packing<V> {
  write(row: RowWriter, value: V): void;
  read(row: RowReader): V;
}

export interface Sizes {
  /** How many entries stay as they are. With many more, they would live long enough to burden the collector. */
  readonly open: number;
  readonly block: number;
  /** How many of the newest blocks are not compressed, since most orders that trade do so soon. */
  readonly plainBlocks: number;
}

const SIZES: Sizes = { open: 256, block: 128, plainBlocks: 128 };
/** Small tables, since setting up large ones takes longer than a block does. */
const COMPRESSION = { level: 1, memLevel: 4, windowBits: 12, chunkSize: 4096 };

/**
 * A map for a whole day's ids. It forgets nothing, but what has not been touched for a while is packed away in
 * compressed blocks, at a few dozen bytes an entry. A value may be changed in place until the next `set`.
 */
export class DayMap<V> {
  /** Entries are numbered in turn: those in compressed blocks, those in plain blocks, and then the open ones. */
  private readonly index = new HashIndex();
  private readonly compressed: Uint8Array[] = [];
  private readonly plain: Buffer[] = [];
  private readonly open: { readonly key: string; value: V }[] = [];
  private inflated: { readonly block: number; readonly rows: Buffer } | undefined;

  constructor(
    private readonly packing: Packing<V>,
    private readonly sizes = SIZES,
  ) {}

  get(key: string): V | undefined {
    const hash = hashText(key);
    const number = this.numberOf(key, hash);
    if (number === undefined) return undefined;
    if (number >= this.packed) return this.open[number - this.packed]?.value;
    const row = this.rowOf(number);
    row.text();
    const value = this.packing.read(row);
    this.index.replace(hash, number, this.append(key, value));
    return value;
  }

  set(key: string, value: V): void {
    while (this.open.length >= this.sizes.open + this.sizes.block) this.packOldest();
    const hash = hashText(key);
    const number = this.numberOf(key, hash);
    if (number === undefined) this.index.add(hash, this.append(key, value));
    else this.index.replace(hash, number, this.append(key, value));
  }

  private get packed(): number {
    return (this.compressed.length + this.plain.length) * this.sizes.block;
  }

  private numberOf(key: string, hash: number): number | undefined {
    return this.index.find(hash, (number) => this.keyOf(number) === key);
  }

  private keyOf(number: number): string | undefined {
    return number >= this.packed ? this.open[number - this.packed]?.key : this.rowOf(number).text();
  }

  private append(key: string, value: V): number {
    return this.packed + this.open.push({ key, value }) - 1;
  }

  private packOldest(): void {
    const rows = new RowWriter();
    for (const { key, value } of this.open.splice(0, this.sizes.block)) {
      rows.begin();
      rows.text(key);
      this.packing.write(rows, value);
    }
    const oldest = this.plain.push(rows.written()) > this.sizes.plainBlocks && this.plain.shift();
    // Copied, since zlib's own buffer is larger than its content.
    if (oldest) this.compressed.push(new Uint8Array(deflateRawSync(oldest, COMPRESSION)));
  }

  private rowOf(number: number): RowReader {
    return new RowReader(this.rowsOf(Math.floor(number / this.sizes.block)), number % this.sizes.block);
  }

  private rowsOf(block: number): Buffer {
    const compressed = this.compressed[block];
    if (!compressed) return this.plain[block - this.compressed.length]!;
    if (this.inflated?.block !== block) this.inflated = { block, rows: inflateRawSync(compressed) };
    return this.inflated.rows;
  }
}
