import { IdMap } from "../../base/id-map.ts";
import { getOrMake } from "../../base/maps.ts";
import type { Cancel, Message, Order, Request, Trade, StreamInfo } from "../../protocols/message.ts";
import { isInBand, type Security } from "../../protocols/profile.ts";
import { isMarketOrder, cites, orderTypeOf, requestKey, type Business } from "../../protocols/protocol.ts";
import type { Finding } from "../../wire/codec.ts";
import { least } from "../../wire/decimal.ts";
import type { Status, Answers } from "../answers.ts";
import type { PeerSetting } from "../setting.ts";
import type { ReportStore, Stream } from "../report-store.ts";
import { type Phase, within } from "./timetable.ts";
import { type match, type Matcher, leaves, uncross, type MatchResult } from "./matching.ts";
import { Book, restingOf, type Resting } from "./book.ts";
import { invalidValue } from "./flaws.ts";
import type { Captures } from "./captures.ts";
import type { Inquiries } from "./inquiries.ts";
import type { Pairing } from "./pairing.ts";
import type { Quotes } from "./quotes.ts";

export interface SystemParts extends PeerSetting {
  readonly Quotes: typeof Quotes;
  readonly Pairing: typeof Pairing;
  readonly Captures: typeof Captures;
  readonly Inquiries: typeof Inquiries;
  readonly match: typeof match;
}

/** What the trading system knows of the gateway in front of it. */
export interface Day {
  readonly store: ReportStore;
  readonly answers: Answers;
  readonly info: StreamInfo;
  readonly phase: Phase;
  readonly timeOfDay: (() => number) | undefined;
  readonly session: { send(message: Message): void } | undefined;
  readonly closedBusinesses: ReadonlySet<string>;
  now(): number;
}

/** What stands behind the gateway: business checks, order books, and the reports on both. */
export class TradingSystem implements Matcher {
  /** The orders that can still trade or be cancelled. */
  readonly live = new IdMap<Resting>();
  /** How each other order ended, where a cancel reject must say so. */
  private readonly ended: Map<string, Status> | undefined;
  private readonly books = new Map<string, Book>();
  private readonly securities = new Map<string, Security[]>();
  /** How much is held of each combination, by its code. */
  private readonly combinations = new Map<string, bigint>();
  private readonly memberPbus: readonly (string | undefined)[];
  private readonly quotes: Quotes;
  private readonly pairing: Pairing;
  private readonly captures: Captures;
  private readonly inquiries: Inquiries;

  constructor(
    protected readonly parts: SystemParts,
    protected readonly gateway: Day,
  ) {
    const { protocol, profile } = parts;
    this.memberPbus = [profile.pbu, profile.otherPbu, ...(profile.capabilities.subscriptions ?? [])];
    this.quotes = new parts.Quotes(this, gateway.answers);
    this.pairing = new parts.Pairing(this);
    this.captures = new parts.Captures(protocol, gateway.answers);
    this.inquiries = new parts.Inquiries(gateway.answers);
    this.ended = cites(protocol, "cancel.status") ? new Map() : undefined;
    for (const { id, name } of protocol.trading.businesses) {
      if (profile.capabilities.businesses?.includes(name) === false) continue;
      this.securities.set(
        id,
        profile.securities.filter(({ business }) => business.id === id),
      );
    }
  }

  /** A business for which the profile lists no securities takes any code of digits too, on its sample's terms. */
  securityOf({ BizID, SecurityID = "" }: Request): Security | undefined {
    const listed = this.securities.get(BizID) ?? [];
    const open = listed[0]?.declared === false && /^\d+$/.test(SecurityID);
    const blank = SecurityID === "" && listed[0]?.business.securityOptional;
    return listed.find(({ id }) => id === SecurityID) ?? (open || blank ? listed[0] : undefined);
  }

