/** Finds a case that catches each mutant, with as few plays as it can. */
import { createHash } from "node:crypto";
import type { PlannedCase } from "../harness/scenario/case.ts";
import { suites } from "../suites/index.ts";
import type { Catches } from "./catches.ts";
import { play, type Subject } from "./play.ts";

/** A case, with the mutants that it reaches. */
export interface Reach {
  readonly planned: PlannedCase;
  readonly reached: ReadonlySet<string>;
  /** An earlier case has the same steps, on other data, and reaches the same mutants. */
  readonly alike: boolean;
}

const LARGEST_GROUP = 32;

export function labelOf({ protocol }: Pick<Subject, "protocol">): string {
  return `${protocol.name} ${protocol.edition}`;
}

/** Plays every case on the peer as it is. The cheapest come first. */
export async function survey(subject: Subject): Promise<Reach[]> {
  const reaches = [];
  const seen = new Set<string>();
  for (const planned of suites[subject.role](subject.protocol)) {
    const { caught, reached, size } = await play(subject, planned, []);
    if (caught) throw new Error(`With no mutant, ${labelOf(subject)} ${subject.role} ${planned.id} is ${caught}`);
    const digest = createHash("sha1")
      .update([planned.scenario, ...reached].join())
      .digest("hex");
    reaches.push({ planned, reached, size, alike: seen.has(digest) });
    seen.add(digest);
  }
  const weight = ({ planned }: Reach): number => Number(planned.heavy ?? false);
  return reaches.sort((a, b) => weight(a) - weight(b) || a.size - b.size);
}

/**
 * Survivors cost the most, since they play every case. So mutants that have passed many cases play the next together,
 * and a group that is caught is halved. A mutant counts as caught only when it has played alone.
 */
export class Search {
  /** How many cases each mutant has passed. */
  private readonly passes = new Map<string, number>();

  constructor(
    private readonly subject: Subject,
    private readonly catches: Catches,
    private readonly isExplained: (name: string) => boolean,
  ) {}

  async run(reaches: readonly Reach[], names: readonly string[]): Promise<void> {
    for (const { planned, reached, alike } of reaches) {
      const due = names.filter((name) => reached.has(name) && !this.catches.has(name));
      if (!alike) await this.playAll(planned, due.filter(this.isExplained));
      await this.playAll(
        planned,
        due.filter((name) => !this.isExplained(name)),
      );
    }
  }

  private async playAll(planned: PlannedCase, names: readonly string[]): Promise<void> {
    let waiting = names;
    while (waiting.length > 0) {
      const hidden = [];
      for (const group of this.groupsOf(waiting)) hidden.push(...(await this.playGroup(planned, group)));
      waiting = hidden;
    }
  }

  /** Neighbours in the code are dealt to different groups, where they cannot hide one another. */
  private groupsOf(names: readonly string[]): string[][] {
    const bySize = new Map<number, string[]>();
    for (const name of names) {
      const trust = this.isExplained(name) ? Infinity : (this.passes.get(name) ?? 0) + 1;
      const size = Math.min(2 ** Math.floor(Math.log2(trust)), LARGEST_GROUP);
      bySize.set(size, [...(bySize.get(size) ?? []), name]);
    }
    return [...bySize].flatMap(([size, alike]) => {
      const count = Math.ceil(alike.length / size);
      return Array.from({ length: count }, (_, group) => alike.filter((_, at) => at % count === group));
    });
  }

  /** Returns those that were never reached, because of another in the group. */
  private async playGroup(planned: PlannedCase, group: readonly string[]): Promise<string[]> {
    const { caught, reached } = await play(this.subject, planned, group);
    const [first, second] = group;
    if (!caught) {
      const tried = group.some((name) => reached.has(name)) ? group.filter((name) => reached.has(name)) : group;
      for (const name of tried) this.passes.set(name, (this.passes.get(name) ?? 0) + 1);
      return group.filter((name) => !tried.includes(name));
    }
    if (first !== undefined && second === undefined) {
      this.catches.add(first, `${labelOf(this.subject)} ${this.subject.role} ${planned.id}, ${caught}`);
      return [];
    }
    const middle = Math.ceil(group.length / 2);
    const hidden = await this.playGroup(planned, group.slice(0, middle));
    return [...hidden, ...(await this.playGroup(planned, group.slice(middle)))];
  }
}
