/** One cause, one finding: sorts a run's breaches into causes, each with what follows from it. */
import type { Breach } from "../rules/breach.ts";
import type { CaseResult, RunResult } from "../scenario/result.ts";
import { groupBy } from "./tally.ts";

export interface Occurrence {
  readonly result: CaseResult;
  readonly breach: Breach;
}

export interface Finding {
  readonly status: "failed" | "warned";
  /** The breach that shows the cause best. */
  readonly cause: Occurrence;
  /** One of each other kind of breach that comes with it. Those of other requirements come first. */
  readonly consequences: readonly Occurrence[];
  /** The cases that show any of it, the cause's first. */
  readonly cases: readonly CaseResult[];
  /** The cases that it kept from running. */
  readonly stopped: readonly CaseResult[];
  /** The baseline lists all of it. */
  readonly known: boolean;
}

type Group = readonly [Occurrence, ...Occurrence[]];
type JudgedRun = Pick<RunResult, "cases" | "strict" | "command">;

/** By the first word of a requirement's id, from the wire upwards. Each stands on those before it. */
const LAYERS: readonly (readonly string[])[] = [
  ["link", "frame", "layout"],
  ["field", "step", "extension"],
  ["logon"],
  ["heartbeat", "logout", "session"],
  ["platform", "stream", "sync", "channel"],
  ["order"],
];

/** Failures, then warnings, the likeliest cause first. A failure is never folded under a warning. */
export function findingsIn(run: JudgedRun): Finding[] {
  const all = run.cases.flatMap((result) => result.breaches.map((breach) => ({ result, breach })));
  const fails = ({ breach }: Occurrence): boolean => breach.level === "must" || run.strict;
  const warnings = all.filter((each) => !fails(each));
  return [...sorted(run, "failed", all.filter(fails)), ...sorted(run, "warned", warnings)];
}

function sorted(run: JudgedRun, status: Finding["status"], occurrences: readonly Occurrence[]): Finding[] {
  // A scenario meets one fault in many forms. Elsewhere each form has an input of its own, which the user needs.
  const keyOf = run.command === "certify" ? ruleOf : kindOf;
  const ranked = [...groupBy(occurrences, keyOf).values()]
    .map((group) => ({ group, rank: rankOf(run, group) }))
    .sort((a, b) => a.rank.map((value, at) => value - (b.rank[at] ?? 0)).find(Boolean) ?? 0);
  const left = new Set(occurrences);
  const findings: Finding[] = [];
  for (const { group } of ranked) {
    const own = group.filter((each) => left.has(each));
    // The case that was written for the requirement shows it best.
    const cause = own.find((each) => isOwn(each) && opens(each)) ?? own.find(opens) ?? own[0];
    if (!cause) continue;
    const following = followersOf(run, own, left);
    const cases = [...new Set([cause, ...own, ...following].map(({ result }) => result))];
    const kinds = groupBy([cause, ...firstOfEachRule(following), ...following, ...own], kindOf);
    const consequences = [...kinds.values()].slice(1).map(([first]) => first);
    const known = [...own, ...following].every(({ result, breach }) => result.known || breach.known);
    findings.push({ status, cause, consequences, cases, known, stopped: stoppedBy(run, cases, status) });
  }
  return findings;
}

/** Lower is likelier to be a cause. */
function rankOf({ cases }: JudgedRun, group: Group): number[] {
  const { requirement } = group[0].breach;
  const casesOf = (some: readonly Occurrence[]): number => new Set(some.map(({ result }) => result)).size;
  const opening = group.filter(opens);
  const written = cases.filter((result) => result.requirement === requirement && wasJudged(result));
  const ownShare = written.length === 0 ? 1 : casesOf(group.filter(isOwn)) / written.length;
  const layer = LAYERS.findIndex((words) => words.some((word) => requirement.startsWith(`${word}.`)));
  return [
    // It is never the first thing to go wrong.
    Number(opening.length === 0),
    // The cases that were written for it pass.
    Number(ownShare === 0),
    // A rule or a common step blames it by name, where a case can only blame its own requirement.
    -casesOf(opening.filter((each) => !isOwn(each))),
    -ownShare,
    -casesOf(opening),
    layer < 0 ? LAYERS.length : layer,
  ];
}

