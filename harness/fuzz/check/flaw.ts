/** What a codec got wrong on one input, and how gravely. */
import { say, verbatim, type Wording } from "../../base/wording.ts";
import { basisOf, isWeak, type WireProtocol } from "../../protocols/wire-protocol.ts";
import type { Breach, Level } from "../../rules/breach.ts";
import type { Request } from "../../sut/codec-adapter.ts";
import type { Finding, FindingCode } from "../../wire/codec.ts";
import type { Schema } from "../../wire/schema.ts";
import type { Mistake } from "../causes/mistake.ts";
import type { Probe } from "../generate/probe.ts";
import type { CodecRequirement } from "../requirements.ts";

export interface Flaw {
  readonly requirement: CodecRequirement;
  readonly level: Level;
  readonly expected: Wording;
  readonly received: Wording;
  /** The path of the field to mark. */
  readonly field?: string;
  /** The bytes to show, if they are not the probe's. */
  readonly frame?: Buffer;
  readonly op: Request["op"];
  /** The name of the field or message that has the bug, unless it would show in any. */
  readonly place?: string;
  /** Every mistake that would explain it, and what it is put down to if none is believed. */
  readonly suspects?: readonly Mistake[];
  readonly otherwise: Mistake;
  /** What another mistake that `leadsTo` this flaw calls it, if not by the name of `otherwise`. */
  readonly symptom?: string;
  /** How loosely this input places the bug. The input with the least doubt is shown. */
  readonly doubt?: number;
}

/** All that one input showed. No flaw is a pass, and a `void` trial showed nothing either way. */
export type Outcome = readonly Flaw[] | "void";

export interface Found {
  readonly probe: Probe;
  readonly flaw: Flaw;
}

/** The last step of a path, which is the field's name. */
export function nameAt(path: string | undefined): string | undefined {
  return path
    ?.split(".")
    .at(-1)
    ?.replace(/\[\d+\]$/, "");
}

/** A finding of our own decoder, as what was expected and what came. */
export function evidenceOf({ field, value, wanted }: Finding): Pick<Flaw, "expected" | "received"> {
  const subject = field ? verbatim(field) : say("The frame", "报文");
  const [is, wants] = [value, wanted];
  return {
    expected: say(`${subject.en}: ${wants.en}`, `${subject.zh}：${wants.zh}`),
    received: say(`${subject.en} is ${is.en}`, `${subject.zh} 为 ${is.zh}`),
  };
}

export function inMessage({ en, zh }: Wording, { name }: Schema): Wording {
  return say(`${en}, in ${name}`, `${name} 中的 ${zh}`);
}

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
      isWeak(basisOf(wire, schema, { code, field: path, value: verbatim(""), wanted: verbatim("") }));
    if (weak(field)) return "should";
    if (field !== undefined && wire.codec.syntax !== "binary") return "must";
    const first = paths.find((path) => path === field || weak(path));
    return first === undefined || first === field ? "must" : "should";
  };
}

export function levelOf(wire: WireProtocol, probe: Probe, code: FindingCode, field?: string): Level {
  return levelsIn(wire, probe)(code, field);
}

export function breachOf({ codec }: WireProtocol, { probe, flaw }: Found, { hint }: Mistake): Breach {
  const { requirement, level, expected, received, frame = probe.frame } = flaw;
  const span = codec.spans(frame).find(({ path, offset }) => path === flaw.field && offset < SHOWN_BYTES);
  return {
    requirement,
    level,
    side: probe.schema?.from === "gateway" ? "gateway" : "oms",
    expected: expected.en,
    received: received.en,
    hint: hint?.en,
    zh: { expected: expected.zh, received: received.zh, hint: hint?.zh },
    frame: frame.length > 0 ? frame.toString("hex", 0, SHOWN_BYTES) : undefined,
    field: span && { path: span.path, offset: span.offset, length: span.length },
    count: 1,
  };
}
