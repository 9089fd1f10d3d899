/** A trading day played to one OMS: it is asked for orders, the exchange answers, and its views are checked. */
import { say, type Wording } from "../../../base/wording.ts";
import { OmsKnowledge } from "../../../model/oms/knowledge.ts";
import type { ExpectedView } from "../../../model/oms/order-record.ts";
import type { Message, Order, Request, State, Terms } from "../../../protocols/message.ts";
import { showTerms } from "../../../protocols/terms-json.ts";
import { NotApplicable } from "../../outcomes.ts";
import type { CaseRuntime } from "../../runtime.ts";
import type { OmsContext } from "../under-test.ts";
import type { ExchangeOrder, Venue } from "./exchange-order.ts";
import { GatewayLink } from "./link.ts";
import { Requests, type Asked } from "./requests.ts";
import { DayStreams } from "./streams.ts";
import { Views } from "./views.ts";

/** Without a driver, nothing shows when the OMS has read what was sent. */
const READING_MS = 50;
/** By then an OMS that ends its session on a repeat has done so. An operator is asked only once. */
const BEFORE_ASKING_MS = 1000;
const OPERATORS_LOTS = 20;
/** An OMS has its reply time again for each so many reports that it has yet to read, up to ten times. */
const [REPORTS_A_REPLY_TIME, MOST_REPLY_TIMES] = [1000, 10];
const RETRY_MS = 50;
/** The link is not served meanwhile. */
const VIEWS_IN_A_ROW = 100;

export class OmsDay {
  readonly link: GatewayLink;
  readonly streams: DayStreams;
  readonly venue: Venue;
  requests: Requests;
  /** For a view to come right. */
  patienceMs: number;
  /** The order that the OMS last saw wrongly, or failed to cancel. */
  suspect: ExchangeOrder | undefined;
  /** What the OMS has last been put through, for the words of a failure. */
  hint: Wording | undefined;
  /** How many reports had been sent when the OMS last showed a marker filled. */
  private reportsRead = 0;
  private knowledge: OmsKnowledge;
  private readonly views: Views;
  /** Resting orders of one lot, which have not traded. */
  private markers: ExchangeOrder[] = [];

  /** Unless it is `driven`, the orders are another system's, but for the few that an operator places if it is `manual`. */
  private constructor(
    readonly runtime: CaseRuntime,
    readonly context: OmsContext,
    readonly driven: boolean,
    readonly manual: boolean,
  ) {
    const { protocol, profile } = runtime;
    this.patienceMs = manual ? 0 : profile.timing.replyMs;
    this.streams = new DayStreams(runtime, context.exchange);
    this.link = new GatewayLink(runtime, context, {
      announcement: () => this.streams.announcement(),
      adopt: (info) => this.streams.adopt(info),
      firstLacking: (stream) => this.knowledge.firstLacking(stream),
      crossed: ({ from, frame }) =>
        from === "oms" ? this.knowledge.sent(frame.message) : this.knowledge.delivered(frame.message),
      received: (request) => this.received(request),
    });
    const send = (message: Message): number => this.link.outbox.push(message);
    this.venue = { protocol, answers: () => context.exchange.answers, send, quotes: new Map() };
    this.knowledge = new OmsKnowledge(protocol, profile);
    this.requests = new Requests(runtime, this.venue, this.knowledge);
    this.views = new Views(runtime, context.oms, this.link);
    runtime.cleanUps.push(() => this.requests.settle());
  }

  /** A person is not asked for hundreds of steps. */
  static async open(context: OmsContext): Promise<OmsDay> {
    const { driver, market, oms } = context;
    // Markers need a business with an order book.
    market.buy();
    const able = (await driver.supports("place")) && (await driver.supports("view"));
    // Without views a day can only fail, and on the wire, which is not worth a long-lived OMS's many reconnects.
    if (oms.runtime.setting.target.shared) await oms.needsViews();
    const manual = await driver.manual();
    return new OmsDay(oms.runtime, context, able && !manual, manual);
  }

  /** Said at the top of a case that has no point unless many orders are the OMS's own. */
  needsProgram(): void {
    if (!this.manual) return;
    throw new NotApplicable(
      say("An operator is not asked for its many orders.", "该用例需要大量订单，不要求操作员手工执行。"),
    );
  }

