import { BUY } from "../../protocols/message.ts";
import type { Working } from "../answers.ts";
import type { Stream } from "../report-store.ts";

export interface Resting extends Working {
  /** Its key among the live orders. */
  readonly key: string;
  readonly stream: Stream;
  /** Where it rests: a market order's is not its Price. */
  price: bigint;
}

export interface Level {
  readonly price: bigint;
  /** Oldest first. */
  readonly orders: Set<Resting>;
}

/** Whether `price` is a keener price than `other`, for an order of this side. */
export function keener(side: string, price: bigint, other: bigint): boolean {
  return side === BUY ? price > other : price < other;
}

/** One security's resting orders, in price and then time priority. */
export class Book {
  /** Best last, where the changes are. */
  private readonly bids: Level[] = [];
  private readonly offers: Level[] = [];

  best(side: string): bigint | undefined {
    return this.side(side).at(-1)?.price;
  }

  /** Best first. */
  *levels(side: string): Generator<Level> {
    const levels = this.side(side);
    for (let at = levels.length - 1; at >= 0; at--) yield levels[at]!;
  }

  add(resting: Resting): void {
    const { levels, at } = this.find(resting);
    if (levels[at]?.price !== resting.price) levels.splice(at, 0, { price: resting.price, orders: new Set() });
    levels[at]!.orders.add(resting);
  }

  remove(resting: Resting): void {
    const { levels, at } = this.find(resting);
    if (levels[at]?.orders.delete(resting) && levels[at].orders.size === 0) levels.splice(at, 1);
  }

  private side(side: string): Level[] {
    return side === BUY ? this.bids : this.offers;
  }

  private find({ order, price }: Resting): { levels: Level[]; at: number } {
    const levels = this.side(order.Side);
    let [low, high] = [0, levels.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (keener(order.Side, price, levels[middle]!.price)) low = middle + 1;
      else high = middle;
    }
    return { levels, at: low };
  }
}
