import { deflateRaw, deflateRawSync, inflateRawSync } from "node:zlib";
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
const COMPRESSION = { level: 1, memLevel: 7, windowBits: 12 };
const MOST_COMPRESSING = 16;

type Block = { readonly plain: Buffer } | { readonly compressed: Uint8Array };

/**
 * A map for a whole day's ids. It forgets nothing, but what has not been touched for a while is packed away in
 * compressed blocks, at a few dozen bytes an entry. A value may be changed in place until the next `set`.
 */
export class DayMap<V> {
  /** Entries are numbered in turn: those in the blocks, and then the open ones. */
  private readonly index = new HashIndex();
  private readonly blocks: Block[] = [];
  private compressing = 0;
  private readonly open: { readonly key: string; value: V }[] = [];
  private inflated: { readonly block: Block; readonly rows: Buffer } | undefined;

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
    return this.blocks.length * this.sizes.block;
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
    this.compress(this.blocks.push({ plain: rows.written() }) - 1 - this.sizes.plainBlocks);
  }

  /** On another thread, unless that has fallen behind. A block that zlib fails on stays plain. */
  private compress(number: number): void {
    const block = this.blocks[number];
    if (!block || !("plain" in block)) return;
    // Copied, since zlib's own buffer is far larger than its content.
    const keep = (bytes: Buffer): void => {
      this.blocks[number] = { compressed: new Uint8Array(bytes) };
    };
    if (this.compressing >= MOST_COMPRESSING) return keep(deflateRawSync(block.plain, COMPRESSION));
    this.compressing++;
    deflateRaw(block.plain, COMPRESSION, (error, bytes) => {
      this.compressing--;
      if (!error) keep(bytes);
    });
  }

  private rowOf(number: number): RowReader {
    return new RowReader(this.rowsOf(Math.floor(number / this.sizes.block)), number % this.sizes.block);
  }

  private rowsOf(number: number): Buffer {
    const block = this.blocks[number]!;
    if ("plain" in block) return block.plain;
    if (this.inflated?.block !== block) this.inflated = { block, rows: inflateRawSync(block.compressed) };
    return this.inflated.rows;
  }
}
