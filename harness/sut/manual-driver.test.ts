import { expect, test } from "vitest";
import { manualDriver } from "./manual-driver.ts";
import { CannotDrive } from "./system.ts";

function operated(...answers) {
  const heard = [];
  const ask = async (question) => (heard.push(question), answers.shift());
  return { heard, driver: manualDriver("oms", { ask, tell: (line) => heard.push(line) }) };
}

test("the operator is told an order's terms, and confirms with Enter", async () => {
  const { driver, heard } = operated("");
  expect(await driver.call({ op: "place", order: { SecurityID: "600000", Price: "10.00", CreditTag: "" } })).toEqual(
    {},
  );
  expect(heard).toEqual(['Place this order: SecurityID 600000, Price 10.00. Then press Enter, or type "skip". ']);
});

test("a view is asked for until each answer makes sense", async () => {
  const { driver } = operated("opn", " Open ", "some", "100", "");
  expect(await driver.call({ op: "view", ClOrdID: "A" })).toEqual({ status: "open", filled: "100" });
});

test("the end of the operator's input is never taken for a confirmation", async () => {
  await expect(operated().driver.call({ op: "logOut" })).rejects.toBeInstanceOf(CannotDrive);
});
