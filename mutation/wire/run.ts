/** A run of wire mutants, on one edition. */
import type { Protocol } from "../../harness/protocols/protocol.ts";
import { wireExplanations } from "../explanations.ts";
import { announce, catchesOf, coveredBy, progressOf, ROLES, sampled, type Options } from "../runs.ts";
import { score } from "../score.ts";
import { labelOf, Search, survey, type Reach } from "../search.ts";
import { WireMutator } from "./mutator.ts";
import { rejudgeEach } from "./rejudge.ts";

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
    announce(`${label} ${role}: the clean run`);
    const reaches = await survey(subject);
    const reached = reachedBy(reaches);
    const names = sampled([...reached], options);
    const search = new Search(subject, catches, coveredBy(explanations), progress);
    const left = (): number => names.filter((name) => !catches.has(name)).length;
    announce(`${label} ${role}: judging the traffic again, ${left()} mutants`);
    await rejudgeEach(subject, reaches, names, catches);
    announce(`${label} ${role}: playing, ${left()} mutants`);
    await search.run(reaches, names);
    known.push(...reached);
    played.push(...names);
    free += [...subject.mutator.free].filter((name) => !reached.has(name)).length;
  }
  return score({ title: `wire, ${label}`, known, played, catches, explanations, aside: `${free} declared free` });
}

function reachedBy(reaches: readonly Reach[]): Set<string> {
  return new Set(reaches.flatMap(({ reached }) => [...reached]));
}
