import { expect, test } from "vitest";
import { say } from "../base/wording.ts";
import { ManualDriver } from "./manual-driver.ts";
import { CannotDrive } from "./system.ts";

function operated(answers = [], language = "en") {
  const heard = [];
  async function ask(question) {
    heard.push(question);
    return answers.shift();
  }
  const driver = new ManualDriver("oms", { ask, tell: (line) => heard.push(line) }, language);
  driver.beginCase("a.b");
  return { heard, driver };
}

test("the operator is told the case and an order's terms, and confirms with Enter", async () => {
  const { driver, heard } = operated([""]);
  const order = { SecurityID: "600000", Price: "10.00", CreditTag: "" };
  expect(await driver.call({ op: "place", order })).toEqual({});
  expect(heard).toEqual(['[a.b] Place this order: SecurityID 600000, Price 10.00. Then press Enter, or type "skip". ']);
});

test("an answer that makes no sense is refused with the reason, and asked for again", async () => {
  const { driver, heard } = operated(["opn", " Open ", "1,000", "１００", ""], "zh");
  expect(await driver.call({ op: "view", ClOrdID: "A" })).toEqual({ status: "open", filled: "100" });
  expect(heard).toContain('[a.b] 无法识别 "1,000"，应为：不带分隔符的数字，例如 1200。');
});

test("the end of the operator's input is never taken for a confirmation", async () => {
  const { driver } = operated();
  await expect(driver.call({ op: "logOut" })).rejects.toBeInstanceOf(CannotDrive);
  expect(await driver.triesAgain(say("It failed.", "未通过。"))).toBe(false);
});

test("another try is offered only if the operator had a hand in the case", async () => {
  const { driver } = operated(["", "y"]);
  const failure = say("It failed.", "未通过。");
  expect(await driver.triesAgain(failure)).toBe(false);
  await driver.call({ op: "logOut" });
  expect(await driver.triesAgain(failure)).toBe(true);
});
