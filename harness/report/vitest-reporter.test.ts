import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { startVitest } from "vitest/node";
import { allureFiles, allureResults } from "./testing/allure-folder.ts";
import { madeUpRun, scratch, writeEvidence } from "./testing/made-up-run.ts";
import Reporter from "./vitest-reporter.ts";
import { writeReport } from "./write.ts";

test("cases that pass through vitest are written as any others are, and the report keeps them", async () => {
  const run = madeUpRun();
  const [root, dir, direct] = [scratch(), writeEvidence(scratch()), writeEvidence(scratch())];
  writeFileSync(
    join(root, "cases.test.js"),
    `const { cases, protocol, role, language, requirements } = ${JSON.stringify(run)};
    test("no case of ours", () => {});
    for (const result of cases.slice(1)) {
      test.concurrent(result.id, ({ task, skip }) => {
        task.meta.gatecert = { result, protocol, role, language, requirements };
        if (result.status === "failed") throw new Error("from the runner");
        if (result.status === "not-run") skip();
      });
    }`,
  );
  const { exitCode } = process;
  const options = { root, config: false, cache: false, globals: true, watch: false } as const;
  const vitest = await startVitest("test", [], { ...options, reporters: [new Reporter({ dir })] });
  process.exitCode = exitCode;
  expect(vitest.projects.map(({ config }) => [config.setupFiles, config.runner])).toEqual([[[], undefined]]);
  expect(allureResults(dir)).toHaveLength(run.cases.length - 1);

  const names = Object.keys(allureFiles(dir));
  const written = () => names.map((name) => statSync(join(dir, "allure-results", name)).mtimeMs);
  const before = written();
  await writeReport(dir, [{ run, dir }]);
  await writeReport(direct, [{ run, dir: direct }]);
  expect(written()).toEqual(before);
  expect(allureFiles(dir)).toEqual(allureFiles(direct));
});
