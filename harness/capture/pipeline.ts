/** Joins a recording's readers to the framing of its protocol, which the first traffic may have to show. */
import { SetupError } from "../base/errors.ts";
import { say } from "../base/wording.ts";
import type { TranscriptHead } from "../link/transcript-format.ts";
import { loadWire } from "../protocols/protocols.ts";
import { loadWires } from "../protocols/recognise.ts";
import type { WireProtocol } from "../protocols/wire-protocol.ts";
import { holeCauses, type Recorded } from "./events.ts";
import { captureFeed, FileFeed, inTurn, type Feed } from "./files/feed.ts";
import type { Member } from "./files/members.ts";
import { formatNames } from "./format.ts";
import { Assembler } from "./framing/assembler.ts";
import { Sample } from "./framing/sample.ts";
import { Copies } from "./logs/copies.ts";
import type { Omissions } from "./omissions.ts";
import { ConnectionFilter } from "./packets/connection-filter.ts";
import type { Sink } from "./pieces.ts";
import { placeIn } from "./places.ts";

export interface RecordingOptions {
  /** Without it, the protocol is recognised from the first traffic. */
  readonly protocol?: string;
  readonly edition?: string;
  /** In a capture: only the connections to the gateway on this port. */
  readonly port?: number;
}

export interface Source extends RecordingOptions {
  readonly name: string;
  readonly members: readonly [Member, ...Member[]];
  readonly omissions: Omissions;
}

export interface Pipeline extends Feed {
  readonly candidates: readonly WireProtocol[];
  readonly ignored: () => number;
  take(final: boolean): Recorded[];
}

export async function transcriptPipeline(source: Source, head: TranscriptHead): Promise<Pipeline> {
  const { name, protocol, edition = head.edition, members } = source;
  const wire = await loadWire(head.protocol, edition);
  if (protocol !== undefined && protocol !== wire.name) {
    throw new SetupError(
      say(
        `${name} is a transcript of ${wire.name}, not of ${protocol}.`,
        `${name} 是 ${wire.name} 的通信记录，而不是 ${protocol} 的。`,
      ),
    );
  }
  const { TranscriptReader } = await import("./logs/transcript.ts");
  const reader = new TranscriptReader(head, wire.codec);
  const feed = inTurn([new FileFeed(members[0], reader)]);
  return { ...feed, candidates: [wire], take: () => reader.take(), ignored: () => 0 };
}

function feedOf({ members, omissions }: Source, sink: Sink): Feed {
  if (members[0].format.format === "capture") return captureFeed(members, sink, omissions);
  const copies = new Copies(omissions);
  const feeds = members.flatMap((member, file) => {
    const placed: Sink = file === 0 ? sink : (piece) => sink({ ...piece, place: placeIn(file, piece.place) });
    const reader = member.format.reader?.({ sink: placed, omissions, copies });
    return reader ? new FileFeed(member, reader) : [];
  });
  return inTurn(feeds);
}

export async function trafficPipeline(source: Source): Promise<Pipeline> {
  const { name, protocol, edition, port } = source;
  const { format, unit } = source.members[0].format;
  const wires = protocol === undefined ? await loadWires(edition) : [await loadWire(protocol, edition)];
  const sample = new Sample(wires);
  let sink: Sink = (piece) => sample.add(piece);
  const filter = new ConnectionFilter(wires, port, (piece) => sink(piece));
  const feed = feedOf(source, (piece) => filter.add(piece));

  let candidates = protocol === undefined ? undefined : wires;
  while (!candidates) candidates = sample.candidates(name, !(await feed.advance()));
  const [first] = candidates.toSorted((a, b) => b.codec.maxFrame - a.codec.maxFrame);
  if (!first) {
    if (sample.pieces.some((piece) => piece.kind === "hole" && piece.cause === "no-separators"))
      throw noSeparators(name);
    const unread = sample.pieces.some((piece) => "bytes" in piece);
    throw nothingIn(source, { unread, ignored: filter.ignored });
  }
  if (format === "log" && first.codec.syntax === "binary") {
    throw new SetupError(
      say(
        `${name} is a log of STEP text, and ${first.name} is a binary protocol.`,
        `${name} 是 STEP 文本日志，而 ${first.name} 是二进制协议。`,
      ),
    );
  }
  filter.wires = candidates;
  const assembler = new Assembler(first.codec, unit === "byte");
  sink = (piece) => assembler.add(piece);
  sample.pieces.splice(0).forEach(sink);
  return { ...feed, candidates, take: (final) => assembler.take(final), ignored: () => filter.ignored };
}

export function noSeparators(name: string): SetupError {
  const { en, zh } = holeCauses["no-separators"];
  return new SetupError(
    say(
      `In ${name}, ${en}, as happens when text is copied from a terminal. Give the log file itself.`,
      `${name} 中${zh}，从终端复制文本时常会如此。请提供原始的日志文件。`,
    ),
  );
}

/** `unread`: there are bytes, which a protocol's codec could explain. */
export function nothingIn(
  { name, protocol, port, members, omissions }: Source,
  { unread, ignored }: { readonly unread: boolean; readonly ignored: number },
): SetupError {
  const { format } = members[0].format;
  if (format === "hex" && !unread) {
    return new SetupError(
      say(
        `${name} is text with no STEP frame and no hex in it.`,
        `${name} 是文本，但其中既没有 STEP 消息，也没有十六进制数据。`,
      ),
    );
  }
  const what =
    protocol === undefined
      ? say("frame of a known protocol", "已知协议的消息")
      : say(`${protocol} frame`, ` ${protocol} 消息`);
  const read = formatNames[format];
  let en = `${name}, read as ${read.en}, holds no ${what.en}${port ? ` on port ${port}` : ""}`;
  let zh = `${name} 按${read.zh}读取，${port ? `端口 ${port} 上` : "其中"}没有${what.zh}`;
  const cause = omissions.all.find(({ kind, explains }) => explains ?? kind === "unread")?.text;
  if (cause)
    return new SetupError(say(`${en}: ${cause.en.replace(/\.$/, "")}.`, `${zh}：${cause.zh.replace(/。$/, "")}。`));
  if (unread || (ignored > 0 && !port)) {
    en += `. With --protocol${unread ? "" : " and --port"}, gatecert says what is wrong with the bytes`;
    zh += `。指定 --protocol${unread ? "" : " 和 --port"} 后，gatecert 会指出这些字节的问题`;
  }
  return new SetupError(say(`${en}.`, `${zh}。`));
}
