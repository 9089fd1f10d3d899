/** Price-time matching. Nothing here changes a book: it says what should happen, and the trading system does it. */
import type { IdMap } from "../../base/id-map.ts";
import { BUY, SELL, type Order } from "../../protocols/message.ts";
import type { OrderType } from "../../protocols/protocol.ts";
import { least } from "../../wire/decimal.ts";
import { keener, type Book, type Resting } from "./book.ts";
import type { Status } from "../answers.ts";

export interface MatchResult {
  readonly fills: readonly { readonly resting: Resting; readonly quantity: bigint }[];
  readonly left: bigint;
  /** Where what is left rests. Undefined if it is cancelled. */
  readonly restsAt: bigint | undefined;
}

export function leaves({ order, filled }: Resting): bigint {
  return order.OrderQty - filled;
}

/** SSE TDGW Binary (auction) 0.57, 4.3.1, notes 3 and 6. */
export function match(book: Book, order: Order, type: OrderType): MatchResult {
  const { Side, Price, OrderQty } = order;
  const counterSide = Side === BUY ? SELL : BUY;
  /** A market order's Price, if it has one, is the furthest that it may go. */
  const protect = (price: bigint | undefined): bigint | undefined =>
    price !== undefined && Price > 0n && keener(Side, price, Price) ? Price : price;

  const pegged = type.price === "own-best" || type.price === "counterparty-best";
  const limit = pegged ? protect(book.best(type.price === "own-best" ? Side : counterSide)) : Price;
  if (limit === undefined) return { fills: [], left: OrderQty, restsAt: undefined };

  const fills: MatchResult["fills"][number][] = [];
  let [left, depth] = [OrderQty, 0];
  for (const level of book.levels(counterSide)) {
    if (left === 0n || depth++ === type.levels || (limit > 0n && keener(Side, level.price, limit))) break;
    for (const resting of level.orders) {
      const quantity = least(left, leaves(resting));
      fills.push({ resting, quantity });
      left -= quantity;
      if (left === 0n) break;
    }
  }
  if (type.whole && left > 0n) return { fills: [], left: OrderQty, restsAt: undefined };
  if (type.remainder === "cancelled") return { fills, left, restsAt: undefined };
  if (type.price !== "market") return { fills, left, restsAt: limit };
  return { fills, left, restsAt: fills.at(-1)?.resting.price ?? protect(book.best(Side)) };
}

export interface Cross {
  readonly price: bigint;
  readonly pairs: readonly { readonly buy: Resting; readonly sell: Resting; readonly quantity: bigint }[];
}

/** Ends a call auction: as much as can trade does, all at one price, in the middle of those that allow it. */
export function uncross(book: Book): Cross {
  const queue = (side: string): Resting[] => [...book.levels(side)].flatMap((level) => [...level.orders]).reverse();
  const [buys, sells] = [queue(BUY), queue(SELL)];
  const taken = new Map<Resting, bigint>();
  const left = (resting: Resting): bigint => leaves(resting) - (taken.get(resting) ?? 0n);
  const pairs: Cross["pairs"][number][] = [];
  let [buy, sell] = [buys.pop(), sells.pop()];

  while (buy && sell && buy.price >= sell.price) {
    const quantity = least(left(buy), left(sell));
    pairs.push({ buy, sell, quantity });
    for (const resting of [buy, sell]) taken.set(resting, (taken.get(resting) ?? 0n) + quantity);
    if (left(buy) === 0n) buy = buys.pop();
    if (left(sell) === 0n) sell = sells.pop();
  }
  const last = pairs.at(-1);
  if (!last) return { price: 0n, pairs };
  // An order that is left, in whole or in part, must not be passed over by a worse price than its own.
  const low = buy && buy.price > last.sell.price ? buy.price : last.sell.price;
  const high = least(last.buy.price, sell?.price ?? last.buy.price);
  const { tick } = last.buy.security;
  return { price: least(low + ((high - low + tick) / (2n * tick)) * tick, high), pairs };
}

/** What quotes and paired trades ask of the trading system. */
export interface Matcher {
  readonly live: IdMap<Resting>;
  match(resting: Resting): void;
  trade(parties: readonly Resting[], price: bigint, quantity: bigint): void;
  lapse(resting: Resting, why?: string): void;
  retire(resting: Resting, status: Status): void;
}
