/** What users stored with the first release still opens, and its names still mean something. */
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { loadVectors } from "../harness/fuzz/vectors/vectors.ts";
import { loadWire } from "../harness/protocols/protocols.ts";
import { readResult } from "../harness/report/read.ts";
import { planJob } from "../harness/runner/job.ts";
import { readBaseline } from "../harness/settings/baseline.ts";
import { loadProfile } from "../harness/settings/profile/load.ts";
import { Settings } from "../harness/settings/settings.ts";
import { suites } from "../suites/index.ts";
import { workspace } from "./testing/command.ts";

const released = (name) => resolve("test/released", name);
const chosen = (flags) => loadProfile(new Settings(flags, []));

test.each([
  ["init.profile.json", "0.57"],
  ["0.55.profile.json", "0.55"],
])("%s opens, and means edition %s", async (name, edition) => {
  expect((await chosen({ profile: released(name) })).protocol.edition).toBe(edition);
});

test("the reference profile still has the businesses of 0.55", async () => {
  const { profile } = await chosen({ protocol: "sse-auction", profile: "reference" });
  expect(profile.capabilities.businesses).toContain("fund-switch");
});

test("a baseline and --only may name a case of 0.55, with no edition named", async () => {
  const flags = { protocol: "sse-auction", run: "x {port}", only: "orders.query", out: workspace().dir };
  const job = await planJob(suites.gateway, "gateway", new Settings(flags, []));
  expect(job.elsewhere).toMatchObject([{ id: "orders.query.password", status: "not-applicable" }]);
  expect(readBaseline(released("baseline.txt"))).toEqual(["orders.echo.terms", "orders.query.password"]);
  expect(job.otherIds).toContain("orders.query.password");
});

test("a result opens whole, and serves as a baseline", () => {
  const stored = JSON.parse(readFileSync(released("run/result.json"), "utf8"));
  expect(readResult(released("run"))).toEqual(stored);
  expect(readBaseline(released("run/result.json"))).toContain("orders.echo.terms");
});

test("a transcript with messages of 0.55 decodes", async () => {
  const file = released("run/transcripts/orders.query.password.jsonl");
  const { exitCode, stdout } = await workspace().gatecert(["decode", file]);
  expect([exitCode, stdout]).toEqual([0, expect.stringContaining("PasswordResponse (308)")]);
});

test("a corpus opens, and an edition without its message passes it over", async () => {
  const found = async (edition) => loadVectors(await loadWire("sse-auction", edition), released("corpus"));
  expect(await found()).toMatchObject([{ message: "NewOrderSingle.FundCustody" }]);
  expect(await found("0.58")).toEqual([]);
});

test("`list` still has every case id and fault name", async () => {
  const names = JSON.parse(readFileSync(released("names.json"), "utf8"));
  const listed = JSON.parse((await workspace().gatecert(["list", "--json"])).stdout);
  for (const [kind, groups] of Object.entries(names)) {
    const now = new Set(listed[kind].map(({ protocol, role, id, name }) => `${protocol} ${role} ${id ?? name}`));
    const before = groups.flatMap(({ role, protocols, names }) =>
      protocols.split(" ").flatMap((protocol) => names.split(" ").map((name) => `${protocol} ${role} ${name}`)),
    );
    expect(before.filter((name) => !now.has(name))).toEqual([]);
  }
});
