import { phrase, say } from "../../base/wording.ts";
import type { Socket } from "../../link/network.ts";
import {
  fieldsOf,
  type Accepted,
  type Logon,
  type Message,
  type Order,
  type State,
  type Terms,
} from "../../protocols/message.ts";
import { SELL } from "../../protocols/message.ts";
import { impliedStreams } from "../../protocols/profile.ts";
import type { Business, CodeName } from "../../protocols/protocol.ts";
import { logonFor } from "../../protocols/requests.ts";
import type { ResendPort } from "../../sut/system.ts";
import type { Damage } from "../../wire/codec.ts";
import { contextOf, type Context } from "../context.ts";
import { a, anyAnswerTo, logout, type Expectation, type Values } from "../expectations.ts";
import { NotRun } from "../outcomes.ts";
import type { Wait } from "../session.ts";
import type { CaseRuntime } from "../runtime.ts";
import { Negotiating } from "./negotiating.ts";
import { TradingSession } from "./trading-session.ts";

export interface GatewayContext extends Context {
  readonly gateway: GatewayUnderTest;
}

export function gatewayContext(runtime: CaseRuntime): GatewayContext {
  const context = contextOf(runtime);
  const gateway = new GatewayUnderTest(runtime, context);
  return { ...context, gateway };
}

/** A request that changes nothing, and is answered at once in any state. */
export interface Probe {
  readonly request: Message;
  readonly answer: Expectation;
  /** A field that it must have. */
  readonly essential: string;
}

const HEARTBEAT_SECONDS = 30;
const RETRY_MS = 100;
/** A gateway may refuse a valid Logon for these reasons. */
const TEMPORARY_REFUSALS: readonly CodeName[] = ["alreadyLoggedOn", "notReady", "internalError"];

/** The steps that cases take with a gateway. */
export class GatewayUnderTest {
  private readonly sessions: TradingSession[] = [];

  constructor(
    readonly runtime: CaseRuntime,
    protected readonly context: Context,
  ) {
    if (runtime.setting.target.shared) runtime.cleanUps.push(() => this.cancelResting());
  }

  /** Whether other cases, or other people, may have left orders on it. */
  get shared(): boolean {
    return this.runtime.setting.target.shared;
  }

  /** More than the network will hold of what the gateway sends us. */
  get bufferBytes(): number {
    return this.runtime.setting.target.bufferBytes;
  }

  logon(changes?: Values<Logon>): Logon {
    return { ...logonFor(this.runtime.protocol, this.runtime.profile, HEARTBEAT_SECONDS), ...changes };
  }

  /** Undefined if the connection is turned away. */
  async tryConnect(port?: ResendPort): Promise<TradingSession | undefined> {
    await this.runtime.spare.discard(this.runtime);
    const socket = await (port ?? this.runtime.lease).connect();
    if (!socket) return undefined;
    const session = this.newSession(socket);
    this.sessions.push(session);
    return session;
  }

  async connect(port?: ResendPort): Promise<TradingSession> {
    const session = await this.tryConnect(port);
    if (session) return session;
    this.runtime.session.tried = true;
    const evidence = {
      expected: say("the gateway to take a connection", "交易网关接受连接"),
      received: say("a refusal", "连接被拒绝"),
    };
    return this.runtime.fail(evidence, undefined, "logon.reply");
  }

  /** Logs on, trying again while the gateway has yet to notice that an earlier session is over. */
  async logOnOnly(
    changes?: Values<Logon>,
    { blame = "logon.reply", port }: Wait & { port?: ResendPort } = {},
  ): Promise<TradingSession> {
    const { protocol, profile, clock } = this.runtime;
    const limit = clock.now() + profile.timing.replyMs;
    this.runtime.session.tried = true;
    for (;;) {
      const session = await this.connect(port);
      session.send(this.logon(changes));
      const answer = await session.poll(logout());
      if (answer?.kind === "logon") return this.begin(session, answer);

      const excuse =
        answer &&
        (protocol.codesUnconfirmed ||
          TEMPORARY_REFUSALS.some((name) => fieldsOf(answer).SessionStatus === protocol.codes[name]));
      const silent = this.sessions.length > 1 || (this.shared && protocol.session.silentRefusals);
      const lingering = excuse || (!answer && session.closure && silent);
      if (!lingering || clock.now() > limit) {
        if (!excuse) return session.miss(say("a Logon in answer", "登录确认"), profile.timing.replyMs, blame);
        if (fieldsOf(answer).SessionStatus === protocol.codes.alreadyLoggedOn) this.blameForOldSession(answer);
        const refusal = this.runtime.sources.get(answer)!.frame.describe();
        throw new NotRun(
          phrase(
            "It needs a session, and the gateway refused the logon: {0}.",
            "需要建立会话，但交易网关拒绝了登录：{0}。",
            refusal,
          ),
        );
      }
      session.drop("fin");
      await this.runtime.pause(RETRY_MS);
    }
  }

