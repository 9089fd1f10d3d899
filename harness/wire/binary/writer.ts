/** Writes binary layouts. A value that does not fit is refused, never cut. */
import { say } from "../../base/wording.ts";
import { EncodeError, type Damage } from "../codec.ts";
import type { Field, Fields, Layout, RecordField, ScalarField, TextField, Value } from "../schema.ts";
import { widthOf, type BinaryEncoding } from "./reader.ts";

/** The bytes of a `record` field. */
export type RecordWriter = (field: RecordField, path: string, fields: Fields, damage: Damage) => Buffer;

export class Writer {
  length = 0;
  private bytes = Buffer.allocUnsafe(256);

  constructor(
    private readonly encoding: BinaryEncoding,
    private readonly damage: Damage,
    private readonly writeRecord?: RecordWriter,
  ) {}

  written(): Buffer {
    return this.bytes.subarray(0, this.length);
  }

  append(bytes: Buffer): void {
    const at = this.reserve(bytes.length);
    bytes.copy(this.bytes, at);
  }

  layout(layout: Layout, fields: Fields, prefix = ""): void {
    for (const name in layout) this.field(layout[name]!, name, prefix, fields[name]);
  }

  private field(field: Field, name: string, prefix: string, value: Value | undefined): void {
    const path = prefix + name;
    const raw = this.damage.raw?.[path];
    if (raw === null) return;
    if (field.kind === "group") {
      const entries = (value ?? []) as readonly Fields[];
      this.field(field.count, field.count.name, prefix, entries.length);
      entries.forEach((entry, index) => this.layout(field.layout, entry, `${path}[${index}].`));
    } else if ("length" in field) {
      const content =
        raw === undefined && field.kind === "record" && this.writeRecord
          ? this.writeRecord(field, path, (value ?? {}) as Fields, this.damage)
          : Buffer.from((raw ?? value ?? "") as Buffer);
      this.field(field.length, field.length.name, prefix, content.length);
      this.append(content);
    } else if (typeof raw === "string") {
      // Text stands in for a value that the schema would refuse, and keeps the field's width.
      this.scalar(field, path, field.kind === "text" ? raw : BigInt(raw), "latin1");
    } else if (raw) {
      this.append(raw);
    } else {
      this.scalar(field, path, value, this.encoding);
    }
  }

  private scalar(field: ScalarField, path: string, value: Value | undefined, encoding: BufferEncoding): void {
    if (field.kind === "text") return this.text(field, path, value ?? "", encoding);
    const width = widthOf(field);
    const number = value ?? 0;
    const whole = typeof number === "bigint" || (typeof number === "number" && Number.isSafeInteger(number));
    const span = 2 ** (8 * width);
    if (!whole || number < (field.signed ? -span / 2 : 0) || number >= (field.signed ? span / 2 : span)) {
      const shown = typeof number === "object" ? "a list" : number;
      throw new EncodeError(
        say(
          `${path}: ${shown} does not fit ${field.signed ? "int" : "uint"}${8 * width}`,
          `${path}：${shown} 超出 ${field.signed ? "int" : "uint"}${8 * width} 的范围`,
        ),
      );
    }
    const at = this.reserve(width);
    if (width === 8) this.bytes.writeBigUInt64BE(BigInt.asUintN(64, BigInt(number)), at);
    else this.bytes.writeUIntBE(number < 0 ? Number(number) + span : Number(number), at, width);
  }

  private text({ width }: TextField, path: string, text: Value, encoding: BufferEncoding): void {
    if (typeof text !== "string")
      throw new EncodeError(say(`${path}: wanted text, not a ${typeof text}`, `${path}：应为文本`));
    const size = encoding === "latin1" ? text.length : Buffer.byteLength(text);
    if (encoding === "ascii" && size !== text.length)
      throw new EncodeError(say(`${path}: the text is not ASCII`, `${path}：文本含有非 ASCII 字符`));
    if (size > width)
      throw new EncodeError(
        say(`${path}: ${size} bytes do not fit char[${width}]`, `${path}：${size} 字节超出 char[${width}]`),
      );
    const at = this.reserve(width);
    this.bytes.write(text, at, encoding);
    this.bytes.fill(0x20, at + size, at + width);
  }

  /** May replace `bytes`, so call it first. */
  private reserve(size: number): number {
    const at = this.length;
    this.length += size;
    if (this.length > this.bytes.length) this.bytes = Buffer.concat([this.bytes], 2 * this.length);
    return at;
  }
}
