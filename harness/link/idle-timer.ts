import type { Clock } from "./clock.ts";

/** Acts whenever a given time passes without `reset`. It times both heartbeats and the silence that ends a session. */
export class IdleTimer {
  private last: number;
  private cancel: () => void;

  constructor(
    private readonly clock: Clock,
    private readonly ms: number,
    private readonly action: () => void,
  ) {
    this.last = clock.now();
    this.cancel = clock.after(ms, () => this.check());
  }

  /** Cheap enough for every message: the timer itself moves only when it fires. */
  reset(): void {
    this.last = this.clock.now();
  }

  stop(): void {
    this.cancel();
  }

  private check(): void {
    const due = this.clock.now() - this.last >= this.ms;
    if (due) this.reset();
    this.cancel = this.clock.after(Math.max(this.last + this.ms - this.clock.now(), 1), () => this.check());
    if (due) this.action();
  }
}
