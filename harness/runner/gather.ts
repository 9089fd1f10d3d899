/** Several runs under one verdict: the demo, and `gatecert report`. */
import { relative } from "node:path";
import type { SavedRun } from "../report/files.ts";
import { writeResults } from "../report/write.ts";
import { mapReason } from "../scenario/reason.ts";
import type { RunResult, Verdict } from "../scenario/result.ts";
import { publishReport } from "./publish.ts";

const WORST_FIRST: readonly Verdict[] = ["failed", "error", "incomplete", "certified"];

/** The worst verdict stands for all. Requirements stay in each run's own result. */
function gathered(dir: string, runs: readonly SavedRun[]): RunResult {
  const [{ run: worst }] = runs.toSorted(
    (a, b) => WORST_FIRST.indexOf(a.run.verdict) - WORST_FIRST.indexOf(b.run.verdict),
  ) as [SavedRun];
  const all = (name: "protocol" | "role" | "target"): string[] => [...new Set(runs.map(({ run }) => run[name]))];
  const cases = runs.flatMap(({ run, dir: own }) => {
    const moved = (path: string | undefined): string | undefined => path && `${relative(dir, own)}/${path}`;
    const { protocol, edition, role } = run;
    return run.cases.map((one) => ({
      ...one,
      protocol,
      edition,
      role,
      transcript: moved(one.transcript),
      log: moved(one.log),
    }));
  });
  const { format, gatecert, verdict, command, language, seed, strict, startedAt, durationMs } = worst;
  const { reason, reasonZh } = mapReason(worst, (text) => `${worst.protocol} ${worst.role}: ${text}`);
  return {
    format,
    gatecert,
    verdict,
    command,
    language,
    seed,
    strict,
    startedAt,
    durationMs,
    cases,
    requirements: [],
    reason,
    reasonZh,
    protocol: all("protocol").join(", "),
    role: all("role").length > 1 ? "both" : worst.role,
    target: all("target").join(", "),
    staleBaseline: runs.flatMap(({ run }) => run.staleBaseline ?? []),
  };
}

/** One result and one report for them all, in `dir`. */
export async function publishAll(dir: string, runs: readonly SavedRun[]): Promise<RunResult> {
  const whole = gathered(dir, runs);
  writeResults(dir, whole);
  await publishReport(dir, runs);
  return whole;
}
