/** A case's transcript, and the rules that watch it. */
import type { RequirementId } from "../catalogue/index.ts";
import { Transcript, type Entry } from "../link/transcript.ts";
import { Judge } from "../rules/judge.ts";
import type { Evidence } from "../rules/rule.ts";
import type { Setting } from "./setting.ts";

/** Where a transcript begins, for rules that have watched earlier ones. */
interface Origin {
  readonly judge: Judge;
  readonly at: number;
  readonly stalled: number;
  /** The rules' number for the connection that goes on, which is the transcript's first. */
  readonly connection: number;
}

export class Recording {
  readonly transcript: Transcript;
  readonly judge: Judge;
  /** Sees each entry before the rules do. */
  watcher: ((entry: Entry) => void) | undefined;
  private readonly stalledBefore: number;

  constructor(
    private readonly setting: Setting,
    private readonly origin?: Origin,
  ) {
    const { protocol, role, profile, clock } = setting;
    this.stalledBefore = clock.stalled();
    this.judge = origin?.judge ?? new Judge(protocol, [role], profile.timing.toleranceMs, false, clock.wall());
    this.transcript = new Transcript(protocol, clock, (entry) => {
      this.watcher?.(entry);
      this.judge.watch(this.asRulesSee(entry));
    });
  }

  /** Keeps a breach that no rule can see as it keeps theirs, so that the case goes on. */
  blame(requirement: RequirementId, entry: Entry, evidence: Evidence): void {
    this.judge.check(requirement, this.asRulesSee(entry), false, () => evidence);
  }

  /**
   * The next case's, into which this connection goes on. Its transcript and its breaches start empty, and the rules
   * keep all that they know: the last sequence number, the last heartbeat, each order and each stream.
   */
  next(connection: number): Recording {
    const { judge, origin, transcript, setting } = this;
    const at = (origin?.at ?? 0) + transcript.elapsed;
    const stalled = (origin?.stalled ?? 0) + Math.round(setting.clock.stalled() - this.stalledBefore);
    judge.beginCase(at);
    return new Recording(setting, { judge, at, stalled, connection: this.numberOf(connection) });
  }

  private asRulesSee(entry: Entry): Entry {
    if (!this.origin) return entry;
    const { at, stalled } = this.origin;
    return {
      ...entry,
      at: at + entry.at,
      stalled: stalled + entry.stalled,
      connection: this.numberOf(entry.connection),
    };
  }

  private numberOf(connection: number): number {
    return (this.origin?.connection ?? 1) + connection - 1;
  }
}
