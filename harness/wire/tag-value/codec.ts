/** Tag=value frames: BeginString, BodyLength, MsgType, the rest of the header, the body, and CheckSum. */
import { say, verbatim } from "../../base/wording.ts";
import {
  byteSum,
  MISSING,
  type Codec,
  type Damage,
  type Decoded,
  type Finding,
  type Span,
  type WireMessage,
} from "../codec.ts";
import type { Field, Fields, Layout, Schema } from "../schema.ts";
import { latin1, load, sumTo } from "../scratch.ts";
import { compile } from "./compiled.ts";
import {
  checkSum,
  claimedLength,
  endOf,
  finding,
  findTrailer,
  framing,
  readHead,
  spellSum,
  TRAILER_SIZE,
  trailerAt,
  wrongLength,
  type Head,
  type Part,
} from "./frame.ts";
import { Reader } from "./reader.ts";
import { countAt, quoted } from "./scanner.ts";
import { DELIMITER, SOH, type Syntax } from "./syntax.ts";
import { perLayout, Table, type Filling } from "./table.ts";
import type { TextEncoding } from "./text.ts";
import { Variants } from "./variants.ts";
import { Writer } from "./writer.ts";

export interface TagValueFormat extends Syntax {
  /** Of schemas that share a msgType, the last whose `when` holds is taken. The first must have the fields that select. */
  readonly schemas: readonly Schema[];
  readonly beginString: string;
  /** What follows MsgType in every message. */
  readonly header: Layout;
  readonly maxFrame: number;
}

interface Body {
  readonly header: Fields;
  readonly fields: Fields | undefined;
  readonly findings: Finding[];
}

/** Opens the field that `Damage.extend` adds. No document here uses the tag. */
const UNKNOWN_FIELD = "9999=";
const NO_FIELDS: Layout = {};

export class TagValueCodec implements Codec {
  readonly syntax = "tag=value";
  readonly schemas: readonly Schema[];
  readonly header: Layout;
  readonly encoding: TextEncoding;
  readonly maxFrame: number;
  private readonly tableOf = perLayout((layout) => new Table(layout, this.header, framing));
  private readonly compiled = perLayout((layout) => compile(this.tableOf(layout), this.format));
  /** A clean frame, up to the value of MsgType. */
  private readonly opening: RegExp;
  private readonly lengthAt: number;
  private readonly variants = new Map<string, Variants>();
  private secrets: readonly (readonly [string, Field])[] | undefined;

  constructor(private readonly format: TagValueFormat) {
    ({ schemas: this.schemas, header: this.header, encoding: this.encoding, maxFrame: this.maxFrame } = format);
    const begin = `8=${format.beginString}${SOH}9=`;
    this.opening = new RegExp(`${begin.replaceAll(".", "\\.")}\\d{1,9}${SOH}35=`, "y");
    this.lengthAt = begin.length;
  }

  get framing(): Codec["framing"] {
    const { CheckSum, ...opening } = framing;
    return { header: { ...opening, ...this.header }, trailer: { CheckSum }, beginString: this.format.beginString };
  }

  measure(bytes: Buffer, start: number): number | Finding | undefined {
    const head = readHead(bytes, start);
    if (!head || "code" in head) return head;
    const bodyLength = claimedLength(head, this.maxFrame);
    if (typeof bodyLength !== "number") return bodyLength;

    const bodyEnd = head.bodyStart + bodyLength;
    const length = bodyEnd + TRAILER_SIZE;
    const closed = trailerAt(bytes, start + bodyEnd);
    // A CheckSum without its leading zeros still ends a frame, so that `decode` can name the mistake.
    for (let at = bodyEnd; closed && at < length; at++) if (bytes[start + at] === 0x01) return at + 1;
    if (start + length > bytes.length) return length;

    const frame = bytes.subarray(start, start + length);
    if (closed)
      return finding(
        "framing",
        "CheckSum",
        bodyEnd + 3,
        say("too long", "过长"),
        say("three digits: the sum modulo 256", "三位数字：字节和对 256 取模"),
      );
    const trailer = frame.indexOf(`${SOH}10=`, head.bodyStart - 1, "latin1");
    return wrongLength(frame, head, trailer < 0 ? undefined : trailer + 1);
  }

