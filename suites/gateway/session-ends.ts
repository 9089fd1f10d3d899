/** What follows the end of a session, and what does not end one. */
import { say } from "../../harness/base/wording.ts";
import type { Message } from "../../harness/protocols/message.ts";
import { a, accepted, heavy, logout, must, NotRun, QUIET_MS, should, type Topic } from "./declare.ts";

/** Requests in one write. */
const BURST = 500;
/** More than the network holds for a reader that has read little, and so has a small buffer. */
const PAUSED_SOCKET_BYTES = 6 * 2 ** 20;

export const sessionEnds: Topic = [
  must("session.logon.third-session", "logon.refuse-second", async ({ gateway, pause }) => {
    const first = await gateway.logOnOnly();
    // The end of a refused connection is not the end of the session.
    for (let tries = 0; tries < 2; tries++) {
      const other = await gateway.tryConnect();
      other?.send(gateway.logon());
      await other?.expectKeptOut();
      other?.drop("fin");
      await pause(QUIET_MS);
    }
    await first.logOut();
  }),

  must("session.logout.unanswered", "session.back-end-lost", async ({ gateway, driver, stated }) => {
    await driver.needs("setBackEnd");
    const session = await gateway.logOnOnly();
    await session.expect(logout(), { withinMs: await gateway.dropBackEnd() });
    // It may wait out the stated time first, and look at its timers only so often.
    await session.expectClose(2 * stated.grace);
  }),

  must("session.logout.no-orders-afterwards", "logout.final", async ({ gateway }) => {
    const first = await gateway.logOnAndSync();
    await first.place();
    first.send({ kind: "heartbeat" }, { checksum: (right) => right ^ 1 });
    await first.expect(logout(), { blame: "frame.refuse-checksum" });
    const order = first.send(first.order());
    await first.closes(0);
    first.drop("fin");

    // Had the order been taken, its report would be replayed, and its id used.
    const second = await gateway.logOnAndSync();
    await second.expectNo(accepted(order), 0);
    await second.expect(accepted(second.send(order)));
  }),

  must("session.logon.again", "logon.again", async ({ gateway }) => {
    await (await gateway.logOnOnly()).logOut({ blame: "logout.answer" });
    (await gateway.logOnOnly()).drop("fin");
    (await gateway.logOnOnly()).drop("reset");
    await gateway.logOnOnly();
  }),

  should("session.logout.text", "logout.text", async ({ gateway }) => {
    // The rule on texts judges the answer.
    await (await gateway.logOnOnly()).logOut({ blame: "logout.answer" });
  }),

  heavy(
    must("session.slow-reader.loses-nothing", "link.intact", async ({ gateway, protocol, profile, pause }) => {
      if (gateway.shared && profile.capabilities.slowReaderBytes === undefined) {
        const key = "capabilities.slowReaderBytes";
        throw new NotRun(say(`It needs ${key} in a profile.`, `需要在配置文件中设置 ${key}。`));
      }
      const session = await gateway.logOn();
      const { request, replyBytes } = await session.requestWithLargeReply();
      const count = Math.ceil(Math.min(4 * gateway.bufferBytes, PAUSED_SOCKET_BYTES) / replyBytes);
      let owed = count * protocol.streams.groupsPerSync;

      session.connection.pause();
      for (let sent = 0; sent < count && session.live; sent += BURST) {
        session.sendTogether(Array<Message>(Math.min(BURST, count - sent)).fill(request));
        await pause(1);
      }
      await pause(QUIET_MS);
      session.connection.socket.resume();
      // It may give up on us, but not leave out part of what it owes.
      while (owed > 0 && session.live) {
        const reply = await session.poll(a("syncReply"));
        if (reply?.kind === "syncReply") owed -= reply.Groups.length;
        else if (session.live)
          session.miss(
            say(`an answer for ${owed} more streams`, `其余 ${owed} 个报告流的同步响应`),
            profile.timing.replyMs,
          );
      }
    }),
  ),
];
