import fc from "fast-check";
import { expect, test } from "vitest";
import { SOAK } from "../harness/base/testing/soak.ts";
import { robustness } from "../harness/fuzz/testing/robustness.ts";
import { loadWire, protocolNames } from "../harness/protocols/protocols.ts";

const seconds = 600 / protocolNames.length;
const seed = Number(process.env.GATECERT_SEED ?? 1);

test.each(protocolNames)(
  "our %s decoder withstands a long fuzzing",
  async (name) => {
    const run = fc.check(robustness(await loadWire(name)), {
      seed,
      numRuns: SOAK ? 1e9 : 500,
      interruptAfterTimeLimit: seconds * 1000,
      includeErrorInReport: true,
    });
    console.log(`${name}: ${run.numRuns} frames`);
    expect(fc.defaultReportMessage(run)).toBeUndefined();
  },
  seconds * 1000 + 60_000,
);
