/**
 * Learns secrets from settings, commands and traffic, and masks them in whatever is about to be written. The codec masks
 * a secret's own field; this finds it anywhere else, in any spelling.
 */
import type { StoredEntry } from "../link/transcript-format.ts";
import { bytesBehind } from "../link/transcript.ts";
import type { Codec, Decoded } from "../wire/codec.ts";
import { SECRET_TAG, secretsIn } from "./in-traffic.ts";
import { linesOf, Spellings, type Range } from "./spellings.ts";

/** `--password X`, `-passwd=X`, `DB_PASSWORD='X'`; but not `$X`, which gives nothing away. */
const IN_COMMAND =
  /(?:(?:^|\s)-[\w-]*(?:passw(?:or)?d|pwd)\s+(?!-)|(?:passw(?:or)?d|[-_.]pwd)=)(?:'([^']+)'|"([^"$]+)"|([^\s'"$;&|]+))/gi;
/** A system may print its settings before any traffic shows the password. */
const IN_LOG = /(?<=(?:passw(?:or)?d|[-_.]pwd|密码|口令)["']?(?: ?= ?["']?|: ?["']|：))[^\s"',;)}]+/gi;

/** A recording may show any number of passwords. Past this many, the one longest out of use is forgotten. */
const REMEMBERED = 1000;
const MASK = "********";

/** The members of results and transcripts that hold gatecert's own words, which programs read. */
const OWN_WORDS = new Set(
  "id level status requirement citation exercised transcript log side path code field event from how msgType name time unit kind".split(
    " ",
  ),
);
/** Those that hold a frame's bytes, and its fields. */
const FRAMES = new Set(["hex", "frame"]);
const FIELDS = new Set(["header", "fields"]);

/** In other fields, a password such as 123456 is by chance an account or an id, which the evidence needs. */
function isProse(name: string): boolean {
  return /Text$|Data$|Info$|Username$/.test(name);
}

export class Secrets {
  private readonly known = new Map<string, Spellings>();

  constructor(password?: string, commands: readonly (string | undefined)[] = []) {
    this.learn(password);
    for (const command of commands) {
      for (const [, single, double, bare] of command?.matchAll(IN_COMMAND) ?? []) this.learn(single ?? double ?? bare);
    }
  }

  /** Passes over one that is blank, or masked already. */
  learn(typed: string | undefined): void {
    const secret = typed?.trim();
    if (!secret || /^[* ]*$/.test(secret)) return;
    const spellings = this.known.get(secret) ?? new Spellings(secret);
    this.known.delete(secret);
    this.known.set(secret, spellings);
    const [oldest = ""] = this.known.keys();
    if (this.known.size > REMEMBERED) this.known.delete(oldest);
  }

  /** From a frame, or from bytes that cannot be framed. */
  learnFrom(codec: Codec, bytes: Buffer, decoded: Decoded = codec.decode(bytes)): void {
    for (const secret of secretsIn(codec, bytes, decoded)) this.learn(secret);
  }

  learnFromTranscript(codec: Codec, entries: readonly StoredEntry[]): void {
    for (const entry of entries) {
      const original = bytesBehind(entry);
      if (original) this.learnFrom(codec, original.bytes, original.decoded);
    }
  }

  mask<Text extends string | undefined>(text: Text): Text {
    return (text && starred(text, [...this.rangesIn(text), ...rangesOf(text, SECRET_TAG)])) as Text;
  }

  /** As `mask`, for what a system printed: hex dumps break a secret over lines, and settings name it. */
  maskLog(log: string): string {
    const ranges = [...this.rangesIn(log), ...rangesOf(log, SECRET_TAG), ...rangesOf(log, IN_LOG)];
    const lines = this.known.size > 0 ? linesOf(log) : undefined;
    const broken = lines ? [...this.known.values()].flatMap((spellings) => spellings.findBroken(lines)) : [];
    if (broken.length === 0) return starred(log, ranges);
    const characters = log.split("");
    for (const [start, end] of broken) characters.fill("*", start, end);
    return starred(characters.join(""), ranges);
  }

  /** A copy of a result, a transcript's entry or any other plain data, with every text in it masked. */
  masked<Data>(codec: Codec, data: Data): Data {
    const visit = (value: unknown, name: string, inFields: boolean): unknown => {
      if (Array.isArray(value)) return value.map((item) => visit(item, name, inFields));
      if (Buffer.isBuffer(value)) return maskBytes(value, this.rangesIn(value.toString("latin1")));
      if (typeof value === "object" && value !== null) {
        const members = Object.entries(value).map(([key, inner]) => [
          key,
          visit(inner, key, inFields || FIELDS.has(key)),
        ]);
        return Object.fromEntries(members);
      }
      if (typeof value !== "string") return value;
      if (inFields) return starred(value, this.rangesIn(value, !isProse(name)));
      if (FRAMES.has(name)) return this.maskFrame(codec, Buffer.from(value, "hex")).toString("hex");
      return OWN_WORDS.has(name) ? value : this.mask(value);
    };
    return visit(data, "", false) as Data;
  }

  /** The secrets that a text spells. */
  spelledIn(text: string): string[] {
    return [...this.known.values()].filter((spellings) => spellings.find(text).length > 0).map(({ secret }) => secret);
  }

  /** Whether these bytes hold any secret, so that what is read from them needs masking. */
  foundIn(bytes: Buffer): boolean {
    return this.known.size > 0 && this.rangesIn(bytes.toString("latin1")).length > 0;
  }

  private rangesIn(text: string, onlyDistinctive = false): Range[] {
    const ranges: Range[] = [];
    for (const spellings of this.known.values()) {
      if (spellings.distinctive || !onlyDistinctive) for (const range of spellings.find(text)) ranges.push(range);
    }
    return ranges;
  }

  /** Its length stays, and its checksum stays as right or wrong as it was. */
  private maskFrame(codec: Codec, frame: Buffer): Buffer {
    const text = frame.toString("latin1");
    const anywhere = [...rangesOf(text, SECRET_TAG), ...this.rangesIn(text, true)];
    const possible = [...this.rangesIn(text), ...this.cutOff(text)];
    if (anywhere.length + possible.length === 0) return frame;

    const { fields, findings } = codec.decode(frame);
    const faulty = new Set(findings.map(({ code }) => code));
    const wellRead = fields && !faulty.has("extension") && !faulty.has("layout");
    const evidence = wellRead ? codec.spans(frame).filter(({ path }) => !isProse(path)) : [];
    const inEvidence = ([start, end]: Range): boolean =>
      evidence.some(({ offset, length }) => start < offset + length && end > offset);
    const isValue = ([start]: Range): boolean =>
      !fields || codec.syntax === "binary" || !/^\d+=/.test(text.slice(start, start + 6));
    const masked = maskBytes(frame, [...anywhere, ...possible.filter((range) => isValue(range) && !inEvidence(range))]);
    if (codec.measure(frame, 0) === frame.length && !faulty.has("checksum")) codec.reseal(masked);
    return masked;
  }

  /** Only the start of unframeable bytes is kept, which may end inside a secret. */
  private cutOff(text: string): Range[] {
    return [...this.known.keys()].flatMap((secret): Range[] => {
      for (let length = secret.length - 1; length > 1; length--) {
        if (text.endsWith(secret.slice(0, length))) return [[text.length - length, text.length]];
      }
      return [];
    });
  }
}

function maskBytes(bytes: Buffer, ranges: readonly Range[]): Buffer {
  const masked = Buffer.from(bytes);
  for (const [start, end] of ranges) masked.fill("*", start, end);
  return masked;
}

function rangesOf(text: string, pattern: RegExp): Range[] {
  return [...text.matchAll(pattern)].map((match) => [match.index, match.index + match[0].length]);
}

/** Ranges that overlap become one mask, whose length tells nothing. */
function starred(text: string, ranges: readonly Range[]): string {
  let masked = "";
  let position = 0;
  for (const [start, end] of ranges.toSorted(([a], [b]) => a - b)) {
    if (start >= position) masked += text.slice(position, start) + MASK;
    position = Math.max(position, end);
  }
  return masked + text.slice(position);
}
