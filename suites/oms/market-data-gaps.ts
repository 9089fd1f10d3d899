/** How a market-data client follows ticks, and recovers those that it lacks. */
import { clientDays } from "../../harness/scenario/market-data/client-days.ts";
import { heavy, must, QUIET_MS, say, should, type Topic } from "./market-data-declare.ts";

export const marketDataGaps: Topic = [
  heavy(
    must("marketdata.days.generated", "marketdata.day-read", async ({ playDays }) => {
      await playDays(clientDays);
    }),
  ),

  must("marketdata.ticks.one-sequence", "tick.follow", async ({ oms, receiver }) => {
    await receiver.needsResend();
    const session = await oms.logOn();
    const dealt = receiver.newChannel();
    session.sendTogether([...dealt.next(9), dealt.heartbeat()]);
    await receiver.expectNoRequest(session, dealt);
  }),

  must("marketdata.ticks.two-channels", "tick.follow", async ({ oms, receiver }) => {
    await receiver.needsResend();
    const session = await oms.logOn();
    const [ahead, behind] = [receiver.newChannel(), receiver.newChannel()];
    session.sendTogether([...ahead.next(9), ...behind.next(1), ...ahead.next(1)]);
    await receiver.expectRecovery(receiver.sendGap(session, behind));
    await receiver.expectNoRequest(session, ahead);
  }),

  must("marketdata.ticks.placeholders", "tick.placeholder", async ({ oms, receiver }) => {
    await receiver.needsResend();
    const session = await oms.logOn();
    const dealt = receiver.newChannel();
    session.sendTogether([...dealt.next(2), dealt.placeholder(), dealt.placeholder(), ...dealt.next(2)]);
    await receiver.expectNoRequest(session, dealt);
  }),

  must("marketdata.repeats.no-gap", "tick.repeats", async ({ oms, receiver }) => {
    await receiver.needsResend();
    const session = await oms.logOn();
    const dealt = receiver.newChannel();
    const ticks = dealt.next(5);
    session.sendTogether([...ticks, ...ticks.slice(1, 2), ...dealt.next(1)]);
    await receiver.expectNoRequest(session, dealt);
  }),

  must("marketdata.repeats.taken-once", "tick.repeats", async ({ oms, receiver }) => {
    await receiver.needsView("auction-ticks");
    const session = await oms.logOn();
    const dealt = receiver.newChannel();
    const ticks = dealt.next(5);
    session.sendTogether([...ticks, ...ticks.slice(2), ...dealt.next(1)]);
    await receiver.expectAllTaken(dealt);
  }),

  ...Object.entries({ "one-tick": 1, "many-ticks": 30 }).map(([name, count]) =>
    must(`marketdata.gap.${name}`, "resend.gap", async ({ oms, receiver }) => {
      await receiver.needsResend();
      const session = await oms.logOn();
      await receiver.expectRecovery(receiver.sendGap(session, receiver.newChannel(), count));
    }),
  ),

  must("marketdata.gap.two-at-once", "resend.gap", async ({ oms, receiver }) => {
    await receiver.needsResend();
    const session = await oms.logOn();
    const dealt = receiver.newChannel();
    await receiver.expectRecovery([...receiver.sendGap(session, dealt), ...receiver.sendGap(session, dealt)]);
  }),

  should("marketdata.gap.shown-by-heartbeat", "resend.by-heartbeat", async ({ oms, receiver }) => {
    await receiver.needsResend();
    const session = await oms.logOn();
    const dealt = receiver.newChannel();
    session.sendTogether(dealt.next(3));
    const lost = dealt.next(2);
    session.send(dealt.heartbeat());
    await receiver.expectRecovery(lost);
  }),

  must("marketdata.gap.while-disconnected", "resend.gap", async ({ oms, receiver }) => {
    await receiver.needsResend();
    const first = await oms.logOn();
    const dealt = receiver.newChannel();
    first.sendTogether(dealt.next(3));
    await first.expectToStay(QUIET_MS);
    first.drop("fin");

    const lost = dealt.next(4);
    (await oms.logOn()).sendTogether(dealt.next(1));
    await receiver.expectRecovery(lost);
  }),

  must("marketdata.gap.resent-ticks-taken", "resend.gap", async ({ oms, receiver }) => {
    await receiver.needsResend();
    await receiver.needsView("auction-ticks");
    const session = await oms.logOn();
    const dealt = receiver.newChannel();
    await receiver.expectRecovery(receiver.sendGap(session, dealt));
    await receiver.expectAllTaken(dealt);
  }),

  should("marketdata.gap.no-more-than-needed", "resend.no-more", async ({ oms, receiver }) => {
    await receiver.needsResend();
    const session = await oms.logOn();
    const dealt = receiver.newChannel();
    const first = receiver.sendGap(session, dealt)[0]?.ApplSeqNum ?? 0n;
    const request = await receiver.expectRequest(dealt);
    if (request.ApplBegSeqNum < first)
      receiver.refute(request, say(`a request from tick ${first}`, `从记录 ${first} 起请求`));
  }),

  must("marketdata.resend.status.partial", "resend.continue", async ({ oms, receiver }) => {
    await receiver.needsResend();
    const session = await oms.logOn();
    receiver.archive.service = "partial";
    const lost = receiver.sendGap(session, receiver.newChannel(), 3);
    await receiver.expectRecovery(lost.slice(0, 1), "resend.gap");
    for (const tick of lost) await receiver.expectRecovery([tick]);
  }),

  ...(["forbidden", "unavailable"] as const).map((service) =>
    should(`marketdata.resend.status.${service}`, "resend.refusal-read", async ({ oms, receiver }) => {
      await receiver.needsResend();
      const session = await oms.logOn();
      receiver.archive.service = service;
      const dealt = receiver.newChannel();
      receiver.sendGap(session, dealt);
      await receiver.expectRequest(dealt);
      await session.expectToStay(QUIET_MS);

      receiver.archive.service = "complete";
      await receiver.expectRecovery(receiver.sendGap(session));
    }),
  ),

  should("marketdata.channel.end-shows-gap", "resend.by-heartbeat", async ({ oms, receiver }) => {
    await receiver.needsResend();
    const session = await oms.logOn();
    const dealt = receiver.newChannel();
    session.sendTogether(dealt.next(3));
    const lost = dealt.next(2);
    session.send(dealt.end());
    await receiver.expectRecovery(lost);
  }),

  must("marketdata.channel.end-of-one", "channel.end-read", async ({ oms, receiver }) => {
    await receiver.needsResend();
    const session = await oms.logOn();
    const [ending, going] = [receiver.newChannel(), receiver.newChannel()];
    session.sendTogether([...going.next(3), ...ending.next(3), ending.end()]);
    await session.expectToStay(QUIET_MS);
    await receiver.expectRecovery(receiver.sendGap(session, going));
  }),
];
