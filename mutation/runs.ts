/** The two kinds of run. Each says whether it passed. */
import { createHash } from "node:crypto";
import type { Protocol } from "../harness/protocols/protocol.ts";
import { Catches } from "./catches.ts";
import { CodeMutator, codeMutants } from "./code/mutator.ts";
import { codeExplanations, wireExplanations, type Explanation } from "./explanations.ts";
import { score } from "./score.ts";
import { labelOf, Search, survey, type Reach } from "./search.ts";
import { WireMutator } from "./wire/mutator.ts";
import { rejudge } from "./wire/rejudge.ts";

export interface Options {
  readonly only?: RegExp;
  readonly sample?: number;
  readonly seed: number;
  /** The folder that keeps what was caught. */
  readonly cache: string | false;
}

const ROLES = ["gateway", "oms"] as const;

export async function runWire(protocol: Protocol, options: Options): Promise<boolean> {
  const label = labelOf({ protocol });
  const catches = catchesOf(`wire ${label}`, options);
  const explanations = wireExplanations(label);
  const known: string[] = [];
  const played: string[] = [];
  let free = 0;
  for (const role of ROLES) {
    const subject = { protocol, role, mutator: new WireMutator(protocol, role) };
    const reaches = await survey(subject);
    const reached = reachedBy(reaches);
    const names = sampled([...reached], options);
    const search = new Search(subject, catches, coveredBy(explanations));
    const heavy = reaches.filter(({ planned }) => planned.heavy);
    await search.run(reaches.slice(0, reaches.length - heavy.length), names);
    for (const { planned, reached } of heavy) {
      const due = names.filter((name) => reached.has(name) && !catches.has(name));
      await rejudge(subject, planned, due, catches);
    }
    await search.run(heavy, names);
    known.push(...reached);
    played.push(...names);
    free += [...subject.mutator.free].filter((name) => !reached.has(name)).length;
  }
  return score({ title: `wire, ${label}`, known, played, catches, explanations, aside: `${free} declared free` });
}

/** The peers serve every edition, so a survivor that has no line goes on to the `others`, which may need its code. */
export async function runCode(chosen: Protocol[], others: Protocol[], options: Options): Promise<boolean> {
  const catches = catchesOf("code", options);
  const explanations = codeExplanations();
  const isExplained = coveredBy(explanations);
  const drawn = sampled(codeMutants, options);
  const played = new Set<string>();
  for (const role of ROLES) {
    const own = new Set<string>();
    const settled = new Set<string>();
    for (const protocol of [...chosen, ...others]) {
      const isChosen = chosen.includes(protocol);
      const names = drawn.filter((name) => isChosen || (own.has(name) && !catches.has(name) && !isExplained(name)));
      if (names.length === 0) break;
      const subject = { protocol, role, mutator: new CodeMutator() };
      const reaches = await survey(subject);
      const reached = reachedBy(reaches);
      for (const name of names) if (reached.has(name)) own.add(name);
      const due = reaches.map((reach) => (reach.planned.heavy ? without(reach, settled) : reach));
      await new Search(subject, catches, isExplained).run(due, names);
      // To play the heavy cases on every edition would treble the cost of a mutant whose survival is understood.
      for (const name of reachedBy(reaches.filter(({ planned }) => planned.heavy))) {
        if (isExplained(name)) settled.add(name);
      }
    }
    for (const name of own) played.add(name);
  }
  const title = `code, ${chosen.map((protocol) => labelOf({ protocol })).join(", ")}`;
  const aside = `${drawn.length - played.size} reached by no case`;
  return score({
    title,
    known: codeMutants,
    played: drawn.filter((name) => played.has(name)),
    catches,
    explanations,
    aside,
  });
}

function catchesOf(name: string, { cache }: Options): Catches {
  return new Catches(cache ? `${cache}/${name.replaceAll(" ", "-")}.jsonl` : undefined);
}

function coveredBy(explanations: readonly Explanation[]): (name: string) => boolean {
  return (name) => explanations.some((line) => line.covers(name));
}

function without(reach: Reach, names: ReadonlySet<string>): Reach {
  return { ...reach, reached: new Set([...reach.reached].filter((name) => !names.has(name))) };
}

function reachedBy(reaches: readonly Reach[]): Set<string> {
  return new Set(reaches.flatMap(({ reached }) => [...reached]));
}

/** The draw follows from the names, so that a new mutant changes it by one at most. */
function sampled(all: readonly string[], { only, sample, seed }: Options): readonly string[] {
  const names = all.filter((name) => only?.test(name) ?? true);
  if (sample === undefined) return names;
  const ranked = names.map((name) => ({ name, rank: createHash("sha1").update(`${seed} ${name}`).digest("hex") }));
  ranked.sort((a, b) => (a.rank < b.rank ? -1 : 1));
  return ranked.slice(0, sample).map(({ name }) => name);
}
