/** Binary frames: MsgType, any other header fields, the body's length, the body, and a checksum. */
import { byteSum, type Codec, type Damage, type Decoded, type Finding, type Span, type WireMessage } from "../codec.ts";
import { uint32 } from "../fields.ts";
import type { Fields, Layout, Schema } from "../schema.ts";
import { minimumSize, Reader, type BinaryEncoding, type RecordReader } from "./reader.ts";
import { Variants, type RecordPeeker } from "./variants.ts";
import { Writer, type RecordWriter } from "./writer.ts";

/** The other encoding that `record` fields are in. */
export interface Records {
  readonly read: RecordReader;
  readonly write: RecordWriter;
  readonly peek: RecordPeeker;
}

export interface BinaryFormat {
  /**
   * Of schemas that share a msgType, the last one that fits and whose `when` holds is taken.
   * The first is the base: it has the fields that select, with `data` where the others have a `record`.
   */
  readonly schemas: readonly Schema[];
  /** What lies between MsgType and the length. */
  readonly header: Layout;
  /** The document's name for the length. */
  readonly lengthName: string;
  readonly encoding: BinaryEncoding;
  readonly maxFrame: number;
  readonly records?: Records;
}

interface Body {
  readonly schema?: Schema;
  readonly fields?: Fields;
  readonly findings: Finding[];
}

const TRAILER_SIZE = 4;

export class BinaryCodec implements Codec {
  readonly syntax = "binary";
  readonly schemas: readonly Schema[];
  readonly header: Layout;
  readonly encoding: BinaryEncoding;
  readonly maxFrame: number;
  private readonly wholeHeader: Layout;
  private readonly headerSize: number;
  private readonly candidates = new Map<number, Schema[]>();
  private readonly variants = new Map<number, Variants>();

  constructor(private readonly format: BinaryFormat) {
    ({ schemas: this.schemas, header: this.header, encoding: this.encoding, maxFrame: this.maxFrame } = format);
    this.wholeHeader = { MsgType: uint32, ...format.header, [format.lengthName]: uint32 };
    this.headerSize = minimumSize(this.wholeHeader);
    for (const schema of format.schemas) {
      const type = Number(schema.msgType);
      this.candidates.set(type, [...(this.candidates.get(type) ?? []), schema]);
    }
  }

  measure(bytes: Buffer, start: number): number | Finding | undefined {
    if (bytes.length - start < this.headerSize) return undefined;
    const offset = this.headerSize - 4;
    const bodyLength = bytes.readUInt32BE(start + offset);
    const room = this.maxFrame - this.headerSize - TRAILER_SIZE;
    if (bodyLength <= room) return this.headerSize + bodyLength + TRAILER_SIZE;
    return {
      code: "oversize",
      field: this.format.lengthName,
      offset,
      value: String(bodyLength),
      wanted: `at most ${room}, for a frame of ${this.maxFrame} bytes`,
      // A misbuilt header gives a length far past any that a frame would have.
      hint: bodyLength > 2 * this.maxFrame ? this.explainHeader(bytes.subarray(start)) : undefined,
    };
  }

  decode(frame: Buffer): Decoded {
    const length = this.measure(frame, 0);
    if (length !== frame.length) {
      const wanted = typeof length === "number" ? `${length} bytes` : "a whole header";
      const finding: Finding =
        typeof length === "object" ? length : { code: "framing", offset: 0, value: `${frame.length} bytes`, wanted };
      return { msgType: "", schema: undefined, header: {}, fields: undefined, findings: [finding] };
    }
    const type = frame.readUInt32BE(0);
    const header = new Reader(frame, 4, this.headerSize, this.encoding).layout(this.header)!;
    const { schema, fields, findings } = this.readBody(frame, type);
    const checksum = this.checkSum(frame);
    return { msgType: String(type), schema, header, fields, findings: checksum ? [checksum, ...findings] : findings };
  }

