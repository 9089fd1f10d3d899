import { statSync } from "node:fs";
import { expect, test } from "vitest";
import { SOAK } from "../harness/base/testing/soak.ts";
import { GATEWAY, mock, OMS, only, simulator, workspace } from "./testing/command.ts";

const MIB = 2 ** 20;
/** For the command and its launcher, and not for the peer. */
const TELL_PEAK = `if (require("node:worker_threads").isMainThread && /certify|launcher/.test(process.argv.slice(1, 3)))
  process.on("exit", () => require("node:fs").appendFileSync("peaks", process.resourceUsage().maxRSS + " "));`;

/** Runs a topic, holds memory and disk to their bounds, and returns the topic's cases. */
async function measured(name, command, system, topic) {
  const user = workspace({ "peak.cjs": TELL_PEAK });
  const env = { NODE_OPTIONS: "--require ./peak.cjs" };
  const { cases } = await user.certify([...command, "--run", system, ...only(topic)], { env });
  const peaks = user.read("peaks").trim().split(" ");
  const peak = peaks.reduce((sum, kib) => sum + kib * 1024, 0);
  const disk = user.filesIn("out").reduce((sum, path) => sum + statSync(path).size, 0);
  const ran = cases.filter(({ transcript }) => transcript).length;
  const [memory, folder] = [peak, disk].map((bytes) => Math.round(bytes / MIB));
  process.stdout.write(`${name}: ${ran} cases, ${memory} MiB of memory, ${folder} MiB on disk\n`);

  expect(peaks).toHaveLength(2);
  expect(memory).toBeLessThan(2048);
  expect(folder).toBeLessThan(5 + 2 * ran);
  return cases
    .filter(({ id }) => id.startsWith(topic))
    .map((one) => ({ ...one, log: one.log && user.read(`out/${one.log}`) }));
}

test.runIf(SOAK).each([
  ["a gateway that floods with small frames", GATEWAY, "floods", "orders.invalid."],
  ["a gateway that floods with large frames", GATEWAY, "floods-large", "orders.invalid."],
  ["an OMS that floods with syncs", OMS, "oms-floods", "reports.sync."],
])("%s and never reads cannot exhaust memory or disk", async (name, command, manner, topic) => {
  const cases = await measured(name, command, mock(manner), topic);
  expect(cases.map(({ status }) => status)).not.toContain("passed");
});

test("nor can a gateway that prints without end", async () => {
  const system = `yes 'and on' & exec ${simulator("gateway")}`;
  const cases = await measured("a gateway that prints", GATEWAY, system, "orders.duplicate.");
  expect(cases[0]).toMatchObject({ status: "passed", log: expect.stringContaining("earlier bytes were dropped") });
});
