/** Looks for an input on which a property fails, and shrinks it. */
import { createHash } from "node:crypto";
import { setImmediate as nextTurn } from "node:timers/promises";
import fc, { type Arbitrary } from "fast-check";
import type { CodecUnderTest } from "../under-test.ts";
import type { Flaw } from "../check/flaw.ts";
import type { Probe } from "../generate/probe.ts";
import type { Property } from "./properties.ts";

/** Inputs for each message in a round. A round is pipelined, and always whole, so that no message is left out. */
const ROUND = 4;
/** Shrinking is bounded by steps and not by time, so that a seed always ends at the same input. */
const MOST_STEPS = 2000;
/** A step that crashes or hangs the codec costs a restart. */
const RESTART_STEPS = 50;

export interface Found {
  readonly probe: Probe;
  readonly flaw: Flaw;
}

export interface Search {
  readonly drawn: number;
  /** The trials that showed something. */
  readonly tried: number;
  /** The first broken `must`, or else the first broken `should`. */
  readonly found?: Found;
}

/** Where an input came from, which is enough for fast-check to draw it again and shrink it. */
interface Draw {
  readonly arbitrary: Arbitrary<Probe | undefined>;
  readonly seed: number;
  readonly index: number;
  readonly probe: Probe | undefined;
}

/** A case's inputs depend on nothing but the seed, its id and the message, so `--only` replays them. */
function seedFor(...parts: readonly (string | number)[]): number {
  return createHash("sha256").update(parts.join(" ")).digest().readInt32BE();
}

export async function search(
  tested: CodecUnderTest,
  property: Property,
  runSeed: number,
  enough: (drawn: number) => boolean,
): Promise<Search> {
  const sources = property
    .over(tested)
    .map((schema) => ({ name: schema.name, arbitrary: property.draw(tested, schema) }));
  let [drawn, tried, round] = [0, 0, 0];
  let worst: (Draw & Found) | undefined;
  do {
    const draws = sources.flatMap(({ name, arbitrary }): Draw[] => {
      const seed = seedFor(runSeed, property.id, name, round);
      return fc.sample(arbitrary, { seed, numRuns: ROUND }).map((probe, index) => ({ arbitrary, seed, index, probe }));
    });
    const outcomes = await Promise.all(
      draws.map(async ({ probe }) => (probe ? tested.try(property.check, probe) : "void")),
    );
    outcomes.forEach((flaw, at) => {
      if (flaw !== "void") tried++;
      if (typeof flaw !== "object" || (worst && (worst.flaw.level === "must" || flaw.level === "should"))) return;
      worst = { ...draws[at]!, probe: draws[at]!.probe!, flaw };
    });
    drawn += draws.length;
    round++;
    // A codec in this process never yields, and a signal must get through.
    await nextTurn();
  } while (worst?.flaw.level !== "must" && !tested.halted && !enough(drawn));
  return { drawn, tried, found: worst && (await shrink(tested, property, worst)) };
}

async function shrink(tested: CodecUnderTest, { check }: Property, first: Draw & Found): Promise<Found> {
  const alike = (outcome: Flaw | string): outcome is Flaw =>
    typeof outcome === "object" && outcome.level === first.flaw.level && outcome.requirement === first.flaw.requirement;
  let smallest = first.probe;
  let steps = 0;
  const holds = async (probe: Probe | undefined): Promise<boolean> => {
    // To interrupt is the only way to make fast-check stop offering smaller inputs.
    if (++steps > MOST_STEPS || tested.halted) throw new fc.PreconditionFailure(true);
    const outcome = probe ? await tested.try(check, probe) : "void";
    if (typeof outcome === "object" && outcome.requirement === "codec.survive") steps += RESTART_STEPS;
    if (alike(outcome)) smallest = probe!;
    return !alike(outcome);
  };
  tested.hasty = true;
  await fc.check(fc.asyncProperty(first.arbitrary, holds), { seed: first.seed, path: String(first.index), numRuns: 1 });
  tested.hasty = false;

  // Haste may have taken a slow answer for a hang.
  const flaw = await tested.try(check, smallest);
  return alike(flaw) ? { probe: smallest, flaw } : first;
}
