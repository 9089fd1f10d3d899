/** Time is passed in: real for a user's system, virtual for our own tests. */
export interface Clock {
  /** In milliseconds, steady, from any origin. */
  now(): number;
  /** In milliseconds since 1970. */
  wall(): number;
  /** Returns what cancels it. */
  after(ms: number, action: () => void): () => void;
  /** How long this process has been held up, in all. Time that we lost is never held against a peer. */
  stalled(): number;
  /** How often it has been held up for `FREEZE_MS` at once. */
  freezes(): number;
}

/** A time that stands still while this process is held up, so that no wait blames a peer for that. */
export function runningTime(clock: Clock): number {
  return clock.now() - clock.stalled();
}

export function sleep(clock: Clock, ms: number): Promise<void> {
  return new Promise((resolve) => clock.after(ms, resolve));
}

/** As `after`, but counting only the time in which this process could run. */
export function deadline(clock: Clock, ms: number, action: () => void): () => void {
  const stalled = clock.stalled();
  let cancel = clock.after(ms, () => {
    cancel = clock.after(clock.stalled() - stalled, action);
  });
  return () => cancel();
}

const TICK_MS = 25;
/** Lateness below this is a timer's ordinary jitter. */
const STALL_MS = 50;
/** Enough to miss a duty of our own, or to hide one that a peer missed. */
export const FREEZE_MS = 2000;

export class RealClock implements Clock {
  private lastTick = performance.now();
  private lost = 0;
  private frozen = 0;

  constructor() {
    setInterval(() => this.stalled(), TICK_MS).unref();
  }

  now(): number {
    return performance.now();
  }

  wall(): number {
    return Date.now();
  }

  after(ms: number, action: () => void): () => void {
    let immediate: NodeJS.Immediate | undefined;
    // Timers run before I/O. Waiting a turn lets in what has already arrived, before a deadline passes over it.
    const afterIo = (): void => {
      immediate = setImmediate(action);
    };
    const timer = setTimeout(afterIo, Math.min(ms, 2 ** 31 - 1));
    return () => {
      clearTimeout(timer);
      clearImmediate(immediate);
    };
  }

  stalled(): number {
    const now = performance.now();
    const late = now - this.lastTick - TICK_MS;
    if (late > STALL_MS) this.lost += late;
    if (late > FREEZE_MS) this.frozen++;
    this.lastTick = now;
    return this.lost;
  }

  freezes(): number {
    this.stalled();
    return this.frozen;
  }
}
