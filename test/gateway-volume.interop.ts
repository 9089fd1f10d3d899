/** A gateway's long day, at the counts that a user's run has. */
import { expect, test } from "vitest";
import { loadProtocol } from "../harness/protocols/protocols.ts";
import { conclude } from "../harness/scenario/verdict.ts";
import { faultsOf } from "../harness/simulator/faults/index.ts";
import { intercepts } from "../harness/simulator/faults/mutations.ts";
import { suites } from "../suites/index.ts";
import { inMemory } from "../suites/testing/in-memory.ts";

const protocol = await loadProtocol("sse-auction");
const cases = suites.gateway(protocol).filter(({ id }) => /^(session.logon.accepted|orders.volume.long-day)$/.test(id));

async function play(mutation, volume = {}) {
  const records = await inMemory(protocol, "gateway", { mutation, volume }).runCases(cases);
  return records.map(({ result }) => result);
}

const twentyASecond = intercepts((_, { clock }) => {
  let free = 0;
  return {
    receive(frame, listener) {
      free = Math.max(free, clock.now()) + 50;
      clock.after(free - clock.now(), () => listener.frame(frame));
    },
  };
});

test("a gateway that is too slow for it is not certified, until a profile sets the counts", async () => {
  const results = await play(twentyASecond);
  expect(results[1]).toMatchObject({ status: "not-run", reason: expect.stringContaining("volume.reports") });
  expect(conclude(results).verdict).toBe("incomplete");
  expect(conclude(await play(twentyASecond, { orders: 400, reports: 800 })).verdict).toBe("certified");
});

test("an index that wraps at 65,536 fails it", { timeout: 120_000 }, async () => {
  const { mutation } = faultsOf(protocol, "gateway").find(({ name }) => name === "index-wraps-at-65536");
  const [, { status, breaches }] = await play(mutation);
  expect(status).toBe("failed");
  expect(breaches.map(({ requirement }) => requirement)).toContain("day.volume");
});
