/** The live session of a market-data gateway. */
import { flawInRepeat } from "../../harness/model/market-data/gateway.ts";
import { flawInTotals } from "../../harness/model/market-data/totals.ts";
import { marketDataOf } from "../../harness/protocols/szse-md/feeds.ts";
import { EXEC, isKind, type Item, type Tick } from "../../harness/protocols/szse-md/messages.ts";
import { gatewayDays } from "../../harness/scenario/market-data/gateway-days.ts";
import { userReport } from "../../harness/simulator/market-data/samples.ts";
import { a, heavy, last, logout, must, NotRun, QUIET_MS, say, should, type Topic } from "./market-data-declare.ts";

/** A longer day is not fetched, just to add it up. */
const MOST_FETCHED = 50_000n;

const isHeartbeat = isKind("channelHeartbeat");

export const marketData: Topic = [
  must("marketdata.channel.statistics", "channel.statistics", async ({ publisher }) => {
    const live = await publisher.logOnLive();
    const { ChannelNo } = await publisher.receive(live, "auction-snapshots", "snapshot");
    await publisher.expectPeriodic(live, "channelStatistics", (item) => item.ChannelNo, ChannelNo);
  }),

  must("marketdata.status.security-period", "status.security-period", async ({ publisher }) => {
    publisher.needsFeed("security-status");
    await publisher.expectPeriodic(await publisher.logOnLive(), "securityStatus", (item) => item.SecurityID);
  }),

  must("marketdata.status.market-period", "status.market-period", async ({ publisher }) => {
    publisher.needsFeed("market-status");
    await publisher.expectPeriodic(await publisher.logOnLive(), "marketStatus", (item) => item.MarketID);
  }),

  heavy(
    must("marketdata.days.generated", "marketdata.day", async ({ playDays }) => {
      await playDays(gatewayDays);
    }),
  ),

  must("marketdata.logon.refused-by-logout", "marketdata.refuse-logon", async ({ gateway }) => {
    const session = await gateway.connectWith(gateway.logon({ TargetCompID: "NOBODY" }));
    await session.expect(logout());
  }),

  must("marketdata.channel.heartbeats", "channel.heartbeat", async ({ publisher, profile }) => {
    const live = await publisher.logOnLive();
    const withinMs = publisher.period + profile.timing.toleranceMs;
    if (!(await live.find(isHeartbeat, withinMs))) live.miss(say("a channel heartbeat", "频道心跳"), withinMs);
    if (await live.ends(publisher.period + withinMs)) live.miss(say("the session to go on", "会话保持正常"), 0);
    live.expectNoSilence(publisher.period);
  }),

  must("marketdata.channel.last-number", "channel.last-number", async ({ publisher, profile }) => {
    const live = await publisher.logOnLive();
    const tick = await publisher.receive(live, "auction-ticks", "tickOrder");
    const { ChannelNo } = tick;
    // The rule on last numbers judges it.
    const withinMs = 2 * publisher.period + profile.timing.toleranceMs;
    const ofChannel = (item: Item): boolean => isHeartbeat(item) && item.ChannelNo === ChannelNo;
    if (await live.find(ofChannel, withinMs, live.heard.indexOf(tick))) return;
    throw new NotRun(
      say(
        `It needs a heartbeat on channel ${ChannelNo}, after a tick.`,
        `需要频道 ${ChannelNo} 在逐笔记录之后的心跳。`,
      ),
    );
  }),

  (protocol) =>
    marketDataOf(protocol).feeds.map(({ name, kinds }) =>
      must(`marketdata.feed.${name}`, "marketdata.publish", async ({ publisher }) => {
        const live = await publisher.logOnLive();
        for (const kind of kinds) await publisher.receive(live, name, kind);
      }),
    ),

  must("marketdata.ticks.one-sequence", "tick.sequence", async ({ publisher }) => {
    const live = await publisher.logOnLive();
    const { ChannelNo } = await publisher.receive(live, "auction-ticks", "tickOrder");
    for (const kind of ["tickTrade", "tickOrder"] as const) await publisher.receive(live, "auction-ticks", kind);

    // Ticks may be lost or repeated on the way, but a new one never has a lower number.
    const seen = new Map<bigint, Tick>();
    let highest = 0n;
    for (const tick of live.ticksOn(ChannelNo)) {
      const earlier = seen.get(tick.ApplSeqNum);
      if (earlier) live.expectNoFlaw(flawInRepeat(tick, earlier));
      else if (tick.ApplSeqNum > highest) highest = tick.ApplSeqNum;
      else live.refute(tick, say(`a number above ${highest}`, `记录号大于 ${highest}`), "ApplSeqNum");
      seen.set(tick.ApplSeqNum, tick);
    }
  }),

  must("marketdata.ticks.no-number-unused", "tick.sequence", async ({ publisher }) => {
    const { resend, trade, first } = await publisher.logOnToBoth();
    await resend.fetch(trade.ChannelNo, first, trade.ApplSeqNum);
    await resend.fetch(trade.ChannelNo, 1n, 1n);
  }),

  must("marketdata.snapshot.book", "snapshot.book", async ({ publisher }) => {
    const live = await publisher.logOnLive();
    // The rule on snapshots judges each. One without two prices shows nothing.
    for (let heard = 0; heard < 5; heard++) {
      const { MDEntries } = await publisher.receive(live, "auction-snapshots", "snapshot");
      if (MDEntries.filter(({ MDPriceLevel, MDEntryPx }) => MDPriceLevel && MDEntryPx).length > 1) return;
    }
    throw new NotRun(say("It needs a snapshot with at least two price levels.", "需要至少有两个价位的快照。"));
  }),

  should("marketdata.snapshot.agrees-with-ticks", "snapshot.totals", async ({ publisher }) => {
    const { live, resend, trade } = await publisher.logOnToBoth();
    await publisher.receive(live, "auction-snapshots", "snapshot");
    const stream = `${trade.MDStreamID.slice(0, 2)}0`;
    const snapshot = live.heard
      .filter(isKind("snapshot"))
      .findLast(({ SecurityID, MDStreamID }) => SecurityID === trade.SecurityID && MDStreamID === stream);
    if (!snapshot || trade.ApplSeqNum > MOST_FETCHED) {
      throw new NotRun(
        say(
          `It needs a snapshot of a security that has just traded, in a day of under ${MOST_FETCHED} ticks.`,
          `需要刚有成交的证券的快照，且当日逐笔记录少于 ${MOST_FETCHED} 条。`,
        ),
      );
    }

    const trades = (await resend.fetch(trade.ChannelNo, 1n, 0n, "resend.ticks"))
      .filter(isKind("tickTrade"))
      .filter(({ ExecType, SecurityID }) => ExecType === EXEC.trade && SecurityID === trade.SecurityID);
    live.expectNoFlaw(flawInTotals(snapshot, trades));
  }),

  must("marketdata.user-report", "marketdata.user-report", async ({ publisher }) => {
    const live = await publisher.logOnLive();
    live.send(userReport(publisher.now));
    await live.expectNo(a("businessReject"), QUIET_MS);
    await live.logOut();
    for (const kind of ["businessReject", "sessionReject"] as const) await live.expectNo(a(kind), 0);
  }),

  last(
    must("marketdata.channel.end", "channel.end", async ({ publisher, driver, profile }) => {
      await driver.needs("closeDay");
      const live = await publisher.logOnLive();
      const { ChannelNo } = await publisher.receive(live, "auction-ticks", "tickOrder");
      await driver.call("closeDay");

      const withinMs = publisher.period + profile.timing.replyMs;
      const ends = (item: Item): boolean =>
        isHeartbeat(item) && item.ChannelNo === ChannelNo && item.EndOfChannel === "Y";
      if (!(await live.find(ends, withinMs)))
        live.miss(
          say(`a heartbeat of channel ${ChannelNo} with EndOfChannel`, `频道 ${ChannelNo} 带 EndOfChannel 的心跳`),
          withinMs,
        );
      // The rule on the end judges any tick that follows.
      await live.ends(publisher.period);
    }),
  ),
];
