/** The steps of a negotiation in which our one session is every party. */
import { say } from "../../base/wording.ts";
import { BUY, SELL, type Notice, type Order, type Report, type Terms } from "../../protocols/message.ts";
import type { Security } from "../../protocols/profile.ts";
import { businessOf, hasValues } from "../../protocols/protocol.ts";
import { QUOTE, REPORT_TYPE, REQUEST_TYPE, TRANS_TYPE } from "../../protocols/szse/trading/families.ts";
import { describeForward, forwardedTerms } from "../../protocols/szse/trading/forwarding.ts";
import type { Context } from "../context.ts";
import { a, answerTo, trade, type Values } from "../expectations.ts";
import type { CaseRuntime } from "../runtime.ts";
import type { Placed, TradingSession } from "./trading-session.ts";

export class Negotiating {
  constructor(
    private readonly runtime: CaseRuntime,
    private readonly context: Context,
    readonly session: TradingSession,
  ) {}

  /** A business's request, addressed to ourselves. */
  order(security: Security, changes?: Terms): Order {
    const own = this.session.order(this.context.market.terms(security));
    return { ...own, ...this.toOurselves(own), ...idsOf(own, security), ...changes };
  }

  send(security: Security, changes?: Terms): Promise<Placed> {
    return this.place(this.order(security, changes));
  }

  /** The next notice of this business that came after an acknowledgement. Earlier ones are of other negotiations. */
  forwarded(subject: Notice["subject"], after: Report, values?: Values<Notice>, BizID = after.BizID): Promise<Notice> {
    const isLater = ({ SetID, ReportIndex }: Notice): boolean =>
      SetID !== after.SetID || ReportIndex > after.ReportIndex;
    const isIt = (notice: Notice): boolean => notice.subject === subject && notice.BizID === BizID && isLater(notice);
    const wanted = describeForward(subject, BizID);
    return this.session.expect({ ...a("notice", values, isIt), wanted });
  }

  /** The first forward of a request that has been acknowledged. It has the request's terms. */
  async forwardOf(subject: Notice["subject"], { order, ack }: Placed, values?: Values<Notice>): Promise<Notice> {
    const notice = await this.forwarded(subject, ack, values);
    this.context.check(notice, forwardedTerms(order, notice));
    return notice;
  }

  /** Accepts or declines a forwarded trade capture report, on the terms that it came with. */
  answer(security: Security, notice: Notice, how: "accept" | "decline"): Promise<Placed> {
    return this.place(this.answerTo(security, notice, how));
  }

  answerTo(security: Security, notice: Notice, how: "accept" | "decline"): Order {
    const { Side, Price, OrderQty, ConfirmID, ClOrdID } = notice;
    return this.order(security, {
      TradeReportType: REPORT_TYPE[how],
      TradeReportTransType: TRANS_TYPE.replace,
      TradeReportRefID: ClOrdID,
      Side,
      Price,
      OrderQty,
      ConfirmID,
      PBUID: undefined,
      CounterpartyLastPx: undefined,
      CounterpartyLastQty: undefined,
    });
  }

  /** The first six rows of each table of 7.3: a request is forwarded, and answered by a quote that is forwarded too. */
  async askAndQuote(security: Security): Promise<{ request: Placed; quote: Placed; forwardedQuote: Notice }> {
    const request = await this.send(security);
    this.context.check(request.ack, { QuoteRequestStatus: QUOTE.accepted, QuoteReqID: request.order.QuoteReqID });
    const asked = { QuoteRequestStatus: QUOTE.accepted, QuoteRequestType: REQUEST_TYPE.forwarded };
    const { QuoteReqID } = await this.forwardOf("quoteRequest", request, asked);

    const quote = await this.send(this.answering(security), { QuoteReqID });
    const { OfferPx, OfferSize } = quote.order;
    return { request, quote, forwardedQuote: await this.forwardOf("quote", quote, { OfferPx, OfferSize }) };
  }

