/** Switches on mutants of the reference peers' code. */
import { readFileSync } from "node:fs";
import type { PlannedCase } from "../../harness/scenario/case.ts";
import type { MutatedPeer, Mutator } from "../play.ts";
import { Switches, use } from "./switches.ts";

type Peers = typeof import("./peers.ts");

/** By their switches' numbers. */
export const codeMutants = JSON.parse(readFileSync(new URL("mutants.json", import.meta.url), "utf8")) as string[];

const numbers = new Map(codeMutants.map((name, id) => [name, id]));
const idsOf = (names: readonly string[]): number[] => names.flatMap((name) => numbers.get(name) ?? []);

function switchOn(ids: readonly number[], limit?: number): Switches {
  const switches = new Switches(codeMutants.length, limit);
  for (const id of ids) switches.on[id] = 1;
  use(switches);
  return switches;
}

/** A mutant in a constant acts as its module loads, so each set of those has its own instance of the peers. */
function loadPeers(ids: readonly number[]): Promise<Peers> {
  switchOn(ids);
  return import(new URL(`peers.js?${ids.join()}`, import.meta.url).href) as Promise<Peers>;
}

async function constantMutants(): Promise<Uint8Array> {
  const { reached } = switchOn([]);
  await import(new URL("peers.js?constants", import.meta.url).href);
  return reached;
}

export class CodeMutator implements Mutator {
  private static readonly inConstants = constantMutants();

  async mutate(_: PlannedCase, names: readonly string[], cleanCalls: number): Promise<MutatedPeer> {
    const inConstants = await CodeMutator.inConstants;
    const ids = idsOf(names);
    const { referenceParts } = await loadPeers(ids.filter((id) => inConstants[id]));
    const switches = switchOn(ids, 20 * cleanCalls + 100_000);
    const watched = names.length > 0 ? ids : [...codeMutants.keys()];
    for (const id of watched) switches.idle[id] = inConstants[id] ? 0 : 1;
    const namesWhere = (holds: (id: number) => unknown): Set<string> =>
      new Set(watched.filter(holds).flatMap((id) => codeMutants[id] ?? []));
    return {
      mutation: ({ protocol, profile, clock }) => referenceParts(protocol, profile, clock),
      reached: () => namesWhere((id) => switches.reached[id] || inConstants[id]),
      idle: () => namesWhere((id) => switches.reached[id] && switches.idle[id]),
      calls: () => switches.calls,
    };
  }
}
