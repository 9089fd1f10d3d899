import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { SetupError } from "../base/errors.ts";
import { readResult } from "./read.ts";
import { madeUpCase, madeUpRun, scratch } from "./testing/made-up-run.ts";
import { writeResults } from "./write.ts";

test("a result reads back whole", () => {
  const dir = scratch();
  const cases = [...madeUpRun().cases, madeUpCase("a.b", { setAside: ["No answer."] })];
  const run = { ...madeUpRun({ label: { en: "a", zh: "甲" }, staleBaseline: ["x"], cases }), recording: { frames: 1 } };
  writeResults(dir, run);
  expect(readResult(dir)).toEqual(run);
});

test("a result that PowerShell saved again reads the same", () => {
  const dir = scratch();
  writeFileSync(join(dir, "result.json"), `\ufeff${JSON.stringify(madeUpRun())}\r\n`, "utf16le");
  expect(readResult(dir)).toEqual(madeUpRun());
});

test.each([
  [undefined, /no such file/],
  ["{", /is not JSON/],
  ["null", /is not a result of gatecert/],
  ['{"format":2}', /format 2.*Upgrade/],
  [JSON.stringify({ ...madeUpRun(), verdict: "fine" }), /verdict/],
])("bad result %# is refused with its cause", (content, message) => {
  const dir = scratch();
  if (content) writeFileSync(join(dir, "result.json"), content);
  expect(() => readResult(dir)).toThrow(SetupError);
  expect(() => readResult(dir)).toThrow(message);
});