  /** From now on, only new orders are viewed. */
  forgetOrders(): void {
    this.requests.settle();
    this.requests.orders = [];
    this.markers = [];
  }

  beginNextDay(): void {
    const { protocol, profile } = this.runtime;
    this.context.exchange.beginNextDay();
    this.knowledge = new OmsKnowledge(protocol, profile);
    this.requests = new Requests(this.runtime, this.venue, this.knowledge);
    this.markers = [];
    this.venue.quotes.clear();
  }

  announce(state: State): void {
    this.link.announce(state);
    if (state === "Open") this.requests.opened();
  }

  /** Undefined if the driver declines it. */
  async ask(asked: Asked): Promise<Asked | undefined> {
    if (!this.driven) {
      const order = this.context.exchange.foreignOrder(asked.terms);
      if (order.kind === "order") this.requests.enter(asked, order, this.link.state);
      return asked;
    }
    this.requests.awaited.add(asked);
    if (await this.context.oms.offer(asked.terms)) return asked;
    this.requests.awaited.delete(asked);
    return undefined;
  }

  /** Asks for them in a row, and returns those that the driver takes. */
  async askAll(all: readonly Asked[]): Promise<Set<Asked>> {
    const taken = await Promise.all(all.map((asked) => this.ask(asked)));
    return new Set(taken.flatMap((asked) => asked ?? []));
  }

  /** Orders within the profile's test data. The driver may decline one for a while, as a throttled OMS does. */
  async insistOn(all: readonly Asked[]): Promise<void> {
    const taken = await this.askAll(all);
    for (const asked of all) if (!taken.has(asked)) await this.askAgain(asked);
  }

  async askAgain(asked: Asked): Promise<void> {
    const { clock, profile } = this.runtime;
    const limit = clock.now() + profile.timing.replyMs;
    while (clock.now() < limit) {
      if (await this.ask(asked)) return;
      await this.link.pause(RETRY_MS);
    }
    // Once more, so that the error has the driver's own reason.
    this.requests.awaited.add(asked);
    await this.context.oms.ask(asked.terms);
  }

  async askPlainly(terms: Terms, fated = false): Promise<Asked> {
    const asked = { ...this.plainOrder(terms), fated };
    await this.insistOn([asked]);
    return asked;
  }

  plainOrder(terms: Terms, pick = 0): Asked {
    const { market, exchange } = this.context;
    const handling = { security: market.security, stream: exchange.stream, part: market.lots(1), pick };
    return { terms, handling, tentative: false, fated: false };
  }

  /** An order that is the OMS's own if there is anyone to ask, and has been acknowledged. */
  async restingOrder(terms: Terms): Promise<ExchangeOrder> {
    const asked = this.plainOrder(terms);
    await (this.manual ? this.askOperator(asked) : this.insistOn([asked]));
    await this.awaitOrders();
    if (!asked.order) throw new Error("The order has not come");
    return asked.order;
  }

  /** An operator places one order a day, which trades a lot in each disruption and is viewed after it. */
  async involveOperator(): Promise<void> {
    if (!this.manual || this.requests.orders.some(({ order }) => this.knowledge.viewOf(order))) return;
    await this.restingOrder(this.context.market.buy(OPERATORS_LOTS));
  }

  /** Waits for every order that must come, for as long as they keep coming. */
  async awaitOrders(): Promise<void> {
    const { replyMs } = this.runtime.profile.timing;
    const due = (): Asked[] => [...this.requests.awaited].filter(({ tentative }) => !tentative);
    for (;;) {
      const [first, ...rest] = due();
      if (!first) return;
      if (await this.link.until(() => due().length <= rest.length, replyMs)) continue;
      this.link.session.miss(
        say(
          `an order with ${showTerms(this.runtime.protocol, first.terms)}`,
          `一笔 ${showTerms(this.runtime.protocol, first.terms)} 的订单`,
        ),
        replyMs,
      );
    }
  }

