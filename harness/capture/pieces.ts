/** What the reader of a format hands on, before any protocol is known. */
import type { Closure } from "../link/network.ts";
import { opposite, type Role } from "../wire/schema.ts";
import type { HoleCause, Stamp } from "./events.ts";

/** One direction of a conversation. */
export class Flow {
  role: Role | undefined;
  /** Whether the recording has anything from this side, even a bare TCP acknowledgement. */
  heard = false;

  constructor(
    readonly conversation: Conversation,
    readonly address?: string,
  ) {}

  get other(): Flow {
    const [first, second] = this.conversation.flows;
    return this === first ? second : first;
  }

  /** Settles the roles of both sides. */
  plays(role: Role): void {
    this.role = role;
    this.other.role = opposite(role);
  }
}

export class Conversation {
  readonly flows: readonly [Flow, Flow];
  /** Whether its start was recorded. */
  started = false;
  /** In a stream that mixes sessions: the one before it had no answer, which may yet come among this one's frames. */
  followsUnanswered = false;

  constructor(...addresses: string[]) {
    this.flows = [new Flow(this, addresses[0]), new Flow(this, addresses[1])];
  }
}

export type Content =
  | { readonly kind: "open" }
  /** The next bytes of a stream. */
  | { readonly kind: "bytes"; readonly bytes: Buffer }
  /** One whole frame, as a log has it. */
  | { readonly kind: "logged"; readonly bytes: Buffer }
  | { readonly kind: "hole"; readonly cause: HoleCause }
  | { readonly kind: "close"; readonly how: Closure }
  /** Nothing more will come on this flow. */
  | { readonly kind: "end" };

/** Without a flow, it belongs to a stream that may mix both directions and many sessions. */
export type Piece = Stamp & {
  readonly flow: Flow | undefined;
  /** Without a flow: what a log calls this direction, whose frames may go on in its next lines. */
  readonly direction?: string;
} & Content;

/** Equal for pieces whose bytes follow on from one another. */
export type StreamKey = Flow | string | undefined;

export function streamOf({ flow, direction }: Piece): StreamKey {
  return flow ?? direction;
}

export type Sink = (piece: Piece) => void;

/** Takes a file's bytes as they come. */
export interface FormatReader {
  push(chunk: Buffer): void;
  /** `damaged`: the bytes stopped before the file did. */
  end(damaged: boolean): void;
}

/** Bytes just as they crossed the wire. */
export class RawReader implements FormatReader {
  private offset = 0;

  constructor(private readonly sink: Sink) {}

  push(bytes: Buffer): void {
    this.sink({ kind: "bytes", flow: undefined, place: this.offset, at: undefined, bytes });
    this.offset += bytes.length;
  }

  end(damaged: boolean): void {
    if (damaged) this.sink(holeInAll("damaged", this.offset));
  }
}

export function holeInAll(cause: HoleCause, place: number): Piece {
  return { kind: "hole", flow: undefined, place, at: undefined, cause };
}
