import { Queue, type Queued } from "../../base/queue.ts";
import { BUY } from "../../protocols/message.ts";
import type { Working } from "../answers.ts";
import type { Stream } from "../report-store.ts";

export interface Resting extends Working, Queued<Resting> {
  /** Its key among the live orders. */
  readonly key: string;
  readonly stream: Stream;
  /** Where it rests: a market order's is not its Price. */
  price: bigint;
}

/** Spelt out, since spreading is slow. */
export function restingOf(
  { order, security, OrdCnfmID, entryTime, filled }: Working,
  stream: Stream,
  key: string,
): Resting {
  return {
    order,
    security,
    OrdCnfmID,
    entryTime,
    filled,
    key,
    stream,
    price: order.Price,
    ahead: undefined,
    behind: undefined,
  };
}

export interface Level {
  readonly price: bigint;
  /** Oldest first. */
  readonly orders: Queue<Resting>;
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
    if (levels[at]?.price !== resting.price) levels.splice(at, 0, { price: resting.price, orders: new Queue() });
    levels[at]!.orders.add(resting);
  }

  remove(resting: Resting): void {
    const { levels, at } = this.find(resting);
    if (levels[at]?.orders.delete(resting) && levels[at].orders.empty) levels.splice(at, 1);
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