  /** No table says whether the report has the quote's id or its withdrawal's. */
  async expectQuoteCancelled(...both: [quote: Placed, withdrawal: Placed]): Promise<void> {
    const ids = both.map(({ order }) => order.ClOrdID);
    const { BizID, BizPbu } = both[0].order;
    const report = a("cancelled", { BizID, BizPbu, CumQty: 0n }, ({ ClOrdID }) => ids.includes(ClOrdID));
    await this.session.expect({
      ...report,
      wanted: say(`a cancellation of quote ${ids[0]}`, `报价 ${ids[0]} 的撤单成功回报`),
    });
  }

  /** They may come in any order. */
  expectOneOf(notices: readonly Notice[], values: Values<Notice>): void {
    const closest = notices.find((notice) => hasValues(notice, values)) ?? notices[0];
    if (closest) this.context.check(closest, values);
  }

  /** Hits the whole of a quote, under the id by which we know it. */
  hit(quoted: Security, quote: Order, QuoteID: string | undefined): Promise<Placed> {
    return this.send(this.answering(quoted), responseTo(quote, QuoteID));
  }

  /** A response that may be accepted or rejected, but must not trade. */
  async respondInVain(quoted: Security, quote: Order, QuoteID: string | undefined, changes?: Terms): Promise<void> {
    const { session } = this;
    const response = session.send(this.order(this.answering(quoted), { ...responseTo(quote, QuoteID), ...changes }));
    await session.expect(answerTo(response, ["accepted", "execRejected", "orderReject"]));
    await session.ping();
    await session.expectNo(trade(response), 0);
  }

  /** A response and the quote that it hit each trade in full. A bond's trade names the other party (Binary table 4-61). */
  async expectTraded(response: Order, quote: Order): Promise<void> {
    const { OfferPx: LastPx, OfferSize: LastQty, MemberID, PreTradeAnonymity } = quote;
    const whole = { LastPx, LastQty, CumQty: LastQty, LeavesQty: 0n };
    const named = MemberID !== undefined && !PreTradeAnonymity;
    await this.session.expect(trade(response, { ...whole, ...(named && asCounterparty(quote)) }));
    await this.session.expect(trade(quote, { ...whole, ...(named && asCounterparty(response)) }));
  }

  /** The same security, in the business that answers this one. */
  answering(security: Security): Security {
    const business = businessOf(this.runtime.protocol, { BizID: security.business.answeredBy ?? "" });
    if (!business) throw new RangeError(`Nothing answers ${security.business.name}`);
    const { terms } = this.context.market.securityFor(business);
    return { ...security, business, terms };
  }

  private async place(order: Order): Promise<Placed> {
    return { order, ack: await this.session.expectAccepted(this.session.send(order)) };
  }

  private toOurselves(order: Order): Terms {
    const { BizPbu, ClOrdID } = order;
    const us = asCounterparty(order);
    return {
      ...(order.CounterpartyMemberID && us),
      CounterpartyPBUID: order.CounterpartyPBUID && BizPbu,
      CounterpartyPBUs: order.CounterpartyPBUs && [{ CounterpartyPBUID: BizPbu }],
      Counterparties: order.Counterparties && [us],
      ConfirmID: order.ConfirmID && ClOrdID.slice(-8),
    };
  }
}

export function responseTo({ BidPx, BidSize, OfferPx, OfferSize }: Order, QuoteID: string | undefined): Terms {
  const [QuotePrice, QuoteQty] = BidSize ? [BidPx, BidSize] : [OfferPx, OfferSize];
  return { Side: BidSize ? SELL : BUY, Quotes: [{ QuoteID, QuotePrice, QuoteQty }] };
}

type Counterparty = NonNullable<Order["Counterparties"]>[number];

function asCounterparty({ MemberID, InvestorType, InvestorID, TraderCode }: Order): Counterparty {
  return {
    CounterpartyMemberID: MemberID,
    CounterpartyInvestorType: InvestorType,
    CounterpartyInvestorID: InvestorID,
    CounterpartyTraderCode: TraderCode,
  };
}

/** A later step names a request or a quote by this id, and not by its ClOrdID. */
function idsOf({ ClOrdID }: Order, { business: { negotiation } }: Security): Terms {
  return negotiation === "request" ? { QuoteReqID: ClOrdID } : negotiation === "quote" ? { QuoteID: ClOrdID } : {};
}
