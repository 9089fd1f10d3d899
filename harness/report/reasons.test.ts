import { expect, test } from "vitest";
import { conclude } from "../scenario/verdict.ts";
import { reasonWording } from "./reasons.ts";

const concluded = (statuses, omitted) =>
  conclude(
    statuses.map((status) => ({ level: "must", status })),
    omitted,
  ).reason;

test.each([
  [concluded(["failed", "failed"]), "2 个用例未通过。"],
  [concluded(["passed", "not-run"]), "1 个必测用例未执行。"],
  [concluded(["passed", "not-run"], 12), "1 个必测用例未执行，另有 12 个必测用例未被选中。"],
  [`${concluded(["failed"])} Missing: shard 1, 3 of 4.`, "1 个用例未通过。缺少第 1, 3 个分片（共 4 个）。"],
  ["It needs capabilities.margin in a profile.", "需要在配置文件中设置 capabilities.margin。"],
  ["No session could be set up. Expected a Logon.", "无法建立会话。Expected a Logon."],
])("%s", (en, zh) => {
  expect(reasonWording(en)).toEqual({ en, zh });
});
