import type { Business, Protocol } from "../protocols/protocol.ts";
import type { Level } from "../rules/breach.ts";
import { requirementsOf, type Requirement, type RequirementId } from "../rules/catalogue/index.ts";
import type { Role } from "../wire/schema.ts";
import type { Stage } from "./stage.ts";

export interface Case<Context> {
  /** Frozen: users filter and baseline by it. */
  readonly id: string;
  readonly level: Level;
  readonly requirement: RequirementId;
  readonly play: (context: Context) => Promise<void>;
  /** It does what cannot be undone, so on a shared system it runs after all others. */
  readonly last?: boolean;
}

/** Cases as they stand, and cases made from a protocol's data, such as one for each business. */
export type Topic<Context> = readonly (Case<Context> | ((protocol: Protocol) => readonly Case<Context>[]))[];

type Declare<Context> = (id: string, requirement: RequirementId, play: Case<Context>["play"]) => Case<Context>;

interface Declarations<Context> extends Readonly<Record<Level, Declare<Context>>> {
  /** For a case about these businesses: `should` if the layout of any is unconfirmed. */
  readonly levelOf: (...businesses: readonly Business[]) => Declare<Context>;
}

export function declarations<Context>(): Declarations<Context> {
  const must: Declare<Context> = (id, requirement, play) => ({ id, level: "must", requirement, play });
  const should: Declare<Context> = (id, requirement, play) => ({ id, level: "should", requirement, play });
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

/** A case as it applies to one protocol. */
export interface PlannedCase {
  readonly id: string;
  readonly level: Level;
  readonly requirement: Requirement;
  /** The suite file that holds it. */
  readonly topic: string;
  /** Its steps, as source text. Cases that differ only in their data, such as the business, share it. */
  readonly scenario: string;
  play(stage: Stage): Promise<void>;
}

/** A protocol's cases for one role, in running order. The first sets up a session and does no more. */
export type Suite = (protocol: Protocol) => PlannedCase[];

/** Keeps the cases whose requirement the protocol makes, at no higher a level than it makes it. */
export function suiteOf<Context>(
  role: Role,
  contextOf: (stage: Stage) => Context,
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
      .flatMap(({ id, level, requirement: cited, topic, play }) => {
        const requirement = requirements.get(cited);
        if (!requirement) return [];
        const applied = requirement.level === "should" ? "should" : level;
        const scenario = play.toString();
        return [{ id, level: applied, requirement, topic, scenario, play: (stage: Stage) => play(contextOf(stage)) }];
      });
  };
}
