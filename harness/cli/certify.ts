/** `gatecert certify`. */
import { Progress } from "../report/progress.ts";
import type { CaseResult, RunResult } from "../scenario/result.ts";
import { exitCode } from "../scenario/verdict.ts";
import { showAddress } from "../link/network.ts";
import { planJob, type Job } from "./job.ts";
import { resultOf } from "./outcome.ts";
import { publish } from "./publish.ts";
import { roleNamed, type Settings } from "./settings.ts";
import { runVitest } from "./vitest.ts";

export async function certify(role: string, settings: Settings, signal: AbortSignal): Promise<number> {
  const job = await planJob(roleNamed(role), settings);
  if (job.role === "oms" && typeof job.system !== "string") {
    process.stdout.write(`Waiting for the OMS to connect to ${showAddress(job.system)}\n`);
  }
  const run = await play(job, signal);
  await publish(job.out, run);
  if (run.verdict === "error") process.stderr.write(`gatecert: ${run.reason}\n`);
  return exitCode(run, job.requireComplete);
}

export async function play(job: Job, signal: AbortSignal): Promise<RunResult> {
  const startedAt = Date.now();
  const results: CaseResult[] = [];
  const progress = new Progress(
    `${job.protocol} ${job.role}${job.label ? ` (${job.label.en})` : ""}`,
    job.cases.length,
  );
  const crash = await runVitest(job, signal, (result) => {
    results.push(result);
    progress.done(result);
  });
  progress.end();
  return resultOf(job, results, startedAt, crash);
}
