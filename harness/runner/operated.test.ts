import { expect, test } from "vitest";
import { ManualDriver } from "../sut/manual-driver.ts";
import { runOperated } from "./operated.ts";

const failed = { result: { status: "failed", reason: "Wrong price.", reasonZh: "价格有误。" } };
const passed = { result: { status: "passed" } };

/** Plays a case whose tries end as given. In each, the operator takes one step; `answers` are to the offers. */
async function operate(tries, answers) {
  const offers = [];
  async function ask(question) {
    if (!question.includes("Try this case again?")) return "";
    offers.push(question);
    return answers.shift();
  }
  const driver = new ManualDriver("oms", { ask, tell: () => undefined }, "en");
  async function runCase() {
    await driver.call({ op: "logOut" });
    return tries.shift();
  }
  const { result } = await runOperated({ runCase, stopped: new Promise(() => undefined) }, { id: "a.b" }, driver);
  return { result, offers };
}

test("a case is played again for as long as the operator asks, and each try that did not count is kept", async () => {
  const { result, offers } = await operate([failed, failed, passed], ["y", "是"]);
  expect(offers).toEqual(Array(2).fill("[a.b] Wrong price. Try this case again? [y/N] "));
  expect(result).toEqual({
    status: "passed",
    setAside: Array(2).fill("Wrong price. The operator had it run again."),
    setAsideZh: Array(2).fill("价格有误。操作员要求重试。"),
  });
});

test.each(["", "n", "skip", undefined])("the answer %j leaves the failure standing", async (answer) => {
  expect((await operate([failed, passed], [answer])).result).toEqual(failed.result);
});

test("there is no offer after a pass, or after the breach of an always-on rule", async () => {
  expect(await operate([passed], ["y"])).toEqual({ ...passed, offers: [] });
  expect(await operate([{ ...failed, brokeRule: true }, passed], ["y"])).toEqual({ ...failed, offers: [] });
});
