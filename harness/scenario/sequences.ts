/** Plays seeded sequences of steps against a live system, and shrinks one that fails. */
import fc from "fast-check";
import { Broken } from "./outcomes.ts";
import type { CaseRuntime } from "./runtime.ts";

export interface Step {
  readonly name: string;
  /** Which earlier order, which stream, or how many: the step decides. */
  readonly pick: number;
}

export interface Exploration {
  /** Each step's name, with its weight. */
  readonly steps: Readonly<Record<string, number>>;
  readonly length: number;
  readonly runs: number;
  /** Starts from a new session. The system keeps whatever earlier sequences left. */
  readonly run: (steps: readonly Step[]) => Promise<void>;
}

/** Shrinking replays against the live system, so it is cut off after this long. */
const SHRINK_MS = 20_000;

export async function explore(runtime: CaseRuntime, { steps, length, runs, run }: Exploration): Promise<void> {
  const names = Object.entries(steps).map(([name, weight]) => ({ weight, arbitrary: fc.constant(name) }));
  const step: fc.Arbitrary<Step> = fc.record({ name: fc.oneof(...names), pick: fc.nat(7) });
  // Every kind of step comes at least once, before the random ones.
  const tour = Object.keys(steps).map((name, pick) => ({ name, pick }));
  const broken = (): number =>
    runtime.judge.breaches.reduce((sum, { level, count }) => sum + (level === "must" ? count : 0), 0);
  let shortest: { steps: readonly Step[]; error: Broken | undefined } | undefined;
  let limit = Infinity;
  let interruption: Error | undefined;

  const holds = async (sequence: readonly Step[]): Promise<boolean> => {
    if (interruption || runtime.clock.now() > limit) return true;
    const before = broken();
    runtime.transcript.note(`Sequence: ${show(sequence)}`);
    const error = await run(sequence).catch((thrown: Error) => thrown);
    if (error && !(error instanceof Broken)) interruption = error;
    if (!(error instanceof Broken) && broken() === before) return true;
    shortest = { steps: sequence, error: error instanceof Broken ? error : undefined };
    limit = Math.min(limit, runtime.clock.now() + SHRINK_MS);
    return false;
  };
  const property = fc.asyncProperty(fc.array(step, { maxLength: length, size: "max" }), holds);
  await fc.check(property, { seed: runtime.setting.seed, numRuns: runs + 1, examples: [[tour]] });

  if (!shortest && interruption) throw interruption;
  if (!shortest) return;
  const hint = `The shortest sequence that shows it: ${show(shortest.steps)}`;
  if (shortest.error) throw new Broken({ ...shortest.error.breach, hint }, shortest.error.timeless);
  runtime.fail({ expected: "every rule to hold through the sequence", received: "a breach of one", hint });
}

function show(steps: readonly Step[]): string {
  return steps.map(({ name, pick }) => `${name}(${pick})`).join(", ") || "a session, and no more";
}