  process(request: Order | Cancel, findings: readonly Finding[], Pbu: string, key: string): void {
    const security = this.securityOf(request)!;
    const { partitions } = security.business;
    const SetID = partitions[(Number(request.SecurityID) || 0) % partitions.length] ?? this.gateway.info.Sets[0]!.SetID;
    const stream = this.gateway.store.stream({ Pbu, SetID });
    const quoted = security.business.trades === "quote";
    const { negotiation } = security.business;
    if (request.kind === "cancel") {
      const malformed = invalidValue(findings) !== undefined;
      if (negotiation === "capture" && !malformed) return this.captures.cancel(request, stream);
      if (quoted && security.cancellable && !malformed) return this.quotes.cancel(request, stream);
      return this.cancel(request, stream, malformed);
    }

    const code = this.rejectionOf(request, findings, security);
    if (code) return void stream.append(this.gateway.answers.rejected(request, code));
    const resting = restingOf(this.gateway.answers.work(request, security), stream, key);
    if (quoted) this.quotes.enter(resting);
    else if (negotiation === "capture") this.captures.enter(resting);
    else if (negotiation) this.inquiries.enter(resting);
    else this.enter(resting);
  }

  /** Trades a resting order against nobody. False if there is no such order. */
  fill({ BizPbu, ClOrdID }: Pick<Order, "BizPbu" | "ClOrdID">, quantity: bigint): boolean {
    const resting = this.live.values().find(({ order }) => order.BizPbu === BizPbu && order.ClOrdID === ClOrdID);
    this.gateway.answers.time = this.gateway.now();
    if (resting) this.trade([resting], resting.price, least(quantity, leaves(resting)));
    return resting !== undefined;
  }

  endCallAuction(): void {
    for (const book of this.books.values()) {
      const { price, pairs } = uncross(book);
      for (const { buy, sell, quantity } of pairs) this.trade([buy, sell], price, quantity);
    }
  }

  /** Trades an acknowledged order against the book, and rests or cancels what is left. */
  match(resting: Resting, { fills, left, restsAt }: MatchResult = this.planFor(resting)): void {
    for (const fill of fills) this.trade([resting, fill.resting], fill.resting.price, fill.quantity);
    if (left === 0n) return;
    if (restsAt === undefined) return this.lapse(resting);
    resting.price = restsAt;
    this.live.set(resting.key, resting);
    this.bookOf(resting.order).add(resting);
  }

  trade(parties: readonly Resting[], price: bigint, quantity: bigint): void {
    const { answers } = this.gateway;
    const id = answers.tradeId();
    for (const party of parties) {
      this.countCombinations(party.stream.append(answers.trade(party, price, quantity, id)), party.order);
      if (leaves(party) === 0n) this.retire(party, "filled");
    }
  }

  /** The exchange cancels what is left of an order. */
  lapse(resting: Resting, why?: string): void {
    this.retire(resting, "cancelled");
    const { answers } = this.gateway;
    if (!this.parts.protocol.trading.reportsAutoCancel) return;
    resting.stream.append({ ...answers.cancelled(resting), OrdRejReason: answers.code("lapsed", why) });
  }

  retire(resting: Resting, status: Status): void {
    this.ended?.set(resting.key, status);
    if (this.live.delete(resting.key)) this.books.get(resting.order.SecurityID)?.remove(resting);
  }

  protected rejectionOf(order: Order, findings: readonly Finding[], security: Security): number | undefined {
    const { business } = security;
    const { protocol, profile } = this.parts;
    const { phase, timeOfDay, answers } = this.gateway;
    if (profile.pbu ? !this.memberPbus.includes(order.BizPbu) : order.BizPbu === profile.foreignPbu)
      return answers.code("foreignPbu");
    if (timeOfDay && business.hours && !within(business.hours, timeOfDay())) return answers.code("outOfHours");
    const flaw = invalidValue(findings);
    if (flaw) return answers.code("invalid", flaw.field?.split(".").at(-1));
    const broken = protocol.trading.checks.find((check) => !check.holds(order, business));
    if (broken) return answers.code("invalid", broken.name, broken.field);
    if (isOutsideBand(order, security)) return answers.code("invalid", "price-limit", "Price");
    if (business.trades !== "book") return this.rejectionOffBook(order, business);

    if (!isMarketOrder(protocol, order) && order.Price <= 0n) return answers.code("invalid", "Price");
    return phase.call && orderTypeOf(protocol, order) !== protocol.trading.orderTypes[0]
      ? answers.code("notInCallAuction")
      : undefined;
  }

