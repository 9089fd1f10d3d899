/** A run of wire mutants, and what it shares with one of code mutants. Each says whether it passed. */
import { createHash } from "node:crypto";
import type { Protocol } from "../harness/protocols/protocol.ts";
import { Catches } from "./catches.ts";
import { wireExplanations, type Explanation } from "./explanations.ts";
import { Progress } from "./progress.ts";
import { score } from "./score.ts";
import { labelOf, Search, survey, type Reach } from "./search.ts";
import { WireMutator } from "./wire/mutator.ts";
import { rejudgeEach } from "./wire/rejudge.ts";

export interface Options {
  readonly only?: RegExp;
  readonly sample?: number;
  readonly seed: number;
  /** The folder that keeps what was caught. */
  readonly cache: string | false;
}

export const ROLES = ["gateway", "oms"] as const;

export async function runWire(protocol: Protocol, options: Options): Promise<boolean> {
  const label = labelOf({ protocol });
  const catches = catchesOf(`wire ${label}`, options);
  const progress = progressOf(`wire ${label}`, options);
  const explanations = wireExplanations(label);
  const known: string[] = [];
  const played: string[] = [];
  let free = 0;
  for (const role of ROLES) {
    const subject = { protocol, role, mutator: new WireMutator(protocol, role) };
    const reaches = await survey(subject);
    const reached = reachedBy(reaches);
    const names = sampled([...reached], options);
    const search = new Search(subject, catches, coveredBy(explanations), progress);
    await rejudgeEach(subject, reaches, names, catches);
    await search.run(reaches, names);
    known.push(...reached);
    played.push(...names);
    free += [...subject.mutator.free].filter((name) => !reached.has(name)).length;
  }
  return score({ title: `wire, ${label}`, known, played, catches, explanations, aside: `${free} declared free` });
}

export function catchesOf(name: string, { cache }: Options): Catches {
  return new Catches(cache ? `${cache}/${name.replaceAll(" ", "-")}.jsonl` : undefined);
}

export function progressOf(name: string, { cache, only }: Options): Progress {
  const progress = new Progress(cache ? `${cache}/${name.replaceAll(" ", "-")}.progress.jsonl` : undefined);
  // A mutant that is asked for by name may have passed only because another hid it.
  if (only) progress.forgetPasses();
  return progress;
}

export function coveredBy(explanations: readonly Explanation[]): (name: string) => boolean {
  return (name) => explanations.some((line) => line.covers(name));
}

function reachedBy(reaches: readonly Reach[]): Set<string> {
  return new Set(reaches.flatMap(({ reached }) => [...reached]));
}

/** The draw follows from the names, so that a new mutant changes it by one at most. */
export function sampled(all: readonly string[], { only, sample, seed }: Options): readonly string[] {
  const names = all.filter((name) => only?.test(name) ?? true);
  if (sample === undefined) return names;
  const ranked = names.map((name) => ({ name, rank: createHash("sha1").update(`${seed} ${name}`).digest("hex") }));
  ranked.sort((a, b) => (a.rank < b.rank ? -1 : 1));
  return ranked.slice(0, sample).map(({ name }) => name);
}
