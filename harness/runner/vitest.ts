/** Runs a job's suite through vitest, from wherever gatecert is installed. */
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Writable } from "node:stream";
import { createVitest, type Reporter } from "vitest/node";
import { packageRoot } from "../base/package.ts";
import GatecertReporter from "../report/vitest-reporter.ts";
import type { CaseResult } from "../scenario/result.ts";
import { serveWorker } from "./channel.ts";
import { secretsOf, type Job } from "./job.ts";

/** Returns what went wrong outside any case, if anything did. */
export async function runVitest(
  job: Job,
  signal: AbortSignal,
  done: (result: CaseResult, follow?: string) => void,
): Promise<string> {
  const cacheDir = await mkdtemp(join(tmpdir(), "gatecert-vitest-"));
  const collector: Reporter = {
    onTestCaseResult(test) {
      const { gatecert, follow, secrets = [] } = test.meta();
      for (const secret of secrets) secretsOf(job).learn(secret);
      if (gatecert) done(gatecert.result, follow);
    },
  };
  const silent = (): Writable => new Writable({ write: (_, __, next) => next() });
  const stopServing = serveWorker(job.out, signal);
  const vitest = await createVitest(
    "test",
    {
      // Neither the user's configuration nor their files have any part in it.
      root: packageRoot,
      config: false,
      watch: false,
      cache: false,
      exclude: [],
      include: [`lib/${job.role}.suite.js`],
      server: { deps: { external: [/\/lib\/chunks\//] } },
      pool: "threads",
      maxConcurrency: job.jobs,
      provide: { job },
      reporters: [collector, new GatecertReporter({ dir: job.out })],
    },
    { cacheDir, envDir: false, css: { postcss: {} }, server: { ws: false, watch: null } },
    { stdout: silent(), stderr: silent() },
  );
  // vitest would exit on a signal, and lose the results.
  for (const name of ["SIGINT", "SIGTERM"] as const) {
    for (const listener of process.listeners(name)) if (listener.name === "onExit") process.off(name, listener);
  }
  try {
    const { testModules, unhandledErrors } = await vitest.start();
    const unfinished = testModules
      .flatMap((module) => [...module.children.allTests()])
      .filter((test) => !test.meta().gatecert);
    const errors = [
      ...testModules.flatMap((module) => module.errors()),
      ...unhandledErrors,
      ...unfinished.flatMap((test) => test.result().errors ?? []),
    ] as { message?: string }[];
    return errors[0]?.message ?? "";
  } finally {
    stopServing();
    await vitest.close();
    await rm(cacheDir, { recursive: true, force: true });
  }
}
