/** Writes FAST 1.1 messages, leaving out what the operators imply. A value that does not fit is refused, never cut. */
import { say } from "../../base/wording.ts";
import { EncodeError, type Damage } from "../codec.ts";
import { isScalar, selects } from "../schema.ts";
import type { Counter, Field, Fields, Layout, MessagesField, ScalarField, TextField, Value } from "../schema.ts";
import { Dictionary, hasPresenceMap, idsOf, takesBit, templateId, textSize, typeName, wrap } from "./template.ts";
import type { NumericField } from "./template.ts";

/** Bytes are built as Latin-1 strings, which join cheaply. */
type Bytes = string;

const NULL: Bytes = "\x80";

/**
 * The dictionary starts empty on each call. Every message carries its template id, even one that repeats the last.
 * In `damage.raw`, a buffer stands for a field's bytes, text for its value, and null clears its presence bit too.
 */
export function writeFast(
  field: MessagesField,
  path: string,
  messages: readonly Fields[],
  damage: Damage = {},
): Buffer {
  const writer = new Writer(damage);
  const written = messages.map((fields, index) => {
    const schema = field.of.find((candidate) => selects(candidate, fields));
    if (!schema)
      throw new EncodeError(
        say(
          `${path}[${index}].TemplateID: wanted ${idsOf(field.of).en}`,
          `${path}[${index}].TemplateID：应为 ${idsOf(field.of).zh}`,
        ),
      );
    return writer.segment(schema.layout, fields, `${path}[${index}].`);
  });
  return Buffer.from(written.join(""), "latin1");
}

class Writer {
  private readonly dictionary = new Dictionary();

  constructor(private readonly damage: Damage) {}

  segment(layout: Layout, fields: Fields, prefix: string): Bytes {
    const bits: boolean[] = [];
    let body = "";
    for (const name in layout) {
      const field = layout[name]!;
      const bytes = this.field(field, name, prefix, fields[name]);
      if (takesBit(field)) bits.push(bytes !== "");
      body += bytes;
    }
    return hasPresenceMap(layout) ? presenceMap(bits) + body : body;
  }

  private field(field: Field, name: string, prefix: string, value: Value | undefined): Bytes {
    const path = prefix + name;
    const raw = this.damage.raw?.[path];
    if (raw === null) return "";
    if (isScalar(field)) {
      if (typeof raw === "object") return raw.toString("latin1");
      if (raw !== undefined) return this.scalar(field, name, field.kind === "text" ? raw : BigInt(raw));
      if (value === undefined && field.optional) return this.scalar(field, name, null);
      const checked =
        field.kind === "text" ? checkText(field, path, value ?? "") : checkNumber(field, path, value ?? 0);
      return this.scalar(field, name, checked);
    }
    const absent = (raw ?? value) === undefined && field.optional;
    const counted = (counter: Counter, count: number): Bytes =>
      this.field({ ...counter, optional: field.optional }, counter.name, prefix, absent ? undefined : count);
    if (field.kind === "group") {
      const elements = (value ?? []) as readonly Fields[];
      const written = elements.map((element, index) => this.segment(field.layout, element, `${path}[${index}].`));
      return counted(field.count, elements.length) + written.join("");
    }
    const content = Buffer.from((raw ?? value ?? "") as Buffer);
    return counted(field.length, content.length) + content.toString("latin1");
  }

  /** Nothing, if the operator implies the value. */
  private scalar(field: ScalarField, name: string, value: string | bigint | null): Bytes {
    const { dictionary } = this;
    if (field.operator === "delta" && typeof value === "bigint") {
      const delta = value - dictionary.base(field, name);
      dictionary.set(field, name, value);
      return integer(delta, true, field.optional);
    }
    if (takesBit(field)) {
      const implied = field !== templateId && dictionary.implied(field, name) === value;
      dictionary.set(field, name, value);
      if (implied) return "";
    }
    if (value === null) return NULL;
    if (field.kind !== "text") return integer(value as bigint, field.signed, field.optional);
    return (field.characters === "any" ? unicode : ascii)(value as string, field.optional);
  }
}

function checkText({ characters, width }: TextField, path: string, text: Value): string {
  if (typeof text !== "string")
    throw new EncodeError(say(`${path}: wanted text, not a ${typeof text}`, `${path}：应为文本`));
  if (characters !== "any" && /\P{ASCII}/u.test(text))
    throw new EncodeError(say(`${path}: the text is not ASCII`, `${path}：文本含有非 ASCII 字符`));
  if (textSize(text) > width)
    throw new EncodeError(
      say(
        `${path}: ${textSize(text)} bytes do not fit in ${width}`,
        `${path}：${textSize(text)} 字节超出 ${width} 字节的上限`,
      ),
    );
  return text;
}

function checkNumber(field: NumericField, path: string, value: Value): bigint {
  const whole = typeof value === "bigint" || (typeof value === "number" && Number.isSafeInteger(value));
  if (whole && wrap(field, BigInt(value)) === BigInt(value)) return BigInt(value);
  throw new EncodeError(
    say(
      `${path}: ${typeof value === "object" ? "a list" : value} does not fit ${typeName(field)}`,
      `${path}：${typeof value === "object" ? "列表" : value} 超出 ${typeName(field)} 的范围`,
    ),
  );
}

/** 10.2 */
function stopped(septets: Bytes): Bytes {
  return septets.slice(0, -1) + String.fromCharCode(septets.charCodeAt(septets.length - 1) | 0x80);
}

/** 10.5: zeros at the end are left off. */
function presenceMap(bits: readonly boolean[]): Bytes {
  const septets = [0];
  bits.forEach((set, index) => {
    if (!set) return;
    const at = Math.floor(index / 7);
    while (septets.length <= at) septets.push(0);
    septets[at]! |= 0x40 >> (index % 7);
  });
  return stopped(String.fromCharCode(...septets));
}

/** 10.6.1 */
function integer(value: bigint, signed: boolean, nullable: boolean | undefined): Bytes {
  let rest = nullable && value >= 0n ? value + 1n : value;
  let septets = "";
  for (;;) {
    const septet = Number(rest & 0x7fn);
    septets = String.fromCharCode(septet) + septets;
    rest >>= 7n;
    const negative = (signed || value < 0n) && (septet & 0x40) !== 0;
    if (rest === (negative ? -1n : 0n)) return stopped(septets);
  }
}

/** 10.6.3 */
function ascii(text: string, nullable: boolean | undefined): Bytes {
  return stopped(text === "" || text[0] === "\0" ? "\0".repeat(nullable ? 2 : 1) + text : text);
}

function unicode(text: string, nullable: boolean | undefined): Bytes {
  const content = Buffer.from(text);
  return integer(BigInt(content.length), false, nullable) + content.toString("latin1");
}
