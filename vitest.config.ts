import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

// The suites test a user's system, so they run only when they are named: `npx vitest run suites/gateway`.
const suitesNamed = process.argv.some((argument) => /^(\.\/)?suites\/(gateway|oms|codec)(\/|$)/.test(argument));
// Our tests expect English, whatever the locale.
const ours = {
  env: { LC_ALL: "C.UTF-8" },
  maxWorkers: availableParallelism(),
  testTimeout: 240_000,
  hookTimeout: 240_000,
};

const ourProjects = [
  // Loading the harness afresh for each file would take longer than most of their tests.
  { test: { name: "harness", include: ["{harness,suites,mutation}/**/*.test.ts"], isolate: false, ...ours } },
  { test: { name: "command", include: ["test/**/*.test.ts"], ...ours } },
  { test: { name: "interop", include: ["test/**/*.interop.ts"], ...ours } },
];
const usersProjects = [{ test: { name: "suites", include: ["suites/**/*.suite.ts"], maxConcurrency: 16 } }];

/** The fault matrix takes about as long as all the rest, so it starts first. */
class MatrixFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const late = ({ moduleId }: TestSpecification): number => Number(!moduleId.includes("/matrix-"));
    return (await super.sort(files)).sort((a, b) => late(a) - late(b));
  }
}

export default defineConfig({
  test: {
    sequence: { sequencer: MatrixFirst },
    projects: suitesNamed ? usersProjects : ourProjects,
  },
});