  private rejectionOffBook({ Price, OrderQty, SecondaryOrderID }: Order, { trades }: Business): number | undefined {
    const { answers } = this.gateway;
    if (Price < 0n) return answers.code("invalid", "Price");
    const splits = trades === "confirmed" && SecondaryOrderID;
    const lacking = splits && (this.combinations.get(SecondaryOrderID) ?? 0n) < OrderQty;
    return lacking ? answers.code("invalid", "SecondaryOrderID") : undefined;
  }

  /** A trade that gives out a code makes a combination, and one whose order names the code splits it. */
  private countCombinations({ SecondaryOrderID: code, LastQty }: Trade, order: Order): void {
    if (!code) return;
    const change = order.SecondaryOrderID ? -LastQty : LastQty;
    this.combinations.set(code, (this.combinations.get(code) ?? 0n) + change);
  }

  protected enter(resting: Resting): void {
    const { order, security, stream } = resting;
    const { trades } = security.business;
    const match = trades === "book" ? this.planFor(resting) : undefined;
    // The acknowledgement goes before any trade.
    stream.append(this.gateway.answers.accepted(resting, match));
    if (match) return this.match(resting, match);
    if (trades === "confirmed") return this.trade([resting], order.Price, order.OrderQty);
    this.live.set(resting.key, resting);
    if (trades === "paired") this.pairing.pair(resting);
  }

  protected cancel(cancel: Cancel, stream: Stream, malformed: boolean): void {
    const { answers } = this.gateway;
    const key = requestKey(this.parts.protocol, cancel, cancel.OrigClOrdID);
    const resting = this.live.get(key);
    if (resting && !malformed && this.mayCancel(cancel, resting)) {
      this.retire(resting, "cancelled");
      stream.append(answers.cancelled(resting, cancel));
    } else {
      const status = resting ? (resting.filled > 0n ? "partlyFilled" : "accepted") : this.ended?.get(key);
      const code = malformed
        ? answers.code("invalid")
        : answers.code("cannotCancel", status ? undefined : "no-such-order");
      stream.append(answers.cancelRejected(cancel, code, status));
    }
  }

  protected mayCancel(cancel: Cancel, { order, security }: Resting): boolean {
    const { cancelRepeats, cancelCopies } = this.parts.protocol.trading;
    const otherSide = cancelCopies?.includes("Side") && cancel.Side && cancel.Side !== order.Side;
    return security.cancellable && !otherSide && cancelRepeats.every((name) => cancel[name] === order[name]);
  }

  private planFor({ order }: Resting): MatchResult {
    const { protocol, match } = this.parts;
    if (this.gateway.phase.call) return { fills: [], left: order.OrderQty, restsAt: order.Price };
    const type = orderTypeOf(protocol, order) ?? protocol.trading.orderTypes[0]!;
    const priced = type.price === "limit" || protocol.trading.protectionPrices;
    return match(this.bookOf(order), priced ? order : { ...order, Price: 0n }, type);
  }

  private bookOf({ SecurityID }: Order): Book {
    return getOrMake(this.books, SecurityID, () => new Book());
  }
}

/** A price of 0 is none: a market order's, or the empty side of a quote. A sample's band is not another code's. */
function isOutsideBand({ SecurityID, Price, BidPx, OfferPx }: Order, security: Security): boolean {
  if (!security.band || security.id !== SecurityID) return false;
  return [Price, BidPx, OfferPx].some((price) => price && !isInBand(security, price));
}
