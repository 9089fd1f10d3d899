import { existsSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { GATEWAY, only, simulator, workspace } from "./testing/command.ts";

const user = workspace();
const CASES = ["session.logon.comp-id", "session.logon.trade-date", "orders.limit.buy"];
let shards;

beforeAll(async () => {
  const args = [...GATEWAY, "--run", simulator("gateway"), ...only(...CASES)];
  shards = await Promise.all([1, 2].map((n) => user.certify([...args, "--shard", `${n}/2`], { out: `shard-${n}` })));
}, 240_000);

describe.concurrent("gatecert report", () => {
  test("shards share the cases out, and merge into one run with their transcripts", async () => {
    expect(shards.flatMap(({ cases }) => cases.map(({ id }) => id)).sort()).toEqual(CASES.toSorted());
    const whole = await user.certify(["report", "shard-2", "shard-1/result.json"], { out: "whole" });
    expect(whole).toMatchObject({ exitCode: 0, verdict: "incomplete" });
    expect(whole.cases.map(({ id, status }) => [id, status])).toEqual(CASES.map((id) => [id, "passed"]));
    for (const { transcript } of whole.cases) expect(user.read(`whole/${transcript}`)).toContain('"name":"Logon"');
  });

  test("several runs get a folder each, under the worst verdict", async () => {
    const { cases, ...run } = JSON.parse(user.read("shard-1/result.json"));
    const failed = { ...cases[0], status: "failed", transcript: "../shard-1/result.json" };
    user.write("bond/result.json", {
      ...run,
      protocol: "sse-bond",
      verdict: "failed",
      shard: undefined,
      cases: [failed],
    });
    const all = await user.certify(["report", "shard-1", "shard-2", "bond"], { out: "all" });
    expect(all).toMatchObject({ exitCode: 1, verdict: "failed", protocol: "sse-auction, sse-bond" });
    expect(user.result("all/sse-auction-gateway").verdict).toBe("incomplete");
    expect(existsSync(user.path("all/shard-1"))).toBe(false);
  });

  test("a report can be made in the other language", async () => {
    const run = await user.certify(["report", "shard-1", "--lang", "zh"], { out: "zh" });
    expect(run.stdout).toContain("缺少第 2 个分片（共 2 个）。");
    expect(user.read("zh/report/index.html").includes("<h1>一致性测试报告</h1>")).toBe(true);
  });

  test("a shard is not written over", async () => {
    const { exitCode, stderr } = await user.gatecert(["report", "shard-1", "--out", "shard-1"]);
    expect(exitCode).toBe(2);
    expect(stderr).toContain("would replace the result in");
  });
});
