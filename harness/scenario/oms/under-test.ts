import { errorWording } from "../../base/errors.ts";
import { phrase, say, verbatim } from "../../base/wording.ts";
import { runningTime } from "../../link/clock.ts";
import {
  isRequest,
  type Cancel,
  type Message,
  type MessageOf,
  type Order,
  type Query,
  type Request,
  type Terms,
} from "../../protocols/message.ts";
import type { RequirementId } from "../../catalogue/index.ts";
import { wrongTerms } from "../../model/oms/terms.ts";
import { businessOf } from "../../protocols/protocol.ts";
import { showTerms, termsFromJson } from "../../protocols/terms-json.ts";
import { DriverDeclined, DriverFailure } from "../../sut/system.ts";
import type { Fields } from "../../wire/schema.ts";
import { contextOf, type Context } from "../context.ts";
import { a, type Expectation, type Kind } from "../expectations.ts";
import { NotRun } from "../outcomes.ts";
import type { Wait } from "../session.ts";
import type { CaseRuntime } from "../runtime.ts";
import { Exchange } from "./exchange.ts";
import { LateOrders } from "./late-orders.ts";
import type { ServedSession } from "./served-session.ts";
import { OmsSessions } from "./sessions.ts";

export interface OmsContext extends Context {
  readonly oms: OmsUnderTest;
  readonly exchange: Exchange;
}

export function omsContext(runtime: CaseRuntime): OmsContext {
  const context = contextOf(runtime);
  const exchange = new Exchange(runtime);
  return { ...context, exchange, oms: new OmsUnderTest(runtime, context, exchange) };
}

export type View = {
  readonly status: "pending" | "open" | "filled" | "cancelled" | "rejected";
  readonly filled?: bigint;
  /** Compared only if the OMS keeps one. */
  readonly amount?: bigint;
};

const VIEW_POLL_MS = 50;

/** The steps that cases take with an OMS: to those with its sessions, this adds orders and views. */
export class OmsUnderTest extends OmsSessions {
  private readonly seen: Set<string>;
  /** Orders of earlier cases. One that was left unconfirmed may be sent again at any time. */
  private readonly stale: Set<string>;
  private readonly late: LateOrders;
  /** Whether the driver has been seen to place an order and show it open. */
  private readonly views: { work: boolean };

  constructor(runtime: CaseRuntime, context: Context, exchange: Exchange) {
    super(runtime, context, exchange);
    this.seen = runtime.remember("orders", () => new Set());
    this.stale = new Set(this.seen);
    this.late = new LateOrders(runtime);
    this.views = runtime.remember("views", () => ({ work: false }));
  }

  /** Ends a case by showing that the OMS has read all, in the way that saves a long-lived OMS a new logon if it can. */
  async expectAllRead(session: ServedSession, wait: Wait = {}): Promise<void> {
    const viewOfOrder = async (): Promise<void> => {
      await this.expectView(await this.placeAccepted(session), { status: "open" });
    };
    const cheaper = this.runtime.setting.target.shared && this.views.work && !(await this.context.driver.manual());
    await session.expectAllRead(cheaper ? viewOfOrder : undefined, wait);
  }

  /** Sends so many messages that ask nothing of it: reports on others' orders. */
  sendTraffic(_session: ServedSession, count: number): void {
    this.exchange.report(count);
  }

  /** Said at the end of a case that does what it can without a driver. */
  async needsViews(): Promise<void> {
    await this.context.driver.needs("place", "view");
  }

  /** Has the driver place an order, and returns it as it came over the wire, with the terms that it was given. */
  async place(
    session: ServedSession,
    terms: Terms = this.context.market.terms(),
    blame: RequirementId = "order.send",
  ): Promise<Order> {
    await this.ask(terms);
    return this.awaitOrder(session, terms, blame);
  }

  /** As `place`, for an order that the driver may decline. */
  async placeIfTaken(session: ServedSession, terms: Terms): Promise<Order | undefined> {
    return (await this.offer(terms)) ? this.awaitOrder(session, terms, "order.send") : undefined;
  }

  /** Has the driver place an order, and does not wait for it. */
  async ask(terms: Terms): Promise<void> {
    this.late.expect(terms);
    try {
      await this.context.driver.call("place", { order: terms });
    } catch (error) {
      if (error instanceof DriverDeclined || error instanceof NotRun) this.late.withdraw(terms);
      throw error;
    }
  }

  /** As `ask`. False if the driver declines. */
  async offer(terms: Terms): Promise<boolean> {
    this.late.expect(terms);
    const taken = await this.context.driver.attempt("place", { order: terms });
    if (!taken) this.late.withdraw(terms);
    return taken;
  }

  /** The next order or query that is not left over from an earlier case. */
  newOrder(): Expectation<"order"> {
    const picks = (message: Message): boolean =>
      isRequest(message) && message.kind !== "cancel" && !this.isStale(message);
    return { ...a("order"), picks, kinds: ["order", "query" as "order"] };
  }

