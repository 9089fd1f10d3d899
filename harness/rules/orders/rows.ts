/** Rows of values, as bytes. A row is read with the calls that wrote it, in the same order. */

/** In place of a length or a number. */
const ABSENT = -1;
const WIDE = -2;
const LARGEST_SMALL = 2n ** 31n - 1n;

/** Shared, since rows are written a block at a time. */
let bytes = new Uint8Array(2 ** 16);
let view = new DataView(bytes.buffer);

export class RowWriter {
  private length = 0;
  private rowStart: number | undefined;

  /** Each row opens with the place of the next. */
  begin(): void {
    if (this.rowStart !== undefined) view.setInt32(this.rowStart, this.length);
    this.rowStart = this.length;
    this.count(ABSENT);
  }

  count(value: number): void {
    const at = this.reserve(4);
    view.setInt32(at, value);
  }

  number(value: number): void {
    const at = this.reserve(8);
    view.setFloat64(at, value);
  }

  bigint(value: bigint | undefined): void {
    if (value === undefined) return this.count(ABSENT);
    if (value >= 0n && value <= LARGEST_SMALL) return this.count(Number(value));
    this.count(WIDE);
    this.text(String(value));
  }

  text(value: string | undefined): void {
    this.count(value?.length ?? ABSENT);
    if (value === undefined) return;
    const start = this.reserve(2 * value.length);
    const target = view;
    for (let at = 0; at < value.length; at++) target.setUint16(start + 2 * at, value.charCodeAt(at), true);
  }

  bytes(value: Buffer): void {
    this.count(value.length);
    const at = this.reserve(value.length);
    bytes.set(value, at);
  }

  written(): Buffer {
    return Buffer.from(bytes.subarray(0, this.length));
  }

  private reserve(size: number): number {
    const at = this.length;
    this.length += size;
    if (this.length > bytes.length) {
      const larger = new Uint8Array(2 * this.length);
      larger.set(bytes);
      bytes = larger;
      view = new DataView(larger.buffer);
    }
    return at;
  }
}

export class RowReader {
  private at = 0;

  constructor(
    private readonly rows: Buffer,
    row: number,
  ) {
    for (let passed = 0; passed < row; passed++) this.at = this.count();
    this.count();
  }

  count(): number {
    return this.rows.readInt32BE(this.take(4));
  }

  number(): number {
    return this.rows.readDoubleBE(this.take(8));
  }

  bigint(): bigint | undefined {
    const small = this.count();
    if (small === ABSENT) return undefined;
    return BigInt(small === WIDE ? (this.text() ?? "") : small);
  }

  text(): string | undefined {
    const length = this.count();
    if (length === ABSENT) return undefined;
    const start = this.take(2 * length);
    return this.rows.toString("utf16le", start, this.at);
  }

  /** A copy, which does not keep the other rows alive. */
  bytes(): Buffer {
    const start = this.take(this.count());
    return Buffer.from(this.rows.subarray(start, this.at));
  }

  private take(size: number): number {
    this.at += size;
    return this.at - size;
  }
}
