/** One security's continuous auction: a seeded flow of orders through the matching engine, as ticks and snapshots. */
import { BUY, SELL, type Order } from "../../protocols/message.ts";
import type { OrderType } from "../../protocols/protocol.ts";
import { ENTRY, EXEC, type Snapshot, type SnapshotEntry, type Tick } from "../../protocols/szse-md/messages.ts";
import { least } from "../../wire/decimal.ts";
import { Book, type Resting } from "../gateway/book.ts";
import { leaves, match } from "../gateway/matching.ts";
import type { Channel } from "./archive.ts";
import { PREVIOUS_CLOSE, sampleSnapshot, SECURITY } from "./samples.ts";
import { stamp } from "./stamp.ts";

const LIMIT: OrderType = { name: "limit", terms: {}, price: "limit", remainder: "rests" };
const TICK = 100n;
const LOT = 10_000n;
/** MDEntryPx has two more places than a price, and a quantity has two that an amount does not gain. */
const HUNDRED = 100n;
/** Level 2 shows ten levels, and fifty orders of the best. */
const LEVELS = 10;
const QUEUE = 50;
/** The oldest is cancelled when there are more, so that the book does not grow all day. */
const MOST_RESTING = 40;

export class Auction {
  private readonly book = new Book();
  /** Oldest first, each with the number of its tick. */
  private readonly resting = new Map<Resting, bigint>();
  private readonly totals = { NumTrades: 0n, TotalVolumeTrade: 0n, TotalValueTrade: 0n };
  private prices: Record<"open" | "high" | "low" | "last" | "change", bigint> | undefined;
  private seed: number;

  constructor(readonly channel: Channel) {
    this.seed = channel.ChannelNo;
  }

  /** The flow's next order or cancel. */
  step(now: number): Tick[] {
    const [oldest] = this.resting.keys();
    if (oldest && (this.resting.size > MOST_RESTING || this.random(8) === 0n)) return [this.cancel(oldest, now)];
    const [side, sign] = this.random(2) === 0n ? [BUY, 1n] : [SELL, -1n];
    return this.place(side, PREVIOUS_CLOSE + sign * (this.random(9) - 5n) * TICK, (1n + this.random(9)) * LOT, now);
  }

  /** Two orders, of which at least one trades. */
  cross(now: number): Tick[] {
    return [BUY, SELL].flatMap((side) => this.place(side, PREVIOUS_CLOSE, LOT, now));
  }

  snapshot(ChannelNo: number, now: number): Snapshot {
    const { prices } = this;
    const traded = (["last", "open", "high", "low", "change"] as const).flatMap((name) =>
      prices ? [{ MDEntryType: ENTRY[name], MDEntryPx: prices[name] * HUNDRED }] : [],
    );
    return {
      ...sampleSnapshot("010", ChannelNo, now),
      ...this.totals,
      TradingPhaseCode: this.channel.ended ? "E0" : "T0",
      MDEntries: [...traded, ...this.depth(SELL, ENTRY.offer), ...this.depth(BUY, ENTRY.bid)],
    };
  }

  private place(Side: string, Price: bigint, OrderQty: bigint, now: number): Tick[] {
    const terms = { Side, Price, OrderQty, OrdType: "2" };
    // The book reads no more than these terms of an order, and these three fields of a resting one.
    const order = terms as Order;
    const { fills, left, restsAt } = match(this.book, order, LIMIT);
    const own = this.channel.add({ kind: "tickOrder", ...this.channel.next, ...common(now), ...terms });
    const trades = fills.map(({ resting, quantity }) => {
      const tick = this.report(resting, own.ApplSeqNum, EXEC.trade, quantity, now);
      this.trade(resting, quantity);
      return tick;
    });
    if (left > 0n) {
      const resting = { order, price: restsAt, filled: OrderQty - left } as Resting;
      this.book.add(resting);
      this.resting.set(resting, own.ApplSeqNum);
    }
    return [own, ...trades];
  }

  /** A cancel is published as a trade. */
  private cancel(resting: Resting, now: number): Tick {
    const tick = this.report(resting, 0n, EXEC.cancel, leaves(resting), now);
    this.remove(resting);
    return tick;
  }

  /** `other` is the number of the order that met it. */
  private report(resting: Resting, other: bigint, ExecType: string, LastQty: bigint, now: number): Tick {
    const own = this.resting.get(resting) ?? 0n;
    const [BidApplSeqNum, OfferApplSeqNum] = resting.order.Side === BUY ? [own, other] : [other, own];
    const LastPx = ExecType === EXEC.trade ? resting.price : 0n;
    const terms = { BidApplSeqNum, OfferApplSeqNum, LastPx, LastQty, ExecType };
    return this.channel.add({ kind: "tickTrade", ...this.channel.next, ...common(now), ...terms });
  }

  private trade(resting: Resting, quantity: bigint): void {
    const { price } = resting;
    const { open = price, high = price, low = price } = this.prices ?? {};
    const change = price - PREVIOUS_CLOSE;
    this.prices = { last: price, open, high: price > high ? price : high, low: least(price, low), change };
    this.totals.NumTrades++;
    this.totals.TotalVolumeTrade += quantity;
    this.totals.TotalValueTrade += (price * quantity) / HUNDRED;
    resting.filled += quantity;
    if (leaves(resting) === 0n) this.remove(resting);
  }

  private remove(resting: Resting): void {
    this.book.remove(resting);
    this.resting.delete(resting);
  }

  private depth(side: string, MDEntryType: string): SnapshotEntry[] {
    return [...this.book.levels(side)].slice(0, LEVELS).map(({ price, orders }, at) => {
      const sizes = [...orders].map(leaves);
      return {
        MDEntryType,
        MDEntryPx: price * HUNDRED,
        MDEntrySize: sizes.reduce((sum, size) => sum + size),
        MDPriceLevel: at + 1,
        NumberOfOrders: BigInt(sizes.length),
        Orders: sizes.slice(0, at === 0 ? QUEUE : 0).map((OrderQty) => ({ OrderQty })),
      };
    });
  }

  /** Below `limit`. The generator is Park and Miller's. */
  private random(limit: number): bigint {
    this.seed = (this.seed * 48_271) % 2_147_483_647;
    return BigInt(this.seed % limit);
  }
}

function common(now: number): typeof SECURITY & { MDStreamID: string; TransactTime: bigint } {
  return { MDStreamID: "011", ...SECURITY, TransactTime: stamp(now) };
}
