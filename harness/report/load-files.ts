/** The files that a load run adds to the usual ones. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { TRANSCRIPT_FORMAT, type TranscriptHead } from "../link/transcript-format.ts";
import type { Figures } from "../load/figures.ts";
import type { LoadRun } from "../load/run.ts";
import type { RunResult } from "../scenario/result.ts";
import { locate } from "./allure/evidence.ts";
import { replaceFile } from "./files.ts";
import { loadChart } from "./load-chart.ts";
import type { Markup } from "./markup.ts";

const FIGURES = "load.json";

/** Writes `load.json`, `latency.hgrm` and the transcript. */
export function writeFigures(dir: string, { meter, transcript, startedAt }: LoadRun, figures: Figures): void {
  const head: TranscriptHead = {
    ...{ format: TRANSCRIPT_FORMAT, kind: "gatecert-transcript" },
    ...{ protocol: figures.protocol, played: "oms", startedAt },
  };
  const lines = [head, ...transcript.stored()].map((line) => `${JSON.stringify(line)}\n`);
  replaceFile(join(dir, FIGURES), `${JSON.stringify(figures, null, 2)}\n`, figures.kind);
  replaceFile(join(dir, "latency.hgrm"), meter.distribution(), "1/(1-Percentile)");
  replaceFile(join(dir, "transcripts", "load.jsonl"), lines.join(""), head.kind);
}

/** The charts for a run's card. Undefined unless it is a load run, and its figures can still be read. */
export function chartOf(dir: string, run: RunResult): Markup | undefined {
  if (!figuresFileOf(run)) return undefined;
  try {
    return loadChart(JSON.parse(readFileSync(locate(dir, FIGURES).path, "utf8")) as Figures, run.language);
  } catch {
    return undefined;
  }
}

export function figuresFileOf({ cases }: RunResult): string | undefined {
  return cases.some(({ id }) => id.startsWith("orders.load.")) ? FIGURES : undefined;
}
