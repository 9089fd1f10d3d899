import { resendCompId } from "../../protocols/profile.ts";
import { announcementRequest, belongsTo } from "../../protocols/szse/market-data-items.ts";
import type { Item, ItemOf, STATUS } from "../../protocols/szse/market-data-items.ts";
import { seconds } from "../../rules/rule.ts";
import type { Fields } from "../../wire/schema.ts";
import type { Context } from "../context.ts";
import type { GatewayUnderTest } from "../gateway/under-test.ts";
import { NotRun } from "../outcomes.ts";
import type { Wait } from "../session.ts";
import type { CaseRuntime } from "../runtime.ts";
import type { ReceivingSession } from "./receiving-session.ts";
import { feedInScope, resendPortOf } from "./scope.ts";

/** The steps that cases take with a market-data gateway. */
export class PublisherUnderTest {
  constructor(
    private readonly runtime: CaseRuntime,
    private readonly context: Context,
    private readonly gateway: GatewayUnderTest,
  ) {}

  /** Between two heartbeats of a channel, in milliseconds. */
  get period(): number {
    return this.runtime.protocol.marketData!.heartbeatSeconds * 1000;
  }

  get now(): number {
    return this.runtime.clock.wall();
  }

  async logOnLive(changes?: Fields): Promise<ReceivingSession> {
    return (await this.gateway.logOnOnly(changes)) as ReceivingSession;
  }

  async logOnToResend(changes?: Fields, wait?: Wait): Promise<ReceivingSession> {
    const own = { SenderCompID: resendCompId(this.runtime.profile), ...changes };
    return (await this.gateway.logOnOnly(own, { ...wait, port: await resendPortOf(this.runtime) })) as ReceivingSession;
  }

  /** Both sessions, and a trade that came on the live one, with the number of a tick a little before it. */
  async logOnToBoth(): Promise<{
    live: ReceivingSession;
    resend: ReceivingSession;
    trade: ItemOf<"TickTrade">;
    first: bigint;
  }> {
    feedInScope(this.runtime, "auction-ticks");
    const resend = await this.logOnToResend();
    const live = await this.logOnLive();
    const trade = await this.receive(live, "auction-ticks", "TickTrade");
    return { live, resend, trade, first: trade.ApplSeqNum > 5n ? trade.ApplSeqNum - 5n : 1n };
  }

  /** A feed's next such message. A market may be quiet, so only one that the driver asked for is owed. */
  async receive<Name extends Item["name"]>(
    live: ReceivingSession,
    feedName: string,
    name: Name,
  ): Promise<ItemOf<Name>> {
    const { protocol, profile } = this.runtime;
    const { driver } = this.context;
    const feed = feedInScope(this.runtime, feedName);
    const from = live.heard.length;
    const driven = await driver.supports("publish");
    if (driven) await driver.call("publish", { feed: feedName });

    const withinMs = protocol.marketData!.statusSeconds * 1000 + profile.timing.toleranceMs;
    const item = await live.find((heard) => heard.name === name && belongsTo(feed, heard), withinMs, from);
    if (item) return item as ItemOf<Name>;
    if (driven || !live.live) return live.miss(`a ${name} of ${feedName}`, withinMs, "marketdata.publish");
    throw new NotRun(
      `It needs ${feedName}, and no ${name} came in ${seconds(withinMs)}. Give a driver that supports "publish", or leave it out of capabilities.feeds.`,
    );
  }

  /** The announcement with this id, or with none the summary. */
  async fetchAnnouncement(resend: ReceivingSession, NewsID: string): Promise<ItemOf<"Announcement">> {
    feedInScope(this.runtime, "announcements");
    const { data, reply } = resend.needsService(await resend.ask(announcementRequest(NewsID)));
    const [announcement] = data;
    if (announcement?.name !== "Announcement") return resend.refute(announcement ?? reply, "an Announcement");
    this.runtime.check(announcement, { NewsID });
    return announcement;
  }

  /** Has the driver limit what a request can get, until the case ends. */
  async limitResend(service: keyof typeof STATUS): Promise<void> {
    const { driver } = this.context;
    await driver.call("setResend", { service });
    if (this.gateway.shared) this.runtime.cleanUps.push(() => driver.call("setResend", { service: "complete" }));
  }
}
