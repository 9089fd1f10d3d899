/** An OMS's generated days: what a default run covers, and that no conforming OMS fails them. */
import { describe, expect, test } from "vitest";
import { first, SOAK } from "../harness/base/testing/soak.ts";
import { loadEveryEdition, loadProtocol } from "../harness/protocols/protocols.ts";
import { takesOrders } from "../harness/protocols/protocol.ts";
import { playDays } from "../harness/scenario/days/days.ts";
import { omsDays } from "../harness/scenario/oms/days/plan.ts";
import { faultsOf } from "../harness/simulator/faults/index.ts";
import { suites } from "../suites/index.ts";
import { plans } from "../suites/oms/days.ts";
import { except, inMemory } from "../suites/testing/in-memory.ts";
import { seededVariants } from "../suites/testing/seeded.ts";

const auction = await loadProtocol("sse-auction");
const trading = (await loadEveryEdition()).filter(takesOrders);
const daysOf = (protocol) => suites.oms(protocol).filter(({ id }) => id.includes(".days."));

describe.each(first(1, [auction, ...trading]))("$name $edition", (protocol) => {
  test.each(Object.entries(plans))("in %s, every pair of features meets", async (id, options) => {
    let unmet;
    const run = async (runtime) => {
      unmet = (await playDays(runtime, omsDays(id, options))).unmetPairs();
    };
    const planned = daysOf(protocol).find((one) => one.id === id);
    const records = await inMemory(protocol, "oms").runCases([{ ...planned, run }]);
    expect(except(records, "passed")).toEqual({});
    expect(unmet).toEqual([]);
  });
});

test("without a driver, the days judge the wire and then ask for one", async () => {
  const cases = daysOf(auction).filter(({ id }) => ["recovery.days.lost-sessions", "reports.days.close"].includes(id));
  const records = await inMemory(auction, "oms", { driven: false }).runCases(cases);
  expect(except(records, "not-run")).toEqual({});
  for (const { result, transcript } of records) {
    expect(result.reason).toMatch(/^It needs a driver/);
    expect(transcript.filter(({ name }) => name === "TradeReport").length).toBeGreaterThan(0);
  }
});

describe("with an operator", () => {
  async function operated(id, fault) {
    const asked = [];
    const { mutation } = faultsOf(auction, "oms").find(({ name }) => name === fault) ?? {};
    const { runCases } = inMemory(auction, "oms", { mutation, operator: ({ op }) => asked.push(op) });
    const [{ result }] = await runCases(suites.oms(auction).filter((one) => one.id === id));
    return { status: result.status, asked };
  }

  test("one order goes through a day, and is viewed once after each disruption", async () => {
    const asked = ["place", "view", "view", "view"];
    expect(await operated("recovery.days.repeats")).toEqual({ status: "passed", asked });
  });

  test.each([
    ["recovery.days.repeats", "knows-only-the-latest-repeat"],
    ["recovery.days.restarts", "stores-only-its-place"],
    ["orders.volume.many-fills", "keeps-255-fills-an-order"],
    ["reports.days.close", "books-nothing-after-the-close"],
  ])("%s fails an OMS that %s", async (id, fault) => {
    expect((await operated(id, fault)).status).toBe("failed");
  });

  test.each(["orders.volume.many-orders", "orders.days.slow-answers", "recovery.days.resends"])(
    "%s does not apply",
    async (id) => expect(await operated(id)).toEqual({ status: "not-applicable", asked: [] }),
  );
});

test("on the options platform, an order in a break is refused in each of the two forms", async () => {
  const options = await loadProtocol("sse-options");
  const cases = daysOf(options).filter(({ id }) => id === "orders.days.trading");
  const [{ transcript }] = await inMemory(options, "oms").runCases(cases);
  const refusals = transcript.filter(({ fields = {} }) => Object.values(fields).includes("5009"));
  expect(new Set(refusals.map(({ msgType }) => msgType))).toEqual(new Set(["21", "22"]));
});

test("a sync that calls for more syncs fails the case, which ends", async () => {
  const { mutation } = faultsOf(auction, "oms").find(({ name }) => name === "syncs-after-each-report");
  const cases = suites.oms(auction).filter(({ id }) => id === "session.frame.batched-writes");
  const [{ result }] = await inMemory(auction, "oms", { mutation }).runCases(cases);
  expect(result.status).toBe("failed");
  expect(result.depth.reports).toBeLessThan(20_000);
});

test.runIf(SOAK).each(seededVariants(trading, "oms"))(
  "$name passes the days of $protocol.name $protocol.edition on seed $seed",
  { timeout: 0 },
  async ({ protocol, mutation, seed }) => {
    const records = await inMemory(protocol, "oms", { mutation, seed, strict: true }).runCases(daysOf(protocol));
    expect(except(records, "passed")).toEqual({});
  },
);
