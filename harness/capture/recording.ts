/** The way in: opens a capture, dump, log or transcript, and streams what happened in it. */
import { SetupError } from "../base/errors.ts";
import { loadWires } from "../protocols/recognise.ts";
import type { WireProtocol } from "../protocols/wire-protocol.ts";
import { loadWire } from "../protocols/wires.ts";
import { Assembler } from "./assembler.ts";
import type { BlindSpot, Recorded } from "./events.ts";
import { Input } from "./input.ts";
import { RawReader, type Sink } from "./pieces.ts";
import { Sample } from "./sample.ts";

export interface Recording {
  readonly name: string;
  readonly unit: "packet" | "line" | "byte";
  readonly blind: readonly BlindSpot[];
  readonly candidates: readonly WireProtocol[];
  readonly batches: AsyncIterable<{ events: Recorded[] }>;
  close(): Promise<void>;
}

export async function openRecording(path: string, options: { protocol?: string }): Promise<Recording> {
  const wires = options.protocol === undefined ? await loadWires() : [await loadWire(options.protocol)];
  const input = new Input(path);
  const sample = new Sample(wires);
  let sink: Sink = (piece) => sample.add(piece);
  const reader = new RawReader((piece) => sink(piece));
  let candidates = options.protocol === undefined ? undefined : wires;
  while (!candidates) {
    const chunk = await input.read();
    if (chunk) reader.push(chunk);
    candidates = sample.candidates(input.name, !chunk);
  }
  if (!candidates[0]) throw new SetupError(`${input.name} holds no frame of a known protocol.`);
  const assembler = new Assembler(candidates[0].codec, true);
  sink = (piece) => assembler.add(piece);
  sample.pieces.forEach(sink);
  async function* batches(): AsyncGenerator<{ events: Recorded[] }> {
    for (let chunk; (chunk = await input.read()); yield { events: assembler.take(false) }) reader.push(chunk);
    yield { events: assembler.take(true) };
  }
  return {
    name: input.name,
    unit: "byte",
    blind: ["timing", "connections"],
    candidates,
    batches: batches(),
    close: () => input.close(),
  };
}
