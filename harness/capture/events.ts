/** What a recording of traffic yields, whatever its format. */
import type { Closure } from "../link/network.ts";
import type { Finding } from "../wire/codec.ts";
import type { Role } from "../wire/schema.ts";

export interface Stamp {
  /** A packet, line or byte offset, as the recording's `unit` says. Of a frame, where it begins. */
  readonly place: number;
  /** In whole milliseconds since 1970. Of a frame, when it was complete. */
  readonly at: number | undefined;
}

/** Why some traffic is missing. None of these is a peer's doing. */
export const holeCauses = {
  "mid-stream": "the recording starts inside a frame",
  lost: "part of the traffic was not recorded",
  "snap-length": "the capture's snap length cut a packet",
  "cut-short": "the recording stops inside a frame",
  damaged: "the file is cut short or damaged here, and nothing after it can be read",
  omitted: "the transcript leaves out its middle",
} as const;

export type HoleCause = keyof typeof holeCauses;

export type Occurrence =
  | {
      readonly event: "open";
      /** Whether the start was recorded. If not, anything may have come before. */
      readonly started: boolean;
      /** Only one direction was recorded, so the other side's silence means nothing. */
      readonly oneWay: boolean;
      /** HOST:PORT of both ends, in a capture; that of the OMS first, if the roles are known. */
      readonly addresses?: readonly string[];
    }
  | {
      readonly event: "frame";
      readonly bytes: Buffer;
      /** A log masked or transcoded part of it, so its length and checksum are ours and prove nothing. */
      readonly rebuilt?: true;
    }
  /** Bytes that cannot be framed. That side's next frame is the next one that could be found. */
  | { readonly event: "garbage"; readonly finding: Finding; readonly bytes: Buffer }
  | { readonly event: "close"; readonly how: Closure }
  /** That side stopped reading, on purpose. */
  | { readonly event: "pause" }
  | { readonly event: "hole"; readonly cause: HoleCause };

export type Recorded = Stamp &
  Occurrence & {
    /** From 1. Undefined only for a hole that may touch every connection. */
    readonly connection: number | undefined;
    /** Undefined where the recording cannot tell. */
    readonly from: Role | undefined;
    /** In a transcript: how long gatecert itself had been held up by then, in milliseconds. */
    readonly stalled?: number;
  };

/** What a whole recording may be unable to show. See also `started`, `oneWay`, `rebuilt` and `from`. */
export const blindSpots = {
  timing: "it does not say when bytes crossed the wire",
  connections: "it does not show connections opening or closing, so sessions are told apart by Logons and CompIDs",
} as const;

export type BlindSpot = keyof typeof blindSpots;
