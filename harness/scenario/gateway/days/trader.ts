/** Our side of a generated day: it tells the model of all that crosses the wire, and waits for what the model is owed. */
import { say, verbatim } from "../../../base/wording.ts";
import { GatewayDay } from "../../../model/gateway/day.ts";
import type { Flaw } from "../../../model/gateway/flaw.ts";
import type { Standing } from "../../../model/gateway/ticket.ts";
import type { Closure } from "../../../link/network.ts";
import {
  isIndexed,
  streamKey,
  type Cancel,
  type Logon,
  type Order,
  type State,
  type StreamId,
} from "../../../protocols/message.ts";
import type { Security } from "../../../protocols/profile.ts";
import { cites } from "../../../protocols/protocol.ts";
import { syncsFor } from "../../../protocols/requests.ts";
import { seconds } from "../../../rules/rule.ts";
import { a, type Values } from "../../expectations.ts";
import type { CaseRuntime } from "../../runtime.ts";
import type { TradingSession } from "../trading-session.ts";
import { gatewayContext, type GatewayContext } from "../under-test.ts";

/** No report is longer. */
const REPORT_BYTES = 500;
/** The backlog that any gateway is taken to allow, if the profile does not say. */
const LEAST_BACKLOG_BYTES = 256 * 1024;
/** Requests a second to a gateway that others may be using, if the profile does not say. */
const GENTLE_RATE = 100;
/** A replay at the end of a day goes back no further than this. A default run stays below it. */
const MOST_REPLAYED = 10_000n;
/** What a gateway does at once, it has done by then. */
const PROMPT_MS = 50;

export class Trader {
  readonly context: GatewayContext;
  day: GatewayDay;
  /** Set by the first logon. */
  session!: TradingSession;
  /** What each Logon has, in place of the usual. */
  logon: Values<Logon> = {};
  /** How many reports may be on their way at once, without our looking like a slow reader. */
  readonly window: number;
  private readonly rate: number;
  /** When the requests sent so far will have been paid for, at that rate. */
  private paidUntil = 0;
  private lastProgress = 0;

  constructor(
    readonly runtime: CaseRuntime,
    private readonly securities: readonly Security[],
  ) {
    const { profile, setting } = runtime;
    this.context = gatewayContext(runtime);
    this.day = this.newModel();
    this.window = Math.ceil((profile.capabilities.slowReaderBytes ?? LEAST_BACKLOG_BYTES) / 2 / REPORT_BYTES);
    this.rate = profile.volume.rate ?? (setting.target.shared ? GENTLE_RATE : Infinity);
  }

  send<R extends Order | Cancel>(request: R, standing = this.standingOf(request)): R {
    this.announce(request, standing);
    this.session.send<Order | Cancel>(request);
    return request;
  }

  /** Tells the model of a request that the caller puts on the wire. */
  announce(request: Order | Cancel, standing = this.standingOf(request)): void {
    this.day.sent(request, standing);
    this.paidUntil = Math.max(this.paidUntil, this.runtime.clock.now()) + 1000 / this.rate;
  }

  cancel(order: Order): Cancel {
    return this.send(this.session.cancelOf(order));
  }

  securityOf({ SecurityID, BizID }: Order | Cancel): Security | undefined {
    return this.securities.find(({ id, business }) => id === SecurityID && business.id === BizID);
  }

  /** Of a plain order, or any cancel. */
  standingOf(request: Order | Cancel): Standing {
    const security = this.securityOf(request);
    if (request.kind === "cancel") return "valid";
    // An issue, say, may take one order from an account.
    if (security?.business.trades !== "book") return "doubtful";
    return security.declared ? "valid" : "likely";
  }

  /** Cancels whatever may be resting. */
  cancelAll(): void {
    for (const { request, security } of this.day.openOrders()) if (security?.cancellable) this.cancel(request);
  }

  /** Waits for all that the gateway owes. */
  async settle(): Promise<void> {
    if (!(await this.wait(() => this.day.settled))) this.miss(this.day.awaited());
  }

  /** Waits only if much is on its way, so that requests overlap. */
  async keepUp(): Promise<void> {
    if (this.day.inFlight > this.window / 8 || this.day.findings.first || this.rate < Infinity) await this.settle();
  }

