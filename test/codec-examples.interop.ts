import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { first } from "../harness/base/testing/soak.ts";
import { fuzz } from "../harness/cli/fuzz.ts";
import { vectors } from "../harness/cli/vectors.ts";

const scratch = mkdtempSync(join(tmpdir(), "gatecert-examples-"));
afterAll(() => rmSync(scratch, { recursive: true }));
const [python, compiled] = ["python3 examples/codecs/adapter.py", join(scratch, "auction_oms")];
beforeAll(() => {
  execFileSync("g++", [
    "-std=c++17",
    "-O2",
    "-Wall",
    "-Wextra",
    "-Werror",
    "-o",
    compiled,
    "examples/codecs/auction_oms.cpp",
  ]);
}, 120_000);

const examples = first(4, [
  ["Python", "sse-auction", undefined, python],
  ["Python", "sse-auction-step", undefined, python],
  ["Python", "sse-bond-step", "1.94", python],
  ["C++", "sse-auction", undefined, compiled],
  ["Python", "sse-auction", "0.58", python],
  ["Python", "sse-auction-step", "0.58", python],
  ["Python", "sse-bond", "1.93", python],
  ["Python", "sse-bond", "1.94", python],
  ["Python", "sse-bond-step", "1.80", python],
]);

describe.each(examples)("the %s example for %s, edition %s", (_language, protocol, edition, codec) => {
  const options = { protocol, edition, codec, out: scratch, corpus: join(scratch, "corpus"), lang: "en" };
  const flagged = ({ cases }) => cases.filter(({ status }) => status !== "passed" && status !== "not-applicable");

  test("passes the vectors", async () => expect(flagged(await vectors(options))).toEqual([]));

  test.each(first(1, [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]))("passes the default run on seed %i", async (seed) => {
    const run = await fuzz({ ...options, seed });
    expect([run.verdict, flagged(run)]).toEqual(["certified", []]);
  });
});

test.runIf(spawnSync("javac", ["-version"]).status === 0)("the Java example is certified", async () => {
  const codec = "java examples/codecs/Adapter.java";
  const options = { protocol: "sse-auction", codec, out: scratch, corpus: join(scratch, "java"), lang: "en" };
  expect((await vectors(options)).verdict).toBe("certified");
  expect((await fuzz({ ...options, seed: 1, runs: 500 })).verdict).toBe("certified");
});

test("the exported vectors pass in pytest", async () => {
  await vectors({ protocol: "sse-auction", export: join(scratch, "testdata"), lang: "en" });
  // Debian's package is for the system's Python, which need not be the first on the path.
  const python = ["python3", "/usr/bin/python3"].find((each) => spawnSync(each, ["-c", "import pytest"]).status === 0);
  const flags = ["-B", "-m", "pytest", "-q", "-p", "no:cacheprovider", resolve("examples/codecs/test_vectors.py")];
  const { stdout } = spawnSync(python ?? "python3", flags, { cwd: scratch, encoding: "utf8" });
  expect(stdout).toMatch(/^\d{3} passed in /m);
});
