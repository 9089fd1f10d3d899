/** `gatecert report`: merges shards into runs, and runs into one report. */
import { cpSync, existsSync, mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { SetupError } from "../base/errors.ts";
import { readResult } from "../report/read.ts";
import { summary } from "../report/summary.ts";
import { writeResults } from "../report/write.ts";
import type { CaseResult, RunResult, Status } from "../scenario/result.ts";
import { exitCode } from "../scenario/verdict.ts";
import { publishAll } from "./gather.ts";
import { judged } from "./outcome.ts";
import { publish, type Filed } from "./publish.ts";
import type { Settings } from "./settings.ts";
import { version } from "../base/package.ts";

/** What the shards of one run must have in common. */
const AGREED = ["gatecert", "target", "profile", "seed", "strict"] as const;
const WORST_FIRST: readonly Status[] = ["failed", "error", "warned", "not-run", "passed", "not-applicable"];

export async function report(dirs: readonly string[], settings: Settings): Promise<number> {
  const groups = groupsOf([...new Set(dirs.map((dir) => resolve(dir)))].map((dir) => ({ run: readResult(dir), dir })));
  const merged = await Promise.all(groups.map(merge));
  const out = settings.outFolder("report");
  if (dirs.some((dir) => resolve(dir) === out) && dirs.length > 1)
    throw new SetupError("--out must not be one of the folders to merge.");

  const taken = new Set<string>();
  const runs = merged.map((run, at): Filed => {
    let name = `${run.protocol}-${run.role}`.replace(/[^\w.-]/g, "_");
    while (taken.has(name)) name += `-${at + 1}`;
    taken.add(name);
    const dir = merged.length === 1 ? out : join(out, name);
    for (const source of groups[at]!) copyEvidence(source.dir, dir);
    return { run, dir };
  });
  const requireComplete = settings.switch("requireComplete");
  if (runs.length === 1) {
    await publish(out, merged[0]!);
    return exitCode(merged[0]!, requireComplete);
  }
  for (const { run, dir } of runs) {
    writeResults(dir, run);
    process.stdout.write(`${summary(run)}\n`);
  }
  await publishAll(out, runs);
  const codes = merged.map((run) => exitCode(run, requireComplete));
  return codes.includes(1) ? 1 : Math.max(...codes);
}

/** The shards of a protocol and role go together. Any other run stands alone. */
function groupsOf(filed: readonly Filed[]): Filed[][] {
  const groups = new Map<string, Filed[]>();
  for (const one of filed) {
    if (one.run.cases.some(({ protocol }) => protocol)) {
      throw new SetupError(`${one.dir} already gathers several runs. Name the folders inside it.`);
    }
    const key = one.run.shard ? `${one.run.protocol} ${one.run.role}` : one.dir;
    groups.set(key, [...(groups.get(key) ?? []), one]);
  }
  return [...groups.values()];
}

async function merge(shards: readonly Filed[]): Promise<RunResult> {
  const [{ run: first, dir }] = shards as [Filed];
  const { role, shard } = first;
  if (!shard || (role !== "gateway" && role !== "oms")) return first;
  if (first.gatecert !== version)
    throw new SetupError(`${dir} is a shard from gatecert ${first.gatecert}. Merge it with that version.`);
  const seen = new Set<number>();
  for (const other of shards) {
    const differing =
      AGREED.find((name) => other.run[name] !== first[name]) ??
      (other.run.shard!.count !== shard.count && "number of shards");
    if (differing)
      throw new SetupError(`${dir} and ${other.dir} are not shards of one run: their ${differing} differs.`);
    if (seen.size === seen.add(other.run.shard!.index).size)
      throw new SetupError(`Shard ${other.run.shard!.index}/${shard.count} is given twice.`);
  }

  // The first case runs in every shard. Its worst result is the one that counts.
  const rank = ({ status }: CaseResult): number => WORST_FIRST.indexOf(status);
  const cases = shards.flatMap(({ run }) => run.cases).sort((a, b) => rank(b) - rank(a));
  const whole = { ...first, ...(await judged({ ...first, role }, cases)), shard: undefined };
  const staleBaseline = [...new Set(shards.flatMap(({ run }) => run.staleBaseline ?? []))];
  const missing = Array.from({ length: shard.count }, (_, at) => at + 1).filter((index) => !seen.has(index));
  if (missing.length === 0 || whole.verdict === "failed" || whole.verdict === "error")
    return { ...whole, staleBaseline };
  return {
    ...whole,
    staleBaseline,
    verdict: "incomplete",
    reason: `Missing: shard ${missing.join(", ")} of ${shard.count}.`,
  };
}

function copyEvidence(from: string, to: string): void {
  mkdirSync(to, { recursive: true });
  for (const name of from === to ? [] : ["transcripts", "logs"]) {
    if (existsSync(join(from, name))) cpSync(join(from, name), join(to, name), { recursive: true });
  }
}
