/** Works out what an input is from its first bytes. Each reader is loaded only if it is needed. */
import { SetupError } from "../base/errors.ts";
import type { TranscriptHead } from "../link/transcript-format.ts";
import type { BlindSpot } from "./events.ts";
import type { Input } from "./input.ts";
import { limits } from "./limits.ts";
import { captureReader } from "./packets/pcap.ts";
import { RawReader, type FormatReader, type Sink } from "./pieces.ts";

export interface Traits {
  readonly format: "capture" | "raw stream" | "hex" | "log" | "transcript";
  /** What an event's `place` counts: packets and lines from 1, bytes from 0. */
  readonly unit: "packet" | "line" | "byte";
  readonly blind: readonly BlindSpot[];
}

export type Format = Traits & ({ readonly head: TranscriptHead } | { reader(sink: Sink): FormatReader });

const GZIP = "1f8b08";
const archives = {
  "504b0304": "zip",
  fd377a58: "xz",
  "28b52ffd": "zstd",
  "425a68": "bzip2",
  "377abcaf": "7z",
  "52617221": "rar",
};
const BLIND: readonly BlindSpot[] = ["timing", "connections"];
/** Enough to tell an encoding by, and no more than the shortest frame, so that a live pipe is not kept waiting. */
const OPENING = 12;

const raw: Format = { format: "raw stream", unit: "byte", blind: BLIND, reader: (sink) => new RawReader(sink) };

export async function formatOf(input: Input): Promise<Format> {
  if ((await input.peek(OPENING)).toString("hex", 0, 3) === GZIP) input.unzip();
  const opening = await input.peek(OPENING);
  if (opening.length === 0) throw new SetupError(`${input.name} is ${input.damaged ? "damaged" : "empty"}.`);
  const magic = opening.toString("hex", 0, 4);
  const [, archive] = Object.entries({ ...archives, [GZIP]: "gzip" }).find(([mark]) => magic.startsWith(mark)) ?? [];
  if (archive) throw new SetupError(`${input.name} is packed with ${archive}. Unpack it first.`);

  const Reader = captureReader(opening);
  if (Reader) {
    const { TcpFollower } = await import("./packets/tcp.ts");
    return { format: "capture", unit: "packet", blind: [], reader: (sink) => new Reader(new TcpFollower(sink)) };
  }
  // Every binary message type is below 2^24, and no text opens with two NULs, or with one and a control character.
  if (opening[0] === 0 && !/^(0000feff|00(0[9ad]|[2-7].)00(0[9ad]|[2-7].))/.test(magic)) return raw;
  await transcodeIfWide(input, opening);
  for (let length = 1; ;) {
    const head = await input.peek(length);
    const final = head.length < length || head.length >= limits.head;
    const format = await textFormat(head.toString("latin1", 0, limits.head), final);
    if (format) return format;
    length = head.length + 1;
  }
}

/** UTF-8 and GBK are read as bytes, which a log's lengths and checksums count. Wider encodings become UTF-8. */
async function transcodeIfWide(input: Input, opening: Buffer): Promise<void> {
  if (opening.toString("hex", 0, 3) === "efbbbf") return input.skip(3);
  if (!opening.subarray(0, 512).includes(0) && opening[0]! < 0xfe) return;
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

/** Undefined if it takes more text to tell. */
async function textFormat(head: string, final: boolean): Promise<Format | undefined> {
  if (head.includes("gatecert-transcript") && (final || /}\s*\n/.test(head))) {
    const { hasTimes, transcriptHead } = await import("./logs/transcript.ts");
    const transcript = transcriptHead(head);
    if (transcript)
      return { format: "transcript", unit: "line", blind: hasTimes(transcript) ? [] : ["timing"], head: transcript };
  }
  if (head.includes("8=FIX")) {
    const { isStepLog, StepLogReader } = await import("./logs/step-log.ts");
    const log = isStepLog(head, final);
    if (log) return { format: "log", unit: "line", blind: BLIND, reader: (sink) => new StepLogReader(sink) };
    if (log === false) return raw;
  }
  if (head.includes("\0\0")) return raw;
  if (!final) return undefined;
  if (head.includes("\x01")) return raw;

  const { HexReader, hexStyle } = await import("./logs/hex.ts");
  const style = hexStyle(head);
  const blind: readonly BlindSpot[] = style.link === undefined ? BLIND : ["timing"];
  return { format: "hex", unit: "line", blind, reader: (sink) => new HexReader(style, sink) };
}
