/** How a market-data client follows ticks, and recovers those that it lacks. */
import { must, QUIET_MS, should, type Topic } from "./declare.ts";

export const marketDataGaps: Topic = [
  must("marketdata.ticks.one-sequence", "tick.follow", async ({ oms, receiver }) => {
    await receiver.needsResend();
    const session = await oms.logOn();
    const dealt = receiver.newChannel();
    session.sendTogether([...dealt.next(9), dealt.channel.heartbeat()]);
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

  must("marketdata.repeats.no-gap", "tick.repeats", async ({ oms, receiver }) => {
    await receiver.needsResend();
    const session = await oms.logOn();
    const dealt = receiver.newChannel();
    const ticks = dealt.next(5);
    session.sendTogether([...ticks, ticks[1]!, ...dealt.next(1)]);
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

  must("marketdata.gap.shown-by-heartbeat", "resend.gap", async ({ oms, receiver }) => {
    await receiver.needsResend();
    const session = await oms.logOn();
    const { channel, next } = receiver.newChannel();
    session.sendTogether(next(3));
    const lost = next(2);
    session.send(channel.heartbeat());
    await receiver.expectRecovery(lost);
  }),

  must("marketdata.gap.while-disconnected", "resend.gap", async ({ oms, receiver }) => {
    await receiver.needsResend();
    const first = await oms.logOn();
    const { next } = receiver.newChannel();
    first.sendTogether(next(3));
    await first.expectToStay(QUIET_MS);
    first.drop("fin");

    const lost = next(4);
    (await oms.logOn()).sendTogether(next(1));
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
    const { ChannelNo, ApplSeqNum } = receiver.sendGap(session)[0]!;
    const request = await receiver.expectRequest(ChannelNo);
    if (request.ApplBegSeqNum < ApplSeqNum) receiver.refute(request, `a request from tick ${ApplSeqNum}`);
  }),

  must("marketdata.resend.status.partial", "resend.continue", async ({ oms, receiver }) => {
    await receiver.needsResend();
    const session = await oms.logOn();
    receiver.resendServer.archive.service = "partial";
    const lost = receiver.sendGap(session, receiver.newChannel(), 3);
    await receiver.expectRecovery(lost.slice(0, 1), "resend.gap");
    for (const tick of lost) await receiver.expectRecovery([tick]);
  }),

  ...(["forbidden", "unavailable"] as const).map((service) =>
    should(`marketdata.resend.status.${service}`, "resend.refusal-read", async ({ oms, receiver }) => {
      await receiver.needsResend();
      const session = await oms.logOn();
      receiver.resendServer.archive.service = service;
      await receiver.expectRequest(receiver.sendGap(session)[0]!.ChannelNo);
      await session.expectToStay(QUIET_MS);

      receiver.resendServer.archive.service = "complete";
      await receiver.expectRecovery(receiver.sendGap(session));
    }),
  ),

  must("marketdata.channel.end-shows-gap", "channel.end-read", async ({ oms, receiver }) => {
    await receiver.needsResend();
    const session = await oms.logOn();
    const { channel, next } = receiver.newChannel();
    session.sendTogether(next(3));
    const lost = next(2);
    channel.ended = true;
    session.send(channel.heartbeat());
    await receiver.expectRecovery(lost);
  }),

  must("marketdata.channel.end-of-one", "channel.end-read", async ({ oms, receiver }) => {
    await receiver.needsResend();
    const session = await oms.logOn();
    const [ending, going] = [receiver.newChannel(), receiver.newChannel()];
    ending.channel.ended = true;
    session.sendTogether([...going.next(3), ...ending.next(3), ending.channel.heartbeat()]);
    await session.expectToStay(QUIET_MS);
    await receiver.expectRecovery(receiver.sendGap(session, going));
  }),
];
