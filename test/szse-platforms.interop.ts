/** A real SZSE port serves one platform, and so does many an OMS. */
import { describe, expect, test } from "vitest";
import { SOAK } from "../harness/base/testing/soak.ts";
import { platformsOf } from "../harness/protocols/protocol.ts";
import { loadProtocol } from "../harness/protocols/protocols.ts";
import { conclude } from "../harness/scenario/verdict.ts";
import { referenceProfile } from "../harness/settings/profile/reference.ts";
import { resolveProfile } from "../harness/settings/profile/resolve.ts";
import { suites } from "../suites/index.ts";
import { except, inMemory } from "../suites/testing/in-memory.ts";

const protocols = await Promise.all(["szse-binary", "szse-step"].map((name) => loadProtocol(name, "1.32")));

function profileOf(protocol, platform) {
  const whole = referenceProfile(protocol);
  const businesses = protocol.trading.businesses.flatMap((one) => (one.platform === platform ? one.name : []));
  const securities = whole.securities.filter(({ business }) => businesses.includes(business));
  return { ...whole, securities, capabilities: { ...whole.capabilities, businesses } };
}

describe.each(protocols)("$name", (protocol) => {
  describe.each(platformsOf(protocol))("the $name platform alone", ({ id, name }) => {
    test.each(["gateway", "oms"])("the reference %s is certified", async (role) => {
      const file = profileOf(protocol, id);
      const profile = resolveProfile(protocol, file);
      const mutation = (parts) => ({ ...parts, profile });
      // A session is the same on every platform, so outside a soak only its announcements are tried on each.
      const cases = suites[role](protocol).filter((one) => SOAK || !(one.heavy || one.id.startsWith("session.")));
      const records = await inMemory(protocol, role, { file, mutation, strict: true }).runCases(cases);

      expect(except(records, "passed", "not-applicable")).toEqual({});
      expect(Object.keys(except(records, "passed"))).not.toContain(`orders.platform.${name}`);
      expect(conclude(records.map(({ result }) => result)).verdict).toBe("certified");
    });
  });
});