  decode(frame: Buffer): Decoded {
    return this.readClean(frame) ?? this.read(frame);
  }

  encode({ schema, header, fields }: WireMessage, damage: Damage = {}): Buffer {
    const writer = new Writer(this.format, damage);
    let body = writer.literal(framing.MsgType, "MsgType", damage.msgType ?? schema.msgType);
    body += writer.layout(this.header, header) + writer.layout(schema.layout, fields);
    if (damage.extend) body += `${UNKNOWN_FIELD}X`.padEnd(damage.extend - 1, "X") + SOH;
    if (damage.shorten) body = body.slice(0, -damage.shorten);

    const begin = writer.literal(framing.BeginString, "BeginString", this.format.beginString);
    const length = writer.literal(framing.BodyLength, "BodyLength", damage.bodyLength ?? body.length);
    const summed = Buffer.from(begin + length + body, "latin1");
    const sum = byteSum(summed, 0, summed.length);
    const trailer = writer.literal(framing.CheckSum, "CheckSum", spellSum(damage.checksum?.(sum) ?? sum));
    return Buffer.concat([summed, Buffer.from(trailer, "latin1")]);
  }

  spans(frame: Buffer): Span[] {
    const spans: Span[] = [];
    this.read(frame, spans);
    this.secrets ??= this.schemas.flatMap(({ layout }) => Object.entries(layout).filter(([, { secret }]) => secret));
    for (const [path, field] of this.secrets) markSecret(spans, frame, path, field);
    return spans.sort((a, b) => a.offset - b.offset);
  }

  reseal(frame: Buffer): void {
    const bodyEnd = frame.length - TRAILER_SIZE;
    if (findTrailer(frame) === bodyEnd) frame.write(spellSum(byteSum(frame, 0, bodyEnd)), bodyEnd + 3, "latin1");
  }

  private readClean(frame: Buffer): Decoded | undefined {
    if (frame.length > this.maxFrame || !load(frame)) return undefined;
    const { opening, lengthAt } = this;
    opening.lastIndex = 0;
    if (!opening.test(latin1)) return undefined;
    const typeAt = opening.lastIndex;
    const bodyStart = typeAt - "35=".length;
    const bodyEnd = frame.length - TRAILER_SIZE;
    if (countAt(frame, lengthAt, bodyStart - 1) !== bodyEnd - bodyStart || findTrailer(frame) !== bodyEnd)
      return undefined;

    let typeEnd = typeAt;
    while (frame[typeEnd] !== DELIMITER) typeEnd++;
    const msgType = latin1.slice(typeAt, typeEnd);
    const schema = this.variantsOf(msgType)?.glance(latin1);
    const header: Filling = {};
    const fields = schema && this.compiled(schema.layout)(typeEnd + 1, bodyEnd, header);
    if (!fields || countAt(frame, bodyEnd + 3, frame.length - 1) !== sumTo(bodyEnd)) return undefined;
    return { msgType, schema, header, fields, findings: [] };
  }

  private variantsOf(msgType: string): Variants | undefined {
    const known = this.variants.get(msgType);
    if (known) return known;
    const schemas = this.schemas.filter((schema) => schema.msgType === msgType);
    if (schemas.length === 0) return undefined;
    const variants = new Variants(schemas);
    this.variants.set(msgType, variants);
    return variants;
  }

  private read(frame: Buffer, spans?: Span[]): Decoded {
    const head =
      readHead(frame, 0) ??
      finding("framing", "BodyLength", 0, say("cut short", "不完整"), say("a whole header", "完整的消息头"));
    if ("code" in head) return { msgType: "", schema: undefined, header: {}, fields: undefined, findings: [head] };

    const trailer = findTrailer(frame);
    const findings = this.checkFrame(frame, head, trailer);
    const end = trailer ?? frame.length;
    const type = findType(frame, head, findings);
    const start = type?.offset === head.bodyStart + 3 ? endOf(type) : head.bodyStart;
    if (spans) markFraming(spans, frame, head, type, trailer);

    const msgType = type?.text ?? "";
    const variants = this.variantsOf(msgType);
    if (!variants) {
      const wanted = say("a type that the protocol defines", "协议定义的消息类型");
      if (type) findings.push(finding("unknown-type", "MsgType", type.offset, quoted(msgType), wanted));
      const { header } = this.readBody(frame, start, end, NO_FIELDS, spans);
      return { msgType, schema: undefined, header, fields: undefined, findings };
    }
    let body = this.readBody(frame, start, end, variants.base.layout);
    const schema = body.fields ? variants.selectedBy(body.fields) : variants.base;
    if (spans || schema !== variants.base) body = this.readBody(frame, start, end, schema.layout, spans);
    return { msgType, schema, header: body.header, fields: body.fields, findings: findings.concat(body.findings) };
  }

