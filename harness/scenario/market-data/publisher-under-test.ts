import { phrase, say } from "../../base/wording.ts";
import type { Socket } from "../../link/network.ts";
import type { Logon } from "../../protocols/message.ts";
import { resendCompId } from "../../protocols/profile.ts";
import { belongsTo, isOlderFeed, marketDataOf } from "../../protocols/szse-md/feeds.ts";
import type { FeedName, PeriodicKind } from "../../protocols/szse-md/feeds.ts";
import { announcementRequest, isKind, itemKinds, itemsOf } from "../../protocols/szse-md/messages.ts";
import type { Announcement, Item, ItemKind, ItemOf, TickTrade } from "../../protocols/szse-md/messages.ts";
import { seconds } from "../../rules/rule.ts";
import type { Service } from "../../simulator/market-data/archive.ts";
import { DriverDeclined } from "../../sut/system.ts";
import { contextOf } from "../context.ts";
import { a } from "../expectations.ts";
import type { TradingSession } from "../gateway/trading-session.ts";
import { GatewayUnderTest, type GatewayContext, type Probe } from "../gateway/under-test.ts";
import { NotRun } from "../outcomes.ts";
import type { CaseRuntime } from "../runtime.ts";
import type { Wait } from "../session.ts";
import { answersRequest, ReceivingSession } from "./receiving-session.ts";
import { feedInScope, resendPortOf } from "./scope.ts";

export interface PublisherContext extends GatewayContext {
  /** The same gateway, with the steps of market data. */
  readonly publisher: PublisherUnderTest;
}

export function publisherContext(runtime: CaseRuntime): PublisherContext {
  const context = contextOf(runtime);
  const publisher = new PublisherUnderTest(runtime, context);
  return { ...context, gateway: publisher, publisher };
}

interface BothSessions {
  readonly live: ReceivingSession;
  readonly resend: ReceivingSession;
  /** One that came on the live session. */
  readonly trade: TickTrade;
  /** The number of a tick a little before it. */
  readonly first: bigint;
}

/** The steps that cases take with a market-data gateway. */
export class PublisherUnderTest extends GatewayUnderTest {
  /** Between two heartbeats of a channel, in milliseconds. */
  get period(): number {
    return this.periodOf("channelHeartbeat");
  }

  get now(): number {
    return this.runtime.clock.wall();
  }

  async logOnLive(changes?: Partial<Logon>): Promise<ReceivingSession> {
    return receiving(await this.logOnOnly(changes));
  }

  async logOnToResend(changes?: Partial<Logon>, wait?: Wait): Promise<ReceivingSession> {
    const own = { SenderCompID: resendCompId(this.runtime.profile), ...changes };
    return receiving(await this.logOnOnly(own, { ...wait, port: await resendPortOf(this.runtime) }));
  }

  async tryConnectToResend(): Promise<TradingSession | undefined> {
    return this.tryConnect(await resendPortOf(this.runtime));
  }

  async logOnToBoth(): Promise<BothSessions> {
    feedInScope(this.runtime, "auction-ticks");
    const resend = await this.logOnToResend();
    const live = await this.logOnLive();
    const trade = await this.receive(live, "auction-ticks", "tickTrade");
    return { live, resend, trade, first: trade.ApplSeqNum > 5n ? trade.ApplSeqNum - 5n : 1n };
  }

  /** The live session is never quiet, and answers nothing. */
  override logOnToProbe(changes?: Partial<Logon>): Promise<TradingSession> {
    return this.logOnToResend(changes);
  }

  override probe(): Probe {
    const answer = {
      ...a("resend"),
      wanted: say("an answer to a resend request", "对重传请求的响应"),
      picks: (message: Parameters<typeof itemsOf>[0]) => itemsOf(message).some(answersRequest),
      kinds: ["resend", "businessReject"] as const,
    };
    return { request: announcementRequest("NONE"), answer, essential: "ChannelNo" };
  }

