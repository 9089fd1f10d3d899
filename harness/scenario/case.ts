import type { Business, Protocol } from "../protocols/protocol.ts";
import type { Level } from "../rules/breach.ts";
import type { RequirementId } from "../catalogue/index.ts";
import { requirementsOf, type Requirement } from "../rules/requirements.ts";
import type { Role } from "../wire/schema.ts";
import type { CaseRuntime } from "./runtime.ts";

export interface Case<Context> {
  /** Frozen: users filter and baseline by it. */
  readonly id: string;
  readonly level: Level;
  readonly requirement: RequirementId;
  readonly run: (context: Context) => Promise<void>;
  /** It does what cannot be undone, so on a shared system it runs after all others. */
  readonly last?: boolean;
  /** It moves many messages, so the matrix runs it only where it has something to show. */
  readonly heavy?: boolean;
}

/** Cases as they stand, and cases made from a protocol's data, such as one for each business. */
export type Topic<Context> = readonly (Case<Context> | ((protocol: Protocol) => readonly Case<Context>[]))[];

type Declare<Context> = (id: string, requirement: RequirementId, run: Case<Context>["run"]) => Case<Context>;

interface Declarations<Context> extends Readonly<Record<Level, Declare<Context>>> {
  /** For a case about these businesses: `should` if the layout of any is unconfirmed. */
  readonly levelOf: (...businesses: readonly Business[]) => Declare<Context>;
}

export function declarations<Context>(): Declarations<Context> {
  const must: Declare<Context> = (id, requirement, run) => ({ id, level: "must", requirement, run });
  const should: Declare<Context> = (id, requirement, run) => ({ id, level: "should", requirement, run });
  return {
    must,
    should,
    levelOf: (...businesses) => (businesses.some(({ unconfirmed }) => unconfirmed) ? should : must),
  };
}

/** Cases made from the business of this name, for a protocol that has one. */
export function forBusiness<Context>(
  name: string,
  cases: (business: Business) => readonly Case<Context>[],
): Topic<Context>[number] {
  return ({ trading }) => trading.businesses.filter((business) => business.name === name).flatMap(cases);
}

export function last<Context>(declared: Case<Context>): Case<Context> {
  return { ...declared, last: true };
}

export function heavy<Context>(declared: Case<Context>): Case<Context> {
  return { ...declared, heavy: true };
}

/** A case as it applies to one protocol. */
export interface PlannedCase {
  readonly id: string;
  readonly level: Level;
  readonly requirement: Requirement;
  /** The suite file that holds it. */
  readonly topic: string;
  /** Its steps, as source text. Cases that differ only in their data, such as the business, share it. */
  readonly scenario: string;
  readonly heavy?: boolean;
  /** About how long it takes, if it is slow. Where cases run side by side, the slowest start first. */
  readonly seconds?: number;
  run(runtime: CaseRuntime): Promise<void>;
}

/** A protocol's cases for one role, in running order. The first sets up a session and does no more. */
export type Suite = (protocol: Protocol) => PlannedCase[];
export type Suites = Readonly<Record<Role, Suite>>;

/** Keeps the cases whose requirement the protocol makes, at no higher a level than it makes it. */
export function suiteOf<Context>(
  role: Role,
  contextOf: (runtime: CaseRuntime) => Context,
  topics: Readonly<Record<string, Topic<Context>>>,
): Suite {
  return (protocol) => {
    const requirements = new Map(requirementsOf(protocol, role).map((requirement) => [requirement.id, requirement]));
    return Object.entries(topics)
      .flatMap(([topic, entries]) =>
        entries
          .flatMap((entry) => (typeof entry === "function" ? entry(protocol) : entry))
          .map((one) => ({ ...one, topic })),
      )
      .sort((a, b) => Number(a.last ?? false) - Number(b.last ?? false))
      .flatMap(({ id, level, requirement: cited, topic, heavy, run }) => {
        const requirement = requirements.get(cited);
        if (!requirement) return [];
        const applied = requirement.level === "should" ? "should" : level;
        const scenario = run.toString();
        return [
          {
            id,
            level: applied,
            requirement,
            topic,
            scenario,
            heavy,
            run: (runtime: CaseRuntime) => run(contextOf(runtime)),
          },
        ];
      });
  };
}
