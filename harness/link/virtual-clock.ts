import { setImmediate as settle } from "node:timers/promises";
import type { Clock } from "./clock.ts";

interface Timer {
  readonly at: number;
  action: (() => void) | undefined;
}

/** Jumps to the next timer whenever nothing else can run, so that a minute of protocol takes a millisecond. */
export class VirtualClock implements Clock {
  private time = 0;
  /** The soonest last. */
  private readonly timers: Timer[] = [];

  constructor(private readonly epoch = Date.parse("2025-01-06T10:00:00+08:00")) {}

  now(): number {
    return this.time;
  }

  wall(): number {
    return this.epoch + Math.floor(this.time);
  }

  stalled(): number {
    return 0;
  }

  freezes(): number {
    return 0;
  }

  after(ms: number, action: () => void): () => void {
    const timer: Timer = { at: this.time + Math.max(ms, 0), action };
    this.timers.splice(this.timers.findLastIndex(({ at }) => at > timer.at) + 1, 0, timer);
    return () => {
      timer.action = undefined;
    };
  }

  /** Runs timers until the work is done. */
  async run<T>(work: Promise<T>): Promise<T> {
    let done = false;
    const finish = (): void => {
      done = true;
    };
    work.then(finish, finish);
    for (await settle(); !done; await settle()) {
      let timer = this.timers.pop();
      while (timer && !timer.action) timer = this.timers.pop();
      if (!timer) throw new Error("The work waits for something that no timer will bring");
      this.time = timer.at;
      timer.action?.();
    }
    return work;
  }
}
