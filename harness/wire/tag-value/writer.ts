/** Writes tag=value layouts, as Latin-1 text: a character for each byte. A value that does not fit is refused, never cut. */
import { EncodeError, type Damage } from "../codec.ts";
import { formatDecimal } from "../decimal.ts";
import type { Field, Fields, Layout, ScalarField, TextField, Value } from "../schema.ts";
import { SOH, type Syntax } from "./syntax.ts";
import { counterOf } from "./table.ts";
import { encodeText, isAscii } from "./text.ts";

export class Writer {
  constructor(
    private readonly syntax: Syntax,
    private readonly damage: Damage,
  ) {}

  layout(layout: Layout, fields: Fields, prefix = ""): string {
    let text = "";
    for (const name in layout) text += this.field(layout[name]!, name, prefix, fields[name]);
    return text;
  }

  /** A field that the codec works out, and that only `Damage.raw` can change. */
  literal({ tag }: Field, path: string, value: string | number): string {
    const raw = this.damage.raw?.[path];
    return raw === null ? "" : `${tag}=${raw === undefined ? value : Buffer.from(raw).toString("latin1")}${SOH}`;
  }

  private field(field: Field, name: string, prefix: string, value: Value | undefined): string {
    const path = prefix + name;
    const raw = this.damage.raw?.[path];
    const absent = value === undefined || (value === "" && this.syntax.empty === "never");
    if (raw === null || (raw === undefined && absent && field.optional)) return "";

    if (field.kind === "group") {
      const entries = (value ?? []) as readonly Fields[];
      const written = entries.map((entry, index) => this.layout(field.layout, entry, `${path}[${index}].`));
      return this.field(counterOf(field)!, field.count.name, prefix, entries.length) + written.join("");
    }
    if ("length" in field) {
      const content =
        raw === undefined && field.kind === "messages" && this.syntax.messages
          ? this.syntax.messages.write(field, path, (value ?? []) as readonly Fields[], this.damage)
          : Buffer.from((raw ?? value ?? "") as Buffer);
      const length = this.field(field.length, field.length.name, prefix, content.length);
      return length + this.literal(field, path, content.toString("latin1"));
    }
    return this.literal(field, path, raw === undefined ? this.scalar(field, path, value) : "");
  }

  private scalar(field: ScalarField, path: string, value: Value | undefined): string {
    if (field.kind === "text") return this.text(field, path, value ?? "");
    // Where places are optional, the empty number is a bare zero.
    if (value === undefined && this.syntax.places === "up-to") return "0";

    const number = value ?? 0;
    if (typeof number !== "bigint" && !(typeof number === "number" && Number.isSafeInteger(number))) {
      throw new EncodeError(
        `${path}: wanted a whole number, not ${typeof number === "number" ? number : typeof number}`,
      );
    }
    const text = field.kind === "decimal" ? formatDecimal(BigInt(number), field.places) : String(number);
    if (number < 0 && !field.signed) throw new EncodeError(`${path}: ${text} is negative`);
    if (String(number < 0 ? -number : number).length > (field.digits ?? Infinity)) {
      throw new EncodeError(`${path}: ${text} does not fit ${field.digits} digits`);
    }
    return text;
  }

  private text({ width }: TextField, path: string, text: Value): string {
    if (typeof text !== "string") throw new EncodeError(`${path}: wanted text, not a ${typeof text}`);
    if (text === "" && this.syntax.empty === "never")
      throw new EncodeError(`${path}: it is required, and has no value`);
    if (text.includes(SOH)) throw new EncodeError(`${path}: the text holds SOH`);
    const bytes = isAscii(text) ? text : encodeText(text, this.syntax.encoding)?.toString("latin1");
    if (bytes === undefined) throw new EncodeError(`${path}: the text is not ${this.syntax.encoding.toUpperCase()}`);
    if (bytes.length > width) throw new EncodeError(`${path}: ${bytes.length} bytes do not fit C${width}`);
    return bytes || " ";
  }
}
