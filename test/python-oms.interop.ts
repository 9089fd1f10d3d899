import { resolve } from "node:path";
import { expect, test } from "vitest";
import { first, SOAK } from "../harness/base/testing/soak.ts";
import { shellWord } from "../harness/base/printable.ts";
import { workspace } from "./testing/command.ts";

const python = (script) => `python3 -B ${shellWord(resolve("examples/python-oms", script))} --state {dir}`;
const certify = (protocol, ...more) => {
  const system = `${python("oms.py")} --protocol ${protocol} --port {port}`;
  return workspace().certify(["certify", "oms", "--protocol", protocol, "--run", system, "--strict", ...more]);
};
const having = ({ cases }, ...statuses) => cases.filter(({ status }) => statuses.includes(status));

test.each(first(1, ["sse-auction", "sse-bond"]))(
  "the Python OMS is certified on %s, with no warning",
  async (protocol) => {
    const run = await certify(protocol, "--driver", python("driver.py"));
    expect(having(run, "failed", "error", "not-run").map(({ id, reason }) => `${id}: ${reason}`)).toEqual([]);
    expect(run).toMatchObject({ exitCode: 0, verdict: "certified" });
  },
);

test.runIf(SOAK)("without its driver it is incomplete, and is told what to provide", async () => {
  const run = await certify("sse-auction");
  expect(run).toMatchObject({ exitCode: 0, verdict: "incomplete" });
  const topics = new Set(having(run, "passed").map(({ id }) => id.split(".")[0]));
  expect([...topics]).toEqual(expect.arrayContaining(["session", "reports", "recovery"]));
  for (const { reason } of having(run, "not-run")) expect(reason).toMatch(/^It needs/);
  expect(run.stdout).toContain("It needs a driver: give --driver CMD, or --driver manual.");
});
