import { BUY, SELL, type NoticeFields, type Order } from "../../protocols/message.ts";
import { QUOTE, TRANS_TYPE } from "../../protocols/szse/trading/families.ts";
import { least } from "../../wire/decimal.ts";
import type { Answers } from "../answers.ts";
import type { Resting } from "./book.ts";
import { asCounterparty, otherSideOf } from "./captures.ts";
import { leaves } from "./matching.ts";

/** A request or a quote that is still open. */
interface Open {
  readonly resting: Resting;
  /** How its counterparty knows it. */
  readonly forwardedId: string;
}

/** Each is found by the id that its sender gave it, and by the one under which it was forwarded. */
class OpenItems {
  readonly byOwnId = new Map<string, Open>();
  readonly byForwardedId = new Map<string, Open>();

  constructor(private readonly idName: "QuoteReqID" | "QuoteID") {}

  keyOf(order: Order): string {
    return `${order.BizPbu}/${order.BizID}/${order[this.idName]}`;
  }

  add(open: Open): void {
    this.byOwnId.set(this.keyOf(open.resting.order), open);
    this.byForwardedId.set(open.forwardedId, open);
  }

  remove({ resting, forwardedId }: Open): void {
    this.byOwnId.delete(this.keyOf(resting.order));
    this.byForwardedId.delete(forwardedId);
  }
}

const PUBLIC = 1;
const HIT = 1;

/** Requests for quotes, quotes, and the responses that hit them (SZSE trading 1.32, 3.6, 3.7 and 7.3). */
export class Inquiries {
  private readonly requests = new OpenItems("QuoteReqID");
  private readonly quotes = new OpenItems("QuoteID");

  constructor(protected readonly answers: Answers) {}

  enter(resting: Resting): void {
    const { order, security } = resting;
    const { negotiation } = security.business;
    if (negotiation === "response") return this.respond(resting);
    if (negotiation === "quote")
      return order.BidSize || order.OfferSize ? this.quote(resting) : this.withdrawQuote(resting);
    return order.QuoteRequestTransType === TRANS_TYPE.cancel ? this.withdrawRequest(resting) : this.request(resting);
  }

  protected request(resting: Resting): void {
    if (this.requests.byOwnId.has(this.requests.keyOf(resting.order))) return this.reject(resting, "id-in-use");
    const open = { resting, forwardedId: this.answers.forwardedId() };
    this.requests.add(open);
    this.accept(resting);
    this.forwardRequest(open, { QuoteRequestTransType: TRANS_TYPE.fresh, QuoteRequestStatus: QUOTE.accepted });
  }

  protected withdrawRequest(resting: Resting): void {
    const open = this.requests.byOwnId.get(this.requests.keyOf(resting.order));
    if (!open) return this.reject(resting, "no-such-order");
    this.requests.remove(open);
    this.accept(resting);
    this.forwardRequest(open, { QuoteRequestTransType: TRANS_TYPE.cancel, QuoteRequestStatus: QUOTE.cancelled });
  }

  protected quote(resting: Resting): void {
    const { order } = resting;
    if (order.QuoteReqID && !this.requests.byForwardedId.has(order.QuoteReqID)) {
      return this.reject(resting, "nothing-to-answer");
    }
    if (this.quotes.byOwnId.has(this.quotes.keyOf(order))) return this.reject(resting, "id-in-use");
    // A public quote is known by market data, which this gateway lacks, so its own id stands.
    const forwardedId = order.PrivateQuote === PUBLIC ? (order.QuoteID ?? "") : this.answers.forwardedId();
    const open = { resting: { ...resting, order: asOneSide(order) }, forwardedId };
    this.quotes.add(open);
    this.accept(resting);
    this.forwardQuote(open, {});
  }

  protected withdrawQuote(resting: Resting): void {
    const open = this.quotes.byOwnId.get(this.quotes.keyOf(resting.order));
    if (!open) return this.reject(resting, "no-such-order");
    this.quotes.remove(open);
    this.accept(resting);
    const cancelled = this.answers.cancelled(open.resting);
    open.resting.stream.append({ ...cancelled, OrdRejReason: this.answers.code("lapsed", "quote-withdrawn") });
    this.forwardQuote(open, { BidSize: 0n, OfferSize: 0n });
  }

  protected respond(response: Resting): void {
    const { QuoteID = "", QuoteQty = 0n } = response.order.Quotes?.[0] ?? {};
    const open = this.quotes.byForwardedId.get(QuoteID);
    if (!open || QuoteQty <= 0n) return this.reject(response, "nothing-to-answer");
    this.accept(response);
    if (response.order.QuoteRespType !== HIT) return;

    const quote = open.resting;
    const quantity = least(QuoteQty, leaves(quote));
    const hit = { ...response, order: { ...response.order, OrderQty: quantity } };
    this.trade(hit, quote, quote.order.Price, quantity);
    this.trade(quote, hit, quote.order.Price, quantity);
    if (leaves(quote) === 0n) this.quotes.remove(open);

    const request = this.requests.byForwardedId.get(quote.order.QuoteReqID ?? "");
    if (!request) return;
    this.requests.remove(request);
    this.forwardRequest(request, { QuoteRequestTransType: TRANS_TYPE.fresh, QuoteRequestStatus: QUOTE.filled });
  }

  private trade(party: Resting, other: Resting, price: bigint, quantity: bigint): void {
    party.stream.append({ ...asCounterparty(other.order), ...this.answers.trade(party, price, quantity) });
  }

  private accept(resting: Resting): void {
    resting.stream.append(this.answers.accepted(resting));
  }

  private reject({ order, stream }: Resting, why: string): void {
    stream.append(this.answers.rejected(order, this.answers.code("invalid", why)));
  }

  private forwardRequest({ resting, forwardedId }: Open, status: NoticeFields): void {
    const fields = { ...this.forwarded(resting), QuoteReqID: forwardedId, ...status };
    resting.stream.append(this.answers.notice("quoteRequest", fields));
  }

  private forwardQuote({ resting, forwardedId }: Open, sizes: NoticeFields): void {
    const { PrivateQuote, QuoteReqID = "" } = resting.order;
    if (PrivateQuote === PUBLIC) return;
    const asked = this.requests.byForwardedId.get(QuoteReqID)?.resting.order.QuoteReqID;
    const fields = { ...this.forwarded(resting), QuoteID: forwardedId, QuoteReqID: asked, ...sizes };
    resting.stream.append(this.answers.notice("quote", fields));
  }

  private forwarded({ order, OrdCnfmID }: Resting): NoticeFields {
    const ids = { ClOrdID: this.answers.forwardedId(), OrdCnfmID, CounterpartyPBUID: order.BizPbu };
    return { ...otherSideOf(order), Side: order.Side, ...ids };
  }
}

/** A quote to one party trades on one side, as an order does. */
function asOneSide(quote: Order): Order {
  const { BidPx = 0n, BidSize, OfferPx = 0n, OfferSize = 0n } = quote;
  const side = BidSize
    ? { Side: BUY, Price: BidPx, OrderQty: BidSize }
    : { Side: SELL, Price: OfferPx, OrderQty: OfferSize };
  return { ...quote, ...side, OrdType: "2" };
}
