/** What a market-data client reads, what it skips, and how it keeps its session and its announcements. */
import { marketDataOf } from "../../harness/protocols/szse-md/feeds.ts";
import { inOnePayload } from "../../harness/protocols/szse-md/messages.ts";
import { streams } from "../../harness/protocols/szse-md/streams.ts";
import { NEW, UNKNOWN_ENTRY } from "../../harness/scenario/market-data/dealt-channel.ts";
import { corrected } from "../../harness/simulator/market-data/announcements.ts";
import { securityStatus } from "../../harness/simulator/market-data/samples.ts";
import { statisticsOf } from "../../harness/simulator/market-data/source.ts";
import { stamp } from "../../harness/simulator/market-data/stamp.ts";
import { a, must, QUIET_MS, should, type Topic } from "./market-data-declare.ts";

export const marketData: Topic = [
  must("marketdata.session.silent-gateway", "marketdata.silence", async ({ oms, receiver, profile }) => {
    const session = await oms.accept();
    const { interval, silence } = session.acceptWithMinHeartbeat();
    await session.expectToStay(QUIET_MS);
    session.fallSilent();
    // A client may look at its timers only once an interval, and may log out first.
    const notice = await session.poll(a("logout"), silence + interval + profile.timing.toleranceMs);
    await session.expectClose(notice ? interval : 0);
    await receiver.expectReconnect();
  }),

  must("marketdata.session.dropped", "marketdata.reconnect", async ({ oms, receiver }) => {
    (await oms.logOn()).drop("reset");
    await receiver.expectReconnect();
  }),

  must("marketdata.feeds.every-message", "marketdata.read", async ({ oms, receiver, protocol }) => {
    const session = await oms.logOn();
    const { feeds } = marketDataOf(protocol);
    const source = receiver.newSource();
    session.sendTogether(feeds.flatMap((feed) => source.next(feed, receiver.now)));
    session.sendTogether([...statisticsOf(feeds, stamp(receiver.now)), source.auction.channel.heartbeat()]);
    await session.expectToStay(QUIET_MS);
    await session.logOut();
  }),

  must("marketdata.feeds.every-stream", "marketdata.read-streams", async ({ oms, receiver }) => {
    const session = await oms.logOn();
    const source = receiver.newSource();
    session.sendTogether(streams.flatMap((stream) => source.ofStream(stream, receiver.now)));
    await session.expectToStay(QUIET_MS);
    await session.logOut();
  }),

  must("marketdata.snapshot.last-price", "snapshot.read", async ({ oms, receiver }) => {
    await receiver.needsView("auction-snapshots");
    const session = await oms.logOn();
    const { snapshot, price } = receiver.newSnapshot();
    session.send(snapshot);
    await receiver.expectLastPrice(snapshot.SecurityID, price);
  }),

  must("marketdata.unknown.entry-and-switch", "marketdata.unknown-entries", async ({ oms, receiver }) => {
    const session = await oms.logOn();
    const status = securityStatus(receiver.now);
    const Switches = [{ SecuritySwitchType: 999, SecuritySwitchStatus: "Y" }, ...status.Switches];
    session.sendTogether([receiver.newSnapshot([UNKNOWN_ENTRY]).snapshot, { ...status, Switches }]);
    await session.expectToStay(QUIET_MS);
    await session.logOut();
  }),

  must("marketdata.unknown.entry-before-price", "marketdata.unknown-entries", async ({ oms, receiver }) => {
    await receiver.needsView("auction-snapshots");
    const session = await oms.logOn();
    const { snapshot, price } = receiver.newSnapshot([UNKNOWN_ENTRY]);
    session.send(snapshot);
    await receiver.expectLastPrice(snapshot.SecurityID, price);
  }),

  must("marketdata.unknown.channel", "marketdata.new-channels", async ({ oms, receiver }) => {
    const session = await oms.logOn();
    const unknown = receiver.unknownChannel();
    const snapshot = { ...receiver.newSnapshot().snapshot, ChannelNo: NEW.channel + 1, SecurityID: "999001" };
    session.sendTogether([...unknown.next(3), unknown.heartbeat(), snapshot]);
    await session.expectToStay(QUIET_MS);
    await session.logOut();
  }),

  must("marketdata.unknown.stream", "marketdata.new-streams", async ({ oms, receiver }) => {
    const session = await oms.logOn();
    session.sendTogether([receiver.snapshotOfNewStream(), ...receiver.newChannel().ofNewStream()]);
    await session.expectToStay(QUIET_MS);
    await session.logOut();
  }),

  must("marketdata.unknown.stream-among-ticks", "marketdata.new-streams", async ({ oms, receiver }) => {
    await receiver.needsResend();
    const session = await oms.logOn();
    const dealt = receiver.newChannel();
    session.sendTogether([...dealt.next(3), ...dealt.ofNewStream()]);
    await session.expectToStay(QUIET_MS);
    await receiver.expectRecovery(receiver.sendGap(session, dealt));
  }),

  must("marketdata.unknown.type-among-ticks", "extension.types", async ({ oms, receiver }) => {
    await receiver.needsResend();
    const session = await oms.logOn();
    const dealt = receiver.newChannel();
    session.inOneWrite(() => {
      for (const tick of dealt.next(1)) session.send(tick);
      session.send({ kind: "heartbeat" }, { msgType: NEW.msgType, extend: 60 });
      for (const tick of dealt.next(3)) session.send(tick);
    });
    await session.expectToStay(QUIET_MS);
    await receiver.expectNoRequest(session, dealt);
  }),

  must("marketdata.unknown.longer-ticks", "extension.fields", async ({ oms, receiver }) => {
    await receiver.needsResend();
    const session = await oms.logOn();
    const dealt = receiver.newChannel();
    for (const tick of dealt.next(6)) session.send(tick, { extend: 13 });
    session.sendTogether([...dealt.next(1), dealt.heartbeat()]);
    await session.expectToStay(QUIET_MS);
    await receiver.expectNoRequest(session, dealt);
  }),

  must("marketdata.payload.several-messages", "marketdata.payload", async ({ oms, receiver }) => {
    await receiver.needsResend();
    const session = await oms.logOn();
    const dealt = receiver.newChannel();
    // Two orders: the second leaves its channel, number and stream to the dictionary.
    session.sendTogether([...inOnePayload(dealt.next(2)), ...dealt.next(2)]);
    await receiver.expectNoRequest(session, dealt);
  }),

  should("marketdata.payload.mode-two", "tick.mode-two", async ({ oms, receiver }) => {
    await receiver.needsResend();
    const session = await oms.logOn();
    const dealt = receiver.newChannel();
    const [before, mixed, after] = [dealt.next(1), inOnePayload(dealt.next(7)), dealt.next(1)];
    session.sendTogether([...before, ...mixed.map((ticks) => ({ ...ticks, tickMode: 2 as const })), ...after]);
    await session.expectToStay(QUIET_MS);
    await receiver.expectNoRequest(session, dealt);
  }),

  should("marketdata.announcement.asks-for-summary", "announcement.ask", async ({ oms, receiver }) => {
    await receiver.needsResend("announcements");
    await oms.logOn();
    await receiver.expectSummaryRequest();
  }),

  must("marketdata.announcement.missing", "announcement.recover", async ({ oms, receiver }) => {
    await receiver.needsResend("announcements");
    const session = await oms.logOn();
    // By then the client has had any summary that it asks for at logon.
    await session.expectToStay(QUIET_MS);
    const [first, lost, third] = [receiver.newAnnouncement(), receiver.newAnnouncement(), receiver.newAnnouncement()];
    session.sendTogether([first, third, receiver.archive.summary(receiver.now)]);
    await receiver.expectAnnouncementRecovery(lost);
  }),

  must("marketdata.announcement.changed", "announcement.recover", async ({ oms, receiver }) => {
    await receiver.needsResend("announcements");
    const session = await oms.logOn();
    const original = receiver.newAnnouncement();
    session.sendTogether([original, receiver.archive.summary(receiver.now)]);
    await session.expectToStay(QUIET_MS);
    const changed = receiver.archive.announce(corrected(original, receiver.now));
    session.send(receiver.archive.summary(receiver.now));
    await receiver.expectAnnouncementRecovery(changed);
  }),
];
