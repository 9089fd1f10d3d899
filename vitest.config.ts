import { defineConfig } from "vitest/config";

// The suites test a user's system, so they run only when they are named: `npx vitest run suites/gateway`.
const suitesNamed = process.argv.some((argument) => /^(\.\/)?suites\/(gateway|oms|codec)\b/.test(argument));

export default defineConfig({
  test: {
    projects: [
      { test: { name: "harness", include: ["{harness,suites,test}/**/*.test.ts"], testTimeout: 120_000 } },
      { test: { name: "interop", include: ["{harness,test}/**/*.interop.ts"], testTimeout: 240_000 } },
      ...(suitesNamed ? [{ test: { name: "suites", include: ["suites/**/*.suite.ts"], maxConcurrency: 16 } }] : []),
    ],
  },
});
