/**
 * SZSE's negotiations, in which one session is every party (trading 1.32, 7.2 and 7.3). It says whether each step must
 * be taken, and what must be forwarded or traded because of it.
 */
import { getOrMake } from "../../base/maps.ts";
import { say, type Wording } from "../../base/wording.ts";
import { isIndexed, isReport, streamKey } from "../../protocols/message.ts";
import type { Cancel, Message, Notice, Order, Report } from "../../protocols/message.ts";
import { businessOf, requestKey, type Protocol } from "../../protocols/protocol.ts";
import { HANDLING, QUOTE, REPORT_TYPE, TRANS_TYPE } from "../../protocols/szse/trading/families.ts";
import {
  describeForward,
  FORWARDED_AS,
  forwardedTerms,
  isFreshForward,
} from "../../protocols/szse/trading/forwarding.ts";
import { sameValue } from "../../wire/same-value.ts";
import type { Fields } from "../../wire/schema.ts";
import type { Flaw } from "./flaw.ts";

/** A trade capture report, a request for a quote, or a quote. */
interface Deal {
  readonly order: Order;
  open: boolean;
  readonly forwards: Notice[];
  readonly acceptances: Order[];
}

interface Owed {
  readonly wanted: Wording;
  is(message: Report | Notice): boolean;
  /** It is the first forward of this. */
  readonly forwards?: Deal;
}

const requirement = "business.recovery";
const PUBLIC = 1;

export class Deals {
  private readonly deals: Deal[] = [];
  /** The acknowledgement or the cancellation of each request that was taken. */
  private readonly taken = new Map<string, Report>();
  private readonly highest = new Map<string, bigint>();
  private owed: Owed[] = [];
  private unclaimed: (Report | Notice)[] = [];

  constructor(private readonly protocol: Protocol) {}

  received(message: Message): void {
    if (!isIndexed(message) || (message.kind === "notice" && message.subject === "unknown")) return;
    if (message.ReportIndex <= (this.highest.get(streamKey(message)) ?? 0n)) return;
    this.highest.set(streamKey(message), message.ReportIndex);
    if (message.kind === "accepted" || message.kind === "cancelled") {
      getOrMake(this.taken, requestKey(this.protocol, message), () => message);
    } else {
      this.unclaimed.push(message);
      this.claim();
    }
  }

  isTaken(request: Order | Cancel): boolean {
    return this.taken.has(requestKey(this.protocol, request));
  }

  forwardsOf(order: Order): readonly Notice[] {
    return this.deals.find((deal) => deal.order === order)?.forwards ?? [];
  }

  /** Takes in a request that has had its answer. Unless its test data is `vouched` for, it may always be turned down. */
  answered(request: Order | Cancel, vouched: boolean): Flaw | undefined {
    const answer = this.taken.get(requestKey(this.protocol, request));
    const deal = this.dealNamedBy(request);
    const [id, earlier] = [request.ClOrdID, deal?.order.ClOrdID];
    if (!answer) {
      const expected = say(`${id} to be taken, since ${earlier} was still open`, `${id} 被接受（${earlier} 仍然有效）`);
      return deal?.open && vouched ? { requirement, expected, received: say("a refusal", "拒绝") } : undefined;
    }
    if (deal?.open === false) {
      const expected = say(`${id} to be turned down, since ${earlier} had ended`, `${id} 被拒绝（${earlier} 已终结）`);
      return { requirement, expected, about: answer };
    }
    if (request.kind === "order" && this.opensDeal(request, deal)) this.open(request, answer);
    else if (deal) this.advance(deal, request, answer);
    this.claim();
    return undefined;
  }

  awaited(): Flaw | undefined {
    const [first] = this.owed;
    return first && { requirement, expected: first.wanted };
  }

  /** What has come with no step to cause it. Where others may be at work, a forward may be theirs. */
  takeSurplus(shared: boolean): Flaw | undefined {
    const isOurs = (trade: Report): boolean => this.deals.some(({ order }) => this.isOn(order, trade));
    const about = this.unclaimed.find((message) =>
      message.kind === "notice" ? !shared && isFreshForward(message) : message.kind === "trade" && isOurs(message),
    );
    this.unclaimed = [];
    const expected = say(
      "each forward and each trade once, when it is due",
      "每条转发消息和成交只在应当发生时出现一次",
    );
    return about && { requirement, expected, about };
  }

  private dealNamedBy(request: Order | Cancel): Deal | undefined {
    const { negotiation, trades } = businessOf(this.protocol, request) ?? {};
    const own = (name: "ClOrdID" | "ConfirmID" | "QuoteReqID" | "QuoteID", id: string | undefined): Deal | undefined =>
      this.deals.find(({ order }) => order.BizID === request.BizID && order[name] === id);
    if (request.kind === "cancel") return own("ClOrdID", request.OrigClOrdID);
    if (trades === "paired") return own("ConfirmID", request.ConfirmID);
    switch (negotiation) {
      case "capture":
        return this.forwardedAs("tradeCapture", "ClOrdID", request.TradeReportRefID);
      case "request":
        return own("QuoteReqID", request.QuoteReqID);
      case "quote":
        return own("QuoteID", request.QuoteID) ?? this.forwardedAs("quoteRequest", "QuoteReqID", request.QuoteReqID);
      case "response":
        return this.forwardedAs("quote", "QuoteID", request.Quotes?.[0]?.QuoteID);
      case undefined:
        return undefined;
    }
  }

