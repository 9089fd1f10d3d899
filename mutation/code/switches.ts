/** What the instrumented code calls at each place where it has a mutant. */

/** More calls than this without a pause are an endless loop, which must be stopped before it fills the memory. */
const MOST_CALLS_AT_ONCE = 5_000_000;

export class Switches {
  readonly on: Uint8Array;
  readonly reached: Uint8Array;
  /** Those that are watched, and have so far given the value that the code gives. */
  readonly idle: Uint8Array;
  calls = 0;
  private callsAtOnce = 0;

  constructor(
    count: number,
    /** More calls than this in all are an exchange that never ends, or a timer that never lets the clock move. */
    readonly limit = Infinity,
  ) {
    this.on = new Uint8Array(count);
    this.reached = new Uint8Array(count);
    this.idle = new Uint8Array(count);
  }

  countCall(): void {
    if (this.callsAtOnce === 0) queueMicrotask(() => this.pause());
    this.callsAtOnce++;
    this.calls++;
    if (this.calls > this.limit || this.callsAtOnce > MOST_CALLS_AT_ONCE) throw new Error("it runs without end");
  }

  private pause(): void {
    this.callsAtOnce = 0;
  }
}

let current = new Switches(0);

export function use(switches: Switches): void {
  current = switches;
}

export function isOn(id: number, stillIdle = false): boolean {
  current.reached[id] = 1;
  if (!stillIdle) current.idle[id] = 0;
  current.countCall();
  return current.on[id] === 1;
}

export function isIdle(id: number): boolean {
  return current.idle[id] === 1;
}

export function isSame(original: () => unknown, mutated: () => unknown): boolean {
  try {
    return Object.is(original(), mutated());
  } catch {
    return false;
  }
}
