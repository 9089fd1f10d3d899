/** Reads FAST 1.1 messages that follow one another with no block size. The dictionary starts empty on each call. */
import { isUtf8 } from "node:buffer";
import { phrase, say, verbatim, type Wording } from "../../base/wording.ts";
import { MISSING, type Finding } from "../codec.ts";
import { counter, uint32 } from "../fields.ts";
import { isScalar, selects } from "../schema.ts";
import type { Counter, DataField, Field, Fields, GroupField, Layout, MessagesField, ScalarField } from "../schema.ts";
import type { TextField, Value } from "../schema.ts";
import type { Reading } from "../tag-value/syntax.ts";
import { Dictionary, hasPresenceMap, idsOf, takesBit, templateId, textSize, typeName, wrap } from "./template.ts";
import type { NumericField } from "./template.ts";

/** Messages and sequence elements in one payload. A single byte can stand for one, so bytes alone are no bound. */
export const MAX_ELEMENTS = 100_000;
/** Of a string with an operator, which later messages repeat at the cost of one bit. */
const MAX_COPIED_BYTES = 1024;
const MAX_FINDINGS = 100;
/** Ten hold 64 bits, a sign and the step for NULL. */
const MAX_INTEGER_BYTES = 10;

const ABSENT = say("absent", "未给出");
const OVERLONG = say("overlong", "编码冗长");

const presenceMapField: DataField = { kind: "data", length: counter("PresenceMapLength", uint32) };

interface PresenceMap {
  readonly start: number;
  readonly end: number;
  used: number;
}

/** Unwinds the reader. The finding is already recorded. */
class Unreadable extends Error {}

/** Undefined if the bytes cannot be read to their end; a finding says why. Never throws. */
export function readFast(
  field: MessagesField,
  path: string,
  start: number,
  end: number,
  reading: Reading,
): Fields[] | undefined {
  const reader = new Reader(reading, start, end);
  const messages: Fields[] = [];
  try {
    while (reader.at < end) messages.push(reader.message(field, `${path}[${messages.length}].`));
    return messages;
  } catch (error) {
    if (error instanceof Unreadable) return undefined;
    throw error;
  }
}

class Reader {
  private readonly bytes: Buffer;
  private readonly dictionary = new Dictionary();
  private elements = 0;
  /** The field being read, for findings and spans. */
  private place: { path: string; field: Field; offset: number };

  constructor(
    private readonly reading: Reading,
    public at: number,
    private readonly end: number,
  ) {
    this.bytes = reading.bytes;
    this.place = { path: "", field: templateId, offset: at };
  }

  message({ of: templates }: MessagesField, prefix: string): Fields {
    const map = this.presenceMap(prefix);
    this.admit(1);
    this.enter(`${prefix}TemplateID`, templateId);
    const sent = this.nextBit(map);
    if (!sent && this.dictionary.implied(templateId, "TemplateID") === undefined) {
      const hint = say(
        "The payload has no template id: the first bit of its first presence map must be set",
        "数据体缺少模板号：首个存在位图的第一位须置 1",
      );
      this.fail(ABSENT, phrase("template id {0}", "模板号 {0}", idsOf(templates)), { hint });
    }
    const fields = { TemplateID: this.scalar(templateId, "TemplateID", sent) as number };
    const schema = templates.find((candidate) => selects(candidate, fields));
    if (!schema) this.fail(verbatim(fields.TemplateID), idsOf(templates), { code: "unknown-type" });
    return this.segment(schema.layout, prefix, map, fields);
  }

  private segment(
    layout: Layout,
    prefix: string,
    map?: PresenceMap,
    fields: Record<string, Value | undefined> = {},
  ): Fields {
    for (const name in layout) {
      if (name in fields) continue;
      const field = layout[name]!;
      let value: Value | undefined;
      if (field.kind === "group") {
        value = this.sequence(field, name, prefix);
      } else if (isScalar(field)) {
        this.enter(prefix + name, field);
        value = this.scalar(field, name, !takesBit(field) || this.nextBit(map!) || this.comesAnyway(field, name));
      } else {
        value = this.data(field, name, prefix);
      }
      if (value !== undefined) fields[name] = value;
    }
    if (map) this.checkSpareBits(map, prefix);
    return fields;
  }

