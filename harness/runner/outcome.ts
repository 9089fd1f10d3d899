/** From the results of cases to a run's result and its exit code. */
import { version } from "../base/package.ts";
import { say, sentences } from "../base/wording.ts";
import { editionTag } from "../protocols/edition-label.ts";
import type { Protocol } from "../protocols/protocol.ts";
import { loadProtocol } from "../protocols/protocols.ts";
import { requirementsOf } from "../rules/requirements.ts";
import type { PlannedCase, Suites } from "../scenario/case.ts";
import { because, reasonOf, type Reasoned } from "../scenario/reason.ts";
import { RESULT_FORMAT, type CaseResult, type RunResult } from "../scenario/result.ts";
import { isUsers } from "../scenario/user-case.ts";
import { conclude, coverage, exitCode, mustsNotRun } from "../scenario/verdict.ts";
import type { Role } from "../wire/schema.ts";
import { applyBaseline } from "../settings/baseline.ts";
import { profileDigest, secretsOf, type Job } from "./job.ts";
import { failedIn, labelOf, withEarlier } from "./resume.ts";

/** What stands for a chosen case that has no result. */
export type Unfinished = Pick<CaseResult, "status"> & Reasoned;

/** How many `must` cases of the suite have no result. */
function omitted(suite: readonly PlannedCase[], results: readonly CaseResult[]): number {
  const present = new Set(results.map(({ id }) => id));
  return suite.filter(({ id, level }) => level === "must" && !present.has(id)).length;
}

/** The verdict and coverage of some of a suite's cases, which are put in the suite's order. */
export function judged(
  suite: readonly PlannedCase[],
  protocol: Protocol,
  { role, strict }: { readonly role: Role; readonly strict: boolean },
  results: readonly CaseResult[],
): Pick<RunResult, "verdict" | "cases" | "requirements"> & Reasoned {
  const byId = new Map(results.map((result) => [result.id, result]));
  const ours = suite.flatMap(({ id }) => (isUsers({ id }) ? [] : (byId.get(id) ?? [])));
  const users = [...byId.values()].filter(isUsers).sort((a, b) => a.id.localeCompare(b.id));
  const cases = [...ours, ...users];
  // A user's case may show a breach of a requirement, but never proves one.
  const evidence = [...ours, ...users.map((result) => ({ ...result, exercised: [] }))];
  return {
    ...conclude(cases, omitted(suite, cases)),
    cases,
    requirements: coverage(requirementsOf(protocol, role), suite, evidence, strict),
  };
}

export function resultOf(
  suite: readonly PlannedCase[],
  protocol: Protocol,
  job: Job,
  results: readonly CaseResult[],
  startedAt: number,
  unfinished: Unfinished,
): RunResult {
  const { role, language, seed, strict, shard, label, baseline } = job;
  const rest = suite
    .filter(({ id }) => job.cases.includes(id) && !results.some((result) => result.id === id))
    .map(({ id, level, requirement }): CaseResult => ({
      id,
      level,
      ...unfinished,
      requirement: requirement.id,
      citation: requirement.citation[language],
      breaches: [],
      exercised: [],
      startedAt,
      durationMs: 0,
    }));
  const found = judged(suite, protocol, job, withEarlier(job, [...results, ...rest]));
  const times = { startedAt: new Date(startedAt).toISOString(), durationMs: Date.now() - startedAt };
  const parts = job.earlier && [...job.earlier.parts, { ...times, failed: failedIn(results) }];
  const elsewhere = job.elsewhere.map((result) => ({ ...result, startedAt }));
  const part =
    shard &&
    say(
      `This is only shard ${shard.index} of ${shard.count}.`,
      `这只是 ${shard.count} 个分片中的第 ${shard.index} 个。`,
    );
  const run: RunResult = {
    format: RESULT_FORMAT,
    verdict: found.verdict,
    ...because(found.verdict === "incomplete" ? sentences(part, reasonOf(found)) : reasonOf(found)),
    command: "certify",
    protocol: protocol.name,
    ...editionTag(protocol),
    role,
    target: secretsOf(job).mask(job.target),
    label: parts ? labelOf(parts, found.cases) : label,
    certificate: job.certificate,
    gatecert: version,
    language,
    seed,
    strict,
    profile: profileDigest(job),
    shard,
    parts,
    startedAt: parts?.[0]?.startedAt ?? times.startedAt,
    durationMs: (parts ?? [times]).reduce((sum, { durationMs }) => sum + durationMs, 0),
    cases: [...found.cases, ...elsewhere],
    requirements: found.requirements,
  };
  const ids = [...suite.map(({ id }) => id), ...job.otherIds];
  return baseline ? applyBaseline(run, baseline, ids) : run;
}

/** A load run is `incomplete` however well it goes. */
export function loadExitCode(run: RunResult, requireComplete: boolean): number {
  return exitCode(run, requireComplete && mustsNotRun(run.cases) > 0);
}

/** As `exitCode`, where the verdict does not show whether the run was complete. */
export async function exitCodeOf(suites: Suites, run: RunResult, requireComplete: boolean): Promise<number> {
  const { command, role, cases } = run;
  if (command === "load") return loadExitCode(run, requireComplete);
  const code = exitCode(run, requireComplete);
  if (code !== 0 || !requireComplete || command !== "certify" || (role !== "gateway" && role !== "oms")) return code;
  // Under a baseline the verdict is `failed`, even if cases were filtered out or a shard is missing.
  return omitted(suites[role](await loadProtocol(run.protocol, run.edition)), cases) > 0 ? 1 : 0;
}
