/** The ids of a day, kept as 64-bit hashes: a busy day has millions, and each is looked up once. */
export class IdSet {
  /** Open addressing, in pairs of words. The second of a pair is never 0. */
  private slots = new Int32Array(64);
  private size = 0;

  /** Adds the id that these parts make up. False if it was there already. */
  add(...parts: readonly string[]): boolean {
    let low = 0x811c9dc5 | 0;
    let high = 0x2545f491;
    for (const part of parts) {
      // The step past the end keeps one part apart from the next.
      for (let at = 0; at <= part.length; at++) {
        const code = at < part.length ? part.charCodeAt(at) : 0x10000;
        low = Math.imul(low ^ code, 0x01000193);
        high = Math.imul(high ^ code, 0x5bd1e995);
        high ^= high >>> 15;
      }
    }
    if (3 * this.size >= this.slots.length) this.grow();
    return this.insert(low, high || 1);
  }

  private insert(low: number, high: number): boolean {
    const { slots } = this;
    const mask = slots.length - 1;
    let at = (high << 1) & mask;
    for (; slots[at + 1] !== 0; at = (at + 2) & mask) {
      if (slots[at] === low && slots[at + 1] === high) return false;
    }
    slots[at] = low;
    slots[at + 1] = high;
    this.size++;
    return true;
  }

  private grow(): void {
    const full = this.slots;
    this.slots = new Int32Array(2 * full.length);
    this.size = 0;
    for (let at = 0; at < full.length; at += 2) {
      const high = full[at + 1];
      if (high) this.insert(full[at] ?? 0, high);
    }
  }
}
