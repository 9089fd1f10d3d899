/** The suite is itself tested: against the reference peers, each of their faults, and each conforming variant. */
import { createHash } from "node:crypto";
import { describe, expect, test } from "vitest";
import { englishIn } from "../../harness/base/testing/wording.ts";
import { catalogue } from "../../harness/catalogue/index.ts";
import { loadEveryEdition } from "../../harness/protocols/protocols.ts";
import { requirementsOf } from "../../harness/rules/requirements.ts";
import { conclude } from "../../harness/scenario/verdict.ts";
import { variantsOf } from "../../harness/simulator/faults/conforming.ts";
import { faultsOf } from "../../harness/simulator/faults/index.ts";
import { suites } from "../index.ts";
import { except, inMemory } from "./in-memory.ts";

/**
 * Under `npm test` every edition's reference is certified, and the rest is sampled: each fault and variant is tried on
 * one of the editions that have it, a variant on one case in so many, and a long-lived peer on one edition in so many.
 */
const SAMPLED = process.env.MATRIX === "sample";
const SAMPLE = { faults: 1, variants: 1, caseStride: 4, editionStride: 5 };

const protocols = await loadEveryEdition();
const results = (records) => records.map(({ result }) => result);
const breaches = (records) =>
  results(records).flatMap(({ id, breaches }) =>
    breaches.map(({ requirement, received }) => `${id} ${requirement}: ${received}`),
  );

/** What is not Chinese in the reasons and breaches of a Chinese report. A missing translation shows as its English. */
const untranslated = (records) =>
  results(records)
    .flatMap(({ reason, reasonZh, breaches }) => [
      reasonZh ?? reason,
      ...breaches.flatMap(({ expected, received, hint, zh, story = [] }) => [
        zh?.expected ?? expected,
        zh?.received ?? received,
        zh?.hint ?? hint,
        ...story.map((line) => line.zh),
      ]),
    ])
    .filter((text) => text && englishIn(text).length > 0);

/** For each edition, its share of the faults or variants. The choice follows from their names, so it is steady. */
function shares(listFor, size) {
  const lists = new Map(protocols.map((protocol) => [protocol, listFor(protocol)]));
  if (!SAMPLED) return lists;
  const digest = (name, protocol) => createHash("sha1").update(`${name} ${protocol.name} ${protocol.edition}`).digest();
  const chosenFor = (name) =>
    protocols
      .filter((protocol) => lists.get(protocol).some((other) => other.name === name))
      .sort((a, b) => Buffer.compare(digest(name, a), digest(name, b)))
      .slice(0, size);
  const shareOf = (protocol) => lists.get(protocol).filter(({ name }) => chosenFor(name).includes(protocol));
  return new Map(protocols.map((protocol) => [protocol, shareOf(protocol)]));
}

/** A row for each edition of each protocol. */
export function describeMatrix(role) {
  const faults = shares((protocol) => faultsOf(protocol, role), SAMPLE.faults);
  const variants = shares((protocol) => variantsOf(protocol, role), SAMPLE.variants);
  for (const protocol of protocols) {
    describe(`${protocol.name} ${protocol.edition} ${role}`, () => {
      testCatalogue(protocol, role);
      testConforming(protocol, role, variants.get(protocol));
      testFaults(protocol, role, faults.get(protocol));
    });
  }
}

function testCatalogue(protocol, role) {
  const cases = suites[role](protocol);
  const faults = faultsOf(protocol, role);

  test("case ids and fault names are unique and well formed", () => {
    const ids = cases.map(({ id }) => id);
    const wellFormed = /^(session|orders|reports|platform|recovery|marketdata)(\.[a-z0-9-]+)+$/;
    expect(ids.filter((id, at) => ids.indexOf(id) !== at)).toEqual([]);
    expect(ids.filter((id) => !wellFormed.test(id))).toEqual([]);
    expect(faults.filter(({ name }, at) => faults.findIndex((other) => other.name === name) !== at)).toEqual([]);
  });

  test("every requirement has a case or a rule and a fault, or says why it cannot", () => {
    const observable = requirementsOf(protocol, role).filter(({ unobservable }) => !unobservable);
    const untested = observable.filter(({ id, watched }) => !watched && casesFor(cases, id).length === 0);
    const faultless = observable.filter(({ id }) => !faults.some(({ breaks }) => breaks === id));
    expect(untested.map(({ id }) => id)).toEqual([]);
    expect(faultless.map(({ id }) => id)).toEqual([]);
  });
}