  private comesAnyway(field: ScalarField, name: string): boolean {
    return field.sentWithoutBit === true && this.dictionary.implied(field, name) === undefined;
  }

  private sequence({ count, layout, optional }: GroupField, name: string, prefix: string): Fields[] | undefined {
    const length = this.counter(count, prefix, optional);
    if (length === undefined) return undefined;
    this.admit(length);
    const mapped = hasPresenceMap(layout);
    return Array.from({ length }, (_, index) => {
      const inner = `${prefix}${name}[${index}].`;
      return this.segment(layout, inner, mapped ? this.presenceMap(inner) : undefined);
    });
  }

  private data(field: Field & { length: Counter }, name: string, prefix: string): Buffer | undefined {
    const length = this.counter(field.length, prefix, field.optional);
    if (length === undefined) return undefined;
    this.enter(prefix + name, field);
    this.at += length;
    this.leave();
    return this.bytes.subarray(this.at - length, this.at);
  }

  private counter(field: Counter, prefix: string, nullable: boolean | undefined): number | undefined {
    this.enter(prefix + field.name, field);
    const length = this.length(nullable);
    this.leave();
    return length;
  }

  /** A length is held against the bytes that are left before anything is built from it. */
  private length(nullable: boolean | undefined): number | undefined {
    const length = this.integer(false, nullable);
    if (length === null) return undefined;
    const room = this.end - this.at;
    if (length > room)
      this.fail(
        say(`${length} long`, `长度 ${length}`),
        say(`at most ${room}, which is all that the payload holds`, `不大于 ${room}（数据体只容得下这么多）`),
      );
    return Number(length);
  }

  private scalar(field: ScalarField, name: string, sent: boolean): Value | undefined {
    let value: string | bigint | null;
    if (sent) {
      value = field.kind === "text" ? this.text(field) : this.number(field, name);
      this.leave();
    } else {
      value = this.dictionary.implied(field, name) ?? null;
      if (value === null && !field.optional)
        this.fail(
          ABSENT,
          say(`a value: there is none to ${field.operator}`, `显式给出的值：${field.operator} 操作符没有前值可用`),
        );
    }
    // 10.5.1: a NULL delta leaves the previous value alone.
    if (takesBit(field) || (field.operator && value !== null)) this.dictionary.set(field, name, value);
    if (value === null) return undefined;
    return field.kind === "integer" ? Number(value) : value;
  }

  private number(field: NumericField, name: string): bigint | null {
    const delta = field.operator === "delta";
    const sent = this.integer(delta || field.signed, field.optional);
    if (sent === null) return null;
    const value = delta ? this.dictionary.base(field, name) + sent : sent;
    if (wrap(field, value) !== value)
      this.fail(verbatim(value), say(`a value that fits ${typeName(field)}`, `${typeName(field)} 范围内的值`));
    return value;
  }

  /** 10.6.1 */
  private integer(signed: boolean, nullable: boolean | undefined): bigint | null {
    const { bytes } = this;
    const start = this.entity();
    const size = this.at - start;
    if (size > MAX_INTEGER_BYTES)
      this.fail(
        say(`an integer of ${size} bytes`, `${size} 字节的整数`),
        say(`at most ${MAX_INTEGER_BYTES}`, `至多 ${MAX_INTEGER_BYTES}`),
      );
    let value = signed && bytes[start]! & 0x40 ? -1n : 0n;
    for (let at = start; at < this.at; at++) value = (value << 7n) | BigInt(bytes[at]! & 0x7f);
    const needless = signed && bytes[start + 1]! & 0x40 ? 0x7f : 0;
    if (size > 1 && bytes[start] === needless)
      this.note(OVERLONG, say("an integer in its fewest bytes", "以最少字节编码的整数"));
    if (!nullable || value < 0n) return value;
    return value === 0n ? null : value - 1n;
  }

  private text(field: TextField): string | null {
    const text = field.characters === "any" ? this.unicode(field.optional) : this.ascii(field.optional);
    if (text === null) return null;
    if (field.operator && text.length > MAX_COPIED_BYTES)
      this.fail(
        say(`${text.length} bytes`, `${text.length} 字节`),
        say(`at most ${field.width}`, `至多 ${field.width}`),
      );
    const size = textSize(text);
    if (size > field.width)
      this.note(say(`${size} bytes`, `${size} 字节`), say(`at most ${field.width}`, `至多 ${field.width}`), {
        code: "text",
      });
    return text;
  }

