import { errorWording } from "../../base/errors.ts";
import { phrase, say, verbatim } from "../../base/wording.ts";
import {
  isRequest,
  streamsOf,
  type Cancel,
  type Message,
  type MessageOf,
  type Order,
  type Query,
  type Request,
  type State,
  type Terms,
} from "../../protocols/message.ts";
import type { RequirementId } from "../../catalogue/index.ts";
import type { Socket } from "../../link/network.ts";
import { wrongTerms } from "../../model/oms/terms.ts";
import { businessOf } from "../../protocols/protocol.ts";
import { showTerms, termsFromJson } from "../../protocols/terms-json.ts";
import { seconds } from "../../rules/rule.ts";
import type { Stream } from "../../simulator/report-store.ts";
import { DriverDeclined, DriverFailure, type Stop } from "../../sut/system.ts";
import type { Fields } from "../../wire/schema.ts";
import { contextOf, type Context } from "../context.ts";
import { MANUAL_MS } from "../driver-client.ts";
import { a, type Expectation, type Kind } from "../expectations.ts";
import { NotRun } from "../outcomes.ts";
import type { Wait } from "../session.ts";
import type { CaseRuntime } from "../runtime.ts";
import { Exchange } from "./exchange.ts";
import { LateOrders } from "./late-orders.ts";
import { ServedSession, type LogonOptions } from "./served-session.ts";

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

/** How long an OMS has to come back by itself, before the driver is asked. */
const NUDGE_MS = 1000;
const VIEW_POLL_MS = 50;

/** The steps that cases take with an OMS. */
export class OmsUnderTest {
  private connected: boolean;
  private readonly seen: Set<string>;
  /** Orders of earlier cases. One that was left unconfirmed may be sent again at any time. */
  private readonly stale: Set<string>;
  private readonly late: LateOrders;
  /** Whether the driver has been seen to place an order and show it open. */
  private readonly views: { work: boolean };

  constructor(
    readonly runtime: CaseRuntime,
    protected readonly context: Context,
    private readonly exchange: Exchange,
  ) {
    this.connected = runtime.setting.target.shared;
    this.seen = runtime.remember("orders", () => new Set());
    this.stale = new Set(this.seen);
    this.late = new LateOrders(runtime);
    this.views = runtime.remember("views", () => ({ work: false }));
  }

  /** The OMS's next connection, with its Logon read and not yet answered. */
  async accept({ unaided = false } = {}): Promise<ServedSession> {
    const { lease, profile } = this.runtime;
    const { driver, stated } = this.context;
    await this.runtime.spare.discard(this.runtime);
    this.runtime.session.tried = true;
    const socket = await this.nextConnection(this.connected && !unaided && (await driver.supports("logOn")));
    if (!socket) {
      const exit = lease.exit();
      const why = exit
        ? phrase("it {0}", "它{0}", exit)
        : say(
            `it did not within ${seconds(profile.timing.reconnectMs)} (timing.reconnectMs).`,
            `它在 ${seconds(profile.timing.reconnectMs)} 内没有连接（timing.reconnectMs）。`,
          );
      throw new NotRun(phrase("It needs the OMS to connect again, and {0}", "需要 OMS 重新连接，但{0}", why));
    }
    this.connected = true;
    const session = new ServedSession(this.runtime, socket, this.exchange);
    const first = { ...a("logon"), picks: () => true };
    session.logon = await session.expect(first, {
      withinMs: stated.grace + profile.timing.toleranceMs,
      blame: "logon.first",
    });
    return session;
  }

  /** As `accept`, where it is the case's own point that the OMS comes back with no help from the driver. */
  expectNewConnection(): Promise<ServedSession> {
    return this.accept({ unaided: true }).catch((error: Error) => {
      if (!(error instanceof NotRun)) throw error;
      const within = seconds(this.runtime.profile.timing.reconnectMs);
      const received = say(`none within ${within} (timing.reconnectMs)`, `${within} 内未重连（timing.reconnectMs）`);
      return this.runtime.fail({ expected: say("a new connection", "重新连接"), received });
    });
  }

  /** The session that an earlier case left, if it is of the kind wanted. Its reports wait for `serve`. */
  inherit(wanted = (session: ServedSession) => session.keptAlive, state: State = "Open"): ServedSession | undefined {
    return this.runtime.spare.take(
      this.runtime,
      (one): one is ServedSession => one instanceof ServedSession && one.state === state && wanted(one),
    );
  }

  /** A session that is confirmed, whether or not the OMS goes on to sync. */
  async confirmed(): Promise<ServedSession> {
    return this.inherit()?.serve() ?? (await this.accept()).confirm();
  }

  /** As `confirmed`, at the shortest heartbeat interval. If `silent`, we may have sent nothing on it for a while. */
  async atMinHeartbeat({ silent = false } = {}): Promise<ServedSession> {
    const inherited = this.inherit((session) => session.hasMinHeartbeat && (silent || session.keptAlive));
    if (inherited) return inherited.serve();
    const session = await this.accept();
    session.acceptWithMinHeartbeat();
    return session;
  }

  /** Ends a case by showing that the OMS has read all, in the way that saves a long-lived OMS a new logon if it can. */
  async expectAllRead(session: ServedSession, wait: Wait = {}): Promise<void> {
    const viewOfOrder = async (): Promise<void> => {
      await this.expectView(await this.placeAccepted(session), { status: "open" });
    };
    const cheaper = this.runtime.setting.target.shared && this.views.work && !(await this.context.driver.manual());
    await session.expectAllRead(cheaper ? viewOfOrder : undefined, wait);
  }

