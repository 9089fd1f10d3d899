import { expect, test } from "vitest";
import { findingsIn } from "./findings.ts";
import { summary } from "./summary.ts";
import { madeUpCase, madeUpRun } from "./testing/made-up-run.ts";

const broken = (requirement, entry, changes = {}) => ({
  requirement,
  entry,
  level: "must",
  side: "gateway",
  expected: `${requirement} to hold`,
  received: "something else",
  count: 1,
  ...changes,
});
const failing = (id, ...breaches) => madeUpCase(id, { status: "failed", reason: `${id} failed.`, breaches });
const passing = Array.from({ length: 6 }, (_, n) => madeUpCase(`other.case${n}`));
const told = (cases, changes = {}) =>
  findingsIn(madeUpRun({ cases, ...changes })).map(({ cause, consequences }) =>
    [cause, ...consequences].map(({ breach }) => breach.requirement).join(" > "),
  );

test("what comes later in a case is folded under what came first, and another bug is told apart", () => {
  const first = failing("sync.ahead.a", broken("sync.ahead"), broken("stream.index", 4));
  const other = failing("trade.price.a", broken("trade.price", 9));
  expect(told([other, first, ...passing])).toEqual(["stream.index > sync.ahead", "trade.price"]);
});

test("of two breaches in one frame, the lower layer leads", () => {
  expect(told([failing("a.b", broken("order.echo", 4), broken("field.text", 4))])).toEqual(["field.text > order.echo"]);
});

test("a fault that is in every case does not swallow a later one", () => {
  const cases = [1, 2, 3].map((n) => failing(`a.b${n}`, broken("field.text", 2)));
  const both = failing("trade.price.a", broken("field.text", 2), broken("trade.price", 9));
  expect(told([...cases, both])).toEqual(["field.text", "trade.price"]);
});

test("one symptom under two requirements is one finding", () => {
  const cases = ["cancel.fails", "cancel.repeat"].map((id, n) =>
    failing(`${id}.a`, broken(id, undefined, { expected: `an answer to K${n}` })),
  );
  expect(told(cases)).toEqual(["cancel.fails > cancel.repeat"]);
  expect(told(cases, { command: "fuzz" })).toEqual(["cancel.fails", "cancel.repeat"]);
});

test("a failure is never folded under a warning", () => {
  const cases = [failing("a.b", broken("field.unused", 4, { level: "should" }), broken("order.echo", 4)), ...passing];
  expect(told(cases)).toEqual(["order.echo", "field.unused"]);
});

test("the cases that a failure kept from running are told in its block", () => {
  const stopped = madeUpCase("c.d", { status: "not-run", reason: "No session could be set up. a.b failed." });
  const text = summary(madeUpRun({ cases: [failing("a.b", broken("logon.reply", 2)), stopped] }), false);
  expect(text.match(/^[A-Z]{4} .*/gm)).toEqual(["FAIL must  a.b"]);
  expect(text).toMatch(/Not run +1 of the cases, because of this\n +No session could be set up\.\n/);
});

test("the summary says how far the run went, and whose cases are whose", () => {
  const depth = { orders: 600, reports: 900, reconnects: 2, restarts: 1, idleMs: 16_400 };
  const cases = ["a.b", "user.mine"].map((id) => madeUpCase(id, { depth, fieldsJudged: 7 }));
  const text = summary(madeUpRun({ cases, role: "oms" }), false);
  expect(text).toContain(
    "orders 1,200, reports 1,800, reconnects 4, restarts 2, fields judged 14, longest idle watch 16 s",
  );
  expect(text).toContain("2 passed (the user's own: 1)");
});
