/** Peers that share no code with the harness: the clean ones are certified, and their bugs fail a case. */
import { describe, expect, test } from "vitest";
import { first, SOAK } from "../harness/base/testing/soak.ts";
import { conclude } from "../harness/scenario/verdict.ts";
import { certify } from "./blind/adapter.ts";
import { auction } from "./blind/auction/peers.ts";
import { bond } from "./blind/bond/peers.ts";
import { options } from "./blind/options/peers.ts";
import { szse } from "./blind/szse/peers.ts";

const PEERS = [auction, bond, options, ...szse];

/** The longest cases are left to a soak. */
const only = SOAK ? /./ : /^(?!.*\.volume\.long)/;

const systems = PEERS.flatMap((peers) =>
  ["gateway", "oms"].map((role) => [peers.label ?? peers.protocol, role, peers]),
);

describe.each(systems)("an independent %s %s", (_label, role, peers) => {
  // A conforming variation is switched on as a bug is. Each costs a whole certification, so they are left to a soak.
  const variations = first(0, Object.keys(peers.variants?.[role] ?? {}));
  test.each(["none", ...variations])("is certified (variation: %s)", async (variation) => {
    const results = await certify(peers, role, { bug: variation === "none" ? undefined : variation, only });
    const incomplete = peers.incomplete?.includes(variation);
    const excused = ({ status, reason }) => incomplete && status === "not-run" && /a driver that supports/.test(reason);
    const unwell = results.filter((one) => ["failed", "error", "not-run"].includes(one.status) && !excused(one));
    expect(unwell.map(({ id, reason }) => `${id}: ${reason}`)).toEqual([]);
    expect(conclude(results).verdict).toBe(incomplete ? "incomplete" : "certified");
  });

  const bugs = peers.rounds.flatMap((round) => first(1, Object.keys(round[role])));
  test.each(bugs)("with the bug %s", async (bug) => {
    const results = await certify(peers, role, { bug, only });
    expect(results.some(({ status }) => status === "failed")).toBe(!peers.uncaught.includes(bug));
  });
});