  /** A session whose main stream is flowing. */
  async logOn(options?: LogonOptions): Promise<ServedSession> {
    const inherited = options ? undefined : this.inherit();
    if (inherited) return inherited.serve();
    const session = (await this.accept()).confirm(options);
    await this.expectReady(session, { blame: "sync.all" });
    return session;
  }

  /** As `logOn`, while the platform is in this state. */
  async logOnDuring(state: State): Promise<ServedSession> {
    return this.inherit(undefined, state)?.serve() ?? this.logOn({ state });
  }

  /** A session in which so many empty streams are flowing, of which the OMS has had nothing. */
  async logOnWithUnread(count: 1): Promise<[ServedSession, Stream]>;
  async logOnWithUnread(count: 2): Promise<[ServedSession, Stream, Stream]>;
  async logOnWithUnread(count: number): Promise<[ServedSession, ...Stream[]]> {
    const { exchange } = this;
    const inherited = this.inherit(
      (one) => one.keptAlive && one.hasSynced(streamsOf(one.info)) && exchange.sparesIn(one.info).length >= count,
    );
    if (inherited) return [inherited.serve(), ...exchange.sparesIn(inherited.info).slice(0, count)];
    const streams = Array.from({ length: count }, () => exchange.unreadStream());
    const session = await this.logOn({ info: exchange.infoWithSpares(streams) });
    await session.expectSync(undefined, { blame: "sync.all" });
    return [session, ...streams];
  }

  /** An OMS shows by its sync that it is ready for traffic. */
  async expectReady(session: ServedSession, wait?: Wait): Promise<void> {
    await session.expectSync([this.exchange.stream.id], wait);
  }

  /** Sends so many messages that ask nothing of it: reports on others' orders. */
  sendTraffic(_session: ServedSession, count: number): void {
    this.exchange.report(count);
  }

  /** Said at the end of a case that does what it can without a driver. */
  async needsViews(): Promise<void> {
    await this.context.driver.needs("place", "view");
  }

  async canRestart(): Promise<boolean> {
    return this.runtime.lease.restart !== undefined || this.context.driver.supports("restart");
  }

  /** Said at the top of a case that calls `restart`. */
  async needsRestart(): Promise<void> {
    if (!this.runtime.lease.restart) await this.context.driver.needs("restart");
  }

  /**
   * The session must be live. Its close then shows that the OMS has stopped, and the old process can have left no
   * later connection that would pass for the new one's.
   */
  async restart(session: ServedSession, how: Stop = "orderly"): Promise<void> {
    const { lease, transcript, profile } = this.runtime;
    if (!session.live)
      throw new NotRun(
        say("It needs the OMS to stay logged on until it is restarted.", "需要 OMS 在重启之前保持登录。"),
      );
    transcript.note(
      how === "crash"
        ? say("The OMS is killed, and started again", "OMS 被强制终止后重新启动")
        : say("The OMS is restarted", "OMS 被重启"),
    );
    this.runtime.counted.restarts++;
    await lease.restart?.(how);
    const stepMs = lease.restart ? 0 : await this.context.driver.begin("restart");
    if (!(await session.closes(stepMs + profile.timing.startMs)))
      throw new NotRun(
        say("It needs the OMS to be restarted, and its connection stayed open.", "需要重启 OMS，但其连接一直未断开。"),
      );
    session.drop();
    this.connected = !lease.restart;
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
    const names = quote ? { SecurityID: order.SecurityID, BidSize: 0n, OfferSize: 0n } : { OrigClOrdID: order.ClOrdID };
    return this.awaitRequest(session, a("cancel", names), "cancel.succeeds");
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
          say(`The OMS sees ${order.ClOrdID} with ${received}`, `OMS 中订单 ${order.ClOrdID} 为 ${received}`),
        );
        return view;
      }
      const expected = say(
        `the OMS to see ${order.ClOrdID} with ${showTerms(protocol, wanted)}`,
        `OMS 中订单 ${order.ClOrdID} 为 ${showTerms(protocol, wanted)}`,
      );
      if (clock.now() - clock.stalled() >= limit)
        this.runtime.fail({ expected, received: verbatim(received) }, undefined, blame);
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

  private async nextConnection(mayAsk: boolean): Promise<Socket | undefined> {
    const { lease, profile, clock } = this.runtime;
    const { driver } = this.context;
    if (mayAsk && (await driver.manual())) return this.nextConnectionWithOperator();
    const cancel = mayAsk ? clock.after(NUDGE_MS, () => void driver.begin("logOn")) : undefined;
    return lease.accept(profile.timing.reconnectMs).finally(cancel);
  }

  /** An OMS has its full time to come back by itself, unless it has needed the operator and never done without. */
  private async nextConnectionWithOperator(): Promise<Socket | undefined> {
    const { lease, profile } = this.runtime;
    const habit = this.runtime.remember("comes back", () => ({ byItself: false, whenAsked: false }));
    const socket = await lease.accept(habit.whenAsked && !habit.byItself ? NUDGE_MS : profile.timing.reconnectMs);
    habit.byItself ||= socket !== undefined;
    if (socket) return socket;
    habit.whenAsked = true;
    await this.context.driver.call("logOn");
    return lease.accept(MANUAL_MS);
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
