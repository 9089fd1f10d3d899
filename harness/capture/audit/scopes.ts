/** Keeps the day-long state of different gateways, and of different logon PBUs, apart. */
import { SetupError } from "../../base/errors.ts";
import { say } from "../../base/wording.ts";
import type { Protocol } from "../../protocols/protocol.ts";
import type { Breach } from "../../rules/breach.ts";
import { Judge } from "../../rules/judge.ts";
import type { Role } from "../../wire/schema.ts";
import type { BlindSpot } from "../events.ts";
import { limits } from "../limits.ts";
import { SIDES, type Placed } from "./entries.ts";
import { showsAlone, whyBlind } from "./observability.ts";

export interface Terms {
  readonly protocol: Protocol;
  /** The sides to judge. */
  readonly sides: readonly Role[];
  readonly blind: readonly BlindSpot[];
  readonly toleranceMs: number;
  /** The sides may have traded before the recording began. */
  readonly late: boolean;
}

/** A number that no connection has, for a hole that touches only the day's state. */
const NO_CONNECTION = -1;

/** One judge, for the connections that share their report streams and order ids. */
export class AuditScope {
  /** Some of its traffic may have gone unseen, or to another scope. */
  stale = false;
  /** How many of its connections have not been seen to close. */
  unclosed = 0;
  readonly judge: Judge;

  constructor(
    private readonly terms: Terms,
    /** It hears this side only. */
    readonly alone: Role | undefined,
  ) {
    const { protocol, sides, blind, toleranceMs, late } = terms;
    const judged = sides.filter((side) => side === (alone ?? side));
    this.judge = new Judge(protocol, judged, blind.includes("timing") ? undefined : toleranceMs, late);
  }

  watch(entry: Placed): void {
    if (this.stale) this.hole({ ...entry, connection: NO_CONNECTION }, SIDES);
    this.stale = false;
    if (!this.alone || entry.event !== "frame") return this.judge.watch(entry);
    if (entry.from !== this.alone) return;
    // A reply shows that a sync was missed.
    if (entry.frame.message.kind === "syncReply") this.hole(entry, ["oms"]);
    this.judge.watch(entry);
  }

  hole({ n, at, stalled, connection }: Placed, sides: readonly Role[]): void {
    for (const from of sides) this.judge.watch({ n, at, stalled, connection, from, event: "hole" });
  }

  get breaches(): Breach[] {
    return this.judge.breaches.filter(({ side, requirement }) => this.shows(side, requirement));
  }

  exercised(side: Role): string[] {
    return this.judge.exercised(side).filter((requirement) => this.shows(side, requirement));
  }

  private shows(side: Role, requirement: string): boolean {
    const { protocol, blind } = this.terms;
    return !whyBlind(blind, requirement) && (!this.alone || showsAlone(protocol, side, requirement));
  }
}

export class AuditScopes {
  readonly all: AuditScope[] = [];
  private readonly byGateway = new Map<string, Map<string, AuditScope>>();

  constructor(private readonly terms: Terms) {}

  at(gateway: string, pbu: string, alone?: Role): AuditScope {
    const scopes = this.byGateway.get(gateway) ?? new Map<string, AuditScope>();
    const key = `${alone}/${pbu}`;
    if (!scopes.has(key)) {
      if (this.all.length === limits.scopes) {
        throw new SetupError(
          say(
            `There are more than ${limits.scopes} gateways and logon PBUs. Choose one with --port.`,
            `网关和登录 PBU 超过 ${limits.scopes} 个，请用 --port 指定一个。`,
          ),
        );
      }
      this.all.push(new AuditScope(this.terms, alone));
      this.byGateway.set(gateway, scopes.set(key, this.all.at(-1)!));
    }
    return scopes.get(key)!;
  }

  /** Something crossed to or from this gateway that any of its other scopes may have missed. */
  unsettle(gateway: string, told: readonly AuditScope[]): void {
    for (const scope of this.byGateway.get(gateway)?.values() ?? []) scope.stale ||= !told.includes(scope);
  }
}
