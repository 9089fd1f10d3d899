import { runningTime, sleep, type Clock } from "../link/clock.ts";

export const TICK_MS = 1;

/** Whether the condition came to hold in time. With `progress`, the time starts again whenever that changes. */
export async function until(
  clock: Clock,
  condition: () => boolean,
  withinMs: number,
  progress: () => number = () => 0,
): Promise<boolean> {
  let [since, last] = [runningTime(clock), progress()];
  while (!condition()) {
    if (progress() !== last) [since, last] = [runningTime(clock), progress()];
    if (runningTime(clock) - since >= withinMs) return false;
    await sleep(clock, TICK_MS);
  }
  return true;
}
