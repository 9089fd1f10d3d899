import AllureReporter from "allure-vitest/reporter";
import type { RunnerTask } from "vitest";
import type { TestCase } from "vitest/node";
import { SetupError } from "../base/errors.ts";
import { caseMessages } from "./allure/messages.ts";
import { caseRuntime } from "./allure/results.ts";
import { subjectOf, type CaseMeta } from "./allure/subject.ts";

export type { CaseMeta };

declare module "vitest" {
  interface TaskMeta {
    gatecert?: CaseMeta;
    /** The peer is of this edition, at which the run is to start again. */
    follow?: string;
    /** Words of the system's command that traffic has shown to be secrets. */
    secrets?: readonly string[];
  }
}

/** Writes each test that has `task.meta.gatecert` to `dir`/allure-results, as soon as it ends. */
export default class GatecertReporter extends AllureReporter {
  private readonly dir: string;

  constructor({ dir }: { readonly dir: string }) {
    super({});
    this.dir = dir;
  }

  // The inherited hook adds allure-vitest's setup file and runner, which bind to whichever vitest npm hoisted.
  override onInit(): void {}

  // The inherited hook would write every test again.
  override onTestRunEnd(): void {}

  onTestCaseResult(test: TestCase): void {
    const meta = test.meta().gatecert;
    if (!meta) return;
    const subject = subjectOf(meta, this.dir);
    const { task } = test as unknown as { task: RunnerTask };
    // allure-vitest takes no writer as an option, and only ours marks the files as gatecert's.
    Object.assign(this, { allureReporterRuntime: caseRuntime(this.dir, subject) });
    const withMessages = { ...task.meta, allureRuntimeMessages: caseMessages(subject) };
    try {
      this.handleTask({ ...task, meta: withMessages });
    } catch (error) {
      // A full disk must not stop the run. `writeReport` tries again, and says why.
      if (!(error instanceof SetupError)) throw error;
    }
  }
}
