/** The files that a load run adds to the usual ones. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { TRANSCRIPT_FORMAT, type TranscriptHead } from "../link/transcript-format.ts";
import type { Figures } from "../load/figures.ts";
import type { LoadRun } from "../load/run.ts";
import type { RunResult } from "../scenario/result.ts";
import { PAGE_MARK, replaceFile } from "./files.ts";
import { loadChart } from "./load-chart.ts";
import { writeReport } from "./write.ts";

/** Writes `load.json`, `latency.hgrm` and the transcript. */
export function writeFigures(dir: string, { meter, transcript, startedAt }: LoadRun, figures: Figures): void {
  const head: TranscriptHead = {
    ...{ format: TRANSCRIPT_FORMAT, kind: "gatecert-transcript" },
    ...{ protocol: figures.protocol, played: "oms", startedAt },
  };
  const lines = [head, ...transcript.stored()].map((line) => `${JSON.stringify(line)}\n`);
  replaceFile(join(dir, "load.json"), `${JSON.stringify(figures, null, 2)}\n`, figures.kind);
  replaceFile(join(dir, "latency.hgrm"), meter.distribution(), "1/(1-Percentile)");
  replaceFile(join(dir, "transcripts", "load.jsonl"), lines.join(""), head.kind);
}

/** Writes the report with the charts in its run's card, and returns the page's path. */
export async function writeLoadReport(dir: string, run: RunResult, figures: Figures): Promise<string> {
  const path = await writeReport(dir, [{ run, dir }]);
  const chart = loadChart(figures, run.language).source;
  const page = readFileSync(path, "utf8").replace('<div class="meters">', (meters) => chart + meters);
  replaceFile(path, page, PAGE_MARK);
  return path;
}
