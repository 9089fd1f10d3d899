/** An item holds its own links, so it is in one queue at most. */
export interface Queued<T> {
  ahead?: T;
  behind?: T;
}

/** Items in the order of their arrival. Any may leave, and none is searched for. */
export class Queue<T extends Queued<T>> {
  private first: T | undefined;
  private last: T | undefined;

  get empty(): boolean {
    return this.first === undefined;
  }

  add(item: T): void {
    if (this.has(item)) return;
    item.ahead = this.last;
    if (this.last) this.last.behind = item;
    else this.first = item;
    this.last = item;
  }

  /** False if it was not there. */
  delete(item: T): boolean {
    if (!this.has(item)) return false;
    const { ahead, behind } = item;
    if (ahead) ahead.behind = behind;
    else this.first = behind;
    if (behind) behind.ahead = ahead;
    else this.last = ahead;
    item.ahead = undefined;
    item.behind = undefined;
    return true;
  }

  *[Symbol.iterator](): Generator<T> {
    for (let item = this.first; item; item = item.behind) yield item;
  }

  private has(item: T): boolean {
    return item === this.first || item.ahead !== undefined;
  }
}
