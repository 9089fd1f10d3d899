import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    projects: [
      { test: { name: "harness", include: ["{harness,suites,test}/**/*.test.ts"], testTimeout: 120_000 } },
      { test: { name: "interop", include: ["{harness,test}/**/*.interop.ts"], testTimeout: 240_000 } },
    ],
  },
});
