/** Steps from one tag to the next, and reads single values. */
import { printable, shorten } from "../../base/printable.ts";
import { phrase, say, verbatim, type Wording } from "../../base/wording.ts";
import type { Finding, FindingCode, Span } from "../codec.ts";
import { parseDecimal } from "../decimal.ts";
import type { Field, Value } from "../schema.ts";
import { INTEGER_DIGITS } from "./fields.ts";
import { DELIMITER, END, EQUALS, MINUS, POINT, SPACE, ZERO, type Reading, type Syntax } from "./syntax.ts";
import type { Slot } from "./table.ts";
import { decodeText, encodeText, isAscii } from "./text.ts";

/** Of each code, so that many of one kind hide none of another. Every byte of a frame could otherwise be a finding. */
const MAX_FINDINGS = 100;

const EMPTY = say("empty", "空值");

export function quoted(text: string): Wording {
  return text === "" ? EMPTY : verbatim(`"${printable(shorten(text, 60))}"`);
}

/** Undefined unless the bytes are digits alone, and few enough for an `integer`. */
export function countAt(bytes: Buffer, start: number, stop: number): number | undefined {
  let count = 0;
  for (let at = start; at < stop; at++) {
    const digit = bytes[at]! - ZERO;
    if (digit < 0 || digit > 9 || count >= 1e8) return undefined;
    count = count * 10 + digit;
  }
  return stop > start ? count : undefined;
}

export class Scanner implements Reading {
  readonly bytes: Buffer;
  readonly findings: Finding[];
  readonly spans: Span[] | undefined;
  /** The field at hand: its tag, and where its value starts and ends. */
  protected tag = END;
  protected start = 0;
  protected stop: number;
  /** What encloses it: names, and the index of each entry. A path is spelt out only when it is needed. */
  protected readonly trail: (string | number)[] = [];
  /** The bytes as Latin-1: slicing one string is far quicker than decoding each value. */
  private readonly text: string;
  private noted: Partial<Record<FindingCode, number>> | undefined;

  constructor(
    reading: Reading,
    from: number,
    protected readonly end: number,
    protected readonly syntax: Syntax,
  ) {
    this.bytes = reading.bytes;
    this.findings = reading.findings;
    this.spans = reading.spans;
    this.text = this.bytes.toString("latin1", 0, end);
    this.stop = from - 1;
  }

  /** Moves to the next field, past anything that is not one. */
  protected advance(): void {
    const { bytes, end } = this;
    for (let from = this.stop + 1; from < end; from = this.stop + 1) {
      let at = from;
      let tag = 0;
      for (; at < end; at++) {
        const digit = bytes[at]! - ZERO;
        if (digit < 0 || digit > 9) break;
        tag = (tag * 10 + digit) | 0;
      }
      const tagged = at > from && at - from <= INTEGER_DIGITS && bytes[from] !== ZERO && bytes[at] === EQUALS;
      this.start = at + 1;
      while (at < end && bytes[at] !== DELIMITER) at++;
      this.stop = at;
      if (tagged && at < end) {
        this.tag = tag;
        return;
      }
      // The text is not shown: it could be the rest of a password.
      const how = tagged ? say("end without SOH", "未以 SOH 结束") : say("have no tag", "没有 tag");
      const value = phrase("broken by {0} bytes that {1}", "有 {0} 个字节{1}", at - from, how);
      const hint = tagged
        ? undefined
        : say("Does the value before them hold an SOH?", "前一个字段的值中是否含有 SOH？");
      this.note({ code: "layout", offset: from, value, wanted: say("tag=value and SOH", "tag=value 加 SOH"), hint });
    }
    this.tag = END;
    this.start = end;
    this.stop = end;
  }

