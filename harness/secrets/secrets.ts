/** A password's own field is masked by the codec. This masks it where else it turns up: a command, a log, a peer's text. */
import { printable, shellWord } from "../base/printable.ts";
import type { StoredEntry } from "../link/transcript-format.ts";
import type { CaseResult } from "../scenario/result.ts";
import type { Codec, Finding } from "../wire/codec.ts";

/** `--password X`, `-passwd=X`, `DB_PASSWORD='X'`; but not `$X`, which gives nothing away. */
const IN_COMMAND = /(?:(?:^|\s)-[\w-]*passw(?:or)?d\s+(?!-)|passw(?:or)?d=)(?:'([^']+)'|"([^"$]+)"|([^\s'"$;&|]+))/gi;

/** A recording may show any number of passwords. Past this many, the one longest out of use is forgotten. */
const REMEMBERED = 1000;

/** Text, RejectText and the like. Elsewhere the same characters are an account or an id, which the evidence needs. */
const isProse = (name: string | undefined): boolean => name?.endsWith("Text") ?? false;

export class Secrets {
  private readonly passwords = new Set<string>();
  private spelt: readonly string[] | undefined;

  constructor(password?: string, commands: readonly (string | undefined)[] = []) {
    this.learn(password);
    for (const command of commands) {
      for (const [, single, double, bare] of command?.matchAll(IN_COMMAND) ?? []) this.learn(single ?? double ?? bare);
    }
  }

  /** Passes over one that is blank, or masked already. */
  learn(password: unknown): void {
    if (typeof password !== "string" || /^[* ]*$/.test(password)) return;
    if (!this.passwords.delete(password)) this.spelt = undefined;
    this.passwords.add(password);
    if (this.passwords.size > REMEMBERED) this.passwords.delete(this.passwords.values().next().value!);
  }

  mask<Text extends string | undefined>(text: Text): Text {
    return (text && this.forms.reduce<string>((done, form) => done.replaceAll(form, "********"), text)) as Text;
  }

  maskFields<Some extends object | undefined>(fields: Some): Some {
    if (!fields || this.passwords.size === 0) return fields;
    const prose = Object.entries(fields).filter(([name, value]) => isProse(name) && typeof value === "string");
    return { ...fields, ...Object.fromEntries(prose.map(([name, text]) => [name, this.mask(text as string)])) };
  }

  maskFinding(finding: Finding): Finding {
    return isProse(finding.field) ? { ...finding, value: this.mask(finding.value) } : finding;
  }

  maskResult(codec: Codec, result: CaseResult): CaseResult {
    const breaches = result.breaches.map((breach) => ({
      ...breach,
      ...{ expected: this.mask(breach.expected), received: this.mask(breach.received), hint: this.mask(breach.hint) },
      frame: breach.frame && this.maskFrame(codec, breach.frame),
    }));
    const setAside = result.setAside?.map((text) => this.mask(text));
    return { ...result, reason: this.mask(result.reason), breaches, setAside };
  }

  maskEntry(codec: Codec, entry: StoredEntry): StoredEntry {
    if (entry.event !== "frame" || this.passwords.size === 0) return entry;
    return { ...entry, fields: this.maskFields(entry.fields), hex: this.maskFrame(codec, entry.hex) };
  }

  private maskFrame(codec: Codec, hex: string): string {
    const frame = Buffer.from(hex, "hex");
    if (!this.forms.some((form) => frame.includes(form))) return hex;
    const sealed = !codec.decode(frame).findings.some(({ code }) => code === "checksum");
    const spans = codec.spans(frame).filter(({ path, field }) => isProse(path) && field.kind === "text");
    for (const text of spans.map(({ offset, length }) => frame.subarray(offset, offset + length))) {
      for (const form of this.forms) {
        for (let at = -1; (at = text.indexOf(form, at + 1)) >= 0;) text.fill("*", at, at + Buffer.byteLength(form));
      }
    }
    if (sealed && spans.length > 0) codec.reseal(frame);
    return frame.toString("hex");
  }

  /** Each password as it is, and as it looks once quoted or escaped. The longest come first. */
  private get forms(): readonly string[] {
    return (this.spelt ??= [...this.passwords]
      .flatMap((one) => [one, printable(one), JSON.stringify(one).slice(1, -1), shellWord(` ${one}`).slice(2, -1)])
      .sort((a, b) => b.length - a.length));
  }
}
