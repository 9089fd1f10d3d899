import { describeItem, RESEND, type Item, type Resend, type Tick } from "../../protocols/szse/market-data-items.ts";
import { entryPrice } from "../../protocols/szse/market-data-types.ts";
import type { JsonTerms } from "../../protocols/terms-json.ts";
import type { RequirementId } from "../../catalogue/index.ts";
import { seconds } from "../../rules/rule.ts";
import type { Channel } from "../../simulator/market-data/archive.ts";
import { feedNamed, Source } from "../../simulator/market-data/source.ts";
import { DriverFailure } from "../../sut/system.ts";
import { formatDecimal, parseDecimal } from "../../wire/decimal.ts";
import type { Context } from "../context.ts";
import type { Session } from "../session.ts";
import type { CaseRuntime } from "../runtime.ts";
import { ResendServer } from "./resend-server.ts";
import { feedInScope, resendPortOf } from "./scope.ts";

/** Auction ticks have the channels from 2001 to 2999. A run takes its own from a block of them. */
const [FIRST_CHANNEL, BLOCKS, BLOCK] = [2001, 24, 40];
/** A run that starts in the next period of this length takes the next block. */
const BLOCK_MS = 30_000;
const VIEW_POLL_MS = 50;

/** A channel of auction ticks, as a case deals them out. */
export interface Dealt {
  readonly channel: Channel;
  readonly source: Source;
  /** Its next ticks, orders and trades among them, which can be resent from now on. */
  readonly next: (count: number) => Tick[];
}

/** The steps that cases take with a market-data client. */
export class ReceiverUnderTest {
  readonly resendServer: ResendServer;
  private channels = 0;
  private traffic: Dealt | undefined;

  constructor(
    private readonly runtime: CaseRuntime,
    private readonly context: Context,
  ) {
    this.resendServer = new ResendServer(runtime);
  }

  /** Said at the top of a case in which the client must ask for ticks. */
  async needsResend(): Promise<void> {
    feedInScope(this.runtime, "auction-ticks");
    await resendPortOf(this.runtime);
  }

  /** Said at the top of a case that asks the driver about a feed. */
  async needsView(feed: string): Promise<void> {
    feedInScope(this.runtime, feed);
    await this.context.driver.needs("view");
  }

  /** A channel of which the client has had nothing. */
  newChannel(): Dealt {
    const { protocol, clock } = this.runtime;
    const { archive } = this.resendServer;
    const source = new Source(protocol.marketData!, archive, this.newChannelNo());
    const { channel } = source.auction;
    // An order and its trades are made together. The surplus waits here, where no request can find it.
    let waiting: Tick[] = [];
    const next = (count: number): Tick[] => {
      const from = channel.ticks.length;
      channel.ticks.push(...waiting);
      while (channel.ticks.length < from + count) source.auction.cross(clock.wall());
      waiting = channel.ticks.splice(from + count);
      return channel.ticks.slice(from);
    };
    return { channel, source, next };
  }

  /** A feed's next data. */
  sample(feed: string, { source }: Dealt): Item[] {
    return source.next(feed, this.runtime.clock.wall());
  }

  sendTicks(session: Session, count: number): void {
    for (const tick of (this.traffic ??= this.newChannel()).next(count)) session.send(tick);
  }

  /** Sends three ticks, loses so many, and sends one more. Returns those that were lost. */
  sendGap(session: Session, { next } = this.newChannel(), count = 2): Tick[] {
    const [before, lost, after] = [next(3), next(count), next(1)];
    session.sendTogether([...before, ...after]);
    return lost;
  }

  /** The client asks, in one request or several, until it has been sent all of these. */
  async expectRecovery(lost: readonly Tick[], blame?: RequirementId): Promise<void> {
    const missing = (): Tick | undefined => lost.find((tick) => !this.resendServer.sent.has(tick));
    if (await this.awaitRequests(() => !missing())) return;
    const { ChannelNo, ApplSeqNum } = missing()!;
    this.missRequest(`a request that covers tick ${ApplSeqNum} of channel ${ChannelNo}`, ChannelNo, blame);
  }

  /** Its first request for this channel. */
  async expectRequest(channel: number, blame?: RequirementId): Promise<Resend> {
    await this.awaitRequests(() => this.requestsFor(channel).length > 0);
    return this.requestsFor(channel)[0] ?? this.missRequest(`a request for channel ${channel}`, channel, blame);
  }

