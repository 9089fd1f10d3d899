/** The way in: opens a capture, dump, log or transcript, and streams what happened in it. */
import { SetupError } from "../base/errors.ts";
import type { Wording } from "../base/wording.ts";
import type { TranscriptHead } from "../link/transcript-format.ts";
import { eitherOf, loadWires } from "../protocols/recognise.ts";
import type { WireProtocol } from "../protocols/wire-protocol.ts";
import { knownProtocol, loadWire } from "../protocols/protocols.ts";
import { Assembler } from "./framing/assembler.ts";
import { atRecordedEdition, editionNote } from "./editions.ts";
import type { Recorded } from "./events.ts";
import { formatOf, type Format, type Traits } from "./format.ts";
import { Input } from "./input.ts";
import type { FormatReader, Sink } from "./pieces.ts";
import { Sample } from "./framing/sample.ts";
import { ConnectionFilter } from "./packets/connection-filter.ts";

export interface RecordingOptions {
  /** Without it, the protocol is recognised from the first traffic. */
  readonly protocol?: string;
  readonly edition?: string;
  /** In a capture: only the connections to the gateway on this port. */
  readonly port?: number;
}

export interface Batch {
  readonly events: readonly Recorded[];
  /** How many bytes of the stored file have been read. */
  readonly position: number;
}

export interface Recording extends Traits {
  readonly name: string;
  /** In bytes. Undefined for a pipe. */
  readonly size: number | undefined;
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

interface Pipeline extends Pick<Recording, "candidates" | "ignored"> {
  /** Reads one more chunk. False at the end. */
  advance(): Promise<boolean>;
  take(final: boolean): Recorded[];
}

/** How many events are held while the first frame is awaited. */
const MOST_BEFORE_FRAMES = 1000;

/** `-` is standard input. Here and in `batches`, input that cannot be read, or holds no traffic, is a `SetupError`. */
export async function openRecording(path: string, options: RecordingOptions = {}): Promise<Recording> {
  const chosen = options.protocol === undefined ? undefined : knownProtocol(options.protocol);
  const input = new Input(path);
  try {
    const found = await formatOf(input);
    if (options.port !== undefined && found.format !== "capture") {
      throw new SetupError(`--port picks connections from a capture, and ${input.name} is not one.`);
    }
    const head = "head" in found ? found.head : undefined;
    const pipeline = await ("head" in found
      ? transcriptPipeline(input, found.head, chosen, options.edition)
      : trafficPipeline(input, found, chosen, options));
    const { format, unit, blind } = found;
    const { ignored } = pipeline;
    const first = await firstEvents(pipeline);
    // A transcript of a live run is in the edition that was tested.
    const settled = options.edition !== undefined || (head?.played !== undefined && head.edition !== undefined);
    const candidates = settled
      ? pipeline.candidates
      : await Promise.all(pipeline.candidates.map((wire) => atRecordedEdition(wire, first.events)));
    const note =
      options.edition === undefined ? undefined : candidates.map((wire) => editionNote(wire, first.events))[0];
    const batches = batchesOf(input, pipeline, first, format, () =>
      nothingIn(input, found, { ...options, protocol: chosen }, { unread: false, ignored: ignored() }),
    );
    const close = (): Promise<void> => input.close();
    return { name: input.name, size: input.size, format, unit, blind, head, candidates, note, batches, ignored, close };
  } catch (error) {
    await input.close();
    throw error;
  }
}

/** The one protocol of a recording, for a caller that cannot go on with several. */
export function soleProtocol({ name, candidates }: Recording): WireProtocol {
  if (candidates.length === 1) return candidates[0]!;
  throw new SetupError(`${name} may be ${eitherOf(candidates)}. Say which with --protocol.`);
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
  input: Input,
  pipeline: Pipeline,
  first: Taken,
  format: Traits["format"],
  nothing: () => SetupError,
): AsyncGenerator<Batch> {
  try {
    let empty = true;
    let { events, more } = first;
    for (;;) {
      // That a capture is cut short does not show that it has any traffic of ours.
      empty &&= format === "capture" ? events.every(({ connection }) => connection === undefined) : events.length === 0;
      yield { events, position: input.position };
      if (!more) break;
      more = await pipeline.advance();
      events = pipeline.take(!more);
    }
    if (empty) throw nothing();
  } finally {
    await input.close();
  }
}

function advancer(input: Input, reader: FormatReader): () => Promise<boolean> {
  let ended = false;
  return async () => {
    const chunk = ended ? undefined : await input.read();
    if (chunk) reader.push(chunk);
    else if (!ended) reader.end(input.damaged);
    ended = !chunk;
    return !ended;
  };
}

async function transcriptPipeline(
  input: Input,
  head: TranscriptHead,
  chosen: string | undefined,
  edition = head.edition,
): Promise<Pipeline> {
  const wire = await loadWire(head.protocol, edition);
  if (chosen !== undefined && chosen !== wire.name) {
    throw new SetupError(`${input.name} is a transcript of ${wire.name}, not of ${chosen}.`);
  }
  const reader = new (await import("./logs/transcript.ts")).TranscriptReader(head, wire.codec);
  return { candidates: [wire], advance: advancer(input, reader), take: () => reader.take(), ignored: () => 0 };
}

async function trafficPipeline(
  input: Input,
  found: Exclude<Format, { head: TranscriptHead }>,
  chosen: string | undefined,
  { port, edition }: RecordingOptions,
): Promise<Pipeline> {
  const wires = chosen === undefined ? await loadWires(edition) : [await loadWire(chosen, edition)];
  const sample = new Sample(wires);
  let sink: Sink = (piece) => sample.add(piece);
  const filter = new ConnectionFilter(wires, port, (piece) => sink(piece));
  const advance = advancer(
    input,
    found.reader((piece) => filter.add(piece)),
  );

  let candidates = chosen === undefined ? undefined : wires;
  while (!candidates) candidates = sample.candidates(input.name, !(await advance()));
  const [first] = candidates.toSorted((a, b) => b.codec.maxFrame - a.codec.maxFrame);
  if (!first) {
    const unread = sample.pieces.some((piece) => "bytes" in piece);
    throw nothingIn(input, found, { port }, { unread, ignored: filter.ignored });
  }
  if (found.format === "log" && first.codec.syntax === "binary") {
    throw new SetupError(`${input.name} is a log of STEP text, and ${first.name} is a binary protocol.`);
  }
  filter.wires = candidates;
  const assembler = new Assembler(first.codec, found.unit === "byte");
  sink = (piece) => assembler.add(piece);
  sample.pieces.splice(0).forEach(sink);
  return { candidates, advance, take: (final) => assembler.take(final), ignored: () => filter.ignored };
}

/** `unread`: there are bytes, which a protocol's codec could explain. */
function nothingIn(
  { name }: Input,
  { format }: Traits,
  { protocol, port }: RecordingOptions,
  { unread, ignored }: { readonly unread: boolean; readonly ignored: number },
): SetupError {
  if (format === "hex" && !unread) return new SetupError(`${name} is text with no STEP frame and no hex in it.`);
  const what = `${protocol === undefined ? "frame of a known protocol" : `${protocol} frame`}${port ? ` on port ${port}` : ""}`;
  const flags = unread ? "--protocol" : ignored > 0 && !port && "--protocol and --port";
  const advice = flags ? ` With ${flags}, gatecert says what is wrong with the bytes.` : "";
  return new SetupError(`${name}, read as ${format === "hex" ? "hex" : `a ${format}`}, holds no ${what}.${advice}`);
}