  /** Whether this came to hold. Each answer that the model awaits earns the next one the usual time. */
  async wait(done: () => boolean): Promise<boolean> {
    const { runtime, day, session } = this;
    const { clock, profile } = runtime;
    const over = (): boolean => Boolean(day.findings.first ?? session.ending ?? session.closure) || done();
    this.lastProgress = clock.now();
    for (let since = -1; since !== this.lastProgress && !over();) {
      since = this.lastProgress;
      // A long replay may end after this time, and not be late.
      await runtime.watch(over, since + profile.timing.replyMs - clock.now());
    }
    if (day.findings.first) this.fail(day.findings.first);
    if (this.paidUntil > clock.now()) await runtime.pause(this.paidUntil - clock.now());
    return done();
  }

  /** Shows that the gateway has read all that was sent, without a request that a platform could hold. */
  async prove(): Promise<void> {
    const { session, day } = this;
    if (!cites(this.runtime.protocol, "sync.refuse-partition")) return session.ping();
    this.sync([{ Pbu: session.logonPbu, SetID: session.unannounced.SetID }], () => 1n);
    if (!(await this.wait(() => !day.streams.awaitedReply()))) this.miss(day.streams.awaitedReply());
  }

  /** A new session, with no stream flowing yet. */
  async logOn(): Promise<void> {
    const session = await this.context.gateway.logOn(this.logon);
    this.session = session;
    session.listener = (message) => {
      const awaited = this.day.received(message);
      if (awaited) this.lastProgress = this.runtime.clock.now();
      return awaited || isIndexed(message);
    };
  }

  /** By default, every stream from where we left off. */
  sync(streams = this.streams, from = (stream: StreamId): bigint => this.session.nextOn(stream)): void {
    const announced = new Set(this.session.streams.map(streamKey));
    const groups = streams.map((stream) => ({ ...stream, BeginReportIndex: from(stream) }));
    for (const group of groups) this.day.streams.asked(group, announced.has(streamKey(group)));
    for (const sync of syncsFor(this.runtime.protocol, groups)) this.session.send(sync);
  }

  /** Others' streams may be long, so on a shared gateway they are left alone. */
  get streams(): StreamId[] {
    return this.context.gateway.shared ? this.session.ownStreams : this.session.streams;
  }

  /** An index so many reports back, or else the first that we had. */
  back(stream: StreamId, count: bigint): bigint {
    const next = this.session.nextOn(stream);
    const { first = next } = this.day.streams.range(stream);
    return next - count > first ? next - count : first;
  }

  /** `read`: the gateway has shown that it read all that we sent. */
  drop(how: Closure, read = false): void {
    this.session.drop(how);
    this.day.disconnected(read);
  }

  /** `meanwhile` is done between the gateway's Logout and our close, when it must have no more to say. */
  async logOut(meanwhile?: () => Promise<unknown>): Promise<void> {
    const { session, day, runtime } = this;
    session.sendLogout();
    const answered = day.findings.binds("logout.answer")
      ? await session.expect(a("logout"), { blame: "logout.answer" })
      : await session.poll(a("logout"), runtime.profile.timing.toleranceMs);
    if (meanwhile) {
      await meanwhile();
      await runtime.pause(PROMPT_MS);
    }
    this.drop("fin", answered !== undefined && day.findings.binds("logout.answer"));
  }

  /** Sends again, under their own ids, the requests that a lost connection left in doubt. */
  resend(): void {
    for (const { request, standing } of this.day.takeUnconfirmed()) this.send(request, standing);
  }

  /** After a drop, as 3.3 advises: the reports first, and then what is still unconfirmed. */
  async recover(): Promise<void> {
    await this.logOn();
    this.sync();
    await this.settle();
    this.resend();
    await this.settle();
  }

  async setState(state: State): Promise<void> {
    if (state === "Close") await this.awaitConfirmations();
    await this.context.gateway.setPlatformState(this.session, state);
    this.day.state = state;
  }

  /** The gateway says that this is the platform's state, if not at first then soon. */
  async expectState(state: State, blame: Flaw["requirement"] = "platform.announce"): Promise<void> {
    const { session, runtime } = this;
    const { replyMs } = runtime.profile.timing;
    await runtime.until(() => session.state === state || !session.live, replyMs);
    if (session.state !== state) {
      const expected = say(`the platform's state ${state}`, `平台状态 ${state}`);
      if (!session.live) session.miss(expected, replyMs, blame);
      this.fail({ requirement: blame, expected, received: verbatim(session.state ?? "") });
    }
    this.day.state = state;
  }