  /** 10.6.3: a zero in front tells NULL from the empty string, and that from a NUL. */
  private ascii(nullable: boolean | undefined): string | null {
    // Node's "ascii" drops the top bit, which is the stop bit.
    const sent = this.bytes.toString("ascii", this.entity(), this.at);
    if (sent[0] !== "\0") return sent;
    if (nullable && sent.length === 1) return null;
    const text = sent.slice(nullable && sent[1] === "\0" ? 2 : 1);
    if (text !== "" && text[0] !== "\0")
      this.note(OVERLONG, say("a string with no zero in front", "不带前导 0 的字符串"));
    return text;
  }

  private unicode(nullable: boolean | undefined): string | null {
    const length = this.length(nullable);
    if (length === undefined) return null;
    const content = this.bytes.subarray(this.at, this.at + length);
    this.at += length;
    if (!isUtf8(content))
      this.note(say("not UTF-8", "非 UTF-8 编码"), verbatim("UTF-8"), {
        code: "text",
        hint: say("Is it GBK?", "是否用了 GBK 编码？"),
      });
    return content.toString();
  }

  /** 10.5 */
  private presenceMap(prefix: string): PresenceMap {
    this.enter(`${prefix}PresenceMap`, presenceMapField);
    const start = this.entity();
    this.leave();
    if (this.at - start > 1 && this.bytes[this.at - 1] === 0x80)
      this.note(OVERLONG, say("no zeros in its last byte", "末字节不全为 0"));
    return { start, end: this.at, used: 0 };
  }

  private nextBit(map: PresenceMap): boolean {
    const at = map.start + Math.floor(map.used / 7);
    const mask = 0x40 >> (map.used++ % 7);
    return at < map.end && (this.bytes[at]! & mask) !== 0;
  }

  private checkSpareBits(map: PresenceMap, prefix: string): void {
    const needed = map.used;
    while (map.used < 7 * (map.end - map.start)) {
      if (!this.nextBit(map)) continue;
      this.place = { path: `${prefix}PresenceMap`, field: presenceMapField, offset: map.start };
      return this.note(
        say(`set at bit ${map.used}`, `第 ${map.used} 位被置位`),
        say(`only the ${needed} bits that the template uses`, `只使用模板用到的 ${needed} 位`),
      );
    }
  }

  /** 10.2: steps over bytes up to a stop bit, and returns where they began. */
  private entity(): number {
    const start = this.at;
    while (this.at < this.end) if (this.bytes[this.at++]! & 0x80) return start;
    return this.fail(
      start === this.end ? MISSING : say("cut short", "不完整"),
      say("bytes that end in a stop bit", "以停止位结束的字节"),
    );
  }

  private admit(elements: number): void {
    this.elements += elements;
    if (this.elements <= MAX_ELEMENTS) return;
    this.fail(
      say(`element ${this.elements}`, `第 ${this.elements} 个元素`),
      say(`at most ${MAX_ELEMENTS} in one payload`, `每个数据体至多 ${MAX_ELEMENTS} 个`),
      { code: "oversize" },
    );
  }

  private enter(path: string, field: Field): void {
    this.place = { path, field, offset: this.at };
  }

  private leave(): void {
    this.reading.spans?.push({ ...this.place, length: this.at - this.place.offset });
  }

  private finding(value: Wording, wanted: Wording, more?: Partial<Finding>): Finding {
    const { path, field, offset } = this.place;
    return { code: "layout", field: path, tag: field.tag, offset, value, wanted, ...more };
  }

  private note(value: Wording, wanted: Wording, more?: Partial<Finding>): void {
    if (this.reading.findings.length < MAX_FINDINGS) this.reading.findings.push(this.finding(value, wanted, more));
  }

  private fail(value: Wording, wanted: Wording, more?: Partial<Finding>): never {
    this.reading.findings.push(this.finding(value, wanted, more));
    throw new Unreadable();
  }
}
