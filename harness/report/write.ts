import { join, resolve } from "node:path";
import { TRANSCRIPT_FORMAT, type StoredEntry, type TranscriptHead } from "../link/transcript-format.ts";
import type { RunResult } from "../scenario/result.ts";
import { EVIDENCE_MARK, PAGE_MARK, removeFile, replaceFile, type SavedRun } from "./files.ts";
import { junit, JUNIT_MARK } from "./junit.ts";

const RESULT_MARK = '"gatecert":';

const pageIn = (dir: string): string => resolve(dir, "report", "index.html");

/** Writes `result.json` and `junit.xml`, and takes away any earlier page. It is quick enough for a signal handler. */
export function writeResults(dir: string, run: RunResult): void {
  const { format, gatecert, ...rest } = run;
  withdrawReport(dir);
  replaceFile(join(dir, "result.json"), `${JSON.stringify({ format, gatecert, ...rest }, null, 2)}\n`, RESULT_MARK);
  replaceFile(join(dir, "junit.xml"), junit(run), JUNIT_MARK);
}

/** Takes away the page of an earlier run. */
function withdrawReport(dir: string): void {
  removeFile(pageIn(dir), PAGE_MARK);
}

/** For a run that may end with no result, so that an earlier run's verdict in its folder cannot pass for its own. */
export function withdrawResults(dir: string): void {
  withdrawReport(dir);
  removeFile(join(dir, "result.json"), RESULT_MARK);
  removeFile(join(dir, "junit.xml"), JUNIT_MARK);
}

/** Returns the transcript's path from `dir`. */
export function writeTranscript(
  dir: string,
  name: string,
  head: Omit<TranscriptHead, "format" | "kind">,
  entries: readonly StoredEntry[],
): string {
  const path = `transcripts/${name}.jsonl`;
  const first: TranscriptHead = { format: TRANSCRIPT_FORMAT, kind: "gatecert-transcript", ...head };
  replaceFile(join(dir, path), [first, ...entries].map((line) => `${JSON.stringify(line)}\n`).join(""), EVIDENCE_MARK);
  return path;
}

/** Writes `allure-results/` and `report/index.html`, and returns the page's path. */
export async function writeReport(dir: string, runs: readonly SavedRun[]): Promise<string> {
  const { buildPage } = await import("./allure/page.ts");
  const path = pageIn(dir);
  replaceFile(path, await buildPage(dir, runs), PAGE_MARK);
  return path;
}
