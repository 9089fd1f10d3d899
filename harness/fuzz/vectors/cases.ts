/** A vector as a case. */
import { say, type Wording } from "../../base/wording.ts";
import type { WireProtocol } from "../../protocols/wire-protocol.ts";
import type { Finding } from "../../wire/codec.ts";
import type { CodecUnderTest, Check } from "../under-test.ts";
import { UNDECLARED, unproven, UNSPLIT, type CodecCase } from "../case.ts";
import type { Outcome } from "../check/flaw.ts";
import { ignoresType, refusesFrame, refusesValue, survives } from "../check/invalid.ts";
import type { MessageProbe, Probe } from "../generate/probe.ts";
import { fatalFindings, readFrame } from "../check/reading.ts";
import type { CodecRequirement } from "../requirements.ts";
import { mustIgnore } from "../scope.ts";
import { splits } from "../check/stream.ts";
import { decodes, roundTrips } from "../check/decoding.ts";
import { encodes } from "../check/encoding.ts";
import { unfitnessOf } from "../generate/unfit.ts";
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
  if (!finding || includes(findings, finding)) return Promise.resolve([]);
  const [expected, received] = [listed([finding]), listed(findings)];
  const otherwise = { name: "other-finding" };
  return Promise.resolve([{ requirement: "codec.refuse", level: "must", expected, received, op: "decode", otherwise }]);
};

function listed(findings: readonly Pick<Finding, "code" | "field">[]): Wording {
  const text = findings.map(({ code, field }) => (field ? `${code} (${field})` : code)).join(", ");
  return text ? say(`the finding ${text}`, `问题 ${text}`) : say("no finding", "未发现问题");
}

function checksFor(
  tested: CodecUnderTest,
  requirement: CodecRequirement,
  probe: Probe,
): Check<MessageProbe>[] {
  const { wire, scope } = tested;
  const { schema, extended, unfit } = probe;
  const spelt = unfit !== undefined && tested.canSpell(unfitnessOf(wire.codec, probe as MessageProbe)?.kind);
  const decoded = schema ? scope.decode.includes(schema) : scope.decode.length > 0;
  const encoded = schema !== undefined && scope.encode.includes(schema);
  const ignores = extended && mustIgnore(wire.ignoresExtensions[schema ? "fields" : "types"], scope, schema);
  const checks: Record<CodecRequirement, (Check<MessageProbe> | false | undefined)[]> = {
    "codec.decode": [decoded && decodes, encoded && encodes, decoded && encoded && roundTrips],
    "codec.encode": [],
    "codec.unfit": [encoded && spelt && refusesValue],
    "codec.split": [decoded && splits],
    "codec.extension": [decoded && ignores && (schema ? decodes : ignoresType)],
    "codec.refuse": [decoded && refusesFrame],
    "codec.survive": [decoded && survives],
  };
  return checks[requirement].filter((check) => typeof check === "function");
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
      const outcomes: Outcome[] = [];
      for (const check of checks) outcomes.push(await tested.try(check, probe as MessageProbe));
      const flaws = outcomes.flatMap((outcome) => (outcome === "void" ? [] : outcome));
      for (const flaw of flaws) tested.causes.note(flaw);
      if (topic === "found") for (const flaw of flaws) tested.kept.add(tested.causes.keyOf(flaw));
      const exercised =
        requirement === "codec.decode" ? checks.flatMap((check) => directions.get(check) ?? []) : undefined;
      if (flaws.length > 0) return { found: flaws.map((flaw) => ({ probe, flaw })), exercised };
      return outcomes.includes("void") && (!vector.refusable || tested.halted) ? unproven(tested) : { exercised };
    },
  };
}
