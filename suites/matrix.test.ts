/** The suite is itself tested: against the reference peers, each of their faults, and each conforming variant. */
import { describe, expect, test } from "vitest";
import { loadProtocol, protocolNames } from "../harness/protocols/protocols.ts";
import { catalogue, requirementsOf } from "../harness/rules/catalogue/index.ts";
import { conclude } from "../harness/scenario/verdict.ts";
import { faultsOf } from "../harness/simulator/faults/index.ts";
import { variantsOf } from "../harness/simulator/faults/conforming.ts";
import { suites } from "./index.ts";
import { inMemory, except } from "./testing/in-memory.ts";

const protocols = await Promise.all(protocolNames.map((name) => loadProtocol(name)));
const pairs = protocols.flatMap((protocol) => ["gateway", "oms"].map((role) => [protocol.name, role, protocol]));
const results = (played) => played.map(({ result }) => result);
const breaches = (played) =>
  results(played).flatMap(({ id, breaches }) =>
    breaches.map(({ requirement, received }) => `${id} ${requirement}: ${received}`),
  );

test("every citation names a requirement, and every requirement is cited", () => {
  const cited = new Set(protocols.flatMap(({ citations }) => Object.keys(citations)));
  expect([...cited].sort()).toEqual(Object.keys(catalogue).sort());
});

describe.each(pairs)("%s %s", (_, role, protocol) => {
  const cases = suites[role](protocol);
  const requirements = requirementsOf(protocol, role);
  const faults = faultsOf(protocol, role);
  // These move megabytes. Only `npm run test:soak` plays them against each conforming variant.
  const light = cases.filter(({ id }) => !["session.slow-reader", "recovery.long-replay"].includes(id));
  const casesFor = (id) => cases.filter(({ requirement }) => requirement.id === id);

  test("case ids and fault names are unique and well formed", () => {
    const ids = cases.map(({ id }) => id);
    expect(ids.filter((id, at) => ids.indexOf(id) !== at)).toEqual([]);
    expect(
      ids.filter((id) => !/^(session|orders|reports|platform|recovery|marketdata)(\.[a-z0-9-]+)+$/.test(id)),
    ).toEqual([]);
    expect(faults.filter(({ name }, at) => faults.findIndex((other) => other.name === name) !== at)).toEqual([]);
  });

  test("every requirement has a case or a rule and a fault, or says why it cannot", () => {
    const observable = requirements.filter(({ unobservable }) => !unobservable);
    expect(observable.filter(({ id, watched }) => !watched && casesFor(id).length === 0).map(({ id }) => id)).toEqual(
      [],
    );
    expect(observable.filter(({ id }) => !faults.some(({ breaks }) => breaks === id)).map(({ id }) => id)).toEqual([]);
  });

  test("the reference is certified, without a warning, and every rule is put to the test", async () => {
    const played = await inMemory(protocol, role).runCases(cases);
    expect(except(played, "passed")).toEqual({});
    expect(breaches(played)).toEqual([]);
    const exercised = new Set(results(played).flatMap((result) => result.exercised));
    const idle = requirements.filter(({ id, watched }) => watched && !exercised.has(id) && casesFor(id).length === 0);
    expect(idle.map(({ id }) => id)).toEqual([]);
  });

  test("one long-lived reference is certified", async () => {
    const played = await inMemory(protocol, role, { shared: true }).runCases(cases);
    expect(except(played, "passed")).toEqual({});
  });

  test("with no profile and no driver, it is incomplete, twice in a row", async () => {
    const { runCases } = inMemory(protocol, role, { shared: true, driven: false, file: {} });
    for (const played of [await runCases(light), await runCases(light)]) {
      expect(except(played, "passed", "not-run", "not-applicable")).toEqual({});
      expect(conclude(results(played)).verdict).toBe("incomplete");
      const basics = played.filter(({ result }) => /^orders\.duplicate\.(same-order|after-reconnect)$/.test(result.id));
      expect(except(basics, "passed")).toEqual({});
    }
  });

  test.each(variantsOf(protocol, role))("conforming: $name", async ({ mutation }) => {
    const played = await inMemory(protocol, role, { mutation }).runCases(process.env.SOAK ? cases : light);
    expect(except(played, "passed")).toEqual({});
    expect(breaches(played)).toEqual([]);
  });

  const failing = new Set();

  test.each(faults)("fault: $name breaks $breaks", async ({ mutation, breaks }) => {
    const { runCases } = inMemory(protocol, role, { mutation, strict: true });
    const caught = ({ result }) =>
      result.status === "failed" && result.breaches.some(({ requirement }) => requirement === breaks);
    const own = await runCases(casesFor(breaks), { gate: false });
    for (const { result } of own.filter(caught)) failing.add(result.id);
    expect(except(own, "passed", "failed", "not-run")).toEqual({});
    if (own.some(caught)) return;
    // A rule may see it in any case.
    for (const planned of catalogue[breaks].watched ? light : []) if ((await runCases([planned])).some(caught)) return;
    expect.fail(`It was not caught. ${JSON.stringify(except(own), null, 1)}`);
  });

  test("every case fails on a fault of its own requirement", () => {
    expect(cases.map(({ id }) => id).filter((id) => !failing.has(id))).toEqual([]);
  });
});
