import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../report/testing/made-up-run.ts";
import { exitCode } from "../scenario/verdict.ts";
import { applyBaseline, readBaseline } from "./baseline.ts";

function read(content) {
  const path = join(scratch(), "baseline");
  writeFileSync(path, content);
  return readBaseline(path);
}

const cases = ["failed", "passed", "not-run"].map((status) => ({ id: `a.${status}`, level: "should", status }));

test.each([
  ["lines", "# format 1\r\n\r\n A.Failed  # why\r\na.failed\r\n"],
  ["UTF-16", Buffer.from("\ufeffa.failed\r\n", "utf16le")],
  ["a JSON list", '// Known\n[\n  "a.failed", // why\n]'],
  ["an earlier result", JSON.stringify({ format: 1, verdict: "failed", cases })],
])("a baseline reads from %s", (_, content) => {
  expect(read(content)).toEqual(["a.failed"]);
});

test.each([
  ["a.failed\nit is slow", 'line 2: "it is slow" is not a case id'],
  ["# format 2", "is of format 2"],
  ['["a.failed"\n"a.other"]', "line 1 needs a comma"],
  ['{"known": []}', "neither a list of case ids nor a result.json"],
])("%j is refused", (content, message) => {
  expect(() => read(content)).toThrow(message);
});

test.each([
  [["a.failed"], 0, []],
  [["a.failed", "a.not-run", "a.filtered"], 0, []],
  [[], 1, []],
  [["a.failed", "a.passed"], 1, ["a.passed"]],
  [["a.failed", "a.misspelt"], 1, ["a.misspelt"]],
])("with the baseline %j the exit code is %i", (baseline, code, stale) => {
  const run = applyBaseline({ verdict: "failed", cases }, baseline, [...cases.map(({ id }) => id), "a.filtered"]);
  expect([run.verdict, exitCode(run, false), run.staleBaseline]).toEqual(["failed", code, stale]);
});
