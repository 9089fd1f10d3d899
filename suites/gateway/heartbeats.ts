import type { Protocol } from "../../harness/protocols/protocol.ts";
import { a, logout, must, should, type Topic } from "./declare.ts";

function intervals({ session }: Protocol): Record<string, readonly [asked: number, given: number]> {
  const { min, max } = session.heartbeatSeconds;
  return {
    zero: [0, min],
    "below-range": [min - 1, min],
    lowest: [min, min],
    "in-range": [17, 17],
    highest: [max, max],
    "above-range": [max + 1, max],
  };
}

export const heartbeats: Topic = [
  must("session.heartbeat.when-idle", "heartbeat.send", async ({ gateway, profile, stated }) => {
    // Each session has its own interval.
    (await gateway.logOnOnly({ HeartBtInt: 30 })).drop("fin");
    const session = await gateway.logOnToProbe({ HeartBtInt: stated.interval / 1000 });
    // What we send must not restart its own timer.
    session.keepAlive(1);
    const withinMs = stated.interval + profile.timing.toleranceMs;
    await session.expect(a("heartbeat"), { withinMs });
    await session.expect(a("heartbeat"), { withinMs });
  }),

  must("session.heartbeat.any-message", "heartbeat.any-message", async ({ gateway, profile, stated, pause }) => {
    const session = await gateway.logOnToProbe({ HeartBtInt: stated.interval / 1000 });
    session.fallSilent();
    const step = (stated.silence + profile.timing.toleranceMs) / 4;
    for (let sent = 0; sent < 4; sent++) {
      await pause(step);
      session.send(gateway.probe(session).request);
    }
    await session.logOut();
  }),

  must("session.heartbeat.no-early-timeout", "heartbeat.patience", async ({ gateway, stated }) => {
    const session = await gateway.logOnOnly({ HeartBtInt: stated.interval / 1000 });
    session.fallSilent();
    await session.expectStaysConnected(stated.silence);
  }),

  must("session.heartbeat.longer-interval", "heartbeat.patience", async ({ gateway, profile, stated }) => {
    (await gateway.logOnOnly({ HeartBtInt: stated.interval / 1000 })).drop("fin");
    const session = await gateway.logOnOnly({ HeartBtInt: 30 });
    session.fallSilent();
    // Just past the time-out of the shortest interval.
    await session.expectStaysConnected(stated.silence + 2 * profile.timing.toleranceMs);
  }),

  should("session.heartbeat.timeout", "heartbeat.timeout", async ({ gateway, profile, stated }) => {
    const session = await gateway.logOnOnly({ HeartBtInt: stated.interval / 1000 });
    session.fallSilent();
    await session.expectStaysConnected(stated.silence, "heartbeat.patience");
    // A gateway may look at its timers only once an interval.
    const notice = await session.poll(a("logout"), stated.interval + profile.timing.toleranceMs);
    if (notice) session.judge(notice, logout("heartbeatTimeout"));
    await session.expectClose(notice ? stated.grace : 0);
  }),

  (protocol) =>
    Object.entries(intervals(protocol)).map(([name, [asked, given]]) =>
      must(`session.heartbeat.interval.${name}`, "heartbeat.interval", async ({ gateway, check }) => {
        const session = await gateway.logOnOnly({ HeartBtInt: asked }, { blame: "heartbeat.interval" });
        check(session.reply, { HeartBtInt: given });
      }),
    ),
];
