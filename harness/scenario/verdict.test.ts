import { describe, expect, test } from "vitest";
import { conclude, coverage, exitCode } from "./verdict.ts";

/** `passed, should not-run, known failed`: a case is a `must` unless it says otherwise. */
function casesOf(text) {
  return text
    .split(", ")
    .filter(Boolean)
    .map((words, at) => ({
      id: `case-${at}`,
      level: words.startsWith("should") ? "should" : "must",
      status: words.split(" ").at(-1),
      known: words.startsWith("known"),
      reason: `Reason ${at}.`,
      breaches: [],
      exercised: [],
    }));
}

describe("the verdict, and the exit code without and with --require-complete", () => {
  test.each([
    ["passed", "certified", 0, 0],
    ["passed, not-applicable, should warned, should not-run", "certified", 0, 0],
    ["passed, not-run", "incomplete", 0, 1],
    ["passed, failed, not-run", "failed", 1, 1],
    ["passed, should failed", "failed", 1, 1],
    ["error, failed", "failed", 1, 1],
    ["passed, should error", "error", 2, 2],
    ["not-run, not-applicable", "error", 2, 2],
    ["not-applicable", "error", 2, 2],
    ["", "error", 2, 2],
    ["passed, known failed", "failed", 0, 0],
    ["known failed, failed", "failed", 1, 1],
    ["known failed, not-run", "failed", 0, 1],
    ["known failed, error", "failed", 2, 2],
  ])("%j is %s", (text, verdict, ...codes) => {
    const cases = casesOf(text);
    expect(conclude(cases).verdict).toBe(verdict);
    expect([false, true].map((complete) => exitCode({ verdict, cases }, complete))).toEqual(codes);
  });

  test.each([
    ["passed", 1, "incomplete", "1 must case was filtered out."],
    ["passed, not-run, not-run", 3, "incomplete", "2 must cases did not run, and 3 must cases were filtered out."],
    ["failed, failed", 3, "failed", "2 cases failed."],
    ["passed, error, error", 0, "error", "Reason 1."],
    ["not-run", 0, "error", "No case ran. Reason 0."],
  ])("%j, with %i left out, says why", (text, omitted, verdict, reason) => {
    expect(conclude(casesOf(text), omitted)).toMatchObject({ verdict, reason });
  });

  test("a stale baseline fails a certified run", () => {
    expect(exitCode({ verdict: "certified", cases: casesOf("passed"), staleBaseline: ["case-0"] }, false)).toBe(1);
  });
});

describe("a requirement", () => {
  const requirement = { id: "stream.index", level: "must" };
  const statusOf = (planned, results, strict = false, more = {}) =>
    coverage([{ ...requirement, ...more }], planned, results, strict)[0].status;
  const plan = (count) => Array.from({ length: count }, (_, at) => ({ id: `case-${at}`, requirement }));
  const bystander = (seen) => ({ ...casesOf("passed")[0], id: "another", ...seen });

  test.each([
    ["passed, passed", "passed"],
    ["passed, not-applicable", "passed"],
    ["not-applicable, not-applicable", "not-applicable"],
    ["passed, not-run", "not-run"],
    ["passed, error", "not-run"],
    // The breach was of another requirement, and stopped the case short of its own.
    ["passed, failed", "not-run"],
    // The second was filtered out.
    ["passed", "not-run"],
  ])("whose two cases are %j is %s", (text, status) => expect(statusOf(plan(2), casesOf(text))).toBe(status));

  test.each([
    ["must", false, "failed"],
    ["should", false, "warned"],
    ["should", true, "failed"],
  ])("that any case saw broken as a %s (strict: %s) is %s", (level, strict, status) => {
    const results = [...casesOf("passed"), bystander({ breaches: [{ requirement: requirement.id, level }] })];
    expect(statusOf(plan(1), results, strict)).toBe(status);
  });

  test("that only a rule watches passes once the rule has been put to the test", () => {
    const exercised = bystander({ exercised: [requirement.id] });
    expect(statusOf([], [bystander()])).toBe("not-run");
    expect(statusOf([], [exercised])).toBe("passed");
    expect(statusOf(plan(1), [exercised])).toBe("not-run");
  });

  test("that cannot be observed never passes", () => {
    expect(statusOf([], casesOf("passed"), false, { unobservable: { en: "Why.", zh: "原因。" } })).toBe("unobservable");
  });
});