function testConforming(protocol, role, variants) {
  const cases = suites[role](protocol);
  const light = cases.filter(({ heavy }) => !heavy);
  const affordable = SAMPLED ? light : cases;

  test("the reference is certified, without a warning, and every rule is put to the test", async () => {
    const records = await inMemory(protocol, role).runCases(affordable);
    expect(except(records, "passed")).toEqual({});
    expect(breaches(records)).toEqual([]);
    const exercised = new Set(results(records).flatMap((result) => result.exercised));
    const watched = requirementsOf(protocol, role).filter(({ watched }) => watched);
    const idle = watched.filter(({ id }) => !exercised.has(id) && casesFor(cases, id).length === 0);
    expect(idle.map(({ id }) => id)).toEqual([]);
  });

  const inSample = !SAMPLED || protocols.indexOf(protocol) % SAMPLE.editionStride === 1;

  test.runIf(inSample)("one long-lived reference is certified", async () => {
    const records = await inMemory(protocol, role, { shared: true }).runCases(affordable);
    // Without partitions, a long-lived OMS has no stream of which it has read nothing. Nor can it be killed.
    const applicable = records.filter(
      ({ result }) => !/(has no partitions|only under --run)\.$/.test(result.reason ?? ""),
    );
    expect(except(applicable, "passed")).toEqual({});
  });

  test.runIf(inSample)("with no profile and no driver, it is incomplete, twice in a row", async () => {
    const { runCases } = inMemory(protocol, role, { shared: true, driven: false, file: {} });
    for (const records of [await runCases(light), await runCases(light)]) {
      expect(except(records, "passed", "not-run", "not-applicable")).toEqual({});
      expect(conclude(results(records)).verdict).toBe("incomplete");
      expect(untranslated(records)).toEqual([]);
      const basic = /^orders\.duplicate\.(same-order|after-reconnect)$/;
      const basics = records.filter(({ result }) => basic.test(result.id));
      expect(except(basics, "passed")).toEqual({});
    }
  });

  for (const { name, mutation } of variants) {
    test(`conforming: ${name}`, async () => {
      const share = light.filter((_, at) => !SAMPLED || (at + name.length) % SAMPLE.caseStride === 0);
      const records = await inMemory(protocol, role, { mutation }).runCases(process.env.SOAK ? cases : share);
      expect(except(records, "passed")).toEqual({});
      expect(breaches(records)).toEqual([]);
    });
  }
}

function testFaults(protocol, role, faults) {
  const cases = suites[role](protocol);
  const affordable = cases.filter(({ heavy }) => !(SAMPLED && heavy));
  const peerWith = ({ mutation }) => inMemory(protocol, role, { mutation, strict: true });
  const catching = (records, { breaks }) =>
    results(records).filter(
      ({ status, breaches }) => status === "failed" && breaches.some(({ requirement }) => requirement === breaks),
    );

  /** The cases of a fault's own requirement are run once, for whichever test asks first. */
  const ownRuns = new Map();
  async function ownRun(fault) {
    if (!ownRuns.has(fault)) {
      const records = await peerWith(fault).runCases(casesFor(affordable, fault.breaks, fault.showsIn), {
        gate: false,
      });
      const brief = records.map(({ result }) => ({ result }));
      ownRuns.set(fault, brief);
    }
    return ownRuns.get(fault);
  }

  /** A rule may see it in any case. */
  async function isSeenElsewhere(fault) {
    const { runCases } = peerWith(fault);
    for (const planned of cases.filter(({ heavy }) => !heavy)) {
      const records = await runCases([planned]);
      expect(untranslated(records)).toEqual([]);
      if (catching(records, fault).length > 0) return true;
    }
    return false;
  }

  for (const fault of faults.filter(({ longStream }) => !longStream || process.env.SOAK)) {
    test(`fault: ${fault.name} breaks ${fault.breaks}`, async ({ skip }) => {
      const own = await ownRun(fault);
      expect(except(own, "passed", "failed", "not-run")).toEqual({});
      expect(untranslated(own)).toEqual([]);
      const caught =
        catching(own, fault).length > 0 ||
        (catalogue[fault.breaks].watched && !fault.showsIn && (await isSeenElsewhere(fault)));
      const untried = casesFor(cases, fault.breaks, fault.showsIn).length > own.length;
      skip(!caught && untried, "It is left to the heavy cases, which the whole matrix runs.");
      expect(caught, `It was not caught. ${JSON.stringify(except(own), null, 1)}`).toBe(true);
    });
  }

  if (SAMPLED) return;
  test("every case fails on a fault of its own requirement", async () => {
    const failing = new Set();
    for (const fault of faults) {
      for (const { id } of catching(await ownRun(fault), fault)) failing.add(id);
    }
    expect(cases.map(({ id }) => id).filter((id) => !failing.has(id))).toEqual([]);
  });
}

function casesFor(cases, requirementId, alsoId) {
  return cases.filter(({ id, requirement }) => requirement.id === requirementId || id === alsoId);
}
