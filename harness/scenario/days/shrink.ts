/**
 * Shortens a day that fails. A try may cost a new process and a whole reply time, so this cuts by halves, where
 * fast-check's shrinker would take out one step at a time. It also serves days that fast-check did not draw.
 */
import type { Step } from "./setting.ts";

/** The steps that were really run, if the day failed as before. */
type Attempt = (steps: readonly Step[]) => Promise<readonly Step[] | undefined>;

export async function shrink(
  day: readonly Step[],
  fails: Attempt,
  spent: () => boolean,
  suspects: readonly Step[] = [],
): Promise<readonly Step[]> {
  let best = day;
  const improve = async (candidate: readonly Step[]): Promise<boolean> => {
    const played = spent() ? undefined : await fails(candidate);
    best = played ?? best;
    return played !== undefined;
  };

  if (suspects.length > 0) await improve(suspects);
  // The cause is mostly near the end.
  for (let kept = 1; kept < best.length; kept *= 4) await improve(best.slice(-kept));
  for (let size = Math.ceil(best.length / 2); size >= 1; size = size === 1 ? 0 : Math.ceil(size / 2)) {
    for (let at = 0; at < best.length && !spent();) {
      if (!(await improve(best.toSpliced(at, size)))) at += size;
    }
  }
  // A feature that is left out takes its plainest value.
  for (const [at, one] of best.entries()) {
    for (const feature of Object.keys(one).filter((name) => name !== "do")) {
      const current = best[at];
      if (current?.do !== one.do) break;
      const others = Object.entries(current).filter(([name]) => name !== feature);
      await improve(best.with(at, { do: one.do, ...Object.fromEntries(others) }));
    }
  }
  return best;
}
