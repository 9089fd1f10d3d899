import { expect, test } from "vitest";
import { loadProtocol } from "../../protocols/protocols.ts";
import { memoryJournal } from "./journal.ts";
import { OrderTable } from "./order-table.ts";

const parts = { protocol: await loadProtocol("sse-bond") };
const order = { kind: "order", BizID: "1", BizPbu: "12345", ClOrdID: "A000000001", OrderQty: 100_000n };
const reject = { ...order, kind: "orderReject", OrdRejReason: 11270 };

test.each([
  ["its only copy", [order, reject], "rejected"],
  ["a second copy", [order, order, reject], "pending"],
])("after a restart, an order reject of %s means what it did before", (_, messages, status) => {
  const journal = memoryJournal();
  const before = new OrderTable(parts, journal);
  for (const message of messages) before.record(message);
  const statuses = ({ rows }) => [...rows.values()].map((row) => row.status);
  expect([before, new OrderTable(parts, journal)].map(statuses)).toEqual([[status], [status]]);
});
