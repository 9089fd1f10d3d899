/** A run of code mutants. The peers serve every edition, so a mutant is settled over several. */
import type { Protocol } from "../../harness/protocols/protocol.ts";
import type { PlannedCase } from "../../harness/scenario/case.ts";
import type { Role } from "../../harness/wire/schema.ts";
import { suites } from "../../suites/index.ts";
import { codeExplanations } from "../explanations.ts";
import type { Subject } from "../play.ts";
import { announce, catchesOf, coveredBy, progressOf, ROLES, sampled, type Options } from "../runs.ts";
import { score } from "../score.ts";
import { acts, labelOf, Search, survey } from "../search.ts";
import { CodeMutator, codeMutants } from "./mutator.ts";

export /** All the light cases of one side of an edition, or one heavy case. */
interface Stage {
  readonly subject: Subject;
  readonly cases: PlannedCase[];
  readonly heavy?: PlannedCase;
  /** It is for the survivors that have no line, one at a time. */
  readonly alone?: boolean;
}

/** A survivor that has no line goes on to the `others`, since one of them may need its code. */
export async function runCode(chosen: Protocol[], others: Protocol[], options: Options): Promise<boolean> {
  const catches = catchesOf("code", options);
  const progress = progressOf("code", options);
  const explanations = codeExplanations();
  const isExplained = coveredBy(explanations);
  const drawn = sampled(codeMutants, options);
  const reached = new Set<string>();
  const acted = new Set<string>();
  /** The edition in whose heavy cases a mutant first acted. */
  const heavyEdition = new Map<string, Protocol>();

  /** A mutant that has a line plays only to show that the line is not stale, which is worth less time. */
  const isDue = ({ subject: { protocol, role }, heavy, alone }: Stage, name: string): boolean => {
    if (catches.has(name) || !serves(role, name)) return false;
    if (!isExplained(name)) return true;
    if (alone || !chosen.includes(protocol)) return false;
    return !heavy || (options.sample === undefined && (heavyEdition.get(name) ?? protocol) === protocol);
  };

  const stages = stagesOf(chosen, others);
  for (const [at, stage] of stages.entries()) {
    const { subject, cases, heavy, alone } = stage;
    const due = drawn.filter((name) => isDue(stage, name));
    if (due.length === 0) continue;
    const what = `${labelOf(subject)} ${subject.role} ${heavy?.id ?? "light cases"}${alone ? ", alone" : ""}`;
    announce(`${what}: ${due.length} mutants (stage ${at + 1} of at most ${stages.length})`);
    const reaches = await survey(subject, cases, progress);
    const search = new Search(subject, catches, isExplained, progress);
    await (alone ? search.runAlone(reaches, due) : search.run(reaches, due));
    for (const name of due) {
      if (reaches.some((reach) => reach.reached.has(name))) reached.add(name);
      if (!reaches.some((reach) => acts(reach, name))) continue;
      acted.add(name);
      if (heavy && !heavyEdition.has(name)) heavyEdition.set(name, subject.protocol);
    }
  }

  const unreached = drawn.filter((name) => !catches.has(name) && !reached.has(name));
  return score({
    title: `code, ${chosen.map((protocol) => labelOf({ protocol })).join(", ")}`,
    known: codeMutants,
    played: drawn,
    catches,
    explanations,
    aside: `of the survivors, ${unreached.length} are reached by no case`,
    noteOn: (name) => (acted.has(name) ? "" : reached.has(name) ? " [changes no value]" : " [not reached]"),
  });
}

/** The light cases of every edition come first, since they catch nearly all at little cost. */
function stagesOf(chosen: readonly Protocol[], others: readonly Protocol[]): Stage[] {
  const mutator = new CodeMutator();
  const sides = [...chosen, ...others].flatMap((protocol) =>
    ROLES.map((role) => ({ subject: { protocol, role, mutator }, cases: suites[role](protocol) })),
  );
  const light = sides.map(({ subject, cases }) => ({ subject, cases: cases.filter(({ heavy }) => !heavy) }));
  const heavy = sides.flatMap(({ subject, cases }) =>
    cases.filter(({ heavy }) => heavy).map((planned) => ({ subject, cases: [planned], heavy: planned })),
  );
  const inGroups = [...light, ...heavy.filter(({ subject }) => chosen.includes(subject.protocol))];
  return [...inGroups, ...[...light, ...heavy].map((stage) => ({ ...stage, alone: true }))];
}

/** A file in neither side's folder serves both. */
function serves(role: Role, name: string): boolean {
  return !ROLES.some((other) => other !== role && name.startsWith(`${other}/`));
}
