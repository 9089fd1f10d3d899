/** The files that a load run adds to the usual ones. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Figures } from "../../load/figures.ts";
import type { RunResult } from "../../scenario/result.ts";
import { locate } from "../allure/evidence.ts";
import { replaceFile } from "../files.ts";
import { loadChart } from "./chart.ts";
import type { Markup } from "../markup.ts";

/** Each with what marks it as ours. */
export const LOAD_FILES = { "load.json": "gatecert-load", "latency.hgrm": "1/(1-Percentile)" } as const;

export function writeFigures(dir: string, figures: Figures, distribution: string): void {
  replaceFile(join(dir, "load.json"), `${JSON.stringify(figures, null, 2)}\n`, LOAD_FILES["load.json"]);
  replaceFile(join(dir, "latency.hgrm"), distribution, LOAD_FILES["latency.hgrm"]);
}

/** The charts for a run's card. Undefined unless it is a load run, and its figures can still be read. */
export function chartOf(dir: string, run: RunResult): Markup | undefined {
  if (run.command !== "load") return undefined;
  try {
    return loadChart(JSON.parse(readFileSync(locate(dir, "load.json").path, "utf8")) as Figures, run.language);
  } catch {
    return undefined;
  }
}
