/** `gatecert certify`. */
import { resolve } from "node:path";
import { suites } from "../../suites/index.ts";
import { SetupError } from "../base/errors.ts";
import { say, sentences, verbatim } from "../base/wording.ts";
import { editionLabel } from "../protocols/edition-label.ts";
import { loadProtocol } from "../protocols/protocols.ts";
import { Progress } from "../report/progress.ts";
import { readResult } from "../report/read.ts";
import { writeResults } from "../report/write.ts";
import { because } from "../scenario/reason.ts";
import type { CaseResult, RunResult } from "../scenario/result.ts";
import { followingNote } from "../runner/edition-watch.ts";
import { planJob, secretsOf, type Job } from "../runner/job.ts";
import { exitCodeOf, resultOf } from "../runner/outcome.ts";
import { publish } from "../runner/publish.ts";
import { BROKE, resumed } from "../runner/resume.ts";
import type { Role } from "../wire/schema.ts";
import { roleNamed, type Settings } from "../settings/settings.ts";
import { runVitest } from "../runner/vitest.ts";
import { withUserCases } from "../runner/user-cases.ts";

/** How far `result.json` may lag behind a run, and so how much is lost if gatecert is killed. */
const SAVE_MS = 1000;

export async function certify(typedRole: string, settings: Settings, signal: AbortSignal): Promise<number> {
  const role = roleNamed(typedRole);
  const folder = settings.text("resume");
  if (folder !== undefined) return resume(folder, role, settings, signal);
  const job = await planJob(suites[role], role, settings);
  const first = await runJob(job, signal);
  const run = first.follow === undefined ? first.run : await runAgain(job, first.follow, settings, signal);
  await publish(job.out, run);
  return exitCodeOf(suites, run, job.requireComplete);
}

async function resume(folder: string, role: Role, settings: Settings, signal: AbortSignal): Promise<number> {
  const out = resolve(folder);
  if (settings.label("out").en === "--out" && resolve(settings.text("out") ?? folder) !== out)
    throw new SetupError(
      say("--resume goes on in its own folder. Leave out --out.", "--resume 在原文件夹中续跑，请去掉 --out。"),
    );
  const earlier = readResult(out);
  const planned = await planJob(suites[role], role, settings, { out });
  // The earlier part may have moved to the peer's edition.
  const moved = planned.follows && earlier.protocol === planned.protocol && earlier.edition !== planned.edition;
  const whole = moved ? await planJob(suites[role], role, settings, { out, follow: earlier.edition }) : planned;
  const job = resumed(whole, earlier);
  const { run } = job.cases.length > 0 ? await runJob(job, signal) : { run: earlier };
  await publish(out, run);
  return exitCodeOf(suites, run, job.requireComplete);
}

async function runAgain(job: Job, follow: string, settings: Settings, signal: AbortSignal): Promise<RunResult> {
  const { protocol, edition, role, language, out } = job;
  const [from, to] = await Promise.all([loadProtocol(protocol, edition), loadProtocol(protocol, follow)]);
  process.stdout.write(`${followingNote(role, from, to)[language]}\n`);
  const { run } = await runJob(await planJob(suites[role], role, settings, { out, follow }), signal);
  return run;
}

/** With `follow`, the run stopped at its first case, since the peer is of that edition. */
export async function runJob(job: Job, signal: AbortSignal): Promise<{ run: RunResult; follow?: string }> {
  const protocol = await loadProtocol(job.protocol, job.edition);
  const suite = (await withUserCases(suites[job.role], job.role, job.casesFile))(protocol);
  const startedAt = Date.now();
  const results: CaseResult[] = [];
  const pending = { status: "not-run", ...because(say("The run did not finish.", "运行未完成。")) } as const;
  const save = (): void => writeResults(job.out, resultOf(suite, protocol, job, results, startedAt, pending));
  // At once, so that an earlier run's verdict in this folder cannot pass for this one's.
  save();
  let saved = 0;
  const saving = setInterval(() => {
    try {
      if (results.length > saved) save();
      saved = results.length;
    } catch {
      // A full disk must not stop the run. The last write says why.
    }
  }, SAVE_MS);

  const title = `${job.protocol} ${job.role} ${editionLabel(protocol, job.language)}${job.label ? ` (${job.label[job.language]})` : ""}`;
  const progress = new Progress(title, job.cases.length, process.stdout, job.language);
  let follow: string | undefined;
  const crash = await runVitest(job, signal, (result, edition) => {
    results.push(result);
    follow ??= edition;
    if (follow !== undefined) return progress.withdraw();
    progress.done(result);
    // Allure is slow to load, and this thread has little to do until the end.
    if (results.length === job.cases.length >> 1) import("../report/allure/page.ts").catch(() => undefined);
  }).finally(() => clearInterval(saving));
  progress.end();
  const why = sentences(BROKE, verbatim(secretsOf(job).mask(crash)));
  const broke = { status: "error", ...because(why) } as const;
  // An error outside any case may have kept traffic from the rules. The first case that passed stands for the doubt.
  const doubted = crash ? results.find(({ status }) => status === "passed") : undefined;
  const final = results.map((result) => (result === doubted ? { ...result, ...broke } : result));
  return { run: resultOf(suite, protocol, job, final, startedAt, broke), follow };
}
