/** Registers a role's cases with vitest, as one test each. This runs in vitest's worker. */
import { afterAll, describe, inject, test } from "vitest";
import { SetupError } from "../base/errors.ts";
import { say } from "../base/wording.ts";
import { RealClock } from "../link/clock.ts";
import { editionTag } from "../protocols/edition-label.ts";
import { loadProtocol } from "../protocols/protocols.ts";
import { reasonIn } from "../report/reasons.ts";
import { speaker } from "../report/words.ts";
import { withdrawResults } from "../report/write.ts";
import { requirementsOf } from "../rules/requirements.ts";
import type { Suites } from "../scenario/case.ts";
import { explainRecord } from "../scenario/code-meanings.ts";
import type { DaySetting } from "../scenario/days/setting.ts";
import { identify } from "../scenario/identify.ts";
import { because } from "../scenario/reason.ts";
import type { CaseResult } from "../scenario/result.ts";
import { Run } from "../scenario/run.ts";
import { ManualDriver } from "../sut/manual-driver.ts";
import type { Role } from "../wire/schema.ts";
import { reachCommand } from "./channel.ts";
import { supplyDailyFiles } from "./daily-files.ts";
import { EditionWatch } from "./edition-watch.ts";
import { planJob, secretsOf, type Job } from "./job.ts";
import { saveCaseFiles } from "./case-files.ts";
import { runOperated } from "./operated.ts";
import { exitCodeOf, resultOf } from "./outcome.ts";
import { resolveProfile } from "../settings/profile/resolve.ts";
import { publish } from "./publish.ts";
import { saveDay } from "../settings/saved-days.ts";
import { Settings } from "../settings/settings.ts";
import { targetOf } from "./target.ts";
import { withUserCases } from "./user-cases.ts";

declare module "vitest" {
  interface ProvidedContext {
    job: Job | undefined;
  }
}

/** Under `gatecert certify` the job is provided. Under `npx vitest run` it comes from the environment. */
export async function registerTests(suites: Suites, role: Role): Promise<void> {
  const provided = inject("job");
  const job = provided ?? (await planJob(suites[role], role, new Settings({})));
  if (!provided && job.driver === "manual")
    throw new SetupError(
      say("--driver manual needs `gatecert certify`.", "--driver manual 只能用于 `gatecert certify`。"),
    );
  if (!provided) withdrawResults(job.out);
  const protocol = await loadProtocol(job.protocol, job.edition);
  const profile = resolveProfile(protocol, job.profile);
  const clock = new RealClock();
  const operator = reachCommand(job.out, () => run.halt(say("The run was interrupted.", "运行被中断。")));
  const manual = job.driver === "manual" ? new ManualDriver(role, operator, job.language) : undefined;
  const target = targetOf(job, profile, clock, operator, supplyDailyFiles(job, protocol, profile, operator), manual);
  const save: DaySetting["save"] = (day, story) => {
    const lines = story.map((line) => secretsOf(job).mask(line[job.language]));
    return saveDay(job.days.folder, day, lines);
  };
  const run = new Run({ ...job, protocol, profile, clock, target, identify, days: { ...job.days, save } });
  const watch = new EditionWatch({ ...job, follows: job.follows && provided !== undefined }, run, (line) =>
    operator.tell(line),
  );
  const requirements = requirementsOf(protocol, role);
  const results: CaseResult[] = [];
  const startedAt = Date.now();

  const suite = (await withUserCases(suites[role], role, job.casesFile))(protocol);
  const [first] = suite;
  const slowestFirst = suite.slice(1).sort((a, b) => (b.seconds ?? 0) - (a.seconds ?? 0));
  const inOrder = job.jobs > 1 ? [...suite.slice(0, 1), ...slowestFirst] : suite;
  describe(`${protocol.name} ${role}`, () => {
    for (const planned of inOrder.filter((one) => one === first || job.cases.includes(one.id))) {
      // The first finds out whether there is a session to be had, so it runs alone, and even if it was not chosen.
      const options = { concurrent: planned !== first && job.jobs > 1, timeout: 0 };
      test(planned.id, options, async ({ task, skip }) => {
        const record = await (manual ? runOperated(run, planned, manual) : run.runCase(planned));
        const { record: played, follow } = await watch.after(record);
        task.meta.follow = follow;
        if (!job.cases.includes(planned.id) && !run.halted)
          return skip(say("It only opened the run.", "该用例仅用于确认能否建立会话。")[job.language]);
        const result = saveCaseFiles(job, protocol.codec, explainRecord(protocol, played));
        results.push(result);
        task.meta.secrets = secretsOf(job).spelledIn(job.target);
        const cited = requirements.filter(
          ({ id }) => id === result.requirement || result.breaches.some(({ requirement }) => requirement === id),
        );
        task.meta.gatecert = {
          result,
          protocol: job.protocol,
          ...editionTag(protocol),
          role,
          language: job.language,
          label: job.label,
          requirements: cited,
        };
        if (result.status === "not-run" || result.status === "not-applicable") skip(reasonIn(result, job.language));
        if (result.status === "error" || (result.status === "failed" && !job.baseline?.includes(result.id)))
          throw new Error(reasonIn(result, job.language));
      });
    }
  });

  afterAll(async () => {
    run.close();
    await target.close();
    if (provided) return;
    const result = resultOf(suite, protocol, job, results, startedAt, {
      status: "not-run",
      ...because(say("vitest left it out.", "vitest 未选中该用例。")),
    });
    await publish(job.out, result);
    if ((await exitCodeOf(suites, result, job.requireComplete)) === 0) return;
    const verdict = speaker(job.language)(result.verdict);
    const ending = say(`The verdict is ${verdict}. `, `结论：${verdict}。`);
    throw new Error(ending[job.language] + reasonIn(result, job.language));
  }, 0);
}
