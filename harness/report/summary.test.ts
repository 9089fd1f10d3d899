import { expect, test } from "vitest";
import { summary } from "./summary.ts";
import { breach, madeUpCase, madeUpRun } from "./testing/made-up-run.ts";

const failing = (id: string, changes = {}) =>
  madeUpCase(id, {
    status: "failed",
    rerun: `rerun ${id}`,
    breaches: [{ ...breach, received: "a report", ...changes }],
  });

test("a failure gives the rule, both sides of the story, the field among its bytes and the command", () => {
  expect(summary(madeUpRun({ cases: [failing("orders.duplicate.x")] }), false)).toBe(`\
FAIL must  orders.duplicate.x
  Rule      A ClOrdID already used that day is refused.
            SSE TDGW Binary (bond) 1.93, 3.2.4
  Expected  OrderReject with OrdRejReason 11270
  Received  a report
  Hint      Order ids may be forgotten when the connection drops.
  Bytes     ClOrdID, at offset 24
            0010  31 32 33 34 35 20 20 20 4b 33 46 30 30 30 30 30  12345   K3F00000
                                          ^^ ^^ ^^ ^^ ^^ ^^ ^^ ^^
            0020  30 37 3c 73 63 72 69 70 74 3e 74 6f 70 2e 68 61  07<script>top.ha
                  ^^ ^^
            0030  63 6b 65 64 3d 31 3c 2f 73 63 72 69 70 74 3e 3c  cked=1</script><
  Rerun     rerun orders.duplicate.x

sse-bond gateway  127.0.0.1:9000
  Cases         1 failed
  Requirements  1 passed, 1 failed, 1 warned, 1 not run, 1 not applicable, 1 unobservable
  Verdict       FAILED  1 case failed.
`);
});

test("one fault in many cases is told once, by the case written for it", () => {
  const many = Array.from({ length: 9 }, (_, n) => failing(`a.b.${n}`, { expected: `ClOrdID K${n} refused` }));
  const own = failing("orders.duplicate.x", { expected: "ClOrdID K77 refused" });
  const text = summary(
    madeUpRun({ cases: [...many, own, failing("c.d", { requirement: "c.d", expected: "silence" })] }),
    false,
  );
  expect(text.match(/^FAIL.*/gm)).toEqual(["FAIL must  orders.duplicate.x  (in 10 cases)", "FAIL must  c.d"]);
  expect(text).toContain("and 6 more");
});

test("cases that did not run fold by reason, and errors, warnings and stale entries are told", () => {
  const text = summary(madeUpRun({ staleBaseline: ["gone.case"] }), false);
  expect(text.match(/^[A-Z]+ \w+/gm)).toEqual(["SKIP must", "WARN should", "ERROR must", "FAIL must", "FAIL Stale"]);
  expect(text.match(/close the day/g)).toHaveLength(1);
  expect(text).toContain("\n  gone.case\n");
});

test("a broken should is a warning even in a case that passed, and a failure under --strict", () => {
  const cases = [madeUpCase("a.b", { breaches: [{ ...breach, level: "should" }] })];
  expect(summary(madeUpRun({ cases }), false)).toMatch(/^WARN should {2}a.b/);
  expect(summary(madeUpRun({ cases, strict: true }), false)).toMatch(/^FAIL should {2}a.b/);
});

test("it speaks Chinese", () => {
  const text = summary(madeUpRun({ language: "zh" }), false);
  expect(text).toContain("  规则      重复订单须被拒绝。\n            上交所");
  expect(text).toContain("  结论      未通过  1 个用例未通过。");
});

test("a peer cannot redraw the terminal or forge a line", () => {
  const text = summary(madeUpRun({ cases: [failing("a.b", { received: "\x1b[2J\nPASS" })] }), false);
  expect(text).toContain("\\x1b[2J\\x0aPASS");
  expect(text).not.toContain("\x1b");
});