  private readBody(bytes: Buffer, start: number, end: number, layout: Layout, spans?: Span[]): Body {
    const reader = new Reader({ bytes, findings: [], spans }, start, end, this.format);
    return { fields: reader.read(this.tableOf(layout)), header: reader.header, findings: reader.findings };
  }

  /** With a misplaced MsgType, these are what LFIXT calls a garbled message. */
  private checkFrame(frame: Buffer, head: Head, trailer: number | undefined): Finding[] {
    const findings: Finding[] = [];
    const { text, offset } = head.begin;
    if (text !== this.format.beginString) {
      const hint =
        text === "FIX.1.1" ? say("FIX.1.1 is a misprint of FIXT.1.1", "FIX.1.1 是 FIXT.1.1 的笔误") : undefined;
      findings.push(finding("framing", "BeginString", offset, quoted(text), verbatim(this.format.beginString), hint));
    }
    const length = claimedLength(head, this.maxFrame);
    if (typeof length !== "number") findings.push(length);
    else if (trailer !== undefined && head.bodyStart + length !== trailer)
      findings.push(wrongLength(frame, head, trailer));

    const sum =
      trailer === undefined
        ? finding("framing", "CheckSum", frame.length, MISSING, say("it as the last field", "最后一个字段"))
        : checkSum(frame, head, trailer);
    if (sum) findings.push(sum);
    return findings;
  }
}

/** MsgType is the third field; one that comes later is still used. */
function findType(frame: Buffer, { bodyStart }: Head, findings: Finding[]): Part | undefined {
  const third = frame[bodyStart] === 0x33 && frame[bodyStart + 1] === 0x35 && frame[bodyStart + 2] === 0x3d;
  const at = third ? bodyStart : frame.indexOf(`${SOH}35=`, bodyStart, "latin1") + 1;
  const stop = at === 0 ? -1 : frame.indexOf(0x01, at);
  if (!third || stop < 0) {
    findings.push(
      finding(
        "framing",
        "MsgType",
        bodyStart,
        stop < 0 ? MISSING : say("late", "位置靠后"),
        say("it as the third field", "第三个字段"),
      ),
    );
  }
  return stop < 0 ? undefined : { text: frame.toString("latin1", at + 3, stop), offset: at + 3 };
}

function markFraming(spans: Span[], frame: Buffer, head: Head, type?: Part, trailer?: number): void {
  const mark = (path: keyof typeof framing, offset: number, length: number): void => {
    spans.push({ path, field: framing[path], offset, length });
  };
  mark("BeginString", head.begin.offset, head.begin.text.length);
  mark("BodyLength", head.length.offset, head.length.text.length);
  if (type) mark("MsgType", type.offset, type.text.length);
  if (trailer !== undefined) mark("CheckSum", trailer + 3, frame.length - trailer - 4);
}

/** A secret must be masked even in a frame that is garbled, cut short or of another type. */
function markSecret(spans: Span[], frame: Buffer, path: string, field: Field): void {
  const opening = `${SOH}${field.tag}=`;
  if (!frame.includes(opening)) return;
  // Bytes that are marked as data only look like a tag.
  const marked = new Uint8Array(frame.length);
  for (const { offset, length } of spans) marked.fill(1, offset, offset + length);
  for (let at = frame.indexOf(opening); at >= 0; at = frame.indexOf(opening, at + 1)) {
    const offset = at + opening.length;
    const stop = frame.indexOf(0x01, offset);
    if (!marked[offset]) spans.push({ path, field, offset, length: (stop < 0 ? frame.length : stop) - offset });
  }
}
