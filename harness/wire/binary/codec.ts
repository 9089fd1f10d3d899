/** Binary frames: MsgType, any other header fields, the body's length, the body, and a checksum. */
import { say, verbatim, type Wording } from "../../base/wording.ts";
import { byteSum, type Codec, type Damage, type Decoded, type Finding, type Span, type WireMessage } from "../codec.ts";
import { uint32 } from "../fields.ts";
import type { Fields, Layout, Schema } from "../schema.ts";
import { load, sumTo } from "../scratch.ts";
import { compile, draft, type Compiled } from "./compiled.ts";
import { minimumSize, Reader, type BinaryEncoding, type RecordReader } from "./reader.ts";
import { Variants, type RecordPeeker } from "./variants.ts";
import { Writer, type RecordWriter } from "./writer.ts";

/** The other encoding that `record` fields are in. */
export interface Records {
  readonly read: RecordReader;
  readonly write: RecordWriter;
  readonly peek: RecordPeeker;
}

export interface BinaryFormat extends Pick<Codec, "maxFrame" | "maxGatewayFrame"> {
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
  readonly maxGatewayFrame: number | undefined;
  private readonly wholeHeader: Layout;
  private readonly headerSize: number;
  private readonly candidates = new Map<number, Schema[]>();
  private readonly variants = new Map<number, Variants>();
  private readonly head: Compiled;
  private readonly bodies = new Map<Schema, Compiled | null>();

  constructor(private readonly format: BinaryFormat) {
    ({ schemas: this.schemas, header: this.header, encoding: this.encoding, maxFrame: this.maxFrame } = format);
    this.maxGatewayFrame = format.maxGatewayFrame;
    this.wholeHeader = { MsgType: uint32, ...format.header, [format.lengthName]: uint32 };
    this.headerSize = minimumSize(this.wholeHeader);
    this.head = compile(format.header, 4, format.encoding)!;
    for (const schema of format.schemas) {
      const type = Number(schema.msgType);
      this.candidates.set(type, [...(this.candidates.get(type) ?? []), schema]);
    }
  }

  get framing(): Codec["framing"] {
    return { header: this.wholeHeader, trailer: { Checksum: uint32 } };
  }

  measure(bytes: Buffer, start: number): number | Finding | undefined {
    if (bytes.length - start < this.headerSize) return undefined;
    const offset = this.headerSize - 4;
    const bodyLength = bytes.readUInt32BE(start + offset);
    const length = this.headerSize + bodyLength + TRAILER_SIZE;
    if (length <= this.maxFrame) return length;
    const limit = this.limitOn(bytes.readUInt32BE(start));
    if (length <= limit) return length;
    return {
      code: "oversize",
      field: this.format.lengthName,
      offset,
      value: verbatim(bodyLength),
      wanted: say(
        `at most ${limit - this.headerSize - TRAILER_SIZE}, for a frame of ${limit} bytes`,
        `不大于 ${limit - this.headerSize - TRAILER_SIZE}（消息总长上限 ${limit} 字节）`,
      ),
      // A misbuilt header gives a length far past any that a frame would have.
      hint: bodyLength > 2 * this.maxFrame ? this.explainHeader(bytes.subarray(start)) : undefined,
    };
  }

  decode(frame: Buffer): Decoded {
    const length = this.measure(frame, 0);
    if (length !== frame.length) {
      const wanted =
        typeof length === "number" ? say(`${length} bytes`, `${length} 字节`) : say("a whole header", "完整的消息头");
      const finding: Finding =
        typeof length === "object"
          ? length
          : { code: "framing", offset: 0, value: say(`${frame.length} bytes`, `${frame.length} 字节`), wanted };
      return { msgType: "", schema: undefined, header: {}, fields: undefined, findings: [finding] };
    }
    const type = frame.readUInt32BE(0);
    const loaded = load(frame);
    const header =
      (loaded && this.head.read()) || new Reader(frame, 4, this.headerSize, this.encoding).layout(this.header)!;
    const { schema, fields, findings } = this.readBody(frame, type, loaded);
    const end = frame.length - TRAILER_SIZE;
    const sum = loaded ? sumTo(end) : byteSum(frame, 0, end);
    if (frame.readUInt32BE(end) !== sum) findings.unshift(this.wrongSum(frame, sum));
    return { msgType: schema?.msgType ?? String(type), schema, header, fields, findings };
  }

  encode(message: WireMessage, damage?: Damage): Buffer {
    const { schema, header, fields } = message;
    const body = damage ? null : this.compiled(schema);
    return (body && draft(Number(schema.msgType), this.head, header, body, fields)) ?? this.write(message, damage);
  }

