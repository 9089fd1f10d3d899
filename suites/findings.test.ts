/** Measures "one cause, one finding" on the fault matrix: each fault, on one edition, against all the light cases. */
import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { SOAK } from "../harness/base/testing/soak.ts";
import { loadEveryEdition } from "../harness/protocols/protocols.ts";
import { findingsIn } from "../harness/report/findings.ts";
import { faultsOf } from "../harness/simulator/faults/index.ts";
import { suites } from "./index.ts";
import { inMemory } from "./testing/in-memory.ts";

const SAMPLE = 220;
/** As many as the console shows. */
const CONSEQUENCES = 5;

/** The choice follows from the names, so it is steady. */
async function sample() {
  const all = (await loadEveryEdition()).flatMap((protocol) =>
    ["gateway", "oms"].flatMap((role) =>
      faultsOf(protocol, role).map((fault) => {
        const name = `${fault.name} ${role} ${protocol.name} ${protocol.edition}`;
        return { protocol, role, fault, digest: createHash("sha1").update(name).digest("hex") };
      }),
    ),
  );
  all.sort((a, b) => a.digest.localeCompare(b.digest));
  const isFirst = (one) => all.find(({ role, fault }) => role === one.role && fault.name === one.fault.name) === one;
  return all.filter(isFirst).slice(0, SAMPLE);
}

test.runIf(SOAK)("the median fault prints one block, which names its requirement", { timeout: 900_000 }, async () => {
  const measured = [];
  for (const { protocol, role, fault } of await sample()) {
    const light = suites[role](protocol).filter(({ heavy }) => !heavy);
    const records = await inMemory(protocol, role, { mutation: fault.mutation, strict: true }).runCases(light);
    const cases = records.map(({ result }) => result);
    // Only a heavy case catches some.
    if (!cases.some(({ breaches }) => breaches.some(({ requirement }) => requirement === fault.breaks))) continue;
    const findings = findingsIn({ cases, strict: true, command: "certify" });
    const shown = [findings[0].cause, ...findings[0].consequences.slice(0, CONSEQUENCES)];
    measured.push({
      blocks: findings.length,
      at: shown.findIndex(({ breach }) => breach.requirement === fault.breaks),
    });
  }
  const share = (holds) => measured.filter(holds).length / measured.length;
  const [single, leads, names] = [
    share(({ blocks }) => blocks === 1),
    share(({ at }) => at === 0),
    share(({ at }) => at >= 0),
  ];
  console.log({ faults: measured.length, single, leads, names });
  expect(single).toBeGreaterThan(0.5);
  expect(leads).toBeGreaterThan(0.8);
  expect(names).toBeGreaterThan(0.9);
});
