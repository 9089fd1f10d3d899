/** An order as the exchange holds it, and each answer that it can be given. */
import { quoteKey } from "../../../model/oms/knowledge.ts";
import { meaninglessFields } from "../../../protocols/fields/resolve.ts";
import { BUY, SELL } from "../../../protocols/message.ts";
import type { Cancel, Message, Order, Report, Request } from "../../../protocols/message.ts";
import type { Security } from "../../../protocols/profile.ts";
import { businessOf, orderTypeOf, type Protocol } from "../../../protocols/protocol.ts";
import { rejectCode, type RejectCause } from "../../../protocols/reject-codes.ts";
import { REPORT_TYPE } from "../../../protocols/szse/trading/families.ts";
import { FORWARDED_AS } from "../../../protocols/szse/trading/forwarding.ts";
import type { Answers, Working } from "../../../simulator/answers.ts";
import type { Draft, Stream } from "../../../simulator/report-store.ts";
import { least } from "../../../wire/decimal.ts";
import type { Fields } from "../../../wire/schema.ts";
import { pickOf } from "./order-kinds.ts";

/** What the orders of a day share. */
export interface Venue {
  readonly protocol: Protocol;
  answers(): Answers;
  /** For an answer outside the report streams. */
  send(message: Message): void;
  /** The live quote of each account in each contract. */
  readonly quotes: Map<string, ExchangeOrder>;
}

export interface Handling {
  readonly security: Security;
  readonly stream: Stream;
  /** The quantity of each trade that is not its last. */
  readonly part: bigint;
  /** Of a quote, the side that trades. */
  readonly side?: "buy" | "sell";
  /** Fields that mean nothing in a report are filled with what would mislead, and UserInfo is cut short. */
  readonly junk?: boolean;
  readonly pick: number;
}

export class ExchangeOrder {
  status: "unanswered" | "live" | "filled" | "cancelled" | "rejected" | "refused" = "unanswered";
  /** Those that have come and have no answer yet. */
  readonly cancels: Cancel[] = [];
  /** Another order of the same OMS, with which it trades. */
  counterparty: ExchangeOrder | undefined;
  private readonly working: Working;

  constructor(
    private readonly venue: Venue,
    readonly order: Order,
    readonly handling: Handling,
  ) {
    this.working = venue.answers().work(asTraded(order, handling), handling.security);
  }

  get isQuote(): boolean {
    return businessOf(this.venue.protocol, this.order)?.trades === "quote";
  }

  get leaves(): bigint {
    return this.working.order.OrderQty - this.working.filled;
  }

  /** What a quote's cancel must hold: a size of 0 for each side that still rests. The other may be anything. */
  get sidesToCancel(): Fields {
    return { ...(this.leftOf(BUY) > 0n && { BidSize: 0n }), ...(this.leftOf(SELL) > 0n && { OfferSize: 0n }) };
  }

  accept(): void {
    const { venue, order } = this;
    const acknowledgement = venue.answers().accepted({ ...this.working, order });
    this.status = "live";
    if (!this.isQuote) return this.report(acknowledgement);
    const key = quoteKey(order);
    this.report({ ...acknowledgement, Orders: venue.quotes.get(key)?.withdrawSides() ?? acknowledgement.Orders });
    venue.quotes.set(key, this);
  }

  reject(): void {
    this.status = "rejected";
    this.report(this.venue.answers().rejected(this.order, this.code("invalid")));
  }

  refuse(code = this.code("foreignPbu")): void {
    this.status = "refused";
    this.orderReject(this.order, code);
  }

  refuseAsNotOpen(): void {
    const { venue, order, handling } = this;
    const code = venue.protocol.codes.notOpen ?? this.code("foreignPbu");
    this.status = "refused";
    venue.send({
      ...venue.answers().orderReject(order, code),
      rejectForm: handling.pick % 2 === 1 ? "response" : undefined,
    });
  }

  refuseBusiness(): void {
    this.refuse(this.venue.protocol.codes.badBusiness);
  }

  /** Each such trade has the same price and quantity as the last. It leaves something to rest. */
  fill(): void {
    const { part, pick, security } = this.handling;
    const better = this.counterparty ? 0n : BigInt(pick % 3) * security.tick;
    if (this.leaves > part) this.trade(part, this.working.order.Side === BUY ? -better : better);
  }

  fillRest(): void {
    this.trade(this.leaves, 0n);
  }

  enterUntraded(): void {
    this.enter(0n);
  }

  enterInPart(): void {
    this.enter(2n * this.handling.part);
  }

  enterInFull(): void {
    this.enter(this.order.OrderQty);
  }

  /** It finds no price to rest at. */
  enterAndLapse(): void {
    this.report(this.venue.answers().accepted(this.working, { left: 0n, restsAt: this.price }));
    this.lapse();
  }

  cancel(): void {
    const answers = this.venue.answers();
    const cancel = this.cancels.shift();
    if (!cancel) return;
    if (this.isQuote) this.report({ ...answers.quoteCancelled(cancel), Orders: this.withdrawSides() });
    else this.report(answers.cancelled(this.working, cancel));
    this.status = "cancelled";
  }

  rejectCancel(): void {
    const cancel = this.cancels.shift();
    const live = this.working.filled > 0n ? "partlyFilled" : "accepted";
    const status = this.status === "live" ? live : this.status;
    const told = status === "unanswered" || status === "refused" ? "rejected" : status;
    if (cancel) this.report(this.venue.answers().cancelRejected(cancel, this.code("cannotCancel"), told));
  }

  refuseCancel(): void {
    const cancel = this.cancels.shift();
    if (cancel) this.orderReject(cancel, this.code("cannotCancel"));
  }

