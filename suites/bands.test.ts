import { expect, test } from "vitest";
import { SOAK } from "../harness/base/testing/soak.ts";
import { loadProtocol } from "../harness/protocols/protocols.ts";
import { suiteOf } from "../harness/scenario/case.ts";
import { gatewayContext } from "../harness/scenario/gateway/under-test.ts";
import { accepted, anyReject } from "../harness/scenario/expectations.ts";
import { referenceProfile } from "../harness/settings/profile/reference.ts";
import { resolveProfile } from "../harness/settings/profile/resolve.ts";
import { overrideMethod } from "../harness/simulator/faults/mutations.ts";
import { formatDecimal, units } from "../harness/wire/decimal.ts";
import { must } from "./gateway/declare.ts";
import { suites } from "./index.ts";
import { except, inMemory } from "./testing/in-memory.ts";

/** Both sides have the narrowest band that a profile may give. */
function banded(protocol, role) {
  const reference = referenceProfile(protocol);
  const securities = reference.securities.map((security) => {
    const limit = (ticks) => formatDecimal(units(security.price, 4) + ticks * units(security.tick, 4), 4);
    return { ...security, lowerLimit: limit(-12n), upperLimit: limit(12n) };
  });
  const file = { ...reference, securities };
  const profile = resolveProfile(protocol, file);
  const asked = [];
  const [part, method] = role === "gateway" ? ["TradingSystem", "process"] : ["Oms", "place"];
  const watching = overrideMethod(part, method, (right, order) => {
    asked.push(order);
    return right();
  });
  return {
    profile,
    asked,
    ...inMemory(protocol, role, { file, mutation: (parts) => watching({ ...parts, profile }) }),
  };
}

test("the reference gateway takes a price at a limit, and rejects one a tick past it", async () => {
  const protocol = await loadProtocol("sse-auction");
  const probe = must("orders.band", "order.answer", async ({ gateway, market }) => {
    const session = await gateway.logOnAndSync();
    for (const terms of [market.buy(1, -12), market.sell(1, 12)])
      await session.expect(accepted(session.send(session.order(terms))));
    for (const terms of [market.buy(1, -13), market.sell(1, 13)])
      await session.expect(anyReject(session.send(session.order(terms))));
  });
  const [{ result }] = await banded(protocol, "gateway").runCases(
    suiteOf("gateway", gatewayContext, { bands: [probe] })(protocol),
  );
  expect(result.status).toBe("passed");
});

/** The days that reach for far prices. */
const DAY = { gateway: "orders.days.matching", oms: "orders.days.trading" };
const names = SOAK ? ["sse-auction", "sse-bond", "sse-options", "szse-binary"] : ["sse-auction"];

test.each(
  names.flatMap((name) => [
    [name, "gateway"],
    [name, "oms"],
  ]),
)("%s %s: prices stay inside the band", async (name, role) => {
  const protocol = await loadProtocol(name);
  const cases = suites[role](protocol).filter(({ id }) =>
    SOAK ? /^orders\.(days\.(matching|trading)|limit|market)/.test(id) : id === DAY[role],
  );
  const { profile, asked, runCases } = banded(protocol, role);
  const played = await runCases(cases);
  expect(except(played, "passed", "not-applicable")).toEqual({});
  const isOutside = ({ BizID, SecurityID, Price }) =>
    profile.securities.some(
      ({ business, id, band }) =>
        business.id === BizID && id === SecurityID && (Price < band.lower || Price > band.upper),
    );
  const priced = asked.filter(({ Price }) => Price > 0n);
  expect(priced.length).toBeGreaterThan(20);
  expect(priced.filter(isOutside)).toEqual([]);
});