  /** If the one session that the gateway allows was ours, and we have ended it, the gateway has none. */
  private blameForOldSession(refusal: Message): void {
    if (this.ownSessions.count === 0 || this.sessions.some(({ live }) => live)) return;
    const expected = say("a Logon in answer, since the only session has ended", "原会话已结束，应返回登录确认");
    this.runtime.fail({ expected }, this.runtime.sources.get(refusal), "logon.again");
  }

  /** How many sessions this system has given us, in this case or an earlier one. */
  private get ownSessions(): { count: number } {
    return this.runtime.remember("own sessions", () => ({ count: 0 }));
  }

  /** Takes a Logon reply as the start of the session. */
  begin(session: TradingSession, reply: Logon): TradingSession {
    this.runtime.session.established = true;
    this.ownSessions.count++;
    session.reply = reply;
    session.keepAlive(reply.HeartBtInt);
    return session;
  }

  /** Logs on, and hears the platform's state and the report streams, in either order. */
  async logOn(changes?: Values<Logon>): Promise<TradingSession> {
    const session = await this.logOnOnly(changes);
    await session.expect(a("platformState"), { blame: "platform.announce" });
    const { protocol, profile } = this.runtime;
    const hint = !protocol.streams.byPbu
      ? say(
          ` (for a gateway that has none, set "edition": "unpartitioned" in a profile)`,
          '（交易网关若没有分区，请在配置文件中设置 "edition": "unpartitioned"）',
        )
      : "";
    const info = { ...a("streamInfo"), wanted: phrase("{0}{1}", "{0}{1}", a("streamInfo").wanted, hint) };
    session.info = impliedStreams(protocol, profile) ?? (await session.expect(info, { blame: "stream.announce" }));
    if (session.streams.length > 0) return session;
    const evidence = {
      expected: say("at least one PBU and one partition", "至少一个 PBU 和一个分区"),
      received: say("an empty list", "空列表"),
    };
    return this.runtime.fail(evidence, this.runtime.sources.get(session.info), "stream.announce");
  }

  /** A session that is quiet but for its answers to probes. */
  logOnToProbe(changes?: Values<Logon>): Promise<TradingSession> {
    return this.logOn(changes);
  }

  probe(session: TradingSession): Probe {
    const request = session.probe();
    return { request, answer: anyAnswerTo(request), essential: "ClOrdID" };
  }

  /** The answer to a probe shows that all before it has been read. */
  async ping(session: TradingSession, wait: Wait = { blame: "order.refuse-business" }): Promise<Probe> {
    const probe = this.probe(session);
    session.send(probe.request);
    await session.expect(probe.answer, wait);
    return probe;
  }

  /** A session on an open platform, with its own streams flowing. */
  async logOnAndSync(changes?: Values<Logon>): Promise<TradingSession> {
    const inherited = changes
      ? undefined
      : this.runtime.spare.take(this.runtime, (one) => one instanceof TradingSession);
    if (inherited) {
      this.sessions.push(inherited);
      return inherited;
    }
    const session = await this.logOn(changes);
    await session.catchUp();
    await this.setPlatformState(session, "Open");
    session.ordinary = !changes;
    return session;
  }

  /** For cases that must know who they trade with. */
  async logOnToQuietBook(security = this.context.market.security): Promise<TradingSession> {
    const session = await this.logOnAndSync();
    await session.needsQuietBook(security);
    return session;
  }

  /** Resets whatever session there is, and starts another. */
  async logOnAfresh(): Promise<TradingSession> {
    for (const session of this.sessions) session.drop();
    return this.logOnAndSync();
  }

  /** A session, and the terms of a trade report whose ConfirmID is new. */
  async logOnToPair(business: Business): Promise<{ session: TradingSession; terms: Terms }> {
    const { market } = this.context;
    const terms = { ...market.terms(market.securityFor(business)), ConfirmID: this.runtime.ids.next().slice(-8) };
    return { session: await this.logOnAndSync(), terms };
  }

