/** Reads binary layouts: big-endian integers, and text padded with spaces. */
import { say, verbatim } from "../../base/wording.ts";
import { MISSING, type Finding, type Span } from "../codec.ts";
import type { Counter, Field, Fields, Layout, RecordField, ScalarField, TextField, Value } from "../schema.ts";

export type BinaryEncoding = "ascii" | "utf-8";

/** Reads a `record` field, whose bytes lie between `start` and `end`. Undefined if it cannot; a finding says why. */
export type RecordReader = (
  field: RecordField,
  path: string,
  start: number,
  end: number,
  reader: Reader,
) => Fields | undefined;

export function widthOf(field: ScalarField): number {
  if (field.kind === "text") return field.width;
  return field.kind === "long" ? 8 : (field.bytes ?? 8);
}

/** The fewest bytes that a layout can take. */
export function minimumSize(layout: Layout): number {
  const sizeOf = (field: Field): number =>
    "count" in field ? field.count.bytes : "length" in field ? field.length.bytes : widthOf(field);
  return Object.values(layout).reduce((size, field) => size + sizeOf(field), 0);
}

const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

export class Reader {
  readonly findings: Finding[] = [];

  constructor(
    readonly bytes: Buffer,
    public at: number,
    private readonly end: number,
    private readonly encoding: BinaryEncoding,
    private readonly readRecord?: RecordReader,
    /** Filled as fields are read, if given. */
    readonly spans?: Span[],
  ) {}

  /** Undefined if the bytes run out; a finding says where. */
  layout(layout: Layout, prefix = ""): Fields | undefined {
    const fields: Record<string, Value> = {};
    for (const name in layout) {
      const value = this.field(layout[name]!, name, prefix);
      if (value === undefined) return undefined;
      fields[name] = value;
    }
    return fields;
  }

  private field(field: Field, name: string, prefix: string): Value | undefined {
    const path = prefix + name;
    if (field.kind === "group") {
      const count = this.counter(field.count, prefix, minimumSize(field.layout));
      if (count === undefined) return undefined;
      const entries: Fields[] = [];
      while (entries.length < count) {
        const entry = this.layout(field.layout, `${path}[${entries.length}].`);
        if (!entry) return undefined;
        entries.push(entry);
      }
      return entries;
    }
    if (!("length" in field)) return this.scalar(field, path);

    const length = this.counter(field.length, prefix, 1);
    if (length === undefined) return undefined;
    const start = this.at;
    this.at += length;
    if (field.kind === "record" && this.readRecord) return this.readRecord(field, path, start, this.at, this);
    this.spans?.push({ path, field, offset: start, length });
    return this.bytes.subarray(start, this.at);
  }

  /** A count is held against the bytes that are left before anything is built from it. */
  private counter(counter: Counter, prefix: string, entrySize: number): number | undefined {
    const offset = this.at;
    const field = prefix + counter.name;
    const count = this.scalar(counter, field) as number | undefined;
    const room = Math.floor((this.end - this.at) / entrySize);
    if (count === undefined || (count >= 0 && count <= room)) return count;
    const wanted = say(`at most ${room}, which is all that the body holds`, `不大于 ${room}（消息体只容得下这么多）`);
    this.findings.push({ code: "layout", field, offset, value: verbatim(count), wanted });
    return undefined;
  }

  private scalar(field: ScalarField, path: string): Value | undefined {
    const { bytes, at: offset } = this;
    const length = widthOf(field);
    if (offset + length > this.end) {
      const value =
        offset === this.end
          ? MISSING
          : say(`cut short at ${this.end - offset} bytes`, `仅 ${this.end - offset} 字节即中断`);
      this.findings.push({
        code: "layout",
        field: path,
        offset,
        value,
        wanted: say(`${length} bytes`, `${length} 字节`),
      });
      return undefined;
    }
    this.at += length;
    this.spans?.push({ path, field, offset, length });
    if (field.kind === "text") return this.text(field, path, offset);
    if (length === 8) return field.signed ? bytes.readBigInt64BE(offset) : bytes.readBigUInt64BE(offset);
    const number = field.signed ? bytes.readIntBE(offset, length) : bytes.readUIntBE(offset, length);
    return field.kind === "integer" ? number : BigInt(number);
  }

  private text(field: TextField, path: string, offset: number): string {
    const { bytes } = this;
    let end = offset + field.width;
    let nul = false;
    for (; end > offset && (bytes[end - 1] === 0x20 || bytes[end - 1] === 0); end--) nul ||= bytes[end - 1] === 0;
    if (nul) {
      const hint = say(
        "A zero-filled C struct needs its text fields set to spaces",
        "C 结构体清零后，字符串字段须再以空格填充",
      );
      this.findings.push({
        code: "text",
        field: path,
        offset,
        value: say("padded with NUL", "以 NUL 填充"),
        wanted: say("spaces (0x20)", "空格（0x20）"),
        hint,
      });
    }
    // Latin-1 keeps every byte, so that `inspect` can name one that is not ASCII.
    if (this.encoding === "ascii") return bytes.toString("latin1", offset, end);
    try {
      return utf8.decode(bytes.subarray(offset, end));
    } catch {
      const value = field.secret
        ? say("not UTF-8", "非 UTF-8 编码")
        : verbatim(`0x${bytes.toString("hex", offset, end)}`);
      this.findings.push({
        code: "text",
        field: path,
        offset,
        value,
        wanted: verbatim("UTF-8"),
        hint: say("Is it GBK?", "是否用了 GBK 编码？"),
      });
      return bytes.toString("utf8", offset, end);
    }
  }
}
