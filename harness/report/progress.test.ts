import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Progress, timeLeft } from "./progress.ts";
import { madeUpCase } from "./testing/made-up-run.ts";

function stream(isTTY: boolean) {
  const out = { isTTY, text: "", write: (text: string) => (out.text += text) };
  return out as typeof out & NodeJS.WriteStream;
}

/** What is left on the screen. */
function screen({ text }: { text: string }) {
  const lines = text.split("\n").map((line) => line.split("\r\x1b[2K").at(-1)!);
  return lines.map((line) => line.replaceAll("\x1b[?7l", "").replaceAll("\x1b[?7h", ""));
}

const failure = madeUpCase("a.bad", { status: "failed", reason: "wiped\x1b[2J" });

beforeEach(() => void vi.stubEnv("CI", "").stubEnv("TERM", "xterm").stubEnv("NO_COLOR", "1"));
afterEach(() => void vi.unstubAllEnvs());

test.each([
  ["a pipe", false, ""],
  ["CI", true, "true"],
])("%s gets a plain line for each case", (_where, isTTY, ci) => {
  vi.stubEnv("CI", ci);
  const out = stream(isTTY);
  const progress = new Progress("oms", 2, out);
  progress.done(madeUpCase("a.good"));
  progress.done(failure);
  progress.end();
  progress.end();
  expect(out.text).toBe("oms 1/2 PASS  a.good\noms 2/2 FAIL  a.bad  wiped\\x1b[2J\noms 2/2 1 passed, 1 failed\n");
});

test("runs on one terminal share its last line, and failures stay above it", () => {
  const out = stream(true);
  const [one, two] = [new Progress("one", 1, out), new Progress("two", 3, out)];
  one.done(madeUpCase("a.good"));
  two.done(failure);
  const failed = "two  FAIL  a.bad  wiped\\x1b[2J";
  expect(screen(out)).toEqual([failed, "━━━━━━━━━━────────── one 1/1 · two 1/3"]);
  one.end();
  two.end();
  expect(screen(out)).toEqual([failed, "one 1/1 1 passed", "two 1/3 1 failed", ""]);
});

test("a terminal gets colour unless NO_COLOR is set", () => {
  vi.stubEnv("NO_COLOR", "");
  const out = stream(true);
  new Progress("oms", 1, out).done(failure);
  expect(out.text).toContain("\x1b[31mFAIL");
});

test("an error's reason is left to the summary, and the count stays within the total", () => {
  const out = stream(false);
  const progress = new Progress("oms", 1, out);
  progress.done(madeUpCase("a.first", { status: "error", reason: "It did not start." }));
  progress.done(madeUpCase("a.chosen", { status: "not-run" }));
  progress.end();
  expect(out.text).toBe("oms 1/1 ERROR a.first\noms 2/2 1 error, 1 not run\n");
});

test("the time left follows the pace, once there has been time to tell it", () => {
  expect(timeLeft(60_000, 10, 40).en).toBe("about 3 min left");
  expect([timeLeft(5000, 10, 40), timeLeft(60_000, 0, 40), timeLeft(60_000, 40, 40)].filter(Boolean)).toEqual([]);
});
