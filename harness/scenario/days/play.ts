/** Plays one day, through fast-check's model runner. */
import fc from "fast-check";
import { phrase, say } from "../../base/wording.ts";
import type { Breach } from "../../rules/breach.ts";
import { Broken } from "../outcomes.ts";
import type { CaseRuntime } from "../runtime.ts";
import { arbitraryStep } from "./pairs.ts";
import { abridged, completed, isDue, showStep, type Player, type StepKinds } from "./steps.ts";
import type { Step } from "./setting.ts";

export interface Failure {
  readonly breach: Breach;
  /** Absent where an always-on rule saw it, and the steps did not. */
  readonly error?: Broken;
}

export interface Played {
  /** Those that were really run, less their plainest values. */
  readonly steps: readonly Step[];
  readonly failure?: Failure;
}

export const DAY_NOTE = say("A generated day begins", "随机生成的交易日开始");
export const STEP_NOTE = say("Step: ", "步骤：");

interface Stage {
  readonly runtime: CaseRuntime;
  readonly played: Step[];
  /** The first `must` that a rule has seen broken during this day. */
  breach(): Breach | undefined;
}

class StepCommand implements fc.AsyncCommand<Player, Stage> {
  constructor(readonly step: Step) {}

  check({ steps }: Player): boolean {
    return isDue(steps, completed(steps, this.step));
  }

  async run({ steps }: Player, stage: Stage): Promise<void> {
    if (stage.breach()) return;
    const brief = abridged(steps, this.step);
    stage.played.push(brief);
    stage.runtime.transcript.note(phrase("{0}{1}", "{0}{1}", STEP_NOTE, showStep(brief)));
    await steps[this.step.do]?.run(completed(steps, this.step));
  }
}

export type Commands = Iterable<fc.AsyncCommand<Player, Stage>>;

export function* commandsOf(steps: Iterable<Step>): Commands {
  for (const one of steps) yield new StepCommand(one);
}

export function randomDay(kinds: StepKinds, length: number, seed: number, costly: boolean): Commands {
  const weighted = Object.entries(kinds)
    .filter(([, kind]) => costly || !kind.costly)
    .map(([name, kind]) => ({ weight: kind.weight ?? 1, arbitrary: arbitraryStep(name, kind) }));
  if (weighted.length === 0) return [];
  const command = fc.oneof(...weighted).map((one) => new StepCommand(one));
  const days = fc.commands<Player, Stage, false>([command], { maxCommands: length, size: "max" });
  return fc.sample(days, { seed, numRuns: 1, unbiased: true }).flatMap((day) => [...day]);
}

/** Anything but the peer's fault is thrown. */
export async function playDay(runtime: CaseRuntime, player: Player, commands: Commands): Promise<Played> {
  const grave = (): Breach[] => runtime.judge.breaches.filter(({ level }) => level === "must");
  const nameOf = ({ requirement, entry, count }: Breach): string => `${requirement} ${entry} ${count}`;
  const earlier = new Set(grave().map(nameOf));
  const stage: Stage = { runtime, played: [], breach: () => grave().find((one) => !earlier.has(nameOf(one))) };
  runtime.transcript.note(DAY_NOTE);
  try {
    await player.begin();
    // One at a time, since the runner draws all its commands before it runs the first.
    for (const command of commands) await fc.asyncModelRun(() => ({ model: player, real: stage }), [command]);
    if (!stage.breach()) await player.end();
  } catch (error) {
    if (!(error instanceof Broken)) throw error;
    return { steps: stage.played, failure: { breach: error.breach, error } };
  }
  const breach = stage.breach();
  return { steps: stage.played, failure: breach && { breach } };
}
