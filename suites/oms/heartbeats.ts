import { phrase, say } from "../../harness/base/wording.ts";
import { seconds } from "../../harness/rules/rule.ts";
import { a, must, NotRun, should, type Topic } from "./declare.ts";

/** A timer may be this early. */
const TIMER_MS = 10;

export const heartbeats: Topic = [
  must("session.heartbeat.longer-interval", "heartbeat.obey", async ({ oms, profile, stated }) => {
    const HeartBtInt = 30;
    const inherited = oms.inherit((one) => one.keptAlive && one.HeartBtInt === HeartBtInt);
    const session = inherited?.serve() ?? (await oms.accept()).confirm({ HeartBtInt });
    // Just past the time-out of the shortest interval. An earlier case may have been silent for as long.
    const silenceMs = stated.silence + profile.timing.toleranceMs;
    if (session.longestSilenceMs >= silenceMs) {
      const silence = seconds(session.longestSilenceMs);
      oms.runtime.transcript.note(
        phrase("The session has outlived {0} of silence", "该会话此前已经历 {0} 的静默", silence),
      );
      await session.expectToStay(0);
      return;
    }
    await session.expectNoTimeout(silenceMs + profile.timing.toleranceMs);
    session.keepAlive(HeartBtInt);
  }),

  must("session.heartbeat.any-message", "heartbeat.any-message", async ({ oms, profile, pause }) => {
    const session = await oms.atMinHeartbeat();
    const { stated } = session;
    await oms.expectReady(session, { blame: "sync.all" });
    session.fallSilent();
    const silenceMs = stated.silence + profile.timing.toleranceMs;
    do {
      await pause(Math.min(silenceMs / 4, silenceMs - session.withoutHeartbeatMs));
      oms.sendTraffic(session, 1);
    } while (session.live && session.withoutHeartbeatMs < silenceMs - TIMER_MS);
    session.keepAlive(session.leastHeartBtInt);
    await oms.expectAllRead(session);
  }),

  must("session.heartbeat.no-early-timeout", "heartbeat.patience", async ({ oms }) => {
    const session = await oms.atMinHeartbeat();
    const { stated } = session;
    await session.expectNoTimeout(stated.silence);
  }),

  should("session.heartbeat.timeout", "heartbeat.timeout", async ({ oms, profile }) => {
    const session = await oms.atMinHeartbeat({ silent: true });
    const { stated } = session;
    await session.expectNoTimeout(stated.silence, "heartbeat.patience");
    // An OMS may look at its timers only once an interval, and may log out first.
    const notice = await session.poll(a("logout"), stated.interval + profile.timing.toleranceMs);
    await session.expectClose(notice ? stated.interval : 0);
  }),

  must("session.heartbeat.obeys-reply", "heartbeat.obey", async ({ oms, profile, stated }) => {
    const { toleranceMs } = profile.timing;
    const session = await oms.accept();
    const asked = session.logon.HeartBtInt * 1000;
    if (asked > stated.interval + 2 * toleranceMs) {
      // A shorter interval shows in its heartbeats.
      session.confirm({ HeartBtInt: stated.interval / 1000 });
      const withinMs = stated.interval + 2 * toleranceMs;
      if (await session.poll(a("heartbeat"), withinMs)) return;
      // An OMS that is trading owes no Heartbeat. The rule on heartbeats judges the gaps that it leaves.
      if (await session.poll(oms.newOrder(), 0))
        throw new NotRun(
          say(
            `It needs the OMS to send no orders for ${withinMs / 1000} s.`,
            `需要柜台在 ${withinMs / 1000} 秒内不发送订单。`,
          ),
        );
      session.miss(say("a Heartbeat", "心跳消息"), withinMs);
    } else {
      // A longer one shows in its patience.
      const given = Math.ceil((Math.max(asked, stated.interval) + 2 * toleranceMs) / 1000);
      session.confirm({ HeartBtInt: given });
      await session.expectNoTimeout((stated.silence / stated.interval) * given * 1000);
    }
  }),

  must("session.heartbeat.when-idle", "heartbeat.send", async ({ oms, profile }) => {
    const session = await oms.atMinHeartbeat();
    const { stated } = session;
    // What we send must not restart its own timer.
    session.keepAlive(1);
    // Any message will do, so the rule on heartbeats judges, and this step only gives it two intervals.
    await session.expectToStay(2 * stated.interval + profile.timing.toleranceMs);
  }),
];