  async logOnToNegotiate(): Promise<Negotiating> {
    this.context.market.needs("crossingOrdersFill");
    return new Negotiating(this.runtime, this.context, await this.logOnAndSync());
  }

  async logOnForMarketOrders(): Promise<TradingSession> {
    this.context.market.needs("marketOrders", "crossingOrdersFill");
    return this.logOnToQuietBook();
  }

  /** Has this many orders acknowledged, in a session that then logs out. */
  async leaveReports(count: number): Promise<[Accepted, ...Accepted[]]> {
    const session = await this.logOnAndSync();
    const acks: [Accepted, ...Accepted[]] = [(await session.place()).ack];
    while (acks.length < count) acks.push((await session.place()).ack);
    await session.logOut({ blame: "logout.answer" });
    return acks;
  }

  /** Opens a connection with this message, to a gateway that has just shown that it takes a valid Logon. */
  async connectWith(first: Message, damage?: Damage): Promise<TradingSession> {
    await (await this.logOnOnly()).logOut({ blame: "logout.answer" });
    await this.runtime.pause(RETRY_MS);
    const session = await this.connect();
    session.send(first, damage);
    return session;
  }

  /** A connection that opens with this message is refused for this reason. */
  async expectRefusal(first: Message, reason: CodeName): Promise<void> {
    const session = await this.connectWith(first);
    await session.expect(logout(reason));
    session.drop("fin");
  }

  /** Has the driver put the platform in a state, unless it is there already. It is opened again afterwards. */
  async setPlatformState(session: TradingSession, State: State): Promise<void> {
    const { driver } = this.context;
    if (session.state === State) return;
    const op = State === "Close" ? "closeDay" : "setState";
    if (session.state === "Close" || (State === "Open" && !(await driver.supports(op)))) {
      throw new NotRun(
        say(
          `It needs the platform in the state ${State}, and it is in ${session.state}.`,
          `需要平台处于 ${State} 状态，但当前为 ${session.state}。`,
        ),
      );
    }
    await driver.call(op, State === "Close" ? {} : { state: State });
    if (this.shared && State !== "Open" && State !== "Close")
      this.runtime.cleanUps.push(() => driver.call("setState", { state: "Open" }));
    const notice = a("platformState", undefined, (message) => message.State === State);
    await session.expect(
      { ...notice, wanted: say(`the platform's state ${State}`, `平台状态 ${State}`) },
      { blame: "platform.notify" },
    );
  }

  /** Opens a call auction, until the case ends. */
  async openCallAuction(): Promise<void> {
    const { driver } = this.context;
    await driver.call("openCallAuction");
    if (this.shared) this.runtime.cleanUps.push(() => driver.call("setState", { state: "Open" }));
  }

  /** Drops the link to the trading system, until the case restores it or ends. */
  async dropBackEnd(): Promise<number> {
    const { driver } = this.context;
    if (this.shared) this.runtime.cleanUps.push(() => driver.call("setBackEnd", { up: true }));
    return driver.begin("setBackEnd", { up: false });
  }

  /** Said at the top of a case that calls `fill`. */
  async needsFills(): Promise<void> {
    if (this.runtime.profile.capabilities.crossingOrdersFill || (await this.context.driver.supports("fill"))) return;
    throw new NotRun(
      say(
        'It needs capabilities.crossingOrdersFill in a profile, or a driver that supports "fill".',
        '需要在配置文件中设置 capabilities.crossingOrdersFill，或提供支持 "fill" 操作的驱动。',
      ),
    );
  }

  /** Trades part of a resting buy at its own price: against an order of ours if those cross, else by the driver. */
  async fill(session: TradingSession, order: Order, quantity: bigint): Promise<void> {
    const { driver, profile, market } = this.context;
    if (quantity < order.OrderQty) market.needsBook();
    if (profile.capabilities.crossingOrdersFill) await session.place(order, { Side: SELL, OrderQty: quantity });
    else await driver.call("fill", { BizPbu: order.BizPbu, ClOrdID: order.ClOrdID, quantity });
  }

  protected newSession(socket: Socket): TradingSession {
    return new TradingSession(this.runtime, socket);
  }

  private async cancelResting(): Promise<void> {
    const resting = this.sessions[0]?.resting;
    if (!resting?.size) return;
    const orders = [...resting.values()];
    resting.clear();
    const session = await this.logOnAndSync();
    const cancels = orders.map((order) => session.send(session.withdrawalOf(order)));
    resting.clear();
    for (const cancel of cancels) await session.expect(anyAnswerTo(cancel));
  }
}
