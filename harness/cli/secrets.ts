/** A password's own field is masked by the codec. This masks it where else it turns up: a command, a log, a peer's text. */
import { printable, shellWord } from "../base/printable.ts";
import type { StoredEntry } from "../link/transcript-format.ts";
import type { CaseResult } from "../scenario/result.ts";
import type { Codec } from "../wire/codec.ts";

/** `--password X`, `-passwd=X`, `DB_PASSWORD='X'`; but not `$X`, which gives nothing away. */
const IN_COMMAND = /(?:(?:^|\s)-[\w-]*passw(?:or)?d\s+(?!-)|passw(?:or)?d=)(?:'([^']+)'|"([^"$]+)"|([^\s'"$;&|]+))/gi;

export class Secrets {
  /** Each password as it is, and as it looks once quoted or escaped. The longest come first. */
  private readonly forms: readonly string[];

  constructor(password: string | undefined, commands: readonly (string | undefined)[] = []) {
    const given = commands.flatMap((command = "") =>
      [...command.matchAll(IN_COMMAND)].map(([, single, double, bare]) => single ?? double ?? bare!),
    );
    this.forms = [...(password ? [password] : []), ...given]
      .flatMap((one) => [one, printable(one), JSON.stringify(one).slice(1, -1), shellWord(` ${one}`).slice(2, -1)])
      .sort((a, b) => b.length - a.length);
  }

  mask<Text extends string | undefined>(text: Text): Text {
    return (text && this.forms.reduce<string>((done, form) => done.replaceAll(form, "********"), text)) as Text;
  }

  maskResult(codec: Codec, result: CaseResult): CaseResult {
    const breaches = result.breaches.map((breach) => ({
      ...breach,
      ...{ received: this.mask(breach.received), hint: this.mask(breach.hint) },
      frame: breach.frame && this.maskFrame(codec, breach.frame),
    }));
    return { ...result, reason: this.mask(result.reason), breaches };
  }

  maskEntry(codec: Codec, entry: StoredEntry): StoredEntry {
    if (entry.event !== "frame" || typeof entry.fields?.["Text"] !== "string") return entry;
    const fields = { ...entry.fields, Text: this.mask(entry.fields["Text"]) };
    return { ...entry, fields, hex: this.maskFrame(codec, entry.hex) };
  }

  /** Only in Text: elsewhere the same characters are an account or an id, which the evidence needs. */
  maskFrame(codec: Codec, hex: string): string {
    const frame = Buffer.from(hex, "hex");
    if (!this.forms.some((form) => frame.includes(form))) return hex;
    const span = codec.spans(frame).find(({ path }) => path === "Text");
    if (!span) return hex;
    const sealed = !codec.decode(frame).findings.some(({ code }) => code === "checksum");
    const text = frame.subarray(span.offset, span.offset + span.length);
    for (const form of this.forms) {
      for (let at = -1; (at = text.indexOf(form, at + 1)) >= 0;) text.fill("*", at, at + Buffer.byteLength(form));
    }
    if (sealed) codec.reseal(frame);
    return frame.toString("hex");
  }
}