  /** False if the driver declines. */
  async askCancel(order: ExchangeOrder): Promise<boolean> {
    if (this.driven) return this.context.driver.attempt("cancel", { ClOrdID: order.order.ClOrdID });
    order.cancels.push(this.context.exchange.foreignCancel(order.order));
    return true;
  }

  async awaitCancel(order: ExchangeOrder): Promise<void> {
    const { replyMs } = this.runtime.profile.timing;
    if (await this.link.until(() => order.cancels.length > 0, replyMs)) return;
    this.suspect = order;
    this.link.session.miss(
      say(`a cancel of ${order.order.ClOrdID}, which is open`, `对未完结订单 ${order.order.ClOrdID} 的撤单`),
      replyMs,
    );
  }

  /** Places markers now, for checks at times when the OMS cannot be asked for an order. */
  async reserveMarkers(count: number): Promise<void> {
    await this.addMarkers(count - this.markers.length);
  }

  /** By the time that they have come, so has every order that was asked for before them and is to come. */
  async addMarkers(count: number): Promise<void> {
    const asked = Array.from({ length: count }, () => this.plainOrder(this.context.market.buy()));
    await this.insistOn(asked);
    await this.awaitOrders();
    this.markers.push(...asked.flatMap(({ order }) => order ?? []));
  }

  /**
   * Fills a marker. No earlier report can make it look filled, however often that is counted, so an OMS that shows
   * it filled has read all that went before.
   */
  async mark(): Promise<ExchangeOrder> {
    await this.reserveMarkers(1);
    const [marker, ...others] = this.markers;
    if (!marker) throw new Error("There is no marker");
    this.markers = others;
    marker.fillRest();
    return marker;
  }

  async awaitMarker({ order }: ExchangeOrder, withinMs = this.patienceMs): Promise<void> {
    if (!this.driven) return this.link.pause(READING_MS);
    const filled = { statuses: ["filled"], filled: order.OrderQty } as const;
    // A replay may be of all that a long-lived OMS has had today.
    await this.link.serve();
    const unread = this.runtime.counted.depth.reports - this.reportsRead;
    const readingMs = this.patienceMs * Math.min(unread / REPORTS_A_REPLY_TIME, MOST_REPLY_TIMES);
    await this.views.expect(order, () => filled, withinMs + readingMs, this.hint);
    this.reportsRead = this.runtime.counted.depth.reports;
  }

  /** Once all that was sent has been read, views every order, or only those that have changed. */
  async check(scope: "all" | "changed", marker?: ExchangeOrder): Promise<void> {
    await this.awaitMarker(marker ?? (await this.mark()));
    if (this.manual && scope === "all") await this.link.pause(BEFORE_ASKING_MS);
    else if (!this.driven) return;
    const expectedOf = (order: Order): ExpectedView | undefined => this.knowledge.viewOf(order);
    const own = this.requests.orders.filter(({ order }) => expectedOf(order));
    const due = own.filter(({ order }) => scope === "all" || !this.views.hasAgreed(order, expectedOf(order)));
    while (due.length > 0) {
      const row = due.splice(0, VIEWS_IN_A_ROW);
      for (const one of this.manual ? row : await this.views.notYetAgreed(row, expectedOf)) {
        this.suspect = one;
        await this.views.expect(one.order, () => expectedOf(one.order), this.patienceMs, this.hint);
      }
    }
    this.suspect = undefined;
  }

  private async askOperator(asked: Asked): Promise<void> {
    const { oms, driver, profile } = this.context;
    this.requests.awaited.add(asked);
    await oms.ask(asked.terms);
    while (!(await this.link.until(() => asked.order !== undefined, profile.timing.replyMs))) {
      if (!(await driver.keepsWaiting())) return;
    }
  }

  private received(request: Request): void {
    const { oms } = this.context;
    if (!(this.driven || this.manual) || oms.isStale(request)) return;
    if (request.kind === "order") oms.note(request);
    const subscribed = this.streams.subscribed.includes(request.BizPbu);
    const expected = say("the OMS's own BizPbu, and not a subscribed PBU", "柜台自己的业务 PBU，而不是订阅的 PBU");
    this.context.demand(!subscribed, { expected, field: "BizPbu" }, request);
    this.requests.received(request, this.link.state);
  }
}
