import { resolve } from "node:path";
import { expect, test } from "vitest";
import { first, SOAK } from "../harness/base/testing/soak.ts";
import { shellWord } from "../harness/base/printable.ts";
import { workspace } from "./testing/command.ts";

const SZSE_PROFILE = resolve("examples/python-oms/szse-binary.profile.json");
const python = (script) => `python3 -B ${shellWord(resolve("examples/python-oms", script))} --state {dir}`;
const certify = (protocol, edition, ...more) => {
  const which = ["--protocol", protocol, "--edition", edition];
  const system = `${python("oms.py")} ${which.join(" ")} --port {port}`;
  return workspace().certify(["certify", "oms", ...which, "--run", system, "--strict", ...more]);
};
const having = ({ cases }, ...statuses) => cases.filter(({ status }) => statuses.includes(status));

test.each(
  first(2, [
    ["sse-auction", "0.57"],
    ["szse-binary", "1.32"],
    ["sse-auction", "0.58"],
    ["sse-bond", "1.93"],
    ["sse-bond", "1.94"],
  ]),
)("the Python OMS is certified on %s %s, with no warning", async (protocol, edition) => {
  const profile = protocol === "szse-binary" ? ["--profile", SZSE_PROFILE] : [];
  const run = await certify(protocol, edition, "--driver", python("driver.py"), ...profile);
  expect(having(run, "failed", "error", "not-run").map(({ id, reason }) => `${id}: ${reason}`)).toEqual([]);
  expect(run).toMatchObject({ exitCode: 0, verdict: "certified" });
});

test.runIf(SOAK)("without its driver it is incomplete, and is told what to provide", async () => {
  const run = await certify("sse-auction", "0.57");
  expect(run).toMatchObject({ exitCode: 0, verdict: "incomplete" });
  const topics = new Set(having(run, "passed").map(({ id }) => id.split(".")[0]));
  expect([...topics]).toEqual(expect.arrayContaining(["session", "reports", "recovery"]));
  for (const { reason } of having(run, "not-run")) expect(reason).toMatch(/^It needs/);
  expect(run.stdout).toContain("It needs a driver: give --driver CMD, or --driver manual.");
});
