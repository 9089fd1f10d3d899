/** A load run: orders on a fixed schedule, whatever the gateway does, then the wait for answers and the clearing up. */
import { SetupError } from "../base/errors.ts";
import { phrase, say, type Wording } from "../base/wording.ts";
import { runningTime, sleep } from "../link/clock.ts";
import { showAddress } from "../link/network.ts";
import { Transcript } from "../link/transcript.ts";
import { SELL, type Order } from "../protocols/message.ts";
import { ownPbu, type Security } from "../protocols/profile.ts";
import { cancelOf, orderWith, termsFor } from "../protocols/requests.ts";
import { Judge } from "../rules/judge.ts";
import { OrderIds } from "../simulator/ids.ts";
import type { Fields } from "../wire/schema.ts";
import { Accounts } from "./accounts.ts";
import { Client } from "./client.ts";
import { LOAD_FORMAT, type Figures } from "./figures.ts";
import { bottleneckOf, Meter } from "./meter.ts";
import type { LoadPlan, LoadEnvironment } from "./plan.ts";
import { TICK_MS, until } from "./waits.ts";

/** Past either of these, requests wait their turn unbuilt, so a gateway that stops reading costs no memory. */
const MOST_WAITING = 50_000;
const MOST_BACKLOG_BYTES = 2 ** 20;
/** Answers are read between bursts of this many. */
const BURST = 200;
/** How often we look about while nothing can be sent. */
const IDLE_MS = 10;
/** A gateway that still answers is waited for this long: in all while it holds orders back, and again at the end. */
const MOST_BEHIND_MS = 60_000;
/** A gateway that answers nothing for this many of the profile's reply times has stopped. */
const SILENT_REPLIES = 3;
const MOST_DISCONNECTS = 3;
/** Test data that is turned down this often, and never taken, is not tried further. */
const MOST_REJECTED = 100;
/** The trades of the last pair may come a little after its acknowledgements. */
const TRADE_MS = 250;

/** Why a run did not send all its orders, or did not wait for all their answers. */
export type Halt = "interrupted" | "silence" | "behind" | "rejections" | "link";

function securityOf({ protocol, profile }: LoadEnvironment): Security {
  if (protocol.trading.businesses.length === 0) {
    throw new SetupError(
      say(
        `${protocol.name} carries market data and takes no orders, so there is no load to send.`,
        `${protocol.name} 是行情协议，不接受订单，无法进行压力测试。`,
      ),
    );
  }
  const { businesses } = profile.capabilities;
  const security = profile.securities.find(
    ({ business }) => business.trades === "book" && (businesses?.includes(business.name) ?? true),
  );
  if (!security)
    throw new SetupError(
      say(
        "A load needs a business with an order book, and the profile has none in scope.",
        "压力测试需要竞价撮合的业务，但配置文件的测试范围内没有。",
      ),
    );
  return security;
}

export class LoadRun {
  readonly judge: Judge;
  readonly transcript: Transcript;
  readonly accounts: Accounts;
  readonly security: Security;
  readonly startedAt: number;
  /** What ended each session that we did not end, and what went wrong with a recovery. */
  readonly disconnects: Wording[] = [];
  unrecovered: Wording | undefined;
  halt: Halt | undefined;
  /** The gateway fell silent, in a live session, while it owed answers to orders, or to cancels. */
  silent = false;
  silentOnCancels = false;
  /** Nothing is left to send or wait for. */
  over = false;
  meter: Meter;
  private readonly client: Client;
  private readonly ids: OrderIds;
  /** One lot at the test price: buys alone, or buys and sells in turn where those fill each other. */
  private readonly flow: readonly Fields[];
  private resets = 0;
  private recoveryMs = 0;
  private heldBackMs = 0;
  private heard = { progress: 0, at: 0 };

