import { join, resolve } from "node:path";
import type { RunResult } from "../scenario/result.ts";
import { PAGE_MARK, removeFile, replaceFile } from "./files.ts";
import { junit, JUNIT_MARK } from "./junit.ts";

/** Writes `result.json` and `junit.xml`. It is quick enough for a signal handler. */
export function writeResults(dir: string, run: RunResult): void {
  const { format, gatecert, ...rest } = run;
  replaceFile(join(dir, "result.json"), `${JSON.stringify({ format, gatecert, ...rest }, null, 2)}\n`, '"gatecert":');
  replaceFile(join(dir, "junit.xml"), junit(run), JUNIT_MARK);
}

const pageIn = (dir: string): string => resolve(dir, "report", "index.html");

/** Takes away the page of an earlier run. */
export function withdrawReport(dir: string): void {
  removeFile(pageIn(dir), PAGE_MARK);
}

/** Writes `allure-results/` and `report/index.html`, and returns the page's path. */
export async function writeReport(dir: string, runs: readonly { run: RunResult; dir: string }[]): Promise<string> {
  const { buildPage } = await import("./allure/page.ts");
  const path = pageIn(dir);
  replaceFile(path, await buildPage(dir, runs), PAGE_MARK);
  return path;
}
