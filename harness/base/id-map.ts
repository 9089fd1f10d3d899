import { HashIndex, hashText } from "./hash-index.ts";

/** A map for a day's ids, quicker than a `Map` once it is large. A deleted id keeps its place, in case it comes back. */
export class IdMap<V> {
  private index = new HashIndex();
  private ids: string[] = [];
  private held: (V | undefined)[] = [];

  get(id: string): V | undefined {
    const place = this.placeOf(id);
    return place === undefined ? undefined : this.held[place];
  }

  has(id: string): boolean {
    return this.get(id) !== undefined;
  }

  set(id: string, value: V): void {
    const place = this.placeOf(id);
    if (place === undefined) {
      this.index.add(hashOf(id), this.ids.length);
      this.ids.push(id);
      this.held.push(value);
    } else {
      this.held[place] = value;
    }
  }

  /** False if it had no such id. */
  delete(id: string): boolean {
    const place = this.placeOf(id);
    if (place === undefined || this.held[place] === undefined) return false;
    this.held[place] = undefined;
    return true;
  }

  /** In the order in which their ids were first set. */
  values(): V[] {
    return this.held.filter((value) => value !== undefined);
  }

  clear(): void {
    this.index = new HashIndex();
    this.ids = [];
    this.held = [];
  }

  private placeOf(id: string): number | undefined {
    return this.index.find(hashOf(id), (place) => this.ids[place] === id);
  }
}

let latestId = "";
let latestHash = hashText(latestId);

/** An id is mostly looked up several times in a row. */
function hashOf(id: string): number {
  if (id !== latestId) latestHash = hashText(id);
  latestId = id;
  return latestHash;
}
