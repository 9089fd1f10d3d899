/** What the instrumented code calls at each place where it has a mutant. */

export class Switches {
  readonly on: Uint8Array;
  readonly reached: Uint8Array;
  /** Those that are watched, and have so far given the value that the code gives. */
  readonly idle: Uint8Array;
  calls = 0;

  constructor(
    count: number,
    /** More calls than this are an endless loop, or a timer that never lets the clock move. */
    readonly limit = Infinity,
  ) {
    this.on = new Uint8Array(count);
    this.reached = new Uint8Array(count);
    this.idle = new Uint8Array(count);
  }
}

let current = new Switches(0);

export function use(switches: Switches): void {
  current = switches;
}

export function isOn(id: number, stillIdle = false): boolean {
  current.reached[id] = 1;
  if (!stillIdle) current.idle[id] = 0;
  current.calls++;
  if (current.calls > current.limit) throw new Error("it runs without end");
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
