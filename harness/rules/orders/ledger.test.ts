import { expect, test } from "vitest";
import { framed, tradingSession } from "../../capture/synthetic/traffic.ts";
import { Frame } from "../../link/frame.ts";
import { isRequest } from "../../protocols/message.ts";
import { loadProtocol } from "../../protocols/protocols.ts";
import { newLedger, newRecord } from "./ledger.ts";

test.each(["sse-auction", "sse-options", "szse-step"])("a record of %s comes back as it was packed", async (name) => {
  const protocol = await loadProtocol(name);
  const frames = Array.from(
    framed(protocol, tradingSession(protocol, 8)),
    ([from, bytes]) => new Frame(protocol, bytes, from),
  );
  const [again, ...requests] = frames.filter(({ message }) => isRequest(message));
  const records = requests.map((frame, n) => ({
    ...newRecord({ frame, at: n + 0.5 }, frame.message),
    ...(n % 2 === 0 && {
      requests: [frame.message, again.message],
      frames: [frame.bytes, again.bytes],
      refusals: 1,
      outcome: "cancelRejected",
      acceptedAt: 2n,
      tradedAt: 2n ** 40n,
      SetID: "991",
      OrdCnfmID: "A1",
      lastTradeId: "T1",
      filled: 300_000n,
      cancelled: true,
    }),
  }));
  const ledger = newLedger(protocol, { open: 0, block: 2, plainBlocks: 1 });
  records.forEach((record, n) => ledger.set(String(n), record));
  expect(ledger.get("0")).not.toBe(records[0]);
  expect(records.map((_, n) => ledger.get(String(n)))).toEqual(records);
});
