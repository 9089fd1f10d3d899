/** What an OMS has been asked to send, and what it has sent. Each order must come once, with the terms asked. */
import { isDeepStrictEqual } from "node:util";
import { say } from "../../../base/wording.ts";
import { duplicateCode, quoteKey, type OmsKnowledge } from "../../../model/oms/knowledge.ts";
import { wrongTerms } from "../../../model/oms/terms.ts";
import type { Cancel, Order, Query, Request, State, Terms } from "../../../protocols/message.ts";
import { isMarketOrder, requestKey } from "../../../protocols/protocol.ts";
import type { Fields } from "../../../wire/schema.ts";
import type { CaseRuntime } from "../../runtime.ts";
import { ExchangeOrder, type Handling, type Venue } from "./exchange-order.ts";

export interface Asked {
  readonly terms: Terms;
  readonly handling: Handling;
  /** The OMS need not send it. */
  tentative: boolean;
  /** Its answers are left to a fate. Any other order is answered as it comes. */
  fated: boolean;
  order?: ExchangeOrder;
  query?: Query;
}

export interface Copy {
  readonly of: ExchangeOrder;
  readonly request: Order | Cancel;
}

export class Requests {
  /** Those that have not come. */
  readonly awaited = new Set<Asked>();
  /** Since this list was last emptied. */
  orders: ExchangeOrder[] = [];
  /** While there is this list, second copies go into it. Otherwise each is refused as a duplicate. */
  copies: Copy[] | undefined;
  /** The order that each id belongs to, be it the order's own or a cancel's. */
  private readonly byKey = new Map<string, ExchangeOrder>();
  private readonly met: Asked[] = [];
  private readonly heldForOpen: ExchangeOrder[] = [];

  constructor(
    private readonly runtime: CaseRuntime,
    private readonly venue: Venue,
    private readonly knowledge: OmsKnowledge,
  ) {}

  received(request: Request, state: State): void {
    if (request.kind === "query") return this.query(request);
    const earlier = this.byKey.get(requestKey(this.runtime.protocol, request));
    // The id of an order that was refused is free again.
    if (earlier && (request.kind === "cancel" || this.knowledge.viewOf(earlier.order))) this.copy(earlier, request);
    else if (request.kind === "cancel") this.cancel(request);
    else this.enter(this.askedFor(request), request, state);
  }

  enter(asked: Asked, request: Order, state: State): void {
    const order = new ExchangeOrder(this.venue, request, asked.handling);
    this.awaited.delete(asked);
    this.byKey.set(requestKey(this.runtime.protocol, request), order);
    this.orders.push(order);
    this.met.push(asked);
    asked.order = order;
    if (asked.fated) return;
    if (state === "Open") this.answer(order);
    else if (state === "PreOpen") this.heldForOpen.push(order);
    else this.refuseAsNotOpen(asked, order);
  }

  /** The OMS may send it again once the platform opens, under either id. */
  refuseAsNotOpen({ terms, handling }: Asked, order: ExchangeOrder): void {
    order.refuseAsNotOpen();
    this.awaited.add({ terms, handling, tentative: true, fated: false });
  }

  opened(): void {
    for (const order of this.heldForOpen.splice(0)) this.answer(order);
  }

  refuseCopy({ of: order, request }: Copy): void {
    order.refuseCopy(request, duplicateCode(this.runtime.protocol));
  }

  /** Answers whatever has no answer, so that the OMS has nothing to send again later. */
  settle(): void {
    for (const asked of this.awaited) {
      asked.tentative = true;
      asked.fated = false;
    }
    for (const order of this.orders) {
      if (order.status === "unanswered") order.reject();
      while (order.cancels.length > 0) order.rejectCancel();
    }
    this.heldForOpen.length = 0;
    this.copies = undefined;
  }

  private answer(order: ExchangeOrder): void {
    if (isMarketOrder(this.runtime.protocol, order.order)) order.reject();
    else order.accept();
  }

  private copy(order: ExchangeOrder, request: Order | Cancel): void {
    if (this.copies) this.copies.push({ of: order, request });
    else this.refuseCopy({ of: order, request });
  }

  private cancel(cancel: Cancel): void {
    const { protocol } = this.runtime;
    // A quote's cancel names its contract, and not the quote.
    const named = this.byKey.get(requestKey(protocol, cancel, cancel.OrigClOrdID));
    const order = named ?? this.venue.quotes.get(quoteKey(cancel));
    if (!order) {
      // Under another PBU it names no order at the exchange, and the order that it was meant for rests on.
      const meant = this.orders.find((one) => one.order.ClOrdID === cancel.OrigClOrdID);
      if (meant) this.runtime.check(cancel, { BizPbu: meant.order.BizPbu }, "cancel.repeat");
      return;
    }
    if (order.isQuote) this.runtime.check(cancel, order.sidesToCancel, "cancel.succeeds");
    this.byKey.set(requestKey(protocol, cancel), order);
    order.cancels.push(cancel);
  }

  /** An OMS may make queries of its own. */
  private query(query: Query): void {
    if ([...this.awaited].some(({ terms }) => terms.BizID === query.BizID)) {
      const asked = this.askedFor(query);
      this.awaited.delete(asked);
      asked.query = query;
    } else this.venue.send(this.venue.answers().queryReply(query));
  }

  /** Fails unless it was asked for. What fits nothing is taken for the nearest order awaited, sent wrongly. */
  private askedFor(request: Order | Query): Asked {
    const { protocol, profile, sources } = this.runtime;
    const wrongIn = ({ terms }: Asked): Fields => wrongTerms(protocol, profile, terms, request);
    const distance = (asked: Asked): number => Object.keys(wrongIn(asked)).length;
    const awaited = [...this.awaited];
    const fitting = awaited.find((asked) => distance(asked) === 0);
    // Of two that are alike, the one that must come is taken to have.
    const alike =
      fitting?.tentative && awaited.find((one) => !one.tentative && isDeepStrictEqual(one.terms, fitting.terms));
    if (fitting) return alike || fitting;

    const [nearest] = awaited.map((asked) => ({ asked, far: distance(asked) })).sort((a, b) => a.far - b.far);
    const twin = this.met.findLast((asked) => distance(asked) === 0)?.order?.order.ClOrdID;
    if (nearest && !twin) this.runtime.check(request, wrongIn(nearest.asked), "order.send");
    const evidence = {
      expected: say("no order but those that were asked for, and each once", "只申报被要求的订单，且每笔只申报一次"),
      hint: twin
        ? say(`It has the terms of ${twin}, which has gone out`, `其委托要素与已申报的 ${twin} 相同`)
        : undefined,
    };
    return this.runtime.fail(evidence, sources.get(request));
  }
}
