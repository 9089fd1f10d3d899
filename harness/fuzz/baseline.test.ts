import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { scratch } from "../report/testing/made-up-run.ts";
import { exitCode } from "../scenario/verdict.ts";
import { readBaseline } from "../settings/baseline.ts";
import { fuzzPlan, vectorsPlan } from "./plans.ts";
import { runWrapped } from "./testing/runs.ts";
import { withFaults } from "./testing/zoo.ts";

const [SCALE, TRIM] = ["scales prices by 10000", "trims text on the left"];
const golden = (wire) => vectorsPlan(wire, { codec: "wrapped" }).cases;
const run = (faults, more) =>
  runWrapped({
    protocol: "sse-bond",
    fault: withFaults(...faults).fault,
    runs: 150,
    only: ["codec.decode.valid"],
    ...more,
  });

function baselineOf(content) {
  const path = join(scratch(), "baseline");
  writeFileSync(path, typeof content === "string" ? content : JSON.stringify(content));
  return readBaseline(path);
}

describe("a baseline", () => {
  test("from a result excuses its bug on another seed, and no new bug in the same case", async () => {
    const baseline = baselineOf(await run([SCALE]));
    expect(baseline).toEqual(["cause.scale-10.decode.LastPx", "cause.scale-10.decode.Price"]);
    const [same, worse] = [await run([SCALE], { baseline, seed: 2 }), await run([SCALE, TRIM], { baseline })];
    expect([same.verdict, exitCode(same, false), exitCode(worse, false)]).toEqual(["failed", 0, 1]);
    const unknown = worse.cases[0].breaches.filter(({ known }) => !known);
    expect(unknown).toMatchObject([{ causes: ["cause.trims-left.decode"] }]);
  });

  test.each([
    ["cause.scale-10", 0],
    ["Cause.Scale-10.decode  # any field", 0],
    ["cause.scale-10.decode.Price", 1],
    ["cause.scale-10.encode", 1],
    ["cause.scale-1", 1],
    ["codec.decode.valid", 0],
  ])("of the line %j gives the exit code %i", async (line, code) => {
    expect(exitCode(await run([SCALE], { baseline: baselineOf(line) }), false)).toBe(code);
  });

  test("from a result without causes lists its cases", () => {
    const cases = [{ id: "codec.decode.valid", status: "failed", breaches: [{ level: "must" }] }];
    expect(baselineOf({ format: 1, cases })).toEqual(["codec.decode.valid"]);
  });

  test("is stale where a whole run does not show its cause", async () => {
    const given = { cases: golden, baseline: ["cause.scale-10", "cause.float"] };
    const [whole, part] = [
      await run([SCALE], { ...given, only: [] }),
      await run([SCALE], { ...given, only: ["codec.vector.o"] }),
    ];
    expect([whole.staleBaseline, exitCode(whole, false), part.staleBaseline]).toEqual([["cause.float"], 1, []]);
  });
});

test("the corpus gains one file for a bug, whatever the seeds", async () => {
  const corpus = join(scratch(), "corpus");
  const withCorpus = (seed, only) =>
    run([SCALE], { only, cases: (wire) => fuzzPlan(wire, { corpus, codec: "wrapped", seed, runs: 100 }).cases });
  const empty = await withCorpus(1, ["codec.found"]);
  expect([exitCode(empty, false), exitCode(empty, true), existsSync(corpus)]).toEqual([0, 1, false]);
  for (const seed of [1, 2, 3]) await withCorpus(seed, ["codec.found", "codec.decode", "codec.round-trip"]);
  expect(readdirSync(corpus)).toHaveLength(1);
});

test("the vectors do not certify a codec that cuts long text, or has no framer", async () => {
  const given = { cases: golden, only: [] };
  expect((await run(["cuts text that is too long"], given)).verdict).toBe("failed");
  expect((await run([], { ...given, greeting: { encode: "all", decode: "all" } })).verdict).toBe("incomplete");
});