  /** The day closes while a replay waits for us to read, so that the end of that stream has reports to wait for. */
  async closeDuringReplay(): Promise<void> {
    const { session, runtime } = this;
    await this.awaitConfirmations();
    const longest = this.streams.reduce((one, other) => (session.nextOn(other) > session.nextOn(one) ? other : one));
    session.connection.pause();
    this.sync([longest], (stream) => this.back(stream, BigInt(this.window)));
    await runtime.pause(PROMPT_MS);
    await this.context.driver.call("closeDay");
    this.day.state = "Close";
    await runtime.pause(PROMPT_MS);
    session.connection.socket.resume();
    await this.settle();
    await this.expectState("Close", "platform.notify");
  }

  /** The close is not to overtake a confirmation, for which no document sets a time. */
  private async awaitConfirmations(): Promise<void> {
    const confirmed = (): boolean =>
      this.day.openOrders().every((one) => one.security?.business.trades !== "confirmed");
    if (this.day.findings.binds("trade.confirmed-all")) await this.wait(confirmed);
  }

  /** A new session has every stream again, and the rules compare each report with the first time. */
  async replay(from = (stream: StreamId): bigint => this.back(stream, MOST_REPLAYED)): Promise<void> {
    const { day } = this;
    await this.logOut();
    await this.logOn();
    this.sync(this.streams, from);
    const long = day.streams.backlog > this.window;
    if (await this.wait(() => day.settled)) return;
    if (!long || !(this.session.ending ?? this.session.closure)) this.miss(day.awaited());
    // A gateway that queues a whole replay at once may pass its own limit on a backlog, which no document sets.
    this.runtime.transcript.note(
      say("The replay was longer than the backlog that the gateway allows", "重传量超过了交易网关允许的积压上限"),
    );
    this.drop("fin");
    await this.recover();
  }

  /** After a day that failed: a new session and a new model, with the old orders cancelled. */
  async startAgain(): Promise<void> {
    const old = this.day;
    this.drop("reset");
    await this.withNewModel();
    for (const { request } of old.openOrders()) this.session.send(this.session.cancelOf(request));
  }

  /** Has the driver move the gateway on, and logs on to its new day. */
  async nextDay(): Promise<void> {
    await this.logOut();
    await this.context.driver.call("nextDay");
    this.session.forgetDay();
    this.runtime.judge.forget();
    await this.withNewModel();
  }

  private newModel(): GatewayDay {
    const { protocol, setting, sources, recording } = this.runtime;
    return new GatewayDay(protocol, this.securities, setting.target.shared, ({ requirement, about, ...evidence }) => {
      const entry = about && sources.get(about);
      if (entry) recording.blame(requirement, entry, evidence);
    });
  }

  private async withNewModel(): Promise<void> {
    const old = this.day;
    this.day = this.newModel();
    for (const { id } of this.securities) this.day.book(id).quiet = old.book(id).quiet;
    await this.recover();
    await this.setState("Open");
  }

  miss(awaited: Flaw | undefined): never {
    const { requirement = "recovery.keep", expected = say("a live session", "会话保持正常"), about } = awaited ?? {};
    if (about) this.fail({ requirement, expected, about });
    const ended = this.session.ending ?? this.session.closure;
    if (ended?.event === "frame") this.runtime.fail({ expected }, ended);
    if (ended) this.runtime.fail({ expected, received: say("the end of the connection", "连接断开") }, ended);
    const waited = seconds(this.runtime.profile.timing.replyMs);
    return this.fail({ requirement, expected, received: say(`none within ${waited}`, `${waited} 内未收到`) });
  }

  fail({ requirement, about, ...evidence }: Flaw): never {
    return this.runtime.fail(evidence, about && this.runtime.sources.get(about), this.blame(requirement));
  }

  /** What holds in every short day and fails in a long one is a matter of volume. */
  private blame(requirement: Flaw["requirement"]): Flaw["requirement"] | undefined {
    const volume = this.runtime.requirement.id === "day.volume";
    return !volume && this.day.findings.binds(requirement) ? requirement : undefined;
  }
}
