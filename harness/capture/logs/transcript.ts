/** Reads our own transcripts, which already hold frames, senders and times. */
import { SetupError } from "../../base/errors.ts";
import { printable, shorten } from "../../base/printable.ts";
import { say } from "../../base/wording.ts";
import { TRANSCRIPT_FORMAT, type StoredEntry, type TranscriptHead } from "../../link/transcript-format.ts";
import type { Codec } from "../../wire/codec.ts";
import type { Occurrence, Recorded } from "../events.ts";
import { LINE_END, LineReader } from "./lines.ts";

const KIND: TranscriptHead["kind"] = "gatecert-transcript";
/** About a century. */
const LONGEST_MS = 3e12;

type Unchecked = Readonly<Record<string, unknown>>;

function parse(line: string): Unchecked | undefined {
  try {
    return { ...(JSON.parse(Buffer.from(line, "latin1").toString().trim()) as object) };
  } catch {
    return undefined;
  }
}

function isDuration(value: unknown): value is number {
  return typeof value === "number" && value >= 0 && value < LONGEST_MS;
}

/** The head of a transcript, if the text opens with one, or with a title and then one. */
export function transcriptHead(text: string): TranscriptHead | undefined {
  const line = text.split(LINE_END, 20).find((each) => each.includes(`"${KIND}"`));
  if (!line) return undefined;
  const { format, protocol, startedAt, ...rest } = parse(line) ?? {};
  if (typeof format === "number" && format !== TRANSCRIPT_FORMAT) {
    throw new SetupError(
      say(
        `The transcript has format ${format}, and this gatecert reads format ${TRANSCRIPT_FORMAT}.`,
        `通信记录的格式版本是 ${format}，而本版 gatecert 只能读取版本 ${TRANSCRIPT_FORMAT}。`,
      ),
    );
  }
  if (format === TRANSCRIPT_FORMAT && typeof protocol === "string" && isDuration(startedAt)) {
    return { ...rest, format, kind: KIND, protocol, startedAt };
  }
  throw new SetupError(
    say(
      "The transcript's head is not one line of JSON with a format, a protocol and startedAt.",
      "通信记录的首行不是含有 format、protocol 和 startedAt 的单行 JSON。",
    ),
  );
}

/** An audit's excerpt of a recording without times counts from 0. */
export function hasTimes({ startedAt }: TranscriptHead): boolean {
  return startedAt > 0;
}

function isEntry(entry: Unchecked): entry is Unchecked & StoredEntry {
  const { event, at, stalled = 0, connection, from, hex, how } = entry;
  if (!isDuration(at) || !isDuration(stalled)) return false;
  if (event === "note" || event === "omitted") return true;
  if (!Number.isSafeInteger(connection) || (from !== "oms" && from !== "gateway")) return false;
  if (event === "close") return how === "fin" || how === "reset";
  if (event === "open" || event === "pause") return true;
  const bytes = typeof hex === "string" && hex.length % 2 === 0 && !/[^\da-f]/i.test(hex);
  return bytes && (event === "frame" || event === "garbage");
}

export class TranscriptReader extends LineReader {
  private events: Recorded[] = [];
  private begun = false;
  /** A line that is not JSON. If it is the last, the writer was stopped in the middle of it. */
  private broken: number | undefined;
  private readonly opened = new Set<number>();

  constructor(
    private readonly head: TranscriptHead,
    private readonly codec: Codec,
  ) {
    super();
  }

  take(): Recorded[] {
    return this.events.splice(0);
  }

  protected line(text: string): void {
    if (!this.begun) this.begun = text.includes(`"${KIND}"`);
    // Blank lines pass, and so does the fence of a block pasted from Markdown.
    else if (/[!-_a-~]/.test(text)) this.entry(parse(text));
  }

  protected finish(damaged: boolean): void {
    if (!damaged && this.broken === undefined) return;
    const place = this.broken ?? this.number;
    this.events.push({ event: "hole", cause: "damaged", place, at: undefined, connection: undefined, from: undefined });
  }

  private entry(entry: Unchecked | undefined): void {
    if (this.broken !== undefined || (entry && !isEntry(entry))) {
      const line = this.broken ?? this.number;
      throw new SetupError(say(`Line ${line} is not an entry of a transcript.`, `第 ${line} 行不是通信记录的条目。`));
    }
    if (!entry) this.broken = this.number;
    if (!entry || entry.event === "note") return;

    const at = hasTimes(this.head) ? Math.round(this.head.startedAt + entry.at) : undefined;
    const stamp = { place: this.number, at, stalled: entry.stalled };
    if (entry.event === "omitted") {
      this.events.push({ ...stamp, connection: undefined, from: undefined, event: "hole", cause: "omitted" });
      return;
    }
    const { connection, from } = entry;
    if (!this.opened.has(connection)) {
      this.opened.add(connection);
      const started = entry.event === "open";
      this.events.push({ ...stamp, connection, from: started ? from : "oms", event: "open", started, oneWay: false });
    }
    if (entry.event !== "open") this.events.push({ ...stamp, connection, from, ...this.occurrence(entry) });
  }

  private occurrence(entry: Extract<StoredEntry, { event: "frame" | "garbage" | "close" | "pause" }>): Occurrence {
    if (entry.event === "pause") return { event: "pause" };
    if (entry.event === "close") return { event: "close", how: entry.how };
    const bytes = Buffer.from(entry.hex, "hex");
    if (entry.event === "frame") return { event: "frame", bytes };
    // Only the first bytes are stored, and they may not show what was wrong.
    const measured = this.codec.measure(bytes, 0);
    const value = say(
      `unframeable (${printable(shorten(String(entry.text), 400))})`,
      `无法分帧（${printable(shorten(String(entry.text), 400))}）`,
    );
    const finding =
      typeof measured === "object"
        ? measured
        : { code: "framing" as const, value, wanted: say("a frame", "完整的消息") };
    return { event: "garbage", bytes, finding };
  }
}