  /** An id that is forwarded may be given out again once its deal has ended. */
  private forwardedAs(subject: Notice["subject"], name: keyof Notice, id: string | undefined): Deal | undefined {
    const names = (notice: Notice): boolean => notice.subject === subject && notice[name] === id;
    return id ? this.deals.findLast(({ forwards }) => forwards.some(names)) : undefined;
  }

  /** A quote that answers a request is a deal of its own. */
  private opensDeal(order: Order, named: Deal | undefined): boolean {
    const { negotiation, trades } = businessOf(this.protocol, order) ?? {};
    if (negotiation === "quote") return named?.order.BizID !== order.BizID;
    return !named && (negotiation !== undefined || trades === "paired");
  }

  private open(order: Order, ack: Report): void {
    const deal: Deal = { order, open: true, forwards: [], acceptances: [] };
    this.deals.push(deal);
    const isIt = (notice: Notice): boolean => isFreshForward(notice) && has(notice, forwardedTerms(order, notice));
    this.oweForwards(deal, ack, isIt, deal);
  }

  private advance(deal: Deal, request: Order | Cancel, answer: Report): void {
    const { negotiation } = businessOf(this.protocol, request) ?? {};
    if (request.kind === "cancel" || request.TradeReportType === REPORT_TYPE.decline) {
      this.end(deal, answer, { TradeReportTransType: TRANS_TYPE.cancel });
    } else if (negotiation === "request") {
      this.end(deal, answer, { QuoteRequestStatus: QUOTE.cancelled });
    } else if (negotiation === "quote") {
      this.end(deal, answer, {});
    } else if (negotiation === "response") {
      this.trade(deal, [request]);
      const asked = this.forwardedAs("quoteRequest", "QuoteReqID", deal.order.QuoteReqID);
      if (asked) this.end(asked, answer, {});
    } else {
      deal.acceptances.push(request);
      if (deal.acceptances.length >= deal.forwards.length) this.trade(deal, deal.acceptances);
    }
  }

  private end(deal: Deal, cause: Report, told: Fields): void {
    deal.open = false;
    this.oweForwards(deal, cause, (notice) => has(notice, told));
  }

  private trade(deal: Deal, others: readonly Order[]): void {
    const { Price, OrderQty, OfferPx = Price, OfferSize = OrderQty } = deal.order;
    deal.open = false;
    for (const party of [deal.order, ...others]) {
      this.owed.push({
        wanted: say(`a trade of ${party.ClOrdID}, on the terms agreed`, `${party.ClOrdID} 按约定要素的成交回报`),
        is: (trade) => this.isOn(party, trade) && has(trade, { kind: "trade", LastPx: OfferPx, LastQty: OfferSize }),
      });
    }
  }

  /** One for each counterparty. What lies before its cause in the same stream is of another negotiation. */
  private oweForwards({ order }: Deal, cause: Report, isIt: (notice: Notice) => boolean, forwards?: Deal): void {
    const subject = subjectOf(this.protocol, order);
    if (!subject) return;
    const isLater = (notice: Notice): boolean => notice.SetID !== cause.SetID || notice.ReportIndex > cause.ReportIndex;
    const is = (notice: Report | Notice): boolean =>
      notice.kind === "notice" && has(notice, { subject, BizID: order.BizID }) && isLater(notice) && isIt(notice);
    const { en, zh } = describeForward(subject, order.BizID);
    const wanted = say(`${en}, after ${cause.ClOrdID} and on its terms`, `${cause.ClOrdID} 之后按其要素${zh}`);
    const counterparties = order.TradeHandlingInstr === HANDLING.claim ? 2 : 1;
    for (let count = 0; count < counterparties; count++) this.owed.push({ wanted, is, forwards });
  }

  private claim(): void {
    const stillOwed = [];
    for (const owed of this.owed) {
      const message = this.unclaimed.find((one) => owed.is(one));
      this.unclaimed = this.unclaimed.filter((other) => other !== message);
      if (!message) stillOwed.push(owed);
      if (message?.kind === "notice") owed.forwards?.forwards.push(message);
    }
    this.owed = stillOwed;
  }

  private isOn(order: Order, message: Report | Notice): boolean {
    return isReport(message) && requestKey(this.protocol, message) === requestKey(this.protocol, order);
  }
}

/** A public quote goes out as market data, and a report for matching goes to nobody. */
function subjectOf(protocol: Protocol, order: Order): Notice["subject"] | undefined {
  const { negotiation } = businessOf(protocol, order) ?? {};
  if (negotiation === "quote" && order.PrivateQuote === PUBLIC) return undefined;
  return negotiation && FORWARDED_AS[negotiation];
}

function has(message: Fields, values: Fields): boolean {
  return Object.keys(values).every((name) => sameValue(message[name], values[name]));
}