  /** It has seen no gap in these. One in a further channel, which it must recover, shows that it has read them. */
  async expectNoRequest(session: Session, ...dealt: Dealt[]): Promise<void> {
    await this.expectRecovery(this.sendGap(session), "resend.gap");
    const [request] = dealt.flatMap(({ channel }) => this.requestsFor(channel.ChannelNo));
    if (request) this.refute(request, "no request, since nothing was lost");
  }

  refute(request: Resend, expected: string): never {
    const evidence = { expected, received: describeItem(request), field: "ApplBegSeqNum" };
    return this.runtime.fail(evidence, this.runtime.sources.get(request));
  }

  /** The client comes to have taken in each of the channel's ticks, once. */
  expectAllTaken({ channel: { ChannelNo, highest } }: Dealt): Promise<void> {
    return this.expectView({ ChannelNo }, "ticks", highest, 0);
  }

  expectLastPrice(SecurityID: string, price: bigint): Promise<void> {
    return this.expectView({ SecurityID }, "LastPx", price, entryPrice.places);
  }

  /** The value must also hold at the next look: a count that is going too far passes through the right one. */
  private async expectView(
    about: Record<string, string | number>,
    name: string,
    wanted: bigint,
    places: number,
  ): Promise<void> {
    const { profile, clock } = this.runtime;
    const { driver } = this.context;
    const manual = await driver.manual();
    const limit = clock.now() - clock.stalled() + profile.timing.replyMs;
    for (let agreed = false; ; await this.runtime.pause(agreed ? 10 * VIEW_POLL_MS : VIEW_POLL_MS)) {
      const seen = decimalIn(await driver.call("view", about), name, places);
      if (seen === wanted && (agreed || manual)) return;
      agreed = seen === wanted;
      if (agreed || (!manual && clock.now() - clock.stalled() < limit)) continue;
      const subject = Object.entries(about).flat().join(" ");
      this.runtime.fail({
        expected: `the client to see ${name} ${formatDecimal(wanted, places)} for ${subject}`,
        received: seen === undefined ? `no ${name}` : `${name} ${formatDecimal(seen, places)}`,
      });
    }
  }

  /** A client may ask for a whole channel at any time, to catch up. Such a request says nothing of gaps. */
  private requestsFor(channel: number): Resend[] {
    return this.resendServer.requests.filter(
      ({ ResendType, ChannelNo, ApplBegSeqNum, ApplEndSeqNum }) =>
        ResendType === RESEND.ticks && ChannelNo === channel && (ApplBegSeqNum !== 1n || ApplEndSeqNum !== 0n),
    );
  }

  /** A client may connect to the resend port only when it has something to ask. */
  private async awaitRequests(enough: () => boolean): Promise<boolean> {
    const { reconnectMs, replyMs } = this.runtime.profile.timing;
    await this.runtime.until(() => enough() || Boolean(this.resendServer.session?.live), reconnectMs);
    return this.runtime.until(enough, replyMs);
  }

  private missRequest(expected: string, channel: number, blame?: RequirementId): never {
    const { profile, setting, sources } = this.runtime;
    const last = this.resendServer.requests.findLast(({ ChannelNo }) => ChannelNo === channel);
    if (last) this.runtime.fail({ expected, received: describeItem(last) }, sources.get(last), blame);
    const received = this.resendServer.session ? `none within ${seconds(profile.timing.replyMs)}` : "no resend session";
    const hint = setting.target.shared
      ? "With --listen the client must follow every channel from 2001 to 2999, and have had none of this one's ticks."
      : undefined;
    return this.runtime.fail({ expected, received, hint }, undefined, blame);
  }

  /** A long-lived client remembers the channels of earlier cases and runs. */
  private newChannelNo(): number {
    const { protocol, clock, setting } = this.runtime;
    if (!setting.target.shared) return feedNamed(protocol.marketData!, "auction-ticks").channel + this.channels++;
    const run = this.runtime.remember("channels", () => ({
      next: (Math.floor(clock.wall() / BLOCK_MS) % BLOCKS) * BLOCK,
    }));
    return FIRST_CHANNEL + run.next++;
  }
}

function decimalIn(view: JsonTerms, name: string, places: number): bigint | undefined {
  const value = view[name];
  if (value === undefined || value === null) return undefined;
  const exact = typeof value === "string" || Number.isSafeInteger(value);
  const units = exact ? parseDecimal(`${value as string}`.trim(), places) : undefined;
  if (units !== undefined) return units;
  throw new DriverFailure(
    `In the driver's answer to "view", ${name} must be a decimal string with at most ${places} places.`,
  );
}