  /** A feed's next such message. A market may be quiet, so only one that the driver asked for is owed. */
  async receive<K extends ItemKind>(
    live: ReceivingSession,
    feedName: FeedName,
    kind: K,
    where: (item: ItemOf<K>) => boolean = () => true,
  ): Promise<ItemOf<K>> {
    const feed = feedInScope(this.runtime, feedName);
    const from = live.heard.length;
    const driven = await this.publish(feedName);

    const withinMs = this.periodOf("securityStatus") + this.runtime.profile.timing.toleranceMs;
    const wanted = (item: Item): item is ItemOf<K> => isKind(kind)(item) && belongsTo(feed, item) && where(item);
    const item = await live.find(wanted, withinMs, from);
    if (item) return item;
    const { name } = itemKinds[kind];
    if (driven || !live.live)
      return live.miss(say(`a ${name} of ${feedName}`, `${feedName} 行情的 ${name}`), withinMs, "marketdata.publish");
    throw new NotRun(
      say(
        `It needs ${feedName}, and no ${name} came in ${seconds(withinMs)}. Give a driver that supports "publish", or leave it out of capabilities.feeds.`,
        `需要 ${feedName} 行情，但 ${seconds(withinMs)} 内未收到 ${name}。请提供支持 "publish" 的驱动，或将其从 capabilities.feeds 中去掉。`,
      ),
    );
  }

  /** Whether the driver had the feed published. One that was written before a feed existed may decline it. */
  async publish(feed: FeedName): Promise<boolean> {
    const { driver } = this.context;
    if (!(await driver.supports("publish"))) return false;
    try {
      await driver.call("publish", { feed });
      return true;
    } catch (error) {
      if (error instanceof DriverDeclined && !isOlderFeed(feed)) return false;
      throw error;
    }
  }

  /** Such a message comes unasked within its period, and then another about the same thing. */
  async expectPeriodic<K extends PeriodicKind>(
    live: ReceivingSession,
    kind: K,
    subject: (item: ItemOf<K>) => string | number,
    wanted?: string | number,
  ): Promise<void> {
    const withinMs = this.periodOf(kind) + this.runtime.profile.timing.toleranceMs;
    const next = async (about: string | number | undefined, from: number): Promise<ItemOf<K>> => {
      const test = (item: Item): item is ItemOf<K> => isKind(kind)(item) && subject(item) === (about ?? subject(item));
      const whose = about === undefined ? "" : phrase(" for {0}", "（{0}）", JSON.stringify(about));
      const expected = phrase("a {0}{1}", "{0} 消息{1}", itemKinds[kind].name, whose);
      return (await live.find(test, withinMs, from)) ?? live.miss(expected, withinMs);
    };
    const first = await next(wanted, 0);
    await next(subject(first), live.heard.length);
  }

  /** Said at the top of a case that waits for a feed without asking for it. */
  needsFeed(feed: FeedName): void {
    feedInScope(this.runtime, feed);
  }

  /** The announcement with this id, or with none the summary. */
  async fetchAnnouncement(resend: ReceivingSession, NewsID: string): Promise<Announcement> {
    feedInScope(this.runtime, "announcements");
    const { data, reply } = resend.needsService(await resend.ask(announcementRequest(NewsID)));
    const [announcement] = data;
    if (announcement?.kind !== "announcement")
      return resend.refute(announcement ?? reply, say("an Announcement", "公告消息"));
    this.runtime.check(announcement, { NewsID });
    return announcement;
  }

  /** Has the driver limit what a request can get, until the case ends. */
  async limitResend(service: Service): Promise<void> {
    const { driver } = this.context;
    await driver.call("setResend", { service });
    if (this.shared && service !== "complete")
      this.runtime.cleanUps.push(() => driver.call("setResend", { service: "complete" }));
  }

  protected override newSession(socket: Socket): TradingSession {
    return new ReceivingSession(this.runtime, socket);
  }

  private periodOf(kind: PeriodicKind): number {
    return marketDataOf(this.runtime.protocol).periods[kind] * 1000;
  }
}

function receiving(session: TradingSession): ReceivingSession {
  if (session instanceof ReceivingSession) return session;
  throw new TypeError("A market-data gateway has only receiving sessions.");
}
