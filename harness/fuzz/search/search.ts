/** Looks for the inputs on which a property fails, and shrinks one for each bug. */
import { createHash } from "node:crypto";
import { setImmediate as nextTurn } from "node:timers/promises";
import fc, { type Arbitrary } from "fast-check";
import { signatureOf } from "../causes/causes.ts";
import type { Flaw, Found, Outcome } from "../check/flaw.ts";
import type { Probe } from "../generate/probe.ts";
import { HANG, type CodecUnderTest } from "../under-test.ts";
import type { Property } from "./properties.ts";

/** Inputs for each message in a round. A round is pipelined, and always whole, so that no message is left out. */
const ROUND = 4;
/** Shrinking is bounded by steps and not by time, so that a seed always ends at the same input. */
const MOST_STEPS = 2000;
/** A step that crashes or hangs the codec costs a restart. */
const RESTART_STEPS = 50;
/** Each crash costs a restart too, so a message that crashes is left out, and a case ends after this many. */
const MOST_CRASHES = 5;

/** Where an input came from, which is enough for fast-check to draw it again and shrink it. */
interface Source {
  readonly name: string;
  readonly arbitrary: Arbitrary<Probe | undefined>;
  readonly seed: number;
  readonly index: number;
}

export type Drawn = Source & Found;

export interface Search {
  readonly drawn: number;
  /** The trials that showed something. */
  readonly tried: number;
  /** An input for each way in which the codec failed. */
  readonly found: readonly Drawn[];
}

/** A case's inputs depend on nothing but the seed, its id and the message, so `--only` replays them. */
function seedFor(...parts: readonly (string | number)[]): number {
  return createHash("sha256").update(parts.join(" ")).digest().readInt32BE();
}

const doubtOf = ({ doubt = 0 }: Flaw): number => doubt;

export async function search(
  tested: CodecUnderTest,
  property: Property,
  runSeed: number,
  enough: (drawn: number, hasFailed: boolean) => boolean,
): Promise<Search> {
  const sources = new Map(property.over(tested).map((schema) => [schema.name, property.draw(tested, schema)]));
  const found = new Map<string, Drawn>();
  let [drawn, tried, round, crashes, hasFailed] = [0, 0, 0, 0, false];
  do {
    const draws = [...sources].flatMap(([name, arbitrary]) => {
      const seed = seedFor(runSeed, property.id, name, round);
      const probes = fc.sample(arbitrary, { seed, numRuns: ROUND });
      return probes.flatMap((probe, index) => (probe ? { name, arbitrary, seed, index, probe } : []));
    });
    drawn += sources.size * ROUND;
    const trials = await Promise.all(
      draws.map(async (draw) => ({ draw, outcome: await tested.try(property.check, draw.probe) })),
    );
    for (const { draw, outcome } of trials) {
      if (outcome === "void") continue;
      tried++;
      for (const flaw of outcome) {
        tested.causes.note(flaw);
        const earlier = found.get(signatureOf(flaw));
        if (!earlier || doubtOf(flaw) < doubtOf(earlier.flaw)) found.set(signatureOf(flaw), { ...draw, flaw });
        hasFailed ||= flaw.level === "must";
        if (flaw.requirement !== "codec.survive") continue;
        sources.delete(draw.name);
        crashes += flaw.otherwise === HANG ? MOST_CRASHES : 1;
      }
    }
    round++;
    // A codec in this process never yields, and a signal must get through.
    await nextTurn();
  } while (sources.size > 0 && crashes < MOST_CRASHES && !tested.halted && !enough(drawn, hasFailed));
  return { drawn, tried, found: [...found.values()].sort((a, b) => doubtOf(a.flaw) - doubtOf(b.flaw)) };
}

export async function shrink(tested: CodecUnderTest, { check }: Property, first: Drawn): Promise<Found> {
  const { causes } = tested;
  const told = (flaw: Flaw): string => [flaw.level, flaw.requirement, flaw.place, causes.mistakeOf(flaw).name].join();
  const alike = (outcome: Outcome): Flaw | undefined =>
    outcome === "void"
      ? undefined
      : outcome.find((flaw) => told(flaw) === told(first.flaw) && doubtOf(flaw) <= doubtOf(first.flaw));
  let smallest = first.probe;
  let steps = 0;
  const holds = async (probe: Probe | undefined): Promise<boolean> => {
    steps++;
    // To interrupt is the only way to make fast-check stop offering smaller inputs.
    if (steps > MOST_STEPS || tested.halted) throw new fc.PreconditionFailure(true);
    if (!probe) return true;
    const outcome = await tested.try(check, probe);
    if (outcome !== "void" && outcome[0]?.requirement === "codec.survive") steps += RESTART_STEPS;
    if (!alike(outcome)) return true;
    smallest = probe;
    return false;
  };
  tested.hasty = true;
  await fc.check(fc.asyncProperty(first.arbitrary, holds), { seed: first.seed, path: String(first.index), numRuns: 1 });
  tested.hasty = false;

  // Haste may have taken a slow answer for a hang.
  const flaw = alike(await tested.try(check, smallest));
  return flaw ? { probe: smallest, flaw } : first;
}
