/** A vector as a case. */
import type { WireProtocol } from "../../protocols/wire-protocol.ts";
import type { Finding } from "../../wire/codec.ts";
import type { CodecUnderTest, Check } from "../under-test.ts";
import { UNDECLARED, unproven, UNSPLIT, type CodecCase } from "../case.ts";
import { ignoresType, refusesFrame, refusesValue, survives } from "../check/invalid.ts";
import type { MessageProbe, Probe } from "../generate/probe.ts";
import { fatalFindings, readFrame } from "../check/reading.ts";
import type { CodecRequirement } from "../requirements.ts";
import { mustIgnore } from "../scope.ts";
import { splits } from "../check/stream.ts";
import { decodes, encodes, roundTrips } from "../check/valid.ts";
import type { Vector } from "./vectors.ts";

function includes(findings: readonly Finding[], wanted: NonNullable<Probe["finding"]>): boolean {
  return findings.some(({ code, field }) => code === wanted.code && (wanted.field ?? field) === field);
}

/** Whether the vector's finding is one that every codec must refuse a frame for. */
export function mustRefuse({ codec }: WireProtocol, { frame, finding }: Probe): boolean {
  if (!finding) return false;
  const fatal = fatalFindings(codec, frame, readFrame(codec, frame));
  return includes(fatal, finding);
}

function requirementOf(wire: WireProtocol, vector: Vector): CodecRequirement {
  if (vector.cuts) return "codec.split";
  if (vector.unfit) return "codec.unfit";
  if (vector.extended) return "codec.extension";
  if (mustRefuse(wire, vector)) return "codec.refuse";
  return vector.finding || vector.damaged ? "codec.survive" : "codec.decode";
}

/** Our own codec must raise the very finding. Another's errors are its own business. */
const raisesFinding: Check = ({ wire }, { frame, finding }) => {
  const { findings } = readFrame(wire.codec, frame);
  const raised = includes(findings, finding!);
  const [expected, received] = [[finding!], findings].map(
    (some) => some.map(({ code, field = "the frame" }) => `a ${code} finding on ${field}`).join(", ") || "no finding",
  ) as [string, string];
  return Promise.resolve(raised ? "passed" : { requirement: "codec.refuse", level: "must", expected, received });
};

function checksFor(
  { wire, scope }: CodecUnderTest,
  requirement: CodecRequirement,
  { schema, extended }: Probe,
): Check<MessageProbe>[] {
  const decoded = schema ? scope.decode.includes(schema) : scope.decode.length > 0;
  const encoded = schema !== undefined && scope.encode.includes(schema);
  const ignores = extended && mustIgnore(wire.ignoresExtensions[schema ? "fields" : "types"], scope, schema);
  const checks: Partial<Record<CodecRequirement, (Check<MessageProbe> | false | undefined)[]>> = {
    "codec.decode": [decoded && decodes, encoded && encodes, decoded && encoded && roundTrips],
    "codec.unfit": [encoded && refusesValue],
    "codec.split": [decoded && splits],
    "codec.extension": [decoded && ignores && (schema ? decodes : ignoresType)],
    "codec.refuse": [decoded && refusesFrame],
    "codec.survive": [decoded && survives],
  };
  return checks[requirement]!.filter((check) => typeof check === "function");
}

/** A valid vector proves a direction only for a codec that declares it. */
const directions = new Map<Check<MessageProbe>, CodecRequirement>([
  [decodes, "codec.decode"],
  [encodes, "codec.encode"],
]);

/** `topic` is `vector` for those that come with gatecert, and `found` for those that fuzzing saved. */
export function vectorCase(wire: WireProtocol, vector: Vector, topic: "vector" | "found", own: boolean): CodecCase {
  const requirement = requirementOf(wire, vector);
  // An invalid vector need not name its message, and still binds only a codec that declares it.
  const probe = vector.finding
    ? { ...vector, schema: vector.schema ?? wire.codec.decode(vector.frame).schema }
    : vector;
  return {
    id: `codec.${topic}.${vector.id}`,
    requirement,
    also: requirement === "codec.decode" ? "codec.encode" : undefined,
    citation: vector.citation,
    async run(tested) {
      const checks = checksFor(tested, requirement, probe);
      if (own && vector.finding) checks.push(raisesFinding);
      if (checks.length === 0) return UNDECLARED;
      if (vector.cuts && !tested.scope.split) return UNSPLIT;
      const outcomes = [];
      for (const check of checks) outcomes.push(await tested.try(check, probe as MessageProbe));
      const flaws = outcomes.filter((outcome) => typeof outcome === "object");
      const flaw = flaws.find(({ level }) => level === "must") ?? flaws[0];
      const exercised =
        requirement === "codec.decode" ? checks.flatMap((check) => directions.get(check) ?? []) : undefined;
      if (flaw) return { found: { probe, flaw }, exercised };
      return outcomes.includes("void") && (!vector.refusable || tested.halted) ? unproven(tested) : { exercised };
    },
  };
}
