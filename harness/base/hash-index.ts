export const FNV_BASIS = 0x811c9dc5 | 0;
export const FNV_PRIME = 0x01000193;

/** FNV-1a. */
export function hashText(text: string, hash = FNV_BASIS): number {
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), FNV_PRIME);
  return hash;
}

/** Finds numbers by a hash. A look-up reads one place in memory, where a large `Map` of strings reads several. */
export class HashIndex {
  /** Open addressing, in pairs: a hash, then its number plus 1. */
  private slots = new Int32Array(16);
  private size = 0;

  /** A number that was added under this hash, and that passes the test. */
  find(hash: number, test: (number: number) => boolean): number | undefined {
    const { slots } = this;
    for (let at = this.home(hash); slots[at + 1] !== 0; at = (at + 2) & (slots.length - 1)) {
      const number = slots[at + 1]! - 1;
      if (slots[at] === hash && test(number)) return number;
    }
    return undefined;
  }

  add(hash: number, number: number): void {
    if (3 * this.size >= this.slots.length) this.grow();
    const { slots } = this;
    let at = this.home(hash);
    while (slots[at + 1] !== 0) at = (at + 2) & (slots.length - 1);
    slots[at] = hash;
    slots[at + 1] = number + 1;
    this.size++;
  }

  replace(hash: number, number: number, by: number): void {
    const { slots } = this;
    let at = this.home(hash);
    while (slots[at + 1] !== 0 && slots[at + 1] !== number + 1) at = (at + 2) & (slots.length - 1);
    if (slots[at + 1] !== 0) slots[at + 1] = by + 1;
  }

  private grow(): void {
    const full = this.slots;
    this.slots = new Int32Array(2 * full.length);
    this.size = 0;
    for (let at = 0; at < full.length; at += 2) if (full[at + 1] !== 0) this.add(full[at]!, full[at + 1]! - 1);
  }

  private home(hash: number): number {
    return ((hash ^ (hash >>> 15)) << 1) & (this.slots.length - 1);
  }
}
