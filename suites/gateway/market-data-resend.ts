/** The resend session of a market-data gateway. */
import { announcementRequest, STATUS, ticksRequest } from "../../harness/protocols/szse/market-data-items.ts";
import { must, NotRun, other, should, type Topic } from "./declare.ts";

export const marketDataResend: Topic = [
  must("marketdata.sessions.by-port", "marketdata.sessions", async ({ publisher, profile }) => {
    // The guide's example names, each on the other's port.
    const resend = await publisher.logOnToResend({ SenderCompID: "Realtime1" }, { blame: "marketdata.sessions" });
    const live = await publisher.logOnLive({ SenderCompID: "Resend1" });
    const withinMs = publisher.period + profile.timing.toleranceMs;
    if (!(await live.find(() => true, withinMs))) live.miss("market data on the live port", withinMs);

    const stray = await resend.find(({ name }) => name !== "ChannelHeartbeat", publisher.period);
    if (stray) resend.refute(stray, "no market data on the resend port, unless it is asked for");
    await resend.ask(announcementRequest(""));
  }),

  must("marketdata.resend.as-first-sent", "resend.ticks", async ({ publisher }) => {
    const { live, resend, trade } = await publisher.logOnToBoth();
    await publisher.receive(live, "auction-ticks", "TickOrder");
    const originals = live
      .ticksOn(trade.ChannelNo)
      .filter(({ ApplSeqNum }) => ApplSeqNum >= trade.ApplSeqNum)
      .slice(0, 20);
    const highest = originals.reduce((most, { ApplSeqNum }) => (ApplSeqNum > most ? ApplSeqNum : most), 0n);

    const resent = await resend.fetch(trade.ChannelNo, trade.ApplSeqNum, highest);
    for (const original of originals)
      resend.expectSame(resent[Number(original.ApplSeqNum - trade.ApplSeqNum)]!, original);
  }),

  must("marketdata.resend.inner-range", "resend.ticks", async ({ publisher }) => {
    const { resend, trade, first } = await publisher.logOnToBoth();
    await resend.fetch(trade.ChannelNo, first, first);
    await resend.fetch(trade.ChannelNo, first, first + 1n);
  }),

  must("marketdata.resend.to-the-latest", "resend.ticks", async ({ publisher }) => {
    const { resend, trade, first } = await publisher.logOnToBoth();
    const latest = (await resend.fetch(trade.ChannelNo, first, 0n)).at(-1)!;
    if (latest.ApplSeqNum < trade.ApplSeqNum) resend.refute(latest, `ticks up to ${trade.ApplSeqNum} at least`);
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
      if (data[0]) resend.refute(data[0], "no data with a refusal");
      check(reply, { ResendStatus: STATUS[service] });
    }),
  ),

  should("marketdata.resend.beyond-the-latest", "resend.beyond", async ({ publisher }) => {
    const { resend, trade } = await publisher.logOnToBoth();
    const far = trade.ApplSeqNum + 1_000_000_000n;
    const { reply } = await resend.ask(ticksRequest(trade.ChannelNo, far, far + 1n));
    if (reply.ResendStatus === STATUS.complete) resend.refute(reply, "a status other than 1", "ResendStatus");
  }),

  should("marketdata.resend.unknown-type", "marketdata.reject", async ({ publisher }) => {
    const resend = await publisher.logOnToResend();
    resend.send({ ...announcementRequest(""), ResendType: 9 });
    await resend.expect({
      ...other("BusinessReject"),
      picks: (message) => other("BusinessReject").picks(message) || message.kind === "sessionReject",
    });
    await resend.logOut();
  }),

  must("marketdata.announcement.summary", "resend.announcement", async ({ publisher }) => {
    const resend = await publisher.logOnToResend();
    await publisher.fetchAnnouncement(resend, "");
  }),

  must("marketdata.announcement.by-id", "resend.announcement", async ({ publisher, demand }) => {
    const resend = await publisher.logOnToResend();
    const summary = (await publisher.fetchAnnouncement(resend, "")).RawData.toString("latin1");
    const [id, size] = [/^\s*ID1\s*=\s*(\w{1,8})\s*$/m, /^\s*SIZE1\s*=\s*(\d+)/m].map(
      (line) => line.exec(summary)?.[1],
    );
    if (!id || !size) throw new NotRun("It needs an announcement in the summary, with ID1 and SIZE1.");

    const announcement = await publisher.fetchAnnouncement(resend, id);
    const received = `${announcement.RawData.length} bytes`;
    demand(
      announcement.RawData.length === Number(size),
      { expected: `${size} bytes, as in the summary`, received },
      announcement,
    );
  }),
];
