/** The requests that each business without an order book is taken through, one after another. */
import type { Deals } from "../../../model/gateway/deals.ts";
import { BUY, SELL, type Cancel, type Order } from "../../../protocols/message.ts";
import type { Security } from "../../../protocols/profile.ts";
import type { Business } from "../../../protocols/protocol.ts";
import { TRANS_TYPE } from "../../../protocols/szse/trading/families.ts";
import { Negotiating, responseTo } from "../negotiating.ts";
import type { Trader } from "./trader.ts";

export const ENDINGS = ["withdrawn", "traded", "declined"] as const;
export type Ending = (typeof ENDINGS)[number];

/** It goes on once its last request has been taken, and all that this causes has come. Most end with one too late. */
export type Flow = Generator<Order | Cancel, void, void>;

const NO_SIZE = { BidSize: 0n, OfferSize: 0n };

export class Flows {
  constructor(
    private readonly trader: Trader,
    private readonly deals: Deals,
  ) {}

  /** It is empty if the business cannot end so. */
  *of(security: Security, ending: Ending): Flow {
    const { negotiation, trades } = security.business;
    if (negotiation === "capture") yield* this.capture(security, ending);
    else if (negotiation === "request") yield* this.inquiry(security, ending);
    else if (trades === "paired" && ending === "traded") yield* this.pair(security);
    else if (ending === "withdrawn") yield* this.withdrawn(security);
  }

  /** The session may be a new one by the time of each request. */
  private get us(): Negotiating {
    const { runtime, context, session } = this.trader;
    return new Negotiating(runtime, context, session);
  }

  private *withdrawn(security: Security): Flow {
    const { negotiation, trades } = security.business;
    const { session, context } = this.trader;
    const addressed = negotiation !== undefined || trades === "paired";
    const order = addressed ? this.us.order(security) : session.order(context.market.terms(security));
    yield order;
    if (security.cancellable) yield session.cancelOf(order);
    else if (negotiation === "quote") yield this.us.order(security, { ...NO_SIZE, QuoteID: order.QuoteID });
    else if (trades === "quote") yield session.order(order, NO_SIZE);
  }

  private *pair(security: Security): Flow {
    if (!this.trader.runtime.profile.capabilities.crossingOrdersFill) return;
    const { sides = [BUY, SELL] } = security.business;
    const first = this.us.order(security);
    yield first;
    yield this.us.order(security, { Side: sides.find((side) => side !== first.Side), ConfirmID: first.ConfirmID });
    yield this.trader.session.cancelOf(first);
  }

  private *capture(security: Security, ending: Ending): Flow {
    const report = this.us.order(security);
    yield report;
    const forwards = this.deals.forwardsOf(report);
    if (ending === "withdrawn") yield this.trader.session.cancelOf(report);
    for (const notice of ending === "traded" ? forwards : forwards.slice(0, 1)) {
      yield this.us.answerTo(security, notice, ending === "declined" ? "decline" : "accept");
    }
    if (ending !== "withdrawn") yield this.trader.session.cancelOf(report);
  }

  private *inquiry(security: Security, ending: Ending): Flow {
    const request = this.us.order(security);
    const withdrawal = { QuoteRequestTransType: TRANS_TYPE.cancel, QuoteReqID: request.QuoteReqID };
    yield request;
    const QuoteReqID = this.deals.forwardsOf(request)[0]?.QuoteReqID;
    if (ending === "declined" || !this.isAnswerable(security.business)) {
      yield this.us.order(security, withdrawal);
      yield this.us.order(security, withdrawal);
      return;
    }

    const quoted = this.us.answering(security);
    const quote = this.us.order(quoted, { QuoteReqID });
    yield quote;
    if (ending === "traded") {
      yield this.us.order(this.us.answering(quoted), responseTo(quote, this.deals.forwardsOf(quote)[0]?.QuoteID));
    } else {
      yield this.us.order(quoted, { ...NO_SIZE, QuoteID: quote.QuoteID, QuoteReqID });
    }
    yield this.us.order(security, withdrawal);
  }

  /** Whether every later step of its negotiation is in scope. */
  private isAnswerable({ answeredBy }: Business): boolean {
    const { protocol, profile } = this.trader.runtime;
    const next = protocol.trading.businesses.find(({ id }) => id === answeredBy);
    return !next || (profile.capabilities.businesses?.includes(next.name) !== false && this.isAnswerable(next));
  }
}
