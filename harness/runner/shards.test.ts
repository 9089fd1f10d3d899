import { expect, test } from "vitest";
import { suites } from "../../suites/index.ts";
import { loadProtocol } from "../protocols/protocols.ts";
import { scratch } from "../report/testing/made-up-run.ts";
import { planJob } from "./job.ts";
import { exitCodeOf, resultOf } from "./outcome.ts";
import { Settings } from "../settings/settings.ts";
import { groupsOf, merge } from "./shards.ts";

const protocol = await loadProtocol("sse-bond");

/** A shard in which every case ended in this status. */
async function shard(text, flags = {}, status = "passed") {
  const settings = new Settings({ protocol: "sse-bond", run: "x {port}", shard: text, out: scratch(), ...flags }, []);
  return {
    run: resultOf(suites.gateway(protocol), protocol, await planJob(suites.gateway, "gateway", settings), [], 0, {
      status,
    }),
    dir: `shard ${text}`,
  };
}

test("every case is in exactly one shard, and only all together are certified", async () => {
  const all = await Promise.all(["1/3", "2/3", "3/3"].map((text) => shard(text)));
  const ids = suites.gateway(protocol).map(({ id }) => id);
  expect(all.flatMap(({ run }) => run.cases.map(({ id }) => id)).sort()).toEqual(ids.sort());
  expect(all.map(({ run }) => run.verdict)).toEqual(["incomplete", "incomplete", "incomplete"]);
  expect(all[1].run.reason).toMatch(/^This is only shard 2 of 3\. /);
  expect(await merge(suites, all)).toMatchObject({ verdict: "certified", shard: undefined });
  expect(await merge(suites, all.slice(1))).toMatchObject({ verdict: "incomplete", reason: "Missing: shard 1 of 3." });
});

test.each([
  ["1/2", {}, "Shard 1/2 is given twice"],
  ["2/3", {}, "their number of shards differs"],
  ["2/2", { run: "y {port}" }, "their target differs"],
  ["2/2", { profile: "reference" }, "their profile differs"],
  ["2/2", { seed: "7" }, "their seed differs (1 and 7)"],
  ["2/2", { strict: true }, "their --strict differs"],
])("1/2 does not go with %s %j", async (text, flags, message) => {
  await expect(merge(suites, [await shard("1/2"), await shard(text, flags)])).rejects.toThrow(message);
});

test("a shard of another version is refused", async () => {
  const { run, dir } = await shard("1/1");
  await expect(merge(suites, [{ run: { ...run, gatecert: "0.0.1" }, dir }])).rejects.toThrow("from gatecert 0.0.1");
});

test.each([
  ["was filtered", { only: "orders." }, "passed"],
  ["did not finish", {}, "not-run"],
])("a shard that %s leaves the whole incomplete", async (_, flags, status) => {
  expect((await merge(suites, [await shard("1/2"), await shard("2/2", flags, status)])).verdict).toBe("incomplete");
});

test("shards of two protocols do not make up for one another", async () => {
  const [one, two] = [await shard("1/2"), await shard("2/2")];
  expect(groupsOf([one, { ...two, run: { ...two.run, protocol: "sse-auction" } }])).toHaveLength(2);
});

test("a known failure does not hide a missing shard from --require-complete", async () => {
  const [one, two] = [await shard("1/2"), await shard("2/2")];
  one.run.cases[0] = { ...one.run.cases[0], status: "failed", known: true };
  const [part, whole] = [await merge(suites, [one]), await merge(suites, [one, two])];
  expect(part.reason).toBe("1 case failed. Missing: shard 2 of 2.");
  expect([
    await exitCodeOf(suites, part, false),
    await exitCodeOf(suites, part, true),
    await exitCodeOf(suites, whole, true),
  ]).toEqual([0, 1, 0]);
});

test.each([
  ["passed", 0],
  ["not-run", 1],
])("under --require-complete, a load run whose rate is %s exits %i", async (status, code) => {
  const run = { command: "load", role: "gateway", verdict: "incomplete", cases: [{ level: "must", status }] };
  expect([await exitCodeOf(suites, run, false), await exitCodeOf(suites, run, true)]).toEqual([0, code]);
});
