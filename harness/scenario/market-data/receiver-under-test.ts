import { say, type Wording } from "../../base/wording.ts";
import type { RequirementId } from "../../catalogue/index.ts";
import type { FeedName } from "../../protocols/szse-md/feeds.ts";
import { describeItem, ENTRY, RESEND } from "../../protocols/szse-md/messages.ts";
import type { Announcement, Resend, Snapshot, SnapshotEntry, Tick } from "../../protocols/szse-md/messages.ts";
import { referenceChannel, streams } from "../../protocols/szse-md/streams.ts";
import { seconds } from "../../rules/rule.ts";
import { testAnnouncement } from "../../simulator/market-data/announcements.ts";
import type { Archive } from "../../simulator/market-data/archive.ts";
import { sampleSnapshot } from "../../simulator/market-data/samples.ts";
import { AUCTION_TICKS_CHANNEL, Source } from "../../simulator/market-data/source.ts";
import { contextOf } from "../context.ts";
import { Exchange } from "../oms/exchange.ts";
import type { ServedSession } from "../oms/served-session.ts";
import { OmsUnderTest, type OmsContext } from "../oms/under-test.ts";
import type { CaseRuntime } from "../runtime.ts";
import type { Session, Wait } from "../session.ts";
import { ClientView } from "./client-view.ts";
import { DealtChannel, NEW } from "./dealt-channel.ts";
import { ResendServer } from "./resend-server.ts";
import { feedInScope, resendPortOf } from "./scope.ts";

export interface ReceiverContext extends OmsContext {
  /** The same client, with the steps of market data. */
  readonly receiver: ReceiverUnderTest;
}

export function receiverContext(runtime: CaseRuntime): ReceiverContext {
  const context = contextOf(runtime);
  const exchange = new Exchange(runtime);
  const receiver = new ReceiverUnderTest(runtime, context, exchange);
  return { ...context, exchange, oms: receiver, receiver };
}

/** On a long-lived client, a run takes its channels from one of these blocks of 2001 to 2999. */
const FIRST_CHANNEL = 2001;
const BLOCKS = 12;
const BLOCK = 80;
/** A run that starts in the next period of this length takes the next block. */
const BLOCK_MS = 60_000;
const SAMPLE_CHANNELS = new Set(streams.map(referenceChannel));
const SNAPSHOT_CHANNEL = 1011;
/** By then a client that dislikes our Logon has said so. */
const SETTLE_MS = 100;

/** The steps that cases take with a market-data client. */
export class ReceiverUnderTest extends OmsUnderTest {
  readonly resendServer = new ResendServer(this.runtime);
  readonly clientView = new ClientView(this.runtime, this.context.driver);
  private channels = 0;
  private traffic: DealtChannel | undefined;

  get archive(): Archive {
    return this.resendServer.archive;
  }

  get now(): number {
    return this.runtime.clock.wall();
  }

  override async accept(options?: { unaided?: boolean }): Promise<ServedSession> {
    await this.resendServer.open();
    return super.accept(options);
  }

  /**
   * A client has nothing to say when it is ready, and only stays: where that is the case's own point, for longer than
   * it would wait for a Logon that it could not read.
   */
  override expectReady(session: ServedSession, wait?: Wait): Promise<void> {
    const { stated, profile } = this.context;
    return session.expectToStay(wait?.blame ? SETTLE_MS : stated.grace + profile.timing.toleranceMs);
  }

  override sendTraffic(session: ServedSession, count: number): void {
    this.traffic ??= this.newChannel();
    for (const tick of this.traffic.next(count)) session.send(tick);
  }

  /** The client connects and logs on again, with no help from the driver. */
  async expectReconnect(): Promise<void> {
    const session = await this.expectNewConnection();
    await session.confirm().expectToStay(SETTLE_MS);
  }

  /** Said at the top of a case in which the client must ask for a feed's data. */
  async needsResend(feed: FeedName = "auction-ticks"): Promise<void> {
    feedInScope(this.runtime, feed);
    await resendPortOf(this.runtime);
  }

  /** Said at the top of a case that asks the driver about a feed. */
  async needsView(feed: FeedName): Promise<void> {
    feedInScope(this.runtime, feed);
    await this.context.driver.needs("view");
  }

  /** A channel of which the client has had nothing. */
  newChannel(): DealtChannel {
    return new DealtChannel(this.archive.channel(this.newChannelNo()), this.runtime.clock);
  }

  /** A channel that no edition has. */
  unknownChannel(): DealtChannel {
    return new DealtChannel(this.archive.channel(NEW.channel), this.runtime.clock);
  }

  /** For samples of each feed and stream. */
  newSource(): Source {
    return new Source(this.archive, this.newChannelNo());
  }

  /** It can be resent from now on. A long-lived client has not had its id. */
  newAnnouncement(): Announcement {
    return this.archive.announce(testAnnouncement(this.runtime.ids.next().slice(-8), this.now));
  }

  /** A snapshot with these entries in front, and its last price, which differs from those shown before. */
  newSnapshot(front: readonly SnapshotEntry[] = []): { snapshot: Snapshot; price: bigint } {
    const shown = this.runtime.remember("prices", () => ({ cents: 1000 + (Math.floor(this.now / 1000) % 5000) }));
    shown.cents++;
    const price = BigInt(shown.cents) * 10_000n;
    const prices = [
      { MDEntryType: ENTRY.high, MDEntryPx: price + 20_000n },
      { MDEntryType: ENTRY.last, MDEntryPx: price },
      { MDEntryType: ENTRY.low, MDEntryPx: price - 20_000n },
    ];
    const totals = { NumTrades: 3n, TotalVolumeTrade: 30_000n, TotalValueTrade: 3n * price };
    const blank = sampleSnapshot("010", SNAPSHOT_CHANNEL, this.now);
    return { snapshot: { ...blank, ...totals, MDEntries: [...front, ...prices] }, price };
  }

