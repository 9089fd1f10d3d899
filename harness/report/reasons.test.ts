import { expect, test } from "vitest";
import { localeLanguage } from "../base/wording.ts";
import { conclude } from "../scenario/verdict.ts";
import { reasonIn } from "./reasons.ts";

const concluded = (statuses, omitted) =>
  conclude(
    statuses.map((status) => ({ level: "must", status, reason: "No driver.", reasonZh: "没有驱动。" })),
    omitted,
  );

test.each([
  [concluded(["failed", "failed"]), "2 个用例未通过。"],
  [concluded(["passed", "not-run"], 12), "1 个必测用例未执行，另有 12 个必测用例未被选中。"],
  [concluded(["not-run"]), "没有执行任何用例。没有驱动。"],
  [concluded(["passed"]), ""],
  [{ reason: "1 case failed. Missing: shard 1, 3 of 4." }, "1 个用例未通过。缺少第 1, 3 个分片（共 4 个）。"],
  [{ reason: "No session could be set up. Expected a Logon." }, "无法建立会话。Expected a Logon."],
])("%j in Chinese", (result, zh) => {
  expect(reasonIn(result, "zh")).toBe(zh);
});

test.each([
  [{ LANG: "zh_CN.GBK" }, "zh"],
  [{ LC_ALL: "", LC_MESSAGES: "zh_TW", LANG: "en_US.UTF-8" }, "zh"],
  [{ LC_ALL: "C", LANG: "zh_CN.UTF-8" }, "en"],
  [{}, "en"],
])("the locale %j is %s", (variables, language) => {
  expect(localeLanguage(variables)).toBe(language);
});
