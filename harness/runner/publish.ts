import { printable } from "../base/printable.ts";
import type { SavedRun } from "../report/files.ts";
import { reasonIn } from "../report/reasons.ts";
import { summary } from "../report/summary.ts";
import { speaker } from "../report/words.ts";
import { writeReport, writeResults } from "../report/write.ts";
import type { RunResult } from "../scenario/result.ts";

/** Writes a run's files, and prints its summary and the report's path. The quick files come first. */
export async function publish(dir: string, run: RunResult): Promise<void> {
  writeResults(dir, run);
  process.stdout.write(`\n${summary(run)}`);
  await publishReport(dir, [{ run, dir }]);
  // A terminal has just shown it.
  if (run.verdict === "error" && !process.stdout.isTTY)
    process.stderr.write(`gatecert: ${printable(reasonIn(run, run.language))}\n`);
}

export async function publishReport(dir: string, runs: readonly SavedRun[]): Promise<void> {
  const say = speaker(runs[0]?.run.language ?? "en");
  process.stdout.write(`${say("report")}  ${await writeReport(dir, runs)}\n`);
}
