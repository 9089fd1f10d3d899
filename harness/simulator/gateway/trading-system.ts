import type { Cancel, Order, Request } from "../../protocols/message.ts";
import { editionBusinesses, type Security } from "../../protocols/profile.ts";
import { orderTypeOf, requestKey } from "../../protocols/protocol.ts";
import type { Finding } from "../../wire/codec.ts";
import { least } from "../../wire/decimal.ts";
import { BUSINESS_CODES } from "../answers.ts";
import type { Parts } from "../parts.ts";
import type { Stream } from "../report-store.ts";
import { Book, type Resting } from "./book.ts";
import type { Gateway } from "./gateway.ts";
import { leaves, uncross, type Plan } from "./matching.ts";
import { within } from "./timetable.ts";

/** What stands behind the gateway: business checks, order books, and the reports on both. */
export class TradingSystem {
  /** The orders that can still trade or be cancelled. */
  protected readonly live = new Map<string, Resting>();
  private readonly books = new Map<string, Book>();
  private readonly securities = new Map<string, Security[]>();

  constructor(
    protected readonly parts: Parts,
    protected readonly gateway: Gateway,
  ) {
    const { protocol, profile } = parts;
    for (const { id, name } of editionBusinesses(protocol, profile)) {
      if (profile.capabilities.businesses?.includes(name) === false) continue;
      this.securities.set(
        id,
        profile.securities.filter(({ business }) => business.id === id),
      );
    }
  }

  /** A business for which the profile lists no securities takes any code of digits, on its sample's terms. */
  securityOf({ BizID, SecurityID = "" }: Request): Security | undefined {
    const listed = this.securities.get(BizID) ?? [];
    const open = listed[0]?.declared === false && /^\d+$/.test(SecurityID);
    return open ? listed[0] : listed.find(({ id }) => id === SecurityID);
  }

  process(request: Order | Cancel, findings: readonly Finding[], Pbu: string): void {
    const security = this.securityOf(request)!;
    const { partitions } = security.business;
    const SetID = partitions[(Number(request.SecurityID) || 0) % partitions.length]!;
    const stream = this.gateway.store.stream({ Pbu, SetID });
    if (request.kind === "cancel") return this.cancel(request, stream);

    const code = this.rejectionOf(request, findings, security);
    if (code) stream.append(this.gateway.answers.rejected(request, code));
    else this.enter({ ...this.gateway.answers.work(request, security), stream, price: request.Price });
  }

  /** Trades a resting order against nobody. False if there is no such order. */
  fill(request: Pick<Order, "BizPbu" | "ClOrdID">, quantity: bigint): boolean {
    const resting = [...this.live.values()].find(
      ({ order }) => order.BizPbu === request.BizPbu && order.ClOrdID === request.ClOrdID,
    );
    this.gateway.answers.time = this.parts.clock.wall();
    if (resting) this.trade([resting], resting.price, least(quantity, leaves(resting)));
    return resting !== undefined;
  }

  endCallAuction(): void {
    for (const book of this.books.values()) {
      const { price, pairs } = uncross(book);
      for (const { buy, sell, quantity } of pairs) this.trade([buy, sell], price, quantity);
    }
  }

  protected rejectionOf(order: Order, findings: readonly Finding[], { business }: Security): number | undefined {
    const { protocol, profile } = this.parts;
    const { phase, timeOfDay } = this.gateway;
    const member = [profile.pbu, profile.otherPbu, ...(profile.capabilities.subscriptions ?? [])];
    if (profile.pbu ? !member.includes(order.BizPbu) : order.BizPbu === profile.foreignPbu)
      return BUSINESS_CODES.foreignPbu;
    if (timeOfDay && business.hours && !within(business.hours, timeOfDay())) return BUSINESS_CODES.outOfHours;
    if (findings.some(({ code }) => code === "value")) return BUSINESS_CODES.invalid;
    if (!protocol.trading.checks.every((check) => check.holds(order, business))) return BUSINESS_CODES.invalid;
    if (business.trades !== "book") return undefined;

    const type = orderTypeOf(protocol, order);
    if (type?.price === "limit" && order.Price <= 0n) return BUSINESS_CODES.invalid;
    return phase.call && type !== protocol.trading.orderTypes[0] ? BUSINESS_CODES.outOfHours : undefined;
  }

  protected enter(resting: Resting): void {
    const { order, security, stream } = resting;
    const { trades } = security.business;
    const { fills, left, restsAt } = this.planFor(resting);
    // The acknowledgement says what will rest and what is cancelled, and goes before any trade.
    stream.append(
      this.gateway.answers.accepted(resting, restsAt === undefined ? 0n : left, restsAt === undefined ? left : 0n),
    );
    for (const fill of fills) this.trade([resting, fill.resting], fill.resting.price, fill.quantity);
    if (trades === "confirmed") return this.trade([resting], order.Price, order.OrderQty);
    if (restsAt === undefined || left === 0n) return;
    resting.price = restsAt;
    this.live.set(requestKey(this.parts.protocol, order), resting);
    if (trades === "book") this.bookOf(order).add(resting);
  }

  private planFor({ order, security }: Resting): Plan {
    const { protocol, plan } = this.parts;
    const matches = security.business.trades === "book" && !this.gateway.phase.call;
    if (!matches) return { fills: [], left: order.OrderQty, restsAt: order.Price };
    return plan(this.bookOf(order), order, orderTypeOf(protocol, order) ?? protocol.trading.orderTypes[0]!);
  }

  protected trade(parties: readonly Resting[], price: bigint, quantity: bigint): void {
    const { answers } = this.gateway;
    const id = answers.tradeId();
    for (const party of parties) {
      party.stream.append(answers.trade(party, price, quantity, id));
      if (leaves(party) === 0n) this.retire(party);
    }
  }

  protected cancel(cancel: Cancel, stream: Stream): void {
    const { answers } = this.gateway;
    const resting = this.live.get(requestKey(this.parts.protocol, cancel, cancel.OrigClOrdID));
    if (!resting || !this.mayCancel(cancel, resting)) {
      stream.append(answers.cancelRejected(cancel, BUSINESS_CODES.cannotCancel));
    } else {
      this.retire(resting);
      stream.append(answers.cancelled(resting, cancel));
    }
  }

  protected mayCancel(cancel: Cancel, { order, security }: Resting): boolean {
    return (
      security.cancellable && this.parts.protocol.trading.cancelRepeats.every((name) => cancel[name] === order[name])
    );
  }

  protected retire(resting: Resting): void {
    if (this.live.delete(requestKey(this.parts.protocol, resting.order))) this.bookOf(resting.order).remove(resting);
  }

  private bookOf({ SecurityID }: Order): Book {
    let book = this.books.get(SecurityID);
    if (!book) this.books.set(SecurityID, (book = new Book()));
    return book;
  }
}
