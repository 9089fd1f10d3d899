/** What a run of wire mutants and one of code mutants share. */
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { Catches } from "./catches.ts";
import type { Explanation } from "./explanations.ts";
import { Progress } from "./progress.ts";

export interface Options {
  readonly only?: RegExp;
  readonly sample?: number;
  readonly seed: number;
  /** The folder that keeps what was caught, and how far the rest have come. */
  readonly cache: string | false;
}

export const ROLES = ["gateway", "oms"] as const;

/** Says how far the run is. The results go to the standard output, and this does not. */
export function announce(stage: string): void {
  console.error(`${Math.round(process.uptime())} s  ${stage}`);
}

export function catchesOf(name: string, { cache }: Options): Catches {
  return new Catches(cache ? `${cache}/${name.replaceAll(" ", "-")}.jsonl` : undefined);
}

export function progressOf(name: string, { cache, only }: Options): Progress {
  if (!cache) return new Progress();
  const progress = new Progress({
    path: `${cache}/${name.replaceAll(" ", "-")}.progress.jsonl`,
    build: digestOfBuild(),
  });
  // A mutant that is asked for by name may have passed only because another hid it.
  if (only) progress.forgetPasses();
  return progress;
}

/** The bundle's folder holds all the code that a run plays. */
function digestOfBuild(): string {
  const folder = new URL(".", import.meta.url);
  const hash = createHash("sha1");
  for (const name of readdirSync(folder).sort()) hash.update(readFileSync(new URL(name, folder)));
  return hash.digest("hex");
}

export function coveredBy(explanations: readonly Explanation[]): (name: string) => boolean {
  return (name) => explanations.some((line) => line.covers(name));
}

/** The draw follows from the names, so that a new mutant changes it by one at most. */
export function sampled(all: readonly string[], { only, sample, seed }: Options): readonly string[] {
  const names = all.filter((name) => only?.test(name) ?? true);
  if (sample === undefined) return names;
  const ranked = names.map((name) => ({ name, rank: createHash("sha1").update(`${seed} ${name}`).digest("hex") }));
  ranked.sort((a, b) => (a.rank < b.rank ? -1 : 1));
  return ranked.slice(0, sample).map(({ name }) => name);
}
