/** What became of a set of mutants, and whether that passes. */
import type { Catches } from "./catches.ts";
import { reasons, type Explanation } from "./explanations.ts";

export interface Outcome {
  readonly title: string;
  /** Every mutant that there is, and those of them that were played. */
  readonly known: readonly string[];
  readonly played: readonly string[];
  readonly catches: Catches;
  readonly explanations: readonly Explanation[];
  /** Those that need no play, or that can have none. */
  readonly aside: string;
  /** What to say after the name of a survivor that has no line. */
  readonly noteOn?: (name: string) => string;
}

/** Prints the score. False if a survivor has no line, or a line has no mutant that could still survive. */
export function score({ title, known, played, catches, explanations, aside, noteOn }: Outcome): boolean {
  const survivors = played.filter((name) => !catches.has(name));
  const lineFor = (name: string): Explanation | undefined => explanations.find((line) => line.covers(name));
  const unexplained = survivors.filter((name) => !lineFor(name));
  const uncaught = known.filter((name) => !catches.has(name));
  const stale = explanations.filter((line) => !uncaught.some((name) => line.covers(name)));
  const gaps = new Set(survivors.map(lineFor).flatMap((line) => (line?.is === "gap" ? line.why : [])));

  for (const why of gaps) console.log(`  gap          ${why}`);
  for (const name of unexplained) console.log(`  UNEXPLAINED  ${name}${noteOn?.(name) ?? ""}`);
  for (const { subject } of stale) console.log(`  STALE        ${subject}`);
  const counts = [
    `${played.length} played`,
    `${played.length - survivors.length} caught`,
    ...reasons.map((is) => `${survivors.filter((name) => lineFor(name)?.is === is).length} ${is}`),
    `${unexplained.length} unexplained`,
  ];
  console.log(`${title}: ${counts.join(", ")}; ${aside}`);
  return unexplained.length === 0 && stale.length === 0;
}
