/** The vectors as plain JSON, so that a test in any language needs only a parser for that. */
import type { WireProtocol } from "../../protocols/wire-protocol.ts";
import { Framer } from "../../wire/framer.ts";
import { mustRefuse } from "./cases.ts";
import { allVectors } from "./derived.ts";
import type { Vector } from "./vectors.ts";

export interface ExportedVector extends Omit<Vector, "frame" | "schema"> {
  /** The whole frame, or stream. */
  readonly hex: string;
  /** Every decoder must refuse the frame, or every framer the stream. */
  readonly refuse: boolean;
  /** Of a stream: the whole frames in it, in hex. */
  readonly frames?: readonly string[];
}

export function exportedVectors(wire: WireProtocol): ExportedVector[] {
  return allVectors(wire).map((vector) => {
    const { frame, schema, ...entry } = vector;
    const hex = frame.toString("hex");
    if (!vector.cuts) return { ...entry, hex, refuse: mustRefuse(wire, vector) };
    const framer = new Framer(wire.codec);
    const frames = framer.push(frame).map((whole) => whole.toString("hex"));
    return { ...entry, hex, refuse: framer.failure !== undefined, frames };
  });
}