  /** A counterparty sends a request of the same kind, which is forwarded with the same id and terms. */
  forwardTwin(): void {
    const { stream, security } = this.handling;
    const subject = FORWARDED_AS[security.business.negotiation ?? "response"];
    const twin = { ...this.order, TradeReportType: REPORT_TYPE.forwarded, UserInfo: "" };
    if (subject) stream.append(this.venue.answers().notice(subject, twin));
  }

  /** Answers a second copy of the order, or of a cancel of it. */
  refuseCopy(copy: Order | Cancel, code: number): void {
    const inReport = this.venue.protocol.trading.refusesInReports && this.handling.pick % 2 === 1;
    if (inReport && copy.kind === "order" && this.status !== "unanswered") {
      this.report(this.venue.answers().rejected(copy, code));
    } else this.orderReject(copy, code);
  }

  /** A market order may have no price of its own. */
  private get price(): bigint {
    return this.working.order.Price || this.handling.security.price;
  }

  private code(cause: RejectCause): number {
    return rejectCode(this.venue.protocol, cause);
  }

  private enter(traded: bigint): void {
    const { protocol } = this.venue;
    const left = this.order.OrderQty - traded;
    const lapses = orderTypeOf(protocol, this.order)?.remainder === "cancelled";
    this.status = "live";
    this.report(this.venue.answers().accepted(this.working, { left, restsAt: lapses ? undefined : this.price }));
    // What was cancelled on entry may or may not be counted as left.
    const uncounted = lapses && !protocol.trading.reportsAutoCancel && this.handling.pick % 2 === 1 ? left : 0n;
    const first = least(this.handling.part, traded);
    for (const quantity of [first, traded - first]) if (quantity > 0n) this.trade(quantity, 0n, uncounted);
    if (!lapses || left === 0n) return;
    if (protocol.trading.reportsAutoCancel) this.lapse();
    this.status = "cancelled";
  }

  /** Where no document says which of the two ids names the order, both do. */
  private lapse(): void {
    const cancellation = this.venue.answers().cancelled(this.working);
    const OrigClOrdID = this.venue.protocol.trading.reportsAutoCancel ? "" : this.order.ClOrdID;
    this.report({ ...cancellation, OrigClOrdID });
    this.status = "cancelled";
  }

  private trade(quantity: bigint, offset: bigint, uncounted = 0n, id = this.venue.answers().tradeId()): void {
    const { filled, partlyFilled } = this.venue.protocol.trading.ordStatus;
    const trade = this.venue.answers().trade(this.working, this.price + offset, quantity, id);
    const LeavesQty = trade.LeavesQty - uncounted;
    this.report({ ...trade, LeavesQty, OrdStatus: LeavesQty === 0n ? filled : partlyFilled });
    if (this.leaves === 0n && !this.isQuote) this.status = "filled";
    // The two sides of a trade have one trade id.
    const other = this.counterparty;
    if (other?.status === "live" && other.leaves >= quantity) other.trade(quantity, offset, 0n, id);
  }

  /** Ends a quote, and says what was left of each side. */
  private withdrawSides(): NonNullable<Report["Orders"]> {
    const sides = [BUY, SELL].map((Side) => {
      const LeavesQty = this.leftOf(Side);
      return { Side, LeavesQty, OrigClOrdID: LeavesQty > 0n ? this.order.ClOrdID : "" };
    });
    if (this.status === "live") this.status = "cancelled";
    return sides;
  }

  /** Of one side of a quote. */
  private leftOf(Side: string): bigint {
    const { order, working } = this;
    if (this.status !== "live") return 0n;
    const size = (Side === BUY ? order.BidSize : order.OfferSize) ?? 0n;
    return size - (Side === working.order.Side ? working.filled : 0n);
  }

  private orderReject(request: Request, code: number): void {
    this.venue.send(this.venue.answers().orderReject(request, code));
  }

  private report(draft: Draft): void {
    const { stream, junk, pick, part } = this.handling;
    if (!junk) {
      stream.append(draft);
      return;
    }
    // Some instructions have no quantity.
    const { OrderQty = 0n } = this.order;
    const misleading = {
      LeavesQty: pickOf([0n, part], pick),
      CxlQty: pickOf([part, OrderQty, 0n], pick),
      OrigClOrdID: "ZZZZZZZZZ9",
      OrdRejReason: 7,
    };
    const free = meaninglessFields(this.venue.protocol.trading.fields, { ...draft, ...stream.id, ReportIndex: 0n });
    const filled = Object.entries(misleading).filter(([name]) => free.includes(name));
    const UserInfo = draft.UserInfo?.slice(0, this.venue.protocol.trading.userInfoWidth);
    stream.append({ ...draft, UserInfo, ...Object.fromEntries(filled) });
  }
}

/** A quote and a response to one have their prices and quantities in fields of their own. */
function asTraded(order: Order, handling: Handling): Order {
  const { trades, negotiation } = handling.security.business;
  if (trades === "quote" || negotiation === "quote") return tradingSide(order, handling);
  const { QuotePrice = order.Price, QuoteQty = order.OrderQty } = order.Quotes?.[0] ?? {};
  return negotiation === "response" ? { ...order, Price: QuotePrice, OrderQty: QuoteQty } : order;
}

/** One side of a quote, as the limit order that it is. */
function tradingSide(quote: Order, { side }: Handling): Order {
  const { BidPx = 0n, BidSize = 0n, OfferPx = 0n, OfferSize = 0n } = quote;
  const bids = BidSize > 0n && (side !== "sell" || OfferSize === 0n);
  return bids
    ? { ...quote, Side: BUY, Price: BidPx, OrderQty: BidSize, PositionEffect: quote.BidPositionEffect }
    : { ...quote, Side: SELL, Price: OfferPx, OrderQty: OfferSize, PositionEffect: quote.OfferPositionEffect };
}