  constructor(
    readonly environment: LoadEnvironment,
    readonly plan: LoadPlan,
  ) {
    const { protocol, profile, clock } = environment;
    this.security = securityOf(environment);
    const buy = termsFor(protocol, profile, this.security);
    this.flow = profile.capabilities.crossingOrdersFill ? [buy, { ...buy, Side: SELL }] : [buy];
    this.startedAt = clock.wall();
    this.ids = new OrderIds(this.startedAt);
    this.meter = new Meter(environment, { ...plan, orders: 0 });
    this.judge = new Judge(protocol, ["gateway"], profile.timing.toleranceMs, false, this.startedAt);
    this.transcript = new Transcript(protocol, clock, (entry) => this.judge.watch(entry));
    this.accounts = new Accounts(protocol, (number) => this.meter.answered(number));
    this.client = new Client(environment, this.transcript, (answer, frame) => this.accounts.take(answer, frame));
  }

  /** Throws a `SetupError` if the gateway gives no session in which to send orders. */
  async run(): Promise<void> {
    const where = showAddress(this.environment.address);
    const failure = await this.client.open();
    if (failure)
      throw new SetupError(
        phrase("The gateway at {0} gave no session: {1}.", "无法与 {0} 的交易网关建立会话：{1}。", where, failure),
      );
    try {
      const { state = "Open" } = this.client;
      if (state !== "Open")
        throw new SetupError(
          say(
            `The platform at ${where} is in the state ${state}, and not open.`,
            `${where} 的平台处于 ${state} 状态，未开放。`,
          ),
        );
      this.meter = new Meter(this.environment, this.plan);
      await this.sendOrders();
      await this.awaitAnswers();
      this.meter.stop();
      if (!this.client.end) await this.cancelResting();
      if (this.client.end && !this.halt) this.disconnects.push(this.client.end);
      this.over = true;
    } finally {
      await this.client.logOut();
    }
  }

  /** As they stand, at any time. */
  figures(): Figures {
    const { counts, waiting, resting } = this.accounts;
    const measures = this.meter.measures();
    const bottleneck = bottleneckOf(measures);
    return {
      ...({
        format: LOAD_FORMAT,
        kind: "gatecert-load",
        protocol: this.environment.protocol.name,
        plan: this.plan,
      } as const),
      orders: { ...counts, unanswered: waiting.size, resting: resting.size },
      reports: { ...this.client.reports },
      link: { resets: this.resets, disconnects: this.disconnects.length, recoveryMs: Math.round(this.recoveryMs) },
      bottleneck: bottleneck?.en,
      bottleneckZh: bottleneck?.zh,
      ...measures,
    };
  }

  private async sendOrders(): Promise<void> {
    const { accounts, client, meter, plan, environment } = this;
    const { counts } = accounts;
    // Since when nothing but gatecert itself has held orders back.
    let free = environment.clock.now();
    while (counts.sent < plan.orders) {
      this.halt ??= this.reasonToHalt();
      if (this.halt) break;
      if (client.end || this.full) {
        await (client.end ? this.recover(client.end) : this.holdBack());
        free = environment.clock.now();
        continue;
      }
      const last = Math.min(counts.sent + BURST, plan.orders);
      while (counts.sent < last && !this.full && meter.dueAt(counts.sent) <= environment.clock.now()) {
        meter.sent(environment.clock.now() - Math.max(meter.dueAt(counts.sent), free));
        const order = this.nextOrder();
        accounts.sent(order);
        client.send(order);
        if (!plan.dropEvery || counts.sent % plan.dropEvery !== 0 || counts.sent === plan.orders) continue;
        await this.recover();
        free = environment.clock.now();
        break;
      }
      await sleep(
        environment.clock,
        Math.min(Math.max(meter.dueAt(counts.sent) - environment.clock.now(), TICK_MS), IDLE_MS),
      );
    }
  }

  private nextOrder(): Order {
    const { protocol, profile } = this.environment;
    const ClOrdID = this.ids.next();
    const identity = {
      BizPbu: profile.pbu ?? (this.client.logonPbu || ownPbu(protocol, profile)),
      ClOrdID,
      UserInfo: ClOrdID.slice(-protocol.trading.userInfoWidth),
    };
    return orderWith(protocol, profile, { ...this.flow[this.accounts.counts.sent % this.flow.length], ...identity });
  }

