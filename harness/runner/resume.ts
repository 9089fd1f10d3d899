/** `--resume`: a run that goes on in the folder of an earlier one, and plays only what that left open. */
import { SetupError } from "../base/errors.ts";
import { version } from "../base/package.ts";
import { printable } from "../base/printable.ts";
import { say, type Wording } from "../base/wording.ts";
import type { CaseResult, Part, RunResult, Status } from "../scenario/result.ts";
import { profileDigest, secretsOf, type Job } from "./job.ts";

const SETTLED: readonly Status[] = ["passed", "warned", "not-applicable"];

/** The reason of a case that stands for a doubt about every case of its run. */
export const BROKE = say("gatecert itself broke.", "gatecert 自身出错。");

/** The job, less the cases that the earlier run settled. Throws unless the two are parts of one run. */
export function resumed(job: Job, earlier: RunResult): Job {
  refuseStranger(job, earlier);
  const doubted = earlier.cases.some(({ reason }) => reason?.startsWith(BROKE.en));
  const kept = earlier.cases.filter(({ status }) => !doubted || status === "failed");
  const settled = new Set(kept.filter(({ status }) => SETTLED.includes(status)).map(({ id }) => id));
  const { startedAt, durationMs, parts = [{ startedAt, durationMs, failed: failedIn(earlier.cases) }] } = earlier;
  return {
    ...job,
    follows: false,
    cases: job.cases.filter((id) => !settled.has(id)),
    earlier: { parts, cases: kept.map((result) => ({ ...result, known: undefined })) },
  };
}

/** A case that did not get to run again keeps its earlier result, so that no failure is lost to an interruption. */
export function withEarlier({ earlier }: Job, results: readonly CaseResult[]): CaseResult[] {
  const byId = new Map(earlier?.cases.map((result) => [result.id, result]));
  for (const result of results) {
    const before = byId.get(result.id)?.status ?? "not-run";
    const shows = result.status !== "not-run" && !(result.status === "error" && before === "failed");
    if (shows || before === "not-run") byId.set(result.id, result);
  }
  return [...byId.values()];
}

export function failedIn(results: readonly CaseResult[]): string[] {
  return results.filter(({ status }) => status === "failed").map(({ id }) => id);
}

/** Says too how many failures a later part has replaced, since whoever signs off must know. */
export function labelOf(parts: readonly Part[], cases: readonly CaseResult[]): Wording {
  const failing = new Set(failedIn(cases));
  const mended = new Set(parts.flatMap(({ failed }) => failed).filter((id) => !failing.has(id))).size;
  if (mended === 0) return say(`made in ${parts.length} parts`, `分 ${parts.length} 次完成`);
  return say(
    `made in ${parts.length} parts; ${mended} of its cases failed in an earlier one`,
    `分 ${parts.length} 次完成，其中 ${mended} 个用例此前曾未通过`,
  );
}

function refuseStranger(job: Job, earlier: RunResult): void {
  const shared: readonly (readonly [name: Wording, then: unknown, now: unknown])[] = [
    [say("command", "命令"), earlier.command, "certify"],
    [say("version of gatecert", "gatecert 版本"), earlier.gatecert, version],
    [say("protocol", "协议"), earlier.protocol, job.protocol],
    [say("role", "被测角色"), earlier.role, job.role],
    [say("edition", "接口版本"), earlier.edition, job.edition],
    [say("target", "被测对象"), earlier.target, secretsOf(job).mask(job.target)],
    [say("profile", "配置文件"), earlier.profile, profileDigest(job)],
    [say("seed", "随机种子"), earlier.seed, job.seed],
    [say("--strict", "--strict"), earlier.strict, job.strict],
    [say("shard", "分片"), earlier.shard, job.shard],
  ];
  for (const [name, ...values] of shared) {
    const [then, now] = values.map((value) => printable(JSON.stringify(value ?? null)));
    if (then === now) continue;
    throw new SetupError(
      say(
        `The run in ${job.out} cannot be resumed: its ${name.en} was ${then}, and is now ${now}.`,
        `无法续跑 ${job.out}：${name.zh}原为 ${then}，现为 ${now}。`,
      ),
    );
  }
}