  /** Whether it is an earlier case's: sent again, or sent late. */
  isStale(request: Request): boolean {
    const { ClOrdID } = request;
    if (request.kind === "order" && !this.seen.has(ClOrdID) && this.late.claimsAlone(request)) {
      this.seen.add(ClOrdID);
      this.stale.add(ClOrdID);
    }
    return this.stale.has(ClOrdID);
  }

  /** Marks an order as this case's. */
  note(order: Order): Order {
    if (!this.seen.has(order.ClOrdID)) this.late.arrived(order);
    this.seen.add(order.ClOrdID);
    return order;
  }

  /** For a case whose own point is the order's terms. The order is then answered. */
  async placeExactly(session: ServedSession, terms: Terms): Promise<Order> {
    const order = await this.place(session, terms, this.runtime.requirement.id);
    if (order.kind === "order") this.exchange.accept(order);
    else session.send(this.exchange.answers.queryReply(order as Request as Query));
    return order;
  }

  /** An order that is acknowledged and resting. */
  async placeAccepted(session: ServedSession, terms?: Terms): Promise<Order> {
    const order = await this.place(session, terms);
    this.exchange.accept(order);
    return order;
  }

  async cancel(session: ServedSession, order: Order): Promise<Cancel> {
    await this.context.driver.call("cancel", { ClOrdID: order.ClOrdID });
    // A quote's cancel names its contract, and not the quote.
    const quote = businessOf(this.runtime.protocol, order)?.trades === "quote";
    const { BizID, BizPbu, SecurityID, ClOrdID } = order;
    const names = quote ? { SecurityID, BidSize: 0n, OfferSize: 0n } : { OrigClOrdID: ClOrdID };
    // Under another PBU or business it would name no order, and so escape the rule on cancels.
    return this.awaitRequest(session, a("cancel", { ...names, BizID, BizPbu }), "cancel.succeeds");
  }

  /** The OMS comes to see the order so. It may leave the amount out, unless `amountKnown`. */
  async expectView(
    order: Order,
    { amountKnown, ...wanted }: View & { amountKnown?: boolean },
    blame?: RequirementId,
  ): Promise<Fields> {
    const { protocol, profile, clock, transcript } = this.runtime;
    const limit = clock.now() + ((await this.context.driver.manual()) ? 0 : profile.timing.replyMs) - clock.stalled();
    for (;;) {
      const view = await this.view(order);
      const agrees = (Object.keys(wanted) as (keyof View)[]).every(
        (name) => (name === "amount" && view[name] === undefined && !amountKnown) || view[name] === wanted[name],
      );
      const received = showTerms(protocol, view);
      if (agrees) {
        transcript.note(
          say(`The OMS sees ${order.ClOrdID} with ${received}`, `柜台中订单 ${order.ClOrdID} 为 ${received}`),
        );
        return view;
      }
      const expected = say(
        `the OMS to see ${order.ClOrdID} with ${showTerms(protocol, wanted)}`,
        `柜台中订单 ${order.ClOrdID} 为 ${showTerms(protocol, wanted)}`,
      );
      if (runningTime(clock) >= limit) this.runtime.fail({ expected, received: verbatim(received) }, undefined, blame);
      await this.runtime.pause(VIEW_POLL_MS);
    }
  }

  async view({ ClOrdID }: Order): Promise<Fields> {
    const { status, filled, amount } = await this.context.driver.call("view", { ClOrdID });
    this.views.work ||= status === "open";
    try {
      return termsFromJson(this.runtime.protocol, { status, filled, amount });
    } catch (error) {
      throw new DriverFailure(
        phrase('In the driver\'s answer to "view", {0}.', '驱动对 "view" 的应答中，{0}。', errorWording(error)),
      );
    }
  }

  /** The order that was asked for. Of two with its terms, the first may be an earlier case's. */
  private async awaitOrder(session: ServedSession, terms: Terms, blame: RequirementId): Promise<Order> {
    let order = await this.awaitRequest(session, this.newOrder(), "order.send");
    while (this.late.claims(order)) {
      const next = await session.poll(this.newOrder());
      if (!next) break;
      this.stale.add(order.ClOrdID);
      this.seen.add(order.ClOrdID);
      order = session.judge(next, this.newOrder(), "order.send");
    }
    this.late.withdraw(terms);
    this.seen.add(order.ClOrdID);

    const wrong = wrongTerms(this.runtime.protocol, this.runtime.profile, terms, order);
    // It is answered, so that a long-lived OMS does not send it again in a later case.
    if (Object.keys(wrong).length > 0 && order.kind === "order") this.exchange.reject(order);
    this.runtime.check(order, wrong, blame);
    return order;
  }

  /** An operator may have pressed Enter before they were done. */
  private async awaitRequest<K extends Kind>(
    session: ServedSession,
    expectation: Expectation<K>,
    blame: RequirementId,
  ): Promise<MessageOf<K>> {
    const { driver } = this.context;
    while (await driver.manual()) {
      const request = await session.poll(expectation);
      if (request) return session.judge(request, expectation, blame);
      if (!session.live || !(await driver.keepsWaiting())) break;
    }
    return session.expect(expectation, { blame });
  }
}
