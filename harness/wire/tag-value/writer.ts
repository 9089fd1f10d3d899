/** Writes tag=value layouts, as Latin-1 text: a character for each byte. A value that does not fit is refused, never cut. */
import { phrase, say, type Wording } from "../../base/wording.ts";
import { EncodeError, type Damage } from "../codec.ts";
import { formatDecimal } from "../decimal.ts";
import type { Field, Fields, Layout, Value } from "../schema.ts";
import { DELIMITER, SOH, type Syntax } from "./syntax.ts";
import { perLayout, Slot } from "./table.ts";
import { encodeText } from "./text.ts";

const slotsOf = perLayout((layout) =>
  Object.entries(layout).map(([name, field], index) => new Slot(name, field, index, false)),
);

export class Writer {
  constructor(
    private readonly syntax: Syntax,
    private readonly damage: Damage,
  ) {}

  layout(layout: Layout, fields: Fields, prefix = ""): string {
    let text = "";
    for (const slot of slotsOf(layout)) text += this.field(slot, prefix, fields[slot.name]);
    return text;
  }

  /** A field that the codec works out, and that only `Damage.raw` can change. */
  literal({ tag }: Field, path: string, value: string | number): string {
    const raw = this.damage.raw?.[path];
    return raw === null ? "" : `${tag}=${raw === undefined ? value : Buffer.from(raw).toString("latin1")}${SOH}`;
  }

  private field(slot: Slot, prefix: string, value: Value | undefined): string {
    const raw = this.damage.raw?.[prefix + slot.name];
    const absent = value === undefined || (value === "" && this.syntax.empty === "never");
    if (raw === null || (raw === undefined && absent && !slot.required)) return "";
    if (slot.count) return this.counted(slot, slot.count, prefix, value, raw);
    if (raw !== undefined) return this.literal(slot.field, prefix + slot.name, "");
    return (
      slot.opening +
      (slot.kind === "text" ? this.text(slot, prefix, value ?? "") : this.number(slot, prefix, value)) +
      SOH
    );
  }

  private counted(
    { name, field }: Slot,
    count: Slot,
    prefix: string,
    value: Value | undefined,
    raw?: Buffer | string,
  ): string {
    const path = prefix + name;
    const entries = (value ?? []) as readonly Fields[];
    if (field.kind === "group") {
      const written = entries.reduce(
        (text, entry, index) => text + this.layout(field.layout, entry, `${path}[${index}].`),
        "",
      );
      return this.field(count, prefix, entries.length) + written;
    }
    const content =
      raw === undefined && field.kind === "messages" && this.syntax.messages
        ? this.syntax.messages.write(field, path, entries, this.damage)
        : Buffer.from((raw ?? value ?? "") as Buffer);
    return this.field(count, prefix, content.length) + this.literal(field, path, content.toString("latin1"));
  }

  private number(slot: Slot, prefix: string, value: Value | undefined): string {
    // Where places are optional, the empty number is a bare zero.
    if (value === undefined && this.syntax.places === "up-to") return "0";

    const number = value ?? 0;
    if (typeof number !== "bigint" && !(typeof number === "number" && Number.isSafeInteger(number))) {
      throw unfit(
        slot,
        prefix,
        say(`wanted a whole number, not ${typeof number === "number" ? number : typeof number}`, "应为整数"),
      );
    }
    const text = slot.kind === "decimal" ? formatDecimal(BigInt(number), slot.places) : String(number);
    if (text[0] === "-" && !slot.signed) throw unfit(slot, prefix, say(`${text} is negative`, `${text} 是负数`));
    const { digits = Infinity } = slot;
    if (text.length > digits && String(number < 0 ? -number : number).length > digits) {
      throw unfit(slot, prefix, say(`${text} does not fit ${digits} digits`, `${text} 超过 ${digits} 位数字`));
    }
    return text;
  }

  private text(slot: Slot, prefix: string, text: Value): string {
    const { empty, encoding } = this.syntax;
    if (typeof text !== "string") throw unfit(slot, prefix, say(`wanted text, not a ${typeof text}`, "应为文本"));
    if (text === "" && empty === "never")
      throw unfit(slot, prefix, say("it is required, and has no value", "必填字段没有值"));
    let bits = 0;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === DELIMITER) throw unfit(slot, prefix, say("the text holds SOH", "文本中含有 SOH"));
      bits |= code;
    }
    const bytes = bits <= 0x7f ? text : encodeText(text, encoding)?.toString("latin1");
    if (bytes === undefined)
      throw unfit(
        slot,
        prefix,
        say(`the text is not ${encoding.toUpperCase()}`, `文本无法用 ${encoding.toUpperCase()} 编码`),
      );
    if (bytes.length > slot.width)
      throw unfit(
        slot,
        prefix,
        say(`${bytes.length} bytes do not fit C${slot.width}`, `${bytes.length} 字节超出 C${slot.width}`),
      );
    return bytes || " ";
  }
}

function unfit({ name }: Slot, prefix: string, why: Wording): EncodeError {
  return new EncodeError(phrase("{0}: {1}", "{0}：{1}", prefix + name, why));
}
