/** Works out what an input is from its first bytes. Each reader is loaded only if it is needed. */
import { SetupError } from "../base/errors.ts";
import { say, type Wording } from "../base/wording.ts";
import type { TranscriptHead } from "../link/transcript-format.ts";
import type { BlindSpot } from "./events.ts";
import { foreignFormat, unknownCapture } from "./files/foreign.ts";
import type { Input } from "./files/input.ts";
import { limits } from "./limits.ts";
import { timeIn } from "./logs/log-time.ts";
import { stepLayout } from "./logs/step-layout.ts";
import { CaptureReader, isCapture } from "./packets/pcap.ts";
import { RawReader, type FormatReader } from "./pieces.ts";
import type { ReaderContext } from "./logs/reader-context.ts";

export const formatNames = {
  capture: say("a capture", "抓包文件"),
  "raw stream": say("a raw stream", "原始字节流"),
  hex: say("hex", "十六进制文本"),
  log: say("a log", "日志"),
  transcript: say("a transcript", "通信记录"),
} satisfies Record<string, Wording>;

export interface Traits {
  readonly format: keyof typeof formatNames;
  /** What an event's `place` counts: packets and lines from 1, bytes from 0. */
  readonly unit: "packet" | "line" | "byte";
  readonly blind: readonly BlindSpot[];
}

export interface Format extends Traits {
  /** Its first time, by which several files are put in order. */
  readonly startedAt?: number;
  /** It is text, all of which was seen to hold no traffic. */
  readonly blank?: boolean;
  /** Only a transcript has one. */
  readonly head?: TranscriptHead;
  /** Of any format but a capture or a transcript. */
  readonly reader?: (context: ReaderContext) => FormatReader;
}

const GZIP = "1f8b08";
const BLIND: readonly BlindSpot[] = ["timing", "connections"];
/** Enough to tell an encoding by, and no more than the shortest frame, so that a live pipe is not kept waiting. */
const OPENING = 12;

/** Takes off any gzip, and returns the first bytes. */
export async function unwrapped(input: Input): Promise<Buffer> {
  let opening = await input.peek(OPENING);
  for (let depth = 0; depth < limits.nesting && opening.toString("hex", 0, 3) === GZIP; depth++) {
    input.unzip();
    opening = await input.peek(OPENING);
  }
  return opening;
}

export async function formatOf(input: Input): Promise<Format> {
  const { name } = input;
  const opening = await input.peek(OPENING);
  if (opening.length === 0) {
    const damaged = say(`${name} is damaged.`, `${name} 已损坏。`);
    throw new SetupError(input.damaged ? damaged : say(`${name} is empty.`, `${name} 是空文件。`));
  }
  if (isCapture(opening)) return { format: "capture", unit: "packet", blind: [], startedAt: firstPacketTime(opening) };
  const foreign = foreignFormat(name, opening);
  if (foreign) throw new SetupError(foreign);

  // Every binary message type is below 2^24, and no text opens with two NULs, or with one and a control character.
  // Only a log that was truncated under its writer opens with many.
  const wideOrEmptied = /^(0000feff|00(0[9ad]|[2-7].)00(0[9ad]|[2-7].)|0{24})/;
  if (opening[0] === 0 && !wideOrEmptied.test(opening.toString("hex", 0, OPENING))) return rawStream(name, opening);
  await transcodeIfWide(input, opening);
  for (let length = 1; ;) {
    const head = await input.peek(length);
    const whole = head.length < length;
    const format = await textFormat(name, head, whole);
    if (format) return format;
    length = head.length < limits.head ? head.length + 1 : 4 * head.length;
  }
}

function firstPacketTime(opening: Buffer): number | undefined {
  let first: number | undefined;
  const reader = new CaptureReader({
    packet(_link, _bytes, { at }) {
      first ??= at;
    },
    hole() {},
  });
  reader.push(opening);
  return first;
}

function rawStream(name: string, head: Buffer): Format {
  const capture = unknownCapture(name, head);
  if (capture) throw new SetupError(capture);
  return { format: "raw stream", unit: "byte", blind: BLIND, reader: ({ sink }) => new RawReader(sink) };
}

/** UTF-8 and GBK are read as bytes, which a log's lengths and checksums count. Wider encodings become UTF-8. */
async function transcodeIfWide(input: Input, opening: Buffer): Promise<void> {
  if (opening.toString("hex", 0, 3) === "efbbbf") return input.skip(3);
  if (!opening.subarray(0, 512).includes(0) && opening.readUInt8(0) < 0xfe) return;
  const [{ encodingOf }, { default: iconv }] = await Promise.all([
    import("../base/text-file.ts"),
    import("iconv-lite"),
  ]);
  const encoding = encodingOf(opening);
  // The NULs of binary frames can fall as those of UTF-16 do.
  if (!/^utf-(16|32)/.test(encoding) || iconv.decode(opening.subarray(0, 512), encoding).includes("\0")) return;
  const decoder = iconv.getDecoder(encoding);
  input.map((chunk) => Buffer.from(decoder.write(chunk)));
}

/** Undefined if it takes more text to tell. `whole`: there is no more. */
async function textFormat(name: string, bytes: Buffer, whole: boolean): Promise<Format | undefined> {
  const head = bytes.toString("latin1");
  const final = whole || head.length >= limits.head;
  if (head.includes("gatecert-transcript") && (final || /}\s*\n/.test(head))) {
    const { hasTimes, transcriptHead } = await import("./logs/transcript.ts");
    const transcript = transcriptHead(head);
    if (transcript) {
      return { format: "transcript", unit: "line", blind: hasTimes(transcript) ? [] : ["timing"], head: transcript };
    }
  }
  const layout = stepLayout(head, final);
  if (layout === "raw" || (head.includes("\0\0") && unknownCapture(name, bytes))) return rawStream(name, bytes);
  const text = { unit: "line", blind: BLIND, startedAt: timeIn(head.slice(0, limits.head))?.at } as const;
  if (layout) {
    const { StepLogReader } = await import("./logs/step-log.ts");
    return { ...text, format: "log", reader: ({ sink, copies }) => new StepLogReader(sink, copies, layout) };
  }
  if (head.includes("\0\0")) return rawStream(name, bytes);
  if (!final) return undefined;
  if (head.includes("\x01")) return rawStream(name, bytes);

  const { HexReader, hexStyle } = await import("./logs/hex.ts");
  const style = hexStyle(head);
  if (style.blank && !whole && head.length < limits.preamble) return undefined;
  const blind: readonly BlindSpot[] = style.link === undefined ? BLIND : ["timing"];
  const blank = style.blank && whole;
  return { ...text, format: "hex", blind, blank, reader: (context) => new HexReader(style, context) };
}
