/** The way in: opens a capture, dump, log or transcript, and streams what happened in it. */
import { SetupError } from "../base/errors.ts";
import { say, type Wording } from "../base/wording.ts";
import type { TranscriptHead } from "../link/transcript-format.ts";
import { knownProtocol } from "../protocols/protocols.ts";
import type { WireProtocol } from "../protocols/wire-protocol.ts";
import { atRecordedEdition, editionNote } from "./editions.ts";
import type { Recorded } from "./events.ts";
import { nameOf } from "./files/input.ts";
import { Members } from "./files/members.ts";
import { select } from "./files/selection.ts";
import type { Traits } from "./format.ts";
import { Omissions } from "./omissions.ts";
import {
  noSeparators,
  nothingIn,
  trafficPipeline,
  transcriptPipeline,
  type Pipeline,
  type RecordingOptions,
  type Source,
} from "./pipeline.ts";
import { eitherName } from "../protocols/recognise.ts";

export type { RecordingOptions };

export interface Batch {
  readonly events: readonly Recorded[];
  /** How many bytes of the stored files have been read. */
  readonly position: number;
}

export interface Recording extends Traits {
  readonly name: string;
  /** The names of its files, if there are several. */
  readonly files: readonly string[];
  /** Complete once `batches` has been read. */
  readonly omissions: Pick<Omissions, "all">;
  /** In bytes. Undefined for a pipe. */
  readonly size: number | undefined;
  /** Opening it again gives the same bytes, and unpacks nothing. */
  readonly rereadable: boolean;
  /** The protocol; or several, if the first traffic does not settle it. Those are framed alike. */
  readonly candidates: readonly WireProtocol[];
  /** That the traffic claims another edition than the one named. */
  readonly note?: Wording;
  /** If it is a transcript. */
  readonly head: TranscriptHead | undefined;
  /** Can be read once. A frame shares its batch's memory: copy one to keep it. */
  readonly batches: AsyncIterable<Batch>;
  /** How many TCP connections have been passed over as other traffic, so far. */
  ignored(): number;
  /** Needed only if `batches` is never read. */
  close(): Promise<void>;
}

/** How many of the paths given make up a recording's name. */
const NAMED = 3;
/** How many events are held while the first frame is awaited. */
const MOST_BEFORE_FRAMES = 1000;

/**
 * A path is a file, a folder, an archive, or `-` for standard input. Here and in `batches`, input that cannot be read,
 * or holds no traffic, is a `SetupError`.
 */
export async function openRecording(
  paths: string | readonly string[],
  options: RecordingOptions = {},
): Promise<Recording> {
  const protocol = options.protocol === undefined ? undefined : knownProtocol(options.protocol);
  const given = [...new Set([paths].flat())];
  const name = given.slice(0, NAMED).map(nameOf).join(", ") + (given.length > NAMED ? ", …" : "");
  const omissions = new Omissions();
  const found = new Members(omissions);
  const close = (): Promise<void> => found.close();
  try {
    for (const path of given) await found.add(path);
    const members = select(name, found.all, omissions);
    const recording = await recordingOf({ ...options, protocol, name, omissions, members }, close);
    // On some systems, all who open /dev/stdin share one position in it.
    const inFiles = recording.size !== undefined && !given.some((path) => path.startsWith("/dev/"));
    return { ...recording, rereadable: inFiles && !found.hasUnpacked };
  } catch (error) {
    await close();
    throw error;
  }
}

async function recordingOf(source: Source, close: () => Promise<void>): Promise<Omit<Recording, "rereadable">> {
  const { name, members, omissions, edition } = source;
  const { format, unit, head } = members[0].format;
  if (source.port !== undefined && format !== "capture") {
    throw new SetupError(
      say(
        `--port picks connections from a capture, and ${name} is not one.`,
        `--port 用于从抓包文件中选择连接，而 ${name} 不是抓包文件。`,
      ),
    );
  }
  const pipeline = await (head ? transcriptPipeline(source, head) : trafficPipeline(source));
  const first = await firstEvents(pipeline);
  const unseparated = (event: Recorded): boolean => event.event === "hole" && event.cause === "no-separators";
  if (first.events.length > 0 && first.events.every(unseparated)) throw noSeparators(name);
  // A transcript of a live run is in the edition that was tested.
  const settled = edition !== undefined || (head?.played !== undefined && head.edition !== undefined);
  const candidates = settled
    ? pipeline.candidates
    : await Promise.all(pipeline.candidates.map((wire) => atRecordedEdition(wire, first.events)));
  const piped = members.some(({ size }) => size === undefined);
  return {
    name,
    files: members.length > 1 ? members.map((member) => member.name) : [],
    omissions,
    size: piped ? undefined : members.reduce((sum, { size = 0 }) => sum + size, 0),
    format,
    unit,
    blind: [...new Set(members.flatMap((member) => member.format.blind))],
    head,
    candidates,
    note: edition === undefined ? undefined : candidates.map((wire) => editionNote(wire, first.events))[0],
    batches: batchesOf(source, pipeline, first, close),
    ignored: pipeline.ignored,
    close,
  };
}

/** The one protocol of a recording, for a caller that cannot go on with several. */
export function soleProtocol({ name, candidates }: Recording): WireProtocol {
  const [sole] = candidates;
  if (sole && candidates.length === 1) return sole;
  const { en, zh } = eitherName(candidates);
  throw new SetupError(
    say(`${name} may be ${en}. Say which with --protocol.`, `${name} 可能是 ${zh}，请用 --protocol 指定。`),
  );
}

interface Taken {
  readonly events: Recorded[];
  readonly more: boolean;
}

/** As far as the first bytes, and no further, so that a live pipe is not waited for. */
async function firstEvents(pipeline: Pipeline): Promise<Taken> {
  const events = pipeline.take(false);
  let more = true;
  while (more && events.length < MOST_BEFORE_FRAMES && !events.some((event) => "bytes" in event)) {
    more = await pipeline.advance();
    for (const event of pipeline.take(!more)) events.push(event);
  }
  return { events, more };
}

async function* batchesOf(
  source: Source,
  pipeline: Pipeline,
  first: Taken,
  close: () => Promise<void>,
): AsyncGenerator<Batch> {
  const isCapture = source.members[0].format.format === "capture";
  try {
    let empty = true;
    let { events, more } = first;
    for (;;) {
      // That a capture is cut short does not show that it has any traffic of ours.
      empty &&= isCapture ? events.every(({ connection }) => connection === undefined) : events.length === 0;
      yield { events, position: pipeline.position() };
      if (!more) break;
      more = await pipeline.advance();
      events = pipeline.take(!more);
    }
    if (empty) throw nothingIn(source, { unread: false, ignored: pipeline.ignored() });
  } finally {
    await close();
  }
}