  spans(frame: Buffer): Span[] {
    const spans: Span[] = [];
    new Reader(frame, 0, frame.length, this.encoding, undefined, spans).layout(this.wholeHeader);
    if (frame.length < this.headerSize + TRAILER_SIZE) return spans;
    const { schema } = this.readBody(frame, frame.readUInt32BE(0), false);
    if (schema) this.bodyReader(frame, spans).layout(schema.layout);
    if (this.measure(frame, 0) !== frame.length) return spans;
    return [...spans, { path: "Checksum", field: uint32, offset: frame.length - TRAILER_SIZE, length: TRAILER_SIZE }];
  }

  reseal(frame: Buffer): void {
    const end = frame.length - TRAILER_SIZE;
    if (end >= 0) frame.writeUInt32BE(byteSum(frame, 0, end), end);
  }

  private limitOn(type: number): number {
    const fromOms = this.candidates.get(type)?.some(({ from }) => from !== "gateway");
    return fromOms ? this.maxFrame : (this.maxGatewayFrame ?? this.maxFrame);
  }

  private write({ schema, header, fields }: WireMessage, damage: Damage = {}): Buffer {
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

  private compiled(schema: Schema): Compiled | null {
    let body = this.bodies.get(schema);
    if (body === undefined) {
      body = compile(schema.layout, this.headerSize, this.encoding) ?? null;
      this.bodies.set(schema, body);
    }
    return body;
  }

  private bodyReader(frame: Buffer, spans?: Span[]): Reader {
    const end = frame.length - TRAILER_SIZE;
    return new Reader(frame, this.headerSize, end, this.encoding, this.format.records?.read, spans);
  }

  private readBody(frame: Buffer, type: number, loaded: boolean): Body {
    const candidates = this.candidates.get(type);
    if (!candidates) {
      const [value, wanted, hint] = [
        verbatim(type),
        say("a type that the protocol defines", "协议定义的消息类型"),
        this.explainHeader(frame),
      ];
      return { findings: [{ code: "unknown-type", field: "MsgType", offset: 0, value, wanted, hint }] };
    }
    const base = this.readAs(frame, candidates[0]!, loaded);
    if (candidates.length === 1 || !base.fields) return base;

    if (!this.variants.has(type)) this.variants.set(type, new Variants(candidates, this.format.records?.peek));
    const variants = this.variants.get(type)!;
    for (const schema of variants.selectedBy(base.fields)) {
      const body = this.readAs(frame, schema, loaded);
      if (body.fields) return body;
    }
    base.findings.push(...variants.unread(base.fields, frame));
    return base;
  }

  private readAs(frame: Buffer, schema: Schema, loaded: boolean): Body {
    const end = frame.length - TRAILER_SIZE;
    const body = loaded ? this.compiled(schema) : null;
    const clean = body && body.end <= end ? body.read() : undefined;
    const reader = clean ? { at: body!.end, findings: [] } : this.bodyReader(frame);
    const fields = clean ?? (reader as Reader).layout(schema.layout);
    const findings: Finding[] = reader.findings;
    if (fields && reader.at < end) {
      const value = say(
        `longer than ${schema.name} by ${end - reader.at} bytes`,
        `比 ${schema.name} 长 ${end - reader.at} 字节`,
      );
      findings.push({
        code: "extension",
        offset: reader.at,
        value,
        wanted: say("the body to end with its last field", "消息体止于最后一个字段"),
      });
    }
    return { schema, fields, findings };
  }

  private wrongSum(frame: Buffer, right: number): Finding {
    const offset = frame.length - TRAILER_SIZE;
    const sent = frame.readUInt32BE(offset);
    const mistakes: readonly (readonly [boolean, Wording])[] = [
      [frame.readUInt32LE(offset) === right, say("It is right but little-endian", "数值正确，但用了小端字节序")],
      [sent % 256 === right, say("The sum was not taken modulo 256", "求和后未对 256 取模")],
      [sent === byteSum(frame, this.headerSize, offset), say("The sum leaves out the header", "求和时漏算了消息头")],
    ];
    const hint = mistakes.find(([made]) => made)?.[1];
    return { code: "checksum", field: "Checksum", offset, value: verbatim(sent), wanted: verbatim(right), hint };
  }

  /** The common mistake, if there is one, behind a header that makes no sense. */
  private explainHeader(bytes: Buffer): Wording | undefined {
    if (bytes.toString("latin1", 0, 5) === "8=FIX")
      return say("This is STEP text, not a binary frame", "这是 STEP 文本，不是 Binary 消息");
    if (this.candidates.has(bytes.readUInt32LE(0)))
      return say("The header is little-endian; integers are big-endian", "消息头用了小端字节序；整数应为大端字节序");
    const sizes = (this.candidates.get(bytes.readUInt32BE(0)) ?? []).map(({ layout }) => minimumSize(layout));
    for (let size = 8; size < this.headerSize; size += 4) {
      if (sizes.includes(bytes.readUInt32BE(size - 4)))
        return say(
          `The header has ${size} bytes, not ${this.headerSize}`,
          `消息头为 ${size} 字节，而不是 ${this.headerSize} 字节`,
        );
    }
    return undefined;
  }
}
