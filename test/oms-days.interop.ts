/** An OMS's generated days: what a default run covers, and that no conforming OMS fails them. */
import { describe, expect, test } from "vitest";
import { first, SOAK } from "../harness/base/testing/soak.ts";
import { loadEveryEdition, loadProtocol } from "../harness/protocols/protocols.ts";
import { takesOrders } from "../harness/protocols/protocol.ts";
import { playDays } from "../harness/scenario/days/days.ts";
import { omsDays } from "../harness/scenario/oms/days/plan.ts";
import { variantsOf } from "../harness/simulator/faults/conforming.ts";
import { suites } from "../suites/index.ts";
import { plans } from "../suites/oms/days.ts";
import { except, inMemory } from "../suites/testing/in-memory.ts";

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

// The seeds are dealt over the editions, so that each variant meets a hundred.
const SEEDS = Array.from({ length: 100 }, (_, at) => at + 1);

describe.runIf(SOAK).each(variantsOf(auction, "oms"))("conforming: $name", ({ name }) => {
  const variantOn = (protocol) => variantsOf(protocol, "oms").find((variant) => variant.name === name);
  const having = trading.filter(variantOn);
  test.each(SEEDS)("seed %i", async (seed) => {
    const protocol = having[seed % having.length];
    const { runCases } = inMemory(protocol, "oms", { mutation: variantOn(protocol).mutation, seed });
    expect(except(await runCases(daysOf(protocol)), "passed")).toEqual({});
  });
});
