/** Does things in order, each after the same time. With a time of 0, it does them at once. */
export class Delay {
  waiting = new Set();

  constructor(clock, ms) {
    Object.assign(this, { clock, ms });
  }

  add(action) {
    if (this.ms === 0) return action();
    this.waiting.add(action);
    this.clock.after(this.ms, () => this.run(action));
  }

  finish() {
    for (const action of this.waiting) this.run(action);
  }

  run(action) {
    if (this.waiting.delete(action)) action();
  }
}
