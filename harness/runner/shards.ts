/** Puts the shards of a run back together. */
import { SetupError } from "../base/errors.ts";
import { version } from "../base/package.ts";
import { loadProtocol } from "../protocols/protocols.ts";
import type { SavedRun } from "../report/files.ts";
import type { Suites } from "../scenario/case.ts";
import type { CaseResult, RunResult, Status } from "../scenario/result.ts";
import { judged } from "./outcome.ts";

const WORST_FIRST: readonly Status[] = ["failed", "error", "warned", "not-run", "passed", "not-applicable"];

/** The shards of a protocol, edition and role go together. Any other run stands alone. */
export function groupsOf(filed: readonly SavedRun[]): SavedRun[][] {
  const groups = new Map<string, SavedRun[]>();
  for (const one of filed) {
    if (one.run.cases.some(({ protocol }) => protocol)) {
      throw new SetupError(`${one.dir} already gathers several runs. Name the folders inside it.`);
    }
    const key = one.run.shard ? `${one.run.protocol} ${one.run.edition} ${one.run.role}` : one.dir;
    groups.set(key, [...(groups.get(key) ?? []), one]);
  }
  return [...groups.values()];
}

export async function merge(suites: Suites, shards: readonly SavedRun[]): Promise<RunResult> {
  const [{ run: first }] = shards as [SavedRun];
  const { role, shard, strict } = first;
  if (!shard || (role !== "gateway" && role !== "oms")) return first;
  const missing = missingFrom(shards);
  const runs = shards.map(({ run }) => run);

  // The first case runs in every shard. Its worst result is the one that counts.
  const rank = ({ status }: CaseResult): number => WORST_FIRST.indexOf(status);
  const cases = runs.flatMap((run) => run.cases).sort((a, b) => rank(b) - rank(a));
  const protocol = await loadProtocol(first.protocol, first.edition);
  const whole: RunResult = {
    ...{ ...first, shard: undefined },
    ...judged(suites[role](protocol), protocol, { role, strict }, cases),
    durationMs: Math.max(...runs.map(({ durationMs }) => durationMs)),
    staleBaseline: [...new Set(runs.flatMap(({ staleBaseline }) => staleBaseline ?? []))],
  };
  if (missing.length === 0) return whole;
  const gap = `Missing: shard ${missing.join(", ")} of ${shard.count}.`;
  const spoilt = whole.verdict === "failed" || whole.verdict === "error";
  return spoilt ? { ...whole, reason: `${whole.reason} ${gap}` } : { ...whole, verdict: "incomplete", reason: gap };
}

/** What the shards of one run must have in common. */
function termsOf({ gatecert, target, profile, seed, strict, shard }: RunResult): Record<string, unknown> {
  return {
    "version of gatecert": gatecert,
    target,
    profile,
    seed,
    "--strict": strict,
    "number of shards": shard?.count,
  };
}

/** The numbers of the shards that are not there. Throws unless those that are there belong together. */
function missingFrom(shards: readonly SavedRun[]): number[] {
  const [{ run: first, dir }] = shards as [SavedRun];
  const { count } = first.shard!;
  if (first.gatecert !== version)
    throw new SetupError(`${dir} is a shard from gatecert ${first.gatecert}. Merge it with that version.`);
  const seen = new Set<number>();
  for (const { run, dir: other } of shards) {
    const [ours, theirs] = [termsOf(first), termsOf(run)];
    const name = Object.keys(ours).find((term) => ours[term] !== theirs[term]);
    if (name) {
      const values = [ours, theirs].map((terms) => JSON.stringify(terms[name])).join(" and ");
      throw new SetupError(`${dir} and ${other} are not shards of one run: their ${name} differs (${values}).`);
    }
    if (seen.has(run.shard!.index)) throw new SetupError(`Shard ${run.shard!.index}/${count} is given twice.`);
    seen.add(run.shard!.index);
  }
  return Array.from({ length: count }, (_, at) => at + 1).filter((index) => !seen.has(index));
}
