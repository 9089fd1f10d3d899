/** How a figure is taken: contenders take turns, so that whatever else the machine does falls on all alike. */

const ROUNDS = 5;
/** With the first, which warms up and is not counted. */
export const TURNS = ROUNDS + 1;
export const TURN_MS = 400;
const BATCH = 1000;

export type Contender = () => number | Promise<number>;

export function median(figures: readonly number[]): number {
  return figures.toSorted((a, b) => a - b)[figures.length >> 1]!;
}

/** The median figure of each contender. */
export async function interleaved<const C extends readonly Contender[]>(
  ...contenders: C
): Promise<{ [K in keyof C]: number }> {
  const figures = contenders.map((): number[] => []);
  for (let turn = 0; turn < TURNS; turn++) {
    for (const [index, contender] of contenders.entries()) figures[index]!.push(await contender());
  }
  return figures.map((own) => median(own.slice(1))) as { [K in keyof C]: number };
}

/** Calls a second. The last result is handed to `check`, so no work can be optimised away. */
export function rate<T>(work: () => T, check: (result: T) => void): Contender {
  return () => {
    const start = performance.now();
    let [result, count] = [work(), 1];
    for (; performance.now() - start < TURN_MS; count += BATCH) {
      for (let done = 0; done < BATCH; done++) result = work();
    }
    const seconds = (performance.now() - start) / 1000;
    check(result);
    return count / seconds;
  };
}