  /** Of a security that no case asks the driver about. */
  snapshotOfNewStream(ChannelNo = SNAPSHOT_CHANNEL): Snapshot {
    return { ...this.newSnapshot().snapshot, ChannelNo, MDStreamID: NEW.snapshotStream, SecurityID: "999001" };
  }

  /** Sends three ticks, loses so many, and sends one more. Returns those that were lost. */
  sendGap(session: Session, dealt = this.newChannel(), count = 2): Tick[] {
    const [before, lost, after] = [dealt.next(3), dealt.next(count), dealt.next(1)];
    session.sendTogether([...before, ...after]);
    return lost;
  }

  /** The client asks, in one request or several, until it has been sent all of these. */
  async expectRecovery(lost: readonly Tick[], blame?: RequirementId): Promise<void> {
    const missing = (): Tick | undefined => lost.find((tick) => !this.resendServer.sent.has(tick));
    await this.awaitRequests(() => !missing());
    const tick = missing();
    if (!tick) return;
    const { ChannelNo, ApplSeqNum } = tick;
    const expected = say(
      `a request that covers tick ${ApplSeqNum} of channel ${ChannelNo}`,
      `覆盖频道 ${ChannelNo} 记录 ${ApplSeqNum} 的重传请求`,
    );
    this.missRequest(expected, ChannelNo, blame);
  }

  async expectAnnouncementRecovery(announcement: Announcement): Promise<void> {
    if (await this.awaitRequests(() => this.resendServer.sent.has(announcement))) return;
    const { NewsID } = announcement;
    this.missRequest(say(`a request for the announcement ${NewsID}`, `公告 ${NewsID} 的重传请求`));
  }

  async expectSummaryRequest(): Promise<void> {
    const forSummary = ({ ResendType, NewsID }: Resend): boolean => ResendType === RESEND.announcement && !NewsID;
    if (await this.awaitRequests(() => this.resendServer.requests.some(forSummary))) return;
    this.missRequest(say("a request for the summary of announcements", "公告概要的重传请求"));
  }

  /** Its first request for this channel. */
  async expectRequest({ ChannelNo }: DealtChannel): Promise<Resend> {
    await this.awaitRequests(() => this.requestsFor(ChannelNo).length > 0);
    const expected = say(`a request for channel ${ChannelNo}`, `频道 ${ChannelNo} 的重传请求`);
    return this.requestsFor(ChannelNo)[0] ?? this.missRequest(expected, ChannelNo);
  }

  /** It has seen no gap in this one. One in a further channel, which it must recover, shows that it has read it. */
  async expectNoRequest(session: Session, { ChannelNo }: DealtChannel): Promise<void> {
    await this.expectRecovery(this.sendGap(session), "resend.gap");
    const [request] = this.requestsFor(ChannelNo);
    if (request) this.refuteNeedless(request);
  }

  refuteNeedless(request: Resend): never {
    return this.refute(request, say("no request, since nothing was lost", "没有记录丢失，不应请求重传"));
  }

  refute(request: Resend, expected: Wording): never {
    const evidence = { expected, received: describeItem(request), field: "ApplBegSeqNum" };
    return this.runtime.fail(evidence, this.runtime.sources.get(request));
  }

  /** The client comes to have taken in each of the channel's ticks, once. */
  expectAllTaken({ ChannelNo, ticks }: DealtChannel): Promise<void> {
    const count = BigInt(ticks.length);
    return this.clientView.expectSteady(() => this.clientView.expectTicks(ChannelNo, { least: count, most: count }));
  }

  expectLastPrice(SecurityID: string, price: bigint): Promise<void> {
    return this.clientView.expectSteady(() => this.clientView.expectLastPrice(SecurityID, price));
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

  private missRequest(expected: Wording, channel?: number, blame?: RequirementId): never {
    const { profile, setting, sources } = this.runtime;
    const last = this.resendServer.requests.findLast(({ ChannelNo }) => ChannelNo === channel);
    if (last) this.runtime.fail({ expected, received: describeItem(last) }, sources.get(last), blame);
    const within = seconds(profile.timing.replyMs);
    const received = this.resendServer.session
      ? say(`none within ${within}`, `${within} 内未收到`)
      : say("no resend session", "未建立重传会话");
    const hint = say(
      "With --listen the client must follow every channel from 2001 to 2999, and have had none of this one's ticks.",
      "使用 --listen 时，行情系统须跟踪 2001 至 2999 的所有频道，且此前未收到过该频道的记录。",
    );
    const helps = setting.target.shared && channel !== undefined;
    return this.runtime.fail({ expected, received, hint: helps ? hint : undefined }, undefined, blame);
  }

  /** A long-lived client remembers the channels of earlier cases and runs. */
  private newChannelNo(): number {
    if (!this.runtime.setting.target.shared) return AUCTION_TICKS_CHANNEL + this.channels++;
    const block = Math.floor(this.now / BLOCK_MS) % BLOCKS;
    const run = this.runtime.remember("channels", () => ({ next: FIRST_CHANNEL + block * BLOCK }));
    while (SAMPLE_CHANNELS.has(run.next)) run.next++;
    return run.next++;
  }
}
