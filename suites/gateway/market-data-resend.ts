/** The resend session of a market-data gateway. */
import { flawInRepeat, flawInSummary } from "../../harness/model/market-data/gateway.ts";
import { announcementRequest, STATUS, ticksRequest } from "../../harness/protocols/szse-md/messages.ts";
import { readSummary } from "../../harness/protocols/szse-md/summary.ts";
import { a, must, NotRun, say, should, type Topic } from "./market-data-declare.ts";

export const marketDataResend: Topic = [
  must("marketdata.sessions.by-port", "marketdata.sessions", async ({ publisher, profile }) => {
    // The guide's example names, each on the other's port.
    const resend = await publisher.logOnToResend({ SenderCompID: "Realtime1" }, { blame: "marketdata.sessions" });
    const live = await publisher.logOnLive({ SenderCompID: "Resend1" });
    const withinMs = publisher.period + profile.timing.toleranceMs;
    if (!(await live.find(() => true, withinMs)))
      live.miss(say("market data on the live port", "实时端口上的行情数据"), withinMs);

    const stray = await resend.find(({ kind }) => kind !== "channelHeartbeat", publisher.period);
    if (stray)
      resend.refute(stray, say("no market data on the resend port, unless it is asked for", "重传端口不主动推送行情"));
    await resend.ask(announcementRequest(""));
  }),

  must("marketdata.sessions.one-on-resend-port", "logon.single", async ({ publisher }) => {
    const first = await publisher.logOnToResend();
    const second = await publisher.tryConnectToResend();
    second?.send(publisher.logon({ SenderCompID: "Resend2" }));
    await second?.expectKeptOut();
    await publisher.ping(first, {});
  }),

  must("marketdata.resend.as-first-sent", "resend.ticks", async ({ publisher }) => {
    const { live, resend, trade } = await publisher.logOnToBoth();
    await publisher.receive(live, "auction-ticks", "tickOrder");
    const originals = live
      .ticksOn(trade.ChannelNo)
      .filter(({ ApplSeqNum }) => ApplSeqNum >= trade.ApplSeqNum)
      .slice(0, 20);
    const highest = originals.reduce((most, { ApplSeqNum }) => (ApplSeqNum > most ? ApplSeqNum : most), 0n);

    for (const again of await resend.fetch(trade.ChannelNo, trade.ApplSeqNum, highest)) {
      const original = originals.find(({ ApplSeqNum }) => ApplSeqNum === again.ApplSeqNum);
      resend.expectNoFlaw(original && flawInRepeat(again, original));
    }
  }),

  must("marketdata.resend.inner-range", "resend.ticks", async ({ publisher }) => {
    const { resend, trade, first } = await publisher.logOnToBoth();
    await resend.fetch(trade.ChannelNo, first, first);
    await resend.fetch(trade.ChannelNo, first, first + 1n);
  }),

  must("marketdata.resend.to-the-latest", "resend.ticks", async ({ publisher }) => {
    const { resend, trade, first } = await publisher.logOnToBoth();
    const latest = (await resend.fetch(trade.ChannelNo, first, 0n)).at(-1);
    const expected = say(`ticks up to ${trade.ApplSeqNum} at least`, `至少重传到记录 ${trade.ApplSeqNum}`);
    if (!latest) resend.miss(expected, 0);
    else if (latest.ApplSeqNum < trade.ApplSeqNum) resend.refute(latest, expected);
  }),

  must("marketdata.resend.in-turn", "resend.in-turn", async ({ publisher }) => {
    const { resend, trade, first } = await publisher.logOnToBoth();
    const numbers = [trade.ApplSeqNum, first, first + 1n];
    const requests = numbers.map((number) => ticksRequest(trade.ChannelNo, number, number));
    resend.sendTogether(requests);
    for (const request of requests) resend.expectTicks(request, await resend.answer());
  }),

  must("marketdata.resend.status.partial", "resend.partial", async ({ publisher, driver, check }) => {
    await driver.needs("setResend");
    const { resend, trade, first } = await publisher.logOnToBoth();
    await publisher.limitResend("partial");
    const request = ticksRequest(trade.ChannelNo, first, trade.ApplSeqNum);
    const resent = await resend.ask(request);
    check(resent.reply, { ResendStatus: STATUS.partial });
    resend.expectTicks(request, resent);
  }),

  ...(["forbidden", "unavailable"] as const).map((service) =>
    must(`marketdata.resend.status.${service}`, "resend.refusal", async ({ publisher, driver, check }) => {
      await driver.needs("setResend");
      const { resend, trade, first } = await publisher.logOnToBoth();
      await resend.fetch(trade.ChannelNo, first, first, "resend.ticks");
      await publisher.limitResend(service);
      const { data, reply } = await resend.ask(ticksRequest(trade.ChannelNo, first, first));
      if (data[0]) resend.refute(data[0], say("no data with a refusal", "拒绝重传时不发送数据"));
      check(reply, { ResendStatus: STATUS[service] });
    }),
  ),

  should("marketdata.resend.beyond-the-latest", "resend.beyond", async ({ publisher }) => {
    const { resend, trade } = await publisher.logOnToBoth();
    const far = trade.ApplSeqNum + 1_000_000_000n;
    const { reply } = await resend.ask(ticksRequest(trade.ChannelNo, far, far + 1n));
    if (reply.ResendStatus === STATUS.complete)
      resend.refute(reply, say("a status other than 1", "重传状态不为 1"), "ResendStatus");
  }),

  must("marketdata.resend.no-snapshots", "resend.no-snapshots", async ({ publisher }) => {
    const resend = await publisher.logOnToResend();
    const { ChannelNo } = await publisher.receive(await publisher.logOnLive(), "auction-snapshots", "snapshot");
    resend.send(ticksRequest(ChannelNo, 1n, 0n));
    await resend.expect(publisher.probe().answer);
    const stray = resend.heard.find(({ kind }) => kind === "snapshot");
    if (stray) resend.refute(stray, say("no snapshot on the resend session", "重传会话不发送快照"));
  }),

  must("marketdata.resend.unknown-type", "marketdata.reject", async ({ publisher, demand }) => {
    const resend = await publisher.logOnToResend();
    resend.send({ ...announcementRequest(""), ResendType: 9 });
    const kinds = ["businessReject", "sessionReject", "resend"] as const;
    const answer = await resend.expect({
      ...a("businessReject"),
      kinds,
      picks: ({ kind }) => kinds.some((one) => one === kind),
    });
    const expected = say("a reject, or status 3 or 4", "业务拒绝消息，或重传状态 3、4");
    demand(
      answer.kind !== "resend" || answer.ResendStatus > STATUS.partial,
      { expected, field: "ResendStatus" },
      answer,
    );
    await publisher.ping(resend, {});
  }),

  must("marketdata.announcement.summary", "resend.announcement", async ({ publisher }) => {
    const resend = await publisher.logOnToResend();
    await publisher.fetchAnnouncement(resend, "");
  }),

  must("marketdata.announcement.by-id", "resend.announcement", async ({ publisher, demand }) => {
    const resend = await publisher.logOnToResend();
    const [listed] = readSummary(await publisher.fetchAnnouncement(resend, "")).listings;
    if (listed?.size === undefined) {
      throw new NotRun(
        say("It needs an announcement in the summary, with ID1 and SIZE1.", "需要公告概要中列有公告（ID1 和 SIZE1）。"),
      );
    }

    const announcement = await publisher.fetchAnnouncement(resend, listed.id);
    const { length } = announcement.RawData;
    const expected = say(`${listed.size} bytes, as in the summary`, `${listed.size} 字节，与公告概要一致`);
    demand(length === listed.size, { expected, received: say(`${length} bytes`, `${length} 字节`) }, announcement);
  }),

  must("marketdata.announcement.new-in-summary", "announcement.summary", async ({ publisher }) => {
    const resend = await publisher.logOnToResend();
    const live = await publisher.logOnLive();
    const published = await publisher.receive(live, "announcements", "announcement");
    const summary = await publisher.fetchAnnouncement(resend, "");
    // With no driver, what came may itself be a summary.
    resend.expectNoFlaw(flawInSummary(summary, published.NewsID ? [published] : []));
  }),
];
