/** What a codec got wrong on one input, and how gravely. */
import { basisOf, isWeak, type WireProtocol } from "../../protocols/wire-protocol.ts";
import type { Breach, Level } from "../../rules/breach.ts";
import type { FindingCode } from "../../wire/codec.ts";
import type { Probe } from "../generate/probe.ts";
import type { CodecRequirement } from "../requirements.ts";

export interface Flaw {
  readonly requirement: CodecRequirement;
  readonly level: Level;
  readonly expected: string;
  readonly received: string;
  readonly field?: string;
  readonly hint?: string;
  /** The bytes to show, if they are not the probe's. */
  readonly frame?: Buffer;
}

/** A `void` trial showed nothing either way. */
export type Outcome = Flaw | "passed" | "void";

/** In a report, bytes past this many are left out. The saved vector has them all. */
const SHOWN_BYTES = 8192;

/**
 * A point that rests on one implementation, or on none, can only warn. Without a field, any field could be the cause;
 * and in a binary layout, so could the width of any field before it.
 */
export function levelsIn(wire: WireProtocol, { schema, frame }: Probe): (code: FindingCode, field?: string) => Level {
  const paths = wire.codec.spans(frame).map(({ path }) => path);
  return (code, field) => {
    const weak = (path?: string): boolean =>
      isWeak(basisOf(wire, schema, { code, field: path, value: "", wanted: "" }));
    if (weak(field)) return "should";
    if (field !== undefined && wire.codec.syntax !== "binary") return "must";
    const first = paths.find((path) => path === field || weak(path));
    return first === undefined || first === field ? "must" : "should";
  };
}

export function levelOf(wire: WireProtocol, probe: Probe, code: FindingCode, field?: string): Level {
  return levelsIn(wire, probe)(code, field);
}

export function breachOf({ codec }: WireProtocol, probe: Probe, flaw: Flaw): Breach {
  const { requirement, level, expected, received, hint, frame = probe.frame } = flaw;
  const span = codec.spans(frame).find(({ path, offset }) => path === flaw.field && offset < SHOWN_BYTES);
  return {
    requirement,
    level,
    side: probe.schema?.from === "gateway" ? "gateway" : "oms",
    expected,
    received,
    hint,
    frame: frame.length > 0 ? frame.toString("hex", 0, SHOWN_BYTES) : undefined,
    field: span && { path: span.path, offset: span.offset, length: span.length },
    count: 1,
  };
}