  private get full(): boolean {
    const { waiting, cancelling } = this.accounts;
    return waiting.size + cancelling.size >= MOST_WAITING || this.client.backlog > MOST_BACKLOG_BYTES;
  }

  private async holdBack(): Promise<void> {
    const since = runningTime(this.environment.clock);
    await sleep(this.environment.clock, IDLE_MS);
    this.heldBackMs += runningTime(this.environment.clock) - since;
  }

  private reasonToHalt(): Halt | undefined {
    const { accepted, rejected } = this.accounts.counts;
    if (this.environment.signal?.aborted) return "interrupted";
    if (accepted === 0 && rejected >= MOST_REJECTED) return "rejections";
    if (this.heldBackMs > MOST_BEHIND_MS) return "behind";
    return this.fallenSilent(this.accounts.waiting.size) ? "silence" : undefined;
  }

  private fallenSilent(owed: number): boolean {
    const { progress } = this.accounts;
    const at = runningTime(this.environment.clock);
    if ((owed === 0 && !this.full) || progress !== this.heard.progress) this.heard = { progress, at };
    return at - this.heard.at >= SILENT_REPLIES * this.environment.profile.timing.replyMs;
  }

  /** After a disconnect, or else a reset of our own: the reports first, then every order that they leave unconfirmed. */
  private async recover(disconnect?: Wording): Promise<void> {
    const { accounts, client, environment } = this;
    const start = environment.clock.now();
    if (disconnect) this.disconnects.push(disconnect);
    else client.drop("reset");
    if (!disconnect) this.resets++;
    const hopeless = this.disconnects.length > MOST_DISCONNECTS;
    const failure = hopeless ? undefined : await client.open();
    this.recoveryMs += environment.clock.now() - start;
    this.heard.at += environment.clock.now() - start;
    if (!environment.signal?.aborted) this.unrecovered = failure;
    if (hopeless || failure) {
      this.halt = environment.signal?.aborted ? "interrupted" : "link";
      return;
    }
    for (const order of accounts.waiting.values()) {
      accounts.resent(order);
      client.send(order);
    }
  }

  private async awaitAnswers(): Promise<void> {
    const { accounts, client, environment } = this;
    const limit = runningTime(environment.clock) + MOST_BEHIND_MS;
    while (accounts.waiting.size > 0 && this.halt !== "link") {
      if (client.end && environment.signal?.aborted) {
        this.halt ??= "interrupted";
        return;
      }
      if (client.end) {
        await this.recover(client.end);
        continue;
      }
      if (this.fallenSilent(accounts.waiting.size)) {
        this.silent = true;
        return;
      }
      if (runningTime(environment.clock) > limit) {
        this.halt ??= "behind";
        return;
      }
      await sleep(environment.clock, IDLE_MS);
    }
  }

  /** At the run's own rate. An order without an answer may be resting too. */
  private async cancelResting(): Promise<void> {
    const { accounts, client, environment, plan } = this;
    const { resting, waiting, cancelling } = accounts;
    this.heard.at = runningTime(environment.clock);
    if (this.flow.length > 1)
      await until(
        environment.clock,
        () => resting.size === 0,
        TRADE_MS,
        () => accounts.progress,
      );
    const start = environment.clock.now();
    const over = (): boolean => this.fallenSilent(cancelling.size) || client.end !== undefined;
    for (const [number, order] of [...resting.values(), ...waiting.values()].entries()) {
      const ready = (): boolean => !this.full && environment.clock.now() >= start + (number * 1000) / plan.rate;
      if (number % BURST === 0) await sleep(environment.clock, TICK_MS);
      await until(environment.clock, () => over() || ready(), Infinity);
      if (over()) break;
      const cancel = cancelOf(environment.protocol, order, this.ids.next());
      cancelling.add(cancel.ClOrdID);
      client.send(cancel);
    }
    await until(environment.clock, () => over() || cancelling.size === 0, Infinity);
    this.silentOnCancels = cancelling.size > 0 && !client.end;
  }
}
