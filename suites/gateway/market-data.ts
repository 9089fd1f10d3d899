/** The live session of a market-data gateway. */
import { EXEC, type Item } from "../../harness/protocols/szse/market-data-items.ts";
import { userReport } from "../../harness/simulator/market-data/samples.ts";
import { a, last, must, NotRun, other, QUIET_MS, should, type Topic } from "./declare.ts";

/** A longer day is not fetched, just to add it up. */
const MOST_FETCHED = 50_000n;

const heartbeatOf = (channel: number) => (item: Item) => item.name === "ChannelHeartbeat" && item.ChannelNo === channel;

export const marketData: Topic = [
  must("marketdata.channel.heartbeats", "channel.heartbeat", async ({ publisher, profile }) => {
    const live = await publisher.logOnLive();
    const withinMs = publisher.period + profile.timing.toleranceMs;
    if (!(await live.find(({ name }) => name === "ChannelHeartbeat", withinMs)))
      live.miss("a channel heartbeat", withinMs);
    if (await live.ends(publisher.period + withinMs)) live.miss("the session to go on", 0);
    live.expectNoSilence(publisher.period);
  }),

  must("marketdata.channel.last-number", "channel.last-number", async ({ publisher, profile }) => {
    const live = await publisher.logOnLive();
    const tick = await publisher.receive(live, "auction-ticks", "TickOrder");
    // The rule on last numbers judges it.
    const withinMs = 2 * publisher.period + profile.timing.toleranceMs;
    if (!(await live.find(heartbeatOf(tick.ChannelNo), withinMs, live.heard.indexOf(tick))))
      throw new NotRun(`It needs a heartbeat on channel ${tick.ChannelNo}, after a tick.`);
  }),

  ({ marketData: terms }) =>
    (terms?.feeds ?? []).map(({ name: feed, messages }) =>
      must(`marketdata.feed.${feed}`, "marketdata.publish", async ({ publisher }) => {
        const live = await publisher.logOnLive();
        for (const name of messages) await publisher.receive(live, feed, name as Item["name"]);
      }),
    ),

  must("marketdata.ticks.one-sequence", "tick.sequence", async ({ publisher }) => {
    const live = await publisher.logOnLive();
    const { ChannelNo } = await publisher.receive(live, "auction-ticks", "TickOrder");
    for (const name of ["TickTrade", "TickOrder"] as const) await publisher.receive(live, "auction-ticks", name);

    // Ticks may be lost or repeated on the way, but a new one never has a lower number.
    const seen = new Map<bigint, Item>();
    let highest = 0n;
    for (const tick of live.ticksOn(ChannelNo)) {
      const earlier = seen.get(tick.ApplSeqNum);
      if (earlier) live.expectSame(tick, earlier);
      else if (tick.ApplSeqNum <= highest) live.refute(tick, `a number above ${highest}`, "ApplSeqNum");
      else seen.set((highest = tick.ApplSeqNum), tick);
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
      const { MDEntries = [] } = await publisher.receive(live, "auction-snapshots", "Snapshot");
      if (MDEntries.filter(({ MDPriceLevel, MDEntryPx }) => MDPriceLevel && MDEntryPx).length > 1) return;
    }
    throw new NotRun("It needs a snapshot with at least two price levels.");
  }),

  should("marketdata.snapshot.agrees-with-ticks", "snapshot.totals", async ({ publisher, check }) => {
    const { live, resend, trade } = await publisher.logOnToBoth();
    await publisher.receive(live, "auction-snapshots", "Snapshot");
    const snapshot = live.heard.findLast(
      (item) =>
        item.MDEntries &&
        item.SecurityID === trade.SecurityID &&
        item.MDStreamID === `${trade.MDStreamID.slice(0, 2)}0`,
    );
    if (snapshot?.name !== "Snapshot" || trade.ApplSeqNum > MOST_FETCHED)
      throw new NotRun(
        `It needs a snapshot of a security that has just traded, in a day of under ${MOST_FETCHED} ticks.`,
      );

    const sizes = (await resend.fetch(trade.ChannelNo, 1n, 0n, "resend.ticks")).flatMap((tick) =>
      tick.name === "TickTrade" && tick.ExecType === EXEC.trade && tick.SecurityID === trade.SecurityID
        ? tick.LastQty
        : [],
    );
    if (sizes.length < snapshot.NumTrades) live.refute(snapshot, `NumTrades ${sizes.length} at most`, "NumTrades");
    check(snapshot, { TotalVolumeTrade: sizes.slice(0, Number(snapshot.NumTrades)).reduce((a, b) => a + b, 0n) });
  }),

  must("marketdata.user-report", "marketdata.user-report", async ({ publisher }) => {
    const live = await publisher.logOnLive();
    live.send(userReport(publisher.now));
    await live.expectNo(other("BusinessReject"), QUIET_MS);
    await live.logOut();
    await live.expectNo(other("BusinessReject"), 0);
    await live.expectNo(a("sessionReject"), 0);
  }),

  last(
    must("marketdata.channel.end", "channel.end", async ({ publisher, driver, profile }) => {
      await driver.needs("closeDay");
      const live = await publisher.logOnLive();
      const { ChannelNo } = await publisher.receive(live, "auction-ticks", "TickOrder");
      await driver.call("closeDay");

      const withinMs = publisher.period + profile.timing.replyMs;
      const end = await live.find((item) => heartbeatOf(ChannelNo)(item) && item.EndOfChannel === "Y", withinMs);
      if (!end) live.miss(`a heartbeat of channel ${ChannelNo} with EndOfChannel`, withinMs);
      // The rule on the end judges any tick that follows.
      await live.ends(publisher.period);
    }),
  ),
];
