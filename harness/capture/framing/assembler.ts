/** Turns pieces into events, once the protocol is known. */
import type { Codec } from "../../wire/codec.ts";
import { Cutter } from "./cutter.ts";
import type { Occurrence, Recorded } from "../events.ts";
import { limits } from "../limits.ts";
import { restore } from "../logs/logged-frame.ts";
import { streamOf, type Flow, type Piece, type StreamKey } from "../pieces.ts";
import { Sessions } from "./sessions.ts";
import { Timeline } from "./timeline.ts";

export class Assembler {
  private readonly cutters = new Map<StreamKey, Cutter>();
  private readonly sessions: Sessions;
  private readonly timeline = new Timeline();
  private unfinished = 0;

  constructor(
    private readonly codec: Codec,
    /** Whether places count bytes. */
    private readonly byOffset: boolean,
  ) {
    this.sessions = new Sessions(codec);
  }

  add(piece: Piece): void {
    const { flow, place, at } = piece;
    if (piece.kind === "open") return this.timeline.add(flow, place, at);
    if (piece.kind === "logged") return this.record(flow, place, at, restore(this.codec, piece.bytes));

    const cutter = this.cutterOf(piece);
    const others = this.unfinished - cutter.held;
    if (piece.kind === "bytes") {
      cutter.push(piece.bytes, piece);
      if (others + cutter.held > limits.unfinished) cutter.hole("lost", piece);
    } else if (piece.kind === "hole") {
      cutter.hole(piece.cause, piece);
    } else {
      // A reset drops whatever was still to be sent, so it may fall inside a frame.
      cutter.end(piece.kind === "close" && piece.how === "fin");
      this.cutters.delete(streamOf(piece));
      if (piece.kind === "close") this.timeline.add(flow, place, at, { event: "close", how: piece.how });
    }
    this.unfinished = others + cutter.held;
  }

  /** The events so far; `final` at the end of the recording. */
  take(final: boolean): Recorded[] {
    if (final) for (const cutter of this.cutters.values()) cutter.end(false);
    return this.timeline.take(final);
  }

  private cutterOf(piece: Piece): Cutter {
    const { flow } = piece;
    let cutter = this.cutters.get(streamOf(piece));
    if (!cutter) {
      const started = flow?.conversation.started ?? false;
      cutter = new Cutter(this.codec, started, this.byOffset, (place, at, what) => this.record(flow, place, at, what));
      this.cutters.set(streamOf(piece), cutter);
    }
    return cutter;
  }

  private record(flow: Flow | undefined, place: number, at: number | undefined, occurrence: Occurrence): void {
    if (occurrence.event === "frame") {
      if (!flow) flow = this.sessions.senderOf(occurrence.bytes);
      else if (!flow.role) this.sessions.learn(flow, this.codec.decode(occurrence.bytes));
    } else if (occurrence.event === "garbage") {
      flow ??= this.sessions.stranger();
    }
    this.timeline.add(flow, place, at, occurrence);
  }
}