  encode({ schema, header, fields }: WireMessage, damage: Damage = {}): Buffer {
    const writer = new Writer(this.encoding, damage, this.format.records?.write);
    writer.layout(this.wholeHeader, { ...header, MsgType: Number(damage.msgType ?? schema.msgType) });
    // Raw bytes may have changed the header's size.
    const bodyStart = writer.length;
    writer.layout(schema.layout, fields);
    if (damage.extend) writer.append(Buffer.alloc(damage.extend, "EXT"));
    if (damage.shorten) writer.length = Math.max(bodyStart, writer.length - damage.shorten);
    const bodyLength = Number(damage.bodyLength ?? writer.length - bodyStart);
    writer.append(Buffer.alloc(TRAILER_SIZE));

    const frame = writer.written();
    const end = frame.length - TRAILER_SIZE;
    if (damage.raw?.[this.format.lengthName] === undefined) frame.writeUInt32BE(bodyLength >>> 0, bodyStart - 4);
    const sum = byteSum(frame, 0, end);
    frame.writeUInt32BE((damage.checksum?.(sum) ?? sum) >>> 0, end);
    return frame;
  }

  spans(frame: Buffer): Span[] {
    const spans: Span[] = [];
    new Reader(frame, 0, frame.length, this.encoding, undefined, spans).layout(this.wholeHeader);
    if (frame.length < this.headerSize + TRAILER_SIZE) return spans;
    const { schema } = this.readBody(frame, frame.readUInt32BE(0));
    if (schema) this.bodyReader(frame, spans).layout(schema.layout);
    if (this.measure(frame, 0) !== frame.length) return spans;
    return [...spans, { path: "Checksum", field: uint32, offset: frame.length - TRAILER_SIZE, length: TRAILER_SIZE }];
  }

  reseal(frame: Buffer): void {
    const end = frame.length - TRAILER_SIZE;
    if (end >= 0) frame.writeUInt32BE(byteSum(frame, 0, end), end);
  }

  private bodyReader(frame: Buffer, spans?: Span[]): Reader {
    const end = frame.length - TRAILER_SIZE;
    return new Reader(frame, this.headerSize, end, this.encoding, this.format.records?.read, spans);
  }

  private readBody(frame: Buffer, type: number): Body {
    const candidates = this.candidates.get(type);
    if (!candidates) {
      const [value, wanted, hint] = [String(type), "a type that the protocol defines", this.explainHeader(frame)];
      return { findings: [{ code: "unknown-type", field: "MsgType", offset: 0, value, wanted, hint }] };
    }
    const base = this.readAs(frame, candidates[0]!);
    if (candidates.length === 1 || !base.fields) return base;

    if (!this.variants.has(type)) this.variants.set(type, new Variants(candidates, this.format.records?.peek));
    const variants = this.variants.get(type)!;
    for (const schema of variants.selectedBy(base.fields)) {
      const body = this.readAs(frame, schema);
      if (body.fields) return body;
    }
    base.findings.push(...variants.unread(base.fields, frame));
    return base;
  }

  private readAs(frame: Buffer, schema: Schema): Body {
    const reader = this.bodyReader(frame);
    const fields = reader.layout(schema.layout);
    const extra = frame.length - TRAILER_SIZE - reader.at;
    if (fields && extra > 0) {
      const [value, wanted] = [`longer than ${schema.name} by ${extra} bytes`, "the body to end with its last field"];
      reader.findings.push({ code: "extension", offset: reader.at, value, wanted });
    }
    return { schema, fields, findings: reader.findings };
  }

  private checkSum(frame: Buffer): Finding | undefined {
    const offset = frame.length - TRAILER_SIZE;
    const [sent, right] = [frame.readUInt32BE(offset), byteSum(frame, 0, offset)];
    if (sent === right) return undefined;
    const mistakes: readonly (readonly [boolean, string])[] = [
      [frame.readUInt32LE(offset) === right, "It is right but little-endian"],
      [sent % 256 === right, "The sum was not taken modulo 256"],
      [sent === byteSum(frame, this.headerSize, offset), "The sum leaves out the header"],
    ];
    const hint = mistakes.find(([made]) => made)?.[1];
    return { code: "checksum", field: "Checksum", offset, value: String(sent), wanted: String(right), hint };
  }

  /** The common mistake, if there is one, behind a header that makes no sense. */
  private explainHeader(bytes: Buffer): string | undefined {
    if (bytes.toString("latin1", 0, 5) === "8=FIX") return "This is STEP text, not a binary frame";
    if (this.candidates.has(bytes.readUInt32LE(0))) return "The header is little-endian; integers are big-endian";
    const sizes = (this.candidates.get(bytes.readUInt32BE(0)) ?? []).map(({ layout }) => minimumSize(layout));
    for (let size = 8; size < this.headerSize; size += 4) {
      if (sizes.includes(bytes.readUInt32BE(size - 4))) return `The header has ${size} bytes, not ${this.headerSize}`;
    }
    return undefined;
  }
}
