/** Puts the shards of a run back together. */
import { SetupError } from "../base/errors.ts";
import { version } from "../base/package.ts";
import { say, sentences, type Wording } from "../base/wording.ts";
import { loadProtocol } from "../protocols/protocols.ts";
import type { SavedRun } from "../report/files.ts";
import type { Suites } from "../scenario/case.ts";
import { because, reasonOf } from "../scenario/reason.ts";
import type { CaseResult, RunResult, Status } from "../scenario/result.ts";
import { judged } from "./outcome.ts";

const WORST_FIRST: readonly Status[] = ["failed", "error", "warned", "not-run", "passed", "not-applicable"];

/** The shards of a protocol, edition and role go together. Any other run stands alone. */
export function groupsOf(filed: readonly SavedRun[]): SavedRun[][] {
  const groups = new Map<string, SavedRun[]>();
  for (const one of filed) {
    if (one.run.cases.some(({ protocol }) => protocol)) {
      throw new SetupError(
        say(
          `${one.dir} already gathers several runs. Name the folders inside it.`,
          `${one.dir} 已是多次运行的汇总。请指定其中的各个文件夹。`,
        ),
      );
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
    ...first,
    shard: undefined,
    ...judged(suites[role](protocol), protocol, { role, strict }, cases),
    durationMs: Math.max(...runs.map(({ durationMs }) => durationMs)),
    staleBaseline: [...new Set(runs.flatMap(({ staleBaseline }) => staleBaseline ?? []))],
  };
  if (missing.length === 0) return whole;
  const gap = say(
    `Missing: shard ${missing.join(", ")} of ${shard.count}.`,
    `缺少第 ${missing.join("、")} 个分片（共 ${shard.count} 个）。`,
  );
  const spoilt = whole.verdict === "failed" || whole.verdict === "error";
  return spoilt
    ? { ...whole, ...because(sentences(reasonOf(whole), gap)) }
    : { ...whole, verdict: "incomplete", ...because(gap) };
}

/** What the shards of one run must have in common. */
const COMMON: readonly (readonly [name: Wording, valueIn: (run: RunResult) => unknown])[] = [
  [say("version of gatecert", "gatecert 版本"), (run) => run.gatecert],
  [say("target", "被测对象"), (run) => run.target],
  [say("profile", "配置文件"), (run) => run.profile],
  [say("seed", "随机种子"), (run) => run.seed],
  [say("--strict", "--strict"), (run) => run.strict],
  [say("number of shards", "分片数"), (run) => run.shard?.count],
];

/** The numbers of the shards that are not there. Throws unless those that are there belong together. */
function missingFrom(shards: readonly SavedRun[]): number[] {
  const [{ run: first, dir }] = shards as [SavedRun];
  const { count } = first.shard!;
  if (first.gatecert !== version)
    throw new SetupError(
      say(
        `${dir} is a shard from gatecert ${first.gatecert}. Merge it with that version.`,
        `${dir} 是 gatecert ${first.gatecert} 生成的分片。请用该版本合并。`,
      ),
    );
  const seen = new Set<number>();
  for (const { run, dir: other } of shards) {
    for (const [name, valueIn] of COMMON) {
      const [ours, theirs] = [first, run].map((each) => JSON.stringify(valueIn(each)));
      if (ours === theirs) continue;
      throw new SetupError(
        say(
          `${dir} and ${other} are not shards of one run: their ${name.en} differs (${ours} and ${theirs}).`,
          `${dir} 和 ${other} 不是同一次运行的分片：${name.zh}不同（${ours} 和 ${theirs}）。`,
        ),
      );
    }
    if (seen.has(run.shard!.index))
      throw new SetupError(
        say(`Shard ${run.shard!.index}/${count} is given twice.`, `分片 ${run.shard!.index}/${count} 重复给出。`),
      );
    seen.add(run.shard!.index);
  }
  return Array.from({ length: count }, (_, at) => at + 1).filter((index) => !seen.has(index));
}
