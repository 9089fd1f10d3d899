import { resolve } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { shellWord } from "../harness/base/printable.ts";
import { first } from "../harness/base/testing/soak.ts";
import { workspace } from "./testing/command.ts";

const SOURCE = resolve("examples/quickfix-oms");
const build = workspace();

beforeAll(() => build.run("make", ["-C", SOURCE, `OUT=${build.dir}`], { reject: true }), 240_000);

const interfaces = first(2, [
  ["sse-auction-step", "0.57", "12345"],
  ["szse-step", "1.32", "000100"],
  ["sse-bond-step", "1.94", "12345"],
  ["sse-bond-step", "", "12345"],
  ["szse-step", "", "000100"],
  ["sse-auction-step", "0.58", "12345"],
]);

test.each(interfaces)("the QuickFIX OMS is certified on %s %s, with no warning", async (protocol, edition, pbu) => {
  const system = `${shellWord(build.path("oms"))} ${protocol} ${pbu} {port} {dir} ${edition}`;
  const profile = resolve(SOURCE, `${protocol}.profile.json`);
  const options = ["--profile", profile, "--run", system, "--driver", "self", "--strict"];
  if (edition) options.push("--edition", edition);
  const run = await workspace().certify(["certify", "oms", ...options]);
  const unproven = run.cases.filter(({ status }) => !["passed", "not-applicable"].includes(status));
  expect(unproven.map(({ id, reason }) => `${id}: ${reason}`)).toEqual([]);
  expect(run).toMatchObject({ exitCode: 0, verdict: "certified" });
});
