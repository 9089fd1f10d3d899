/** From played cases to a run's result and its files. */
import { createHash } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { suites } from "../../suites/index.ts";
import { printableLines } from "../base/printable.ts";
import { TRANSCRIPT_FORMAT, type TranscriptHead } from "../link/transcript-format.ts";
import { loadProtocol } from "../protocols/protocols.ts";
import { requirementsOf } from "../rules/catalogue/index.ts";
import { RESULT_FORMAT, type CaseResult, type RunResult } from "../scenario/result.ts";
import type { Played } from "../scenario/run.ts";
import { conclude, coverage } from "../scenario/verdict.ts";
import { opposite, type Role } from "../wire/schema.ts";
import { applyBaseline } from "./baseline.ts";
import type { Job } from "./job.ts";
import { version } from "../base/package.ts";

/** The password may also be in a command line, or in what the system printed. */
function masked({ profile: { password } }: Job, text: string): string {
  return password ? text.replaceAll(password, "********") : text;
}

/** Writes a case's transcript and log, and returns its result with their paths. */
export function keepCase(job: Job, { result, transcript, log }: Played): CaseResult {
  const keep = (path: string, text: string): string => {
    mkdirSync(dirname(join(job.out, path)), { recursive: true });
    writeFileSync(join(job.out, path), text);
    return path;
  };
  const { id, status, startedAt } = result;
  const head: TranscriptHead = {
    ...{ format: TRANSCRIPT_FORMAT, kind: "gatecert-transcript" },
    ...{ protocol: job.protocol, case: id, played: opposite(job.role), startedAt },
  };
  const lines = [head, ...transcript].map((line) => `${JSON.stringify(line)}\n`);
  return {
    ...result,
    reason: result.reason && masked(job, result.reason),
    breaches: result.breaches.map((breach) => ({ ...breach, hint: breach.hint && masked(job, breach.hint) })),
    transcript: transcript.length > 0 ? keep(`transcripts/${id}.jsonl`, lines.join("")) : undefined,
    log: log.trim() ? keep(`logs/${id}.log`, printableLines(masked(job, log))) : undefined,
    rerun: ["failed", "warned", "error"].includes(status) ? masked(job, `${job.rerun} --only ${id}`) : undefined,
  };
}

/** The verdict and coverage of some of a suite's cases, which are put in the suite's order. */
export async function judged(
  { protocol: name, role, strict }: Pick<RunResult, "protocol" | "strict"> & { readonly role: Role },
  results: readonly CaseResult[],
): Promise<Pick<RunResult, "verdict" | "reason" | "cases" | "requirements">> {
  const protocol = await loadProtocol(name);
  const suite = suites[role](protocol);
  const byId = new Map(results.map((result) => [result.id, result]));
  const cases = suite.flatMap(({ id }) => byId.get(id) ?? []);
  const omitted = suite.filter(({ id, level }) => level === "must" && !byId.has(id)).length;
  return {
    reason: undefined,
    ...conclude(cases, omitted),
    cases,
    requirements: coverage(requirementsOf(protocol, role), suite, cases, strict),
  };
}

/** A chosen case without a result was lost to a crash of our own, and is an error. */
export async function resultOf(
  job: Job,
  results: readonly CaseResult[],
  startedAt: number,
  crash = "",
): Promise<RunResult> {
  const { protocol, role, language, seed, strict, shard, label, baseline } = job;
  const suite = suites[role](await loadProtocol(protocol));
  const lost = suite
    .filter(({ id }) => job.cases.includes(id) && !results.some((result) => result.id === id))
    .map(({ id, level, requirement }): CaseResult => ({
      ...{ id, level, status: "error", reason: `gatecert itself broke. ${crash}`.trim() },
      ...{
        requirement: requirement.id,
        citation: requirement.citation[language],
        breaches: [],
        exercised: [],
        startedAt,
        durationMs: 0,
      },
    }));
  const { verdict, reason, ...details } = await judged(job, [...results, ...lost]);
  const profile = createHash("sha256")
    .update(JSON.stringify({ ...job.profile, password: undefined }))
    .digest("hex")
    .slice(0, 16);
  const run: RunResult = {
    ...{
      format: RESULT_FORMAT,
      verdict,
      reason,
      command: "certify",
      protocol,
      role,
      target: masked(job, job.target),
      label,
    },
    ...{ gatecert: version, language, seed, strict, profile, shard },
    ...{ startedAt: new Date(startedAt).toISOString(), durationMs: Date.now() - startedAt },
    ...details,
  };
  return baseline
    ? applyBaseline(
        run,
        baseline,
        suite.map(({ id }) => id),
      )
    : run;
}
