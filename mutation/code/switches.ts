/** What the instrumented code calls at each place where it has a mutant. */

export class Switches {
  readonly on: Uint8Array;
  readonly reached: Uint8Array;
  calls = 0;

  constructor(
    count: number,
    /** More calls than this are an endless loop, or a timer that never lets the clock move. */
    readonly limit = Infinity,
  ) {
    this.on = new Uint8Array(count);
    this.reached = new Uint8Array(count);
  }
}

let current = new Switches(0);

export function use(switches: Switches): void {
  current = switches;
}

export function isOn(id: number): boolean {
  current.reached[id] = 1;
  current.calls++;
  if (current.calls > current.limit) throw new Error("it runs without end");
  return current.on[id] === 1;
}