  protected path(name: string): string {
    const steps = [...this.trail, name].map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`));
    return steps.join("").slice(1);
  }

  /** The value at hand, as it was sent. */
  protected shown(field: Field): Wording {
    return field.secret ? say("a secret", "（保密内容）") : quoted(this.text.slice(this.start, this.stop));
  }

  protected note(finding: Finding): void {
    this.noted ??= {};
    const count = (this.noted[finding.code] ?? 0) + 1;
    this.noted[finding.code] = count;
    if (count <= MAX_FINDINGS) this.findings.push(finding);
  }

  protected report(code: FindingCode, name: string, value: Wording, wanted: Wording, hint?: Wording): void {
    this.note({ code, field: this.path(name), tag: this.tag, offset: this.start, value, wanted, hint });
  }

  protected mark(field: Field, name: string): void {
    this.spans?.push({ path: this.path(name), field, offset: this.start, length: this.stop - this.start });
  }

  /** Undefined if it cannot be read; a finding says why. */
  protected scalar(slot: Slot): Value | undefined {
    this.mark(slot.field, slot.name);
    return slot.kind === "text" ? this.string(slot) : this.number(slot);
  }

  protected count(): number | undefined {
    return countAt(this.bytes, this.start, this.stop);
  }

  private string({ field, name, width }: Slot): string {
    const { bytes, start, syntax } = this;
    let stop = this.stop;
    while (stop > start && bytes[stop - 1] === SPACE) stop--;

    const size = (syntax.trailingSpaces === "padding" ? this.stop : stop) - start;
    if (size > width) {
      this.report(
        "text",
        name,
        phrase("{0} ({1} bytes)", "{0}（{1} 字节）", this.shown(field), size),
        say(`at most ${width} bytes`, `至多 ${width} 字节`),
      );
    } else if (syntax.empty === "space" ? this.stop === start : stop === start) {
      const wanted =
        syntax.empty === "space"
          ? say("a value, or one space for none", "非空值；无值时填一个空格")
          : say("a value", "非空值");
      this.report("text", name, EMPTY, wanted);
    }
    const text = this.text.slice(start, stop);
    return syntax.encoding === "ascii" || isAscii(text) ? text : this.wide(field, name, stop);
  }

  private wide(field: Field, name: string, stop: number): string {
    const { encoding } = this.syntax;
    const bytes = this.bytes.subarray(this.start, stop);
    const text = decodeText(bytes, encoding);
    if (text.includes("\ufffd") && !encodeText(text, encoding)?.equals(bytes)) {
      const value = field.secret
        ? say("a secret", "（保密内容）")
        : verbatim(shorten(`0x${bytes.toString("hex")}`, 60));
      this.report(
        "text",
        name,
        value,
        verbatim(encoding.toUpperCase()),
        say(
          `Is it ${encoding === "gbk" ? "UTF-8" : "GBK"}?`,
          `是否用了 ${encoding === "gbk" ? "UTF-8" : "GBK"} 编码？`,
        ),
      );
    }
    return text;
  }

  private number(slot: Slot): Value | undefined {
    const { bytes, stop } = this;
    const { kind, places } = slot;
    const negative = slot.signed && bytes[this.start] === MINUS;
    const first = negative ? this.start + 1 : this.start;
    let point = stop;
    let small = 0;
    let at = first;
    for (; at < stop; at++) {
      const digit = bytes[at]! - ZERO;
      if (digit >= 0 && digit <= 9) small = (small * 10 + digit) | 0;
      else if (bytes[at] === POINT && point === stop && places > 0) point = at;
      else break;
    }
    const given = Math.max(0, stop - point - 1);
    const digits = point - first + given;
    if (at < stop || digits === 0) return this.misspelt(slot);

    // Nine digits fit a 32-bit integer, so the usual value needs no second look.
    if (given === places && digits <= INTEGER_DIGITS) {
      const value = negative ? 0 - small : small;
      return kind === "integer" ? value : BigInt(value);
    }
    const value = parseDecimal(`${negative ? "-" : ""}0${this.text.slice(first, stop)}`, places);
    if (value === undefined) return this.misspelt(slot);
    if (kind === "integer") return value < 1e9 && value > -1e9 ? Number(value) : this.misspelt(slot);
    if (given > places || (given < places && this.syntax.places === "exactly")) this.misspelt(slot);
    return value;
  }

  private misspelt({ field, name }: Slot): undefined {
    const wanted = numberWanted(field, this.syntax);
    const blank = this.text.slice(this.start, this.stop).trim() === "";
    this.report(
      "value",
      name,
      this.shown(field),
      wanted,
      blank ? say("A number with no value is sent as zero", "无值的数值字段应填 0") : undefined,
    );
    return undefined;
  }
}

function numberWanted(field: Field, syntax: Syntax): Wording {
  if (field.kind === "decimal") {
    const bound = syntax.places === "exactly" ? say("exactly", "恰好") : say("at most", "至多");
    return phrase("a decimal with {0} {1} places", "{0} {1} 位小数的数值", bound, field.places);
  }
  if (!("digits" in field)) return say("a whole number", "整数");
  return say(`a whole number of at most ${field.digits} digits`, `至多 ${field.digits} 位的整数`);
}
