import { once } from "node:events";
import { afterEach, expect, test, vi } from "vitest";
import { Child } from "./child.ts";
import { ProcessDriver } from "./process-driver.ts";
import { Tail } from "./tail.ts";

const children = [];
const start = (command, log = new Tail()) => children[children.push(new Child(command, log, true)) - 1];
const greet = (command, startMs = 100_000) =>
  ProcessDriver.greet(start(command), { protocol: "p", role: "oms" }, startMs);
const greeted = (then) => greet(`read _; echo '{"id":1,"supports":["place"]}'; ${then}`);

afterEach(async () => {
  vi.useRealTimers();
  await Promise.all(children.splice(0).map((child) => child.stop()));
});

test("stopping a script reaches what it started, and keeps the last words", async () => {
  const log = new Tail();
  const child = start(`(trap 'echo saved >&2; exit' TERM; echo up; while :; do sleep 0.05; done); true`, log);
  await once(child.stdout, "data");
  await child.stop();
  expect(log.text()).toContain("saved");
});

test("a log keeps its end, from the start of a line", () => {
  const log = new Tail(16);
  for (let line = 0; line < 1000; line++) log.add(Buffer.from(`line ${String(line).padStart(3, "0")}\n`));
  expect(log.take()).toBe("[8991 earlier bytes were dropped]\nline 999\n");
  expect(log.text()).toBe("");
});

test.each([
  ["exits", "echo 'no such module' >&2; exit 3", "The driver exited with code 3: no such module"],
  ["echoes", "cat", 'has no "supports" list'],
  ["answers another id", `read _; echo '{"id":7}'; cat`, "is of no open request"],
  ["prints one endless line", "yes | tr -d '\\n'", "a line of more than 1 MiB"],
])("a driver that %s is a set-up error", async (_, command, message) => {
  await expect(greet(command)).rejects.toMatchObject({ name: "SetupError", message: expect.stringContaining(message) });
});

test("a driver that never answers its greeting is given up on", async () => {
  await expect(greet("cat >/dev/null", 50)).rejects.toThrow('did not answer "hello" within 0.05 s');
});

test("a driver that hangs later is given up on once", async () => {
  const driver = await greeted("cat >/dev/null");
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  const call = driver.call({ op: "place" });
  vi.advanceTimersByTime(30_000);
  await expect(call).rejects.toThrow('did not answer "place" within 30 s');
  await expect(driver.call({ op: "view" })).rejects.toThrow('did not answer "place"');
});

test("a driver's own error is quoted, and stays text", async () => {
  const driver = await greeted(`read _; printf '%s\\n' '{"id":2,"error":"no \\u009b2J"}'; cat`);
  await expect(driver.call({ op: "place" })).rejects.toThrow('could not do "place": "no \\x9b2J"');
});
