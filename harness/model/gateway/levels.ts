/** Resting orders by price and then time, and what a new order does to them. */
import { BUY, SELL } from "../../protocols/message.ts";
import type { OrderType, Trading } from "../../protocols/protocol.ts";
import { least } from "../../wire/decimal.ts";
import type { OrderTicket } from "./ticket.ts";

export interface Forecast {
  readonly fills: readonly { readonly resting: OrderTicket; readonly price: bigint; readonly quantity: bigint }[];
  readonly left: bigint;
  /** Absent if what is left is cancelled. */
  readonly restsAt?: bigint;
  /** The protection price kept it from the price that its type gives, so it may rest within that or be cancelled. */
  readonly restrained?: boolean;
  /** It looked past the last of our own orders, to where others' may be. */
  readonly sawEnd?: boolean;
  /** The document does not say what such an order does to such a book. */
  readonly unstated?: boolean;
}

function otherSide(side: string): string {
  return side === BUY ? SELL : BUY;
}

export class Levels {
  private readonly bids = new Map<bigint, Set<OrderTicket>>();
  private readonly offers = new Map<bigint, Set<OrderTicket>>();

  constructor(private readonly trading: Trading) {}

  add(order: OrderTicket, price: bigint): void {
    const levels = this.side(order.request.Side);
    order.price = price;
    levels.set(price, (levels.get(price) ?? new Set<OrderTicket>()).add(order));
  }

  remove(order: OrderTicket): void {
    const [levels, { price = 0n }] = [this.side(order.request.Side), order];
    const level = levels.get(price);
    level?.delete(order);
    if (level?.size === 0) levels.delete(price);
  }

  /** SSE TDGW Binary (auction) 0.57, 4.3.1, notes 3 and 6. The other documents' types are made of the same parts. */
  forecast({ request: { Side, Price, OrderQty } }: OrderTicket, type: OrderType): Forecast {
    const bounded = type.price === "limit" || this.trading.protectionPrices;
    const within = (price: bigint): boolean => !bounded || (Side === BUY ? price <= Price : price >= Price);
    const theirs = this.prices(otherSide(Side));
    const depth = { limit: Infinity, market: type.levels ?? Infinity, "counterparty-best": 1, "own-best": 0 };
    const fills = this.sweep(otherSide(Side), theirs.slice(0, depth[type.price]).filter(within), OrderQty);
    const left = fills.reduce((rest, { quantity }) => rest - quantity, OrderQty);
    const outcome = type.whole && left > 0n ? { fills: [], left: OrderQty } : { fills, left };
    if (type.price === "limit") return { ...outcome, restsAt: type.remainder === "rests" ? Price : undefined };

    const [lastPrice, ownBest] = [fills.at(-1)?.price, this.prices(Side)[0]];
    const onOneLevel = lastPrice === theirs[0] && (left === 0n || theirs.length === 1);
    const sweeping = type.price === "market";
    const unstated = this.trading.marketDepthUnstated && !onOneLevel;
    const ranOut = sweeping && left > 0n && !bounded;
    if (type.remainder === "cancelled") return { ...outcome, unstated, sawEnd: ranOut };

    const wanted = type.price === "counterparty-best" ? theirs[0] : (lastPrice ?? ownBest);
    const heldBack = sweeping && fills.length === 0 && theirs.length > 0;
    const restrained = heldBack || (wanted !== undefined && !within(wanted));
    const restsAt = restrained && (wanted === undefined || !within(wanted)) ? Price : wanted;
    return { ...outcome, restsAt, restrained, unstated, sawEnd: ranOut || wanted === undefined };
  }

  private sweep(side: string, prices: readonly bigint[], quantity: bigint): Forecast["fills"] {
    const fills: Forecast["fills"][number][] = [];
    let wanted = quantity;
    for (const price of prices) {
      for (const resting of this.side(side).get(price) ?? []) {
        if (wanted === 0n) return fills;
        const taken = least(wanted, resting.left);
        fills.push({ resting, price, quantity: taken });
        wanted -= taken;
      }
    }
    return fills;
  }

  /** The best first. */
  private prices(side: string): bigint[] {
    return [...this.side(side).keys()].sort((a, b) => Number(side === BUY ? b - a : a - b));
  }

  private side(side: string): Map<bigint, Set<OrderTicket>> {
    return side === BUY ? this.bids : this.offers;
  }
}
