/** Finds a case that catches each mutant, with as few plays as it can. */
import { createHash } from "node:crypto";
import type { PlannedCase } from "../harness/scenario/case.ts";
import { suites } from "../suites/index.ts";
import type { Catches } from "./catches.ts";
import { play, type Played, type Subject } from "./play.ts";
import { Progress, type CleanRun } from "./progress.ts";

/** A case, with the mutants that it reaches. */
export interface Reach extends CleanRun {
  readonly planned: PlannedCase;
  /** An earlier case has the same steps, on other data, and reaches the same mutants. */
  readonly alike: boolean;
}

const LARGEST_GROUP = 64;
/** A heavy case is too slow to be played by one mutant at a time. */
const SMALLEST_HEAVY_GROUP = 32;
/** A mutant that acts in no more cases than this has few chances to be caught, and none may be hidden by a group. */
const FEW_CASES = 32;

export function labelOf({ protocol }: Pick<Subject, "protocol">): string {
  return `${protocol.name} ${protocol.edition}`;
}

function keyOf(subject: Subject, { id }: PlannedCase): string {
  return `${labelOf(subject)} ${subject.role} ${id}`;
}

function aloneKeyOf(subject: Subject, planned: PlannedCase): string {
  return `${keyOf(subject, planned)} alone`;
}

/** Plays cases on the peer as it is. The cheapest come first. */
export async function survey(
  subject: Subject,
  cases = suites[subject.role](subject.protocol),
  progress = new Progress(),
): Promise<Reach[]> {
  const reaches = [];
  const seen = new Set<string>();
  for (const planned of cases) {
    const clean = progress.cleanRunOf(keyOf(subject, planned)) ?? (await playClean(subject, planned, progress));
    const digest = createHash("sha1")
      .update([planned.scenario, ...clean.reached, "", ...clean.idle].join())
      .digest("hex");
    reaches.push({ ...clean, planned, alike: seen.has(digest) });
    seen.add(digest);
  }
  const weight = ({ planned }: Reach): number => Number(planned.heavy ?? false);
  return reaches.sort((a, b) => weight(a) - weight(b) || a.size - b.size);
}

async function playClean(subject: Subject, planned: PlannedCase, progress: Progress): Promise<CleanRun> {
  const clean = await play(subject, planned, []);
  if (clean.caught) throw new Error(`With no mutant, ${keyOf(subject, planned)} is ${clean.caught}`);
  progress.addCleanRun(keyOf(subject, planned), clean);
  return clean;
}

/** Whether the mutant made a difference in this play, or would have. */
export function acts({ reached, idle }: CleanRun, name: string): boolean {
  return reached.has(name) && !idle.has(name);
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
    private readonly progress = new Progress(),
  ) {}

  async run(reaches: readonly Reach[], names: readonly string[]): Promise<void> {
    const common = new Set(names.filter((name) => reaches.filter((reach) => acts(reach, name)).length > FEW_CASES));
    for (const reach of reaches) {
      const key = keyOf(this.subject, reach.planned);
      const acting = names.filter((name) => acts(reach, name) && !this.catches.has(name));
      const due = acting.filter((name) => !this.progress.hasPassed(key, name));
      if (!reach.alike) await this.playAll(reach, due.filter(this.isExplained));
      await this.playAll(
        reach,
        due.filter((name) => !this.isExplained(name)),
      );
      for (const name of acting) if (common.has(name)) this.passes.set(name, (this.passes.get(name) ?? 0) + 1);
    }
  }

  /** For mutants that may have survived only because another in their group hid them. */
  async runAlone(reaches: readonly Reach[], names: readonly string[]): Promise<void> {
    for (const reach of reaches) {
      const key = aloneKeyOf(this.subject, reach.planned);
      for (const name of names) {
        if (acts(reach, name) && !this.catches.has(name) && !this.progress.hasPassed(key, name))
          await this.playGroup(reach, [name]);
      }
    }
  }

  private async playAll(reach: Reach, names: readonly string[]): Promise<void> {
    let waiting = names;
    while (waiting.length > 0) {
      const untried = [];
      for (const group of this.groupsOf(reach, waiting)) untried.push(...(await this.playGroup(reach, group)));
      waiting = untried;
    }
  }

  /** Neighbours in the code are dealt to different groups, where they cannot hide one another. */
  private groupsOf({ planned }: Reach, names: readonly string[]): string[][] {
    const bySize = new Map<number, string[]>();
    for (const name of names) {
      const trust = this.isExplained(name) ? Infinity : (this.passes.get(name) ?? 0) + 1;
      const earned = Math.min(2 ** Math.floor(Math.log2(trust)), LARGEST_GROUP);
      const size = planned.heavy ? Math.max(earned, SMALLEST_HEAVY_GROUP) : earned;
      bySize.set(size, [...(bySize.get(size) ?? []), name]);
    }
    return [...bySize].flatMap(([size, alike]) => {
      const count = Math.ceil(alike.length / size);
      return Array.from({ length: count }, (_, group) => alike.filter((_, at) => at % count === group));
    });
  }

  /** Returns those that are still to play: another in the group hid them, or is wrong only together with them. */
  private async playGroup(reach: Reach, group: readonly string[]): Promise<string[]> {
    if (group.length === 0) return [];
    const played = await play(this.subject, reach.planned, group, reach.calls);
    if (!played.caught) {
      const tried = actingIn(played, group);
      this.progress.addPasses(keyOf(this.subject, reach.planned), tried);
      if (group.length === 1) this.progress.addPasses(aloneKeyOf(this.subject, reach.planned), tried);
      return group.filter((name) => !tried.includes(name));
    }
    const culprits = await this.culpritsIn(reach, group, played);
    const rest = group.filter((name) => !culprits.includes(name));
    return [...culprits.filter((name) => !this.catches.has(name)), ...(await this.playGroup(reach, rest))];
  }

  /**
   * Of a group that was caught: those that are caught alone, or else half of some that are wrong only together.
   * Each half plays only a little further than the whole came.
   */
  private async culpritsIn(reach: Reach, group: readonly string[], played: Played): Promise<readonly string[]> {
    const { subject, catches } = this;
    if (group.length === 1) {
      for (const name of group) catches.add(name, `${keyOf(subject, reach.planned)}, ${played.caught}`);
      return group;
    }
    const acting = actingIn(played, group);
    const first = acting.slice(0, Math.ceil(acting.length / 2));
    const culprits = [];
    for (const half of [first, acting.slice(first.length)].filter(({ length }) => length > 0)) {
      const again = await play(subject, reach.planned, half, reach.calls, 1.2 * played.size + 10);
      if (again.caught) culprits.push(...(await this.culpritsIn(reach, half, again)));
    }
    return culprits.length > 0 ? culprits : first;
  }
}

function actingIn(played: Played, group: readonly string[]): readonly string[] {
  const acting = group.filter((name) => acts(played, name));
  return acting.length > 0 ? acting : group;
}