/** Takes `own` out of `left`, and with it all that it explains, which is returned. */
function followersOf(run: JudgedRun, own: readonly Occurrence[], left: Set<Occurrence>): Occurrence[] {
  for (const each of own) left.delete(each);
  const byCase = groupBy(own, ({ result }) => result);
  // What goes wrong in most cases comes before every other fault too, so coming first shows nothing.
  const pervasive = byCase.size > Math.max(1, run.cases.filter(wasJudged).length / 2);
  const follows = ({ result, breach }: Occurrence): boolean =>
    !pervasive && (byCase.get(result) ?? []).some((earlier) => positionOf(earlier.breach) < positionOf(breach));
  const frames = new Set(own.flatMap((each) => frameOf(run, each) ?? []));
  const direct = [...left].filter((each) => frames.has(frameOf(run, each) ?? "") || follows(each));

  const symptoms = new Set([...own, ...direct].map(symptomOf));
  const followers = run.command === "certify" ? [...left].filter((each) => symptoms.has(symptomOf(each))) : direct;
  for (const each of followers) left.delete(each);
  return followers;
}

/** A case that could not start, or never reached its point, repeats the reason of the one that failed. */
function stoppedBy(run: JudgedRun, cases: readonly CaseResult[], status: Finding["status"]): CaseResult[] {
  const reasons = new Set(cases.flatMap((result) => (result.status === status && result.reason) || []));
  const repeats = ({ reason = "" }: CaseResult): boolean => [...reasons].some((told) => reason.endsWith(told));
  return run.cases.filter((result) => result.status === "not-run" && repeats(result));
}

function firstOfEachRule(occurrences: readonly Occurrence[]): Occurrence[] {
  return [...groupBy(occurrences, ruleOf).values()].map(([first]) => first);
}

function wasJudged({ status }: CaseResult): boolean {
  return status === "passed" || status === "failed" || status === "warned";
}

function isOwn({ result, breach }: Occurrence): boolean {
  return result.requirement === breach.requirement;
}

/** A breach without an entry is of something that never came, and ended its case. */
function positionOf({ entry }: Breach): number {
  return entry ?? Infinity;
}

/** Nothing as grave went wrong before it in its case. */
function opens({ result, breach }: Occurrence): boolean {
  const asGrave = result.breaches.filter(({ level }) => level === "must" || level === breach.level);
  return asGrave.every((other) => positionOf(other) >= positionOf(breach));
}

/** The cases of a certification have a transcript each. Those of an audit or a load run share one. */
function frameOf({ command }: JudgedRun, { result, breach }: Occurrence): string | undefined {
  if (breach.entry === undefined) return undefined;
  return `${command === "certify" ? result.id : breach.side} ${breach.entry}`;
}

function ruleOf({ breach }: Occurrence): string {
  return `${breach.side} ${breach.requirement}`;
}

function kindOf(occurrence: Occurrence): string {
  const { field, expected, causes } = occurrence.breach;
  if (causes) return causes.join();
  return `${ruleOf(occurrence)} ${withoutNumbers(`${field?.path} ${expected}`)}`;
}

/** What was wanted and how the answer begins, whichever requirement was blamed. */
function symptomOf({ breach: { side, field, expected, received } }: Occurrence): string {
  const [start] = received.split(/[,:]/);
  return withoutNumbers(`${side} ${field?.path} ${expected} ${start}`);
}

/** Order ids, indexes and times differ from case to case, while the fault is the same. */
function withoutNumbers(text: string): string {
  return text.replace(/\w+/g, (word) => (/\d/.test(word) ? "#" : word));
}
