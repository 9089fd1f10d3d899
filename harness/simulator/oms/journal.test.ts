import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { SetupError } from "../../base/errors.ts";
import { fileJournal, memoryJournal } from "./journal.ts";

const order = { kind: "order", ClOrdID: "A000000001", Price: 1_999_000n, UserInfo: '中文\n"bigint"' };
const trade = { kind: "trade", ReportIndex: 2n ** 63n - 1n, LeavesQty: 0n, GrossTradeAmt: -1n, Legs: [{ Qty: 1n }] };

/** `restart` opens the journal as a new process would. */
function folder() {
  const dir = mkdtempSync(join(tmpdir(), "gatecert-journal-"));
  onTestFinished(() => rmSync(dir, { recursive: true }));
  function restart(protocol = "sse-bond") {
    const journal = fileJournal(dir, protocol);
    return { kept: journal.read(), append: (message) => journal.append(message) };
  }
  return { path: join(dir, "sse-bond.journal.jsonl"), restart };
}

test("messages outlive a restart exactly, and each protocol's apart", async () => {
  const { restart } = folder();
  [order, trade].forEach(restart().append);
  await nextTurn();
  expect(restart().kept).toEqual([order, trade]);
  expect(restart("sse-auction").kept).toEqual([]);
});

test("a line that a crash cut short is dropped, and does not spoil the next", async () => {
  const { path, restart } = folder();
  restart().append(order);
  appendFileSync(path, '{"kind":"tra');
  restart().append(trade);
  await nextTurn();
  expect(restart().kept).toEqual([order, trade]);
});

test.each([
  ["somebody else's", "my notes\nwith no last line break"],
  ["of a later format", '{"format":2,"kind":"gatecert-oms-journal"}\n'],
  ["damaged before its last line", '{"format":1,"kind":"gatecert-oms-journal"}\n{"kind"\n{"kind":"tra'],
])("a file that is %s is refused, and left as it was", (_, text) => {
  const { path, restart } = folder();
  writeFileSync(path, text);
  expect(restart).toThrow(SetupError);
  expect(restart).toThrow(`Cannot use the journal ${path}: `);
  expect(readFileSync(path, "utf8")).toBe(text);
});

test("what was read from memory does not grow with the journal", () => {
  const journal = memoryJournal();
  journal.append(order);
  const earlier = journal.read();
  journal.append(trade);
  expect([earlier, journal.read()]).toEqual([[order], [order, trade]]);
});
