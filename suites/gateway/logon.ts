import { say } from "../../harness/base/wording.ts";
import { expectWholePasswordCompared } from "../../harness/scenario/gateway/passwords.ts";
import type { TextField } from "../../harness/wire/schema.ts";
import { a, accepted, logout, must, QUIET_MS, type Topic } from "./declare.ts";

export const logon: Topic = [
  must("session.logon.accepted", "logon.reply", async ({ gateway }) => {
    const session = await gateway.logOnOnly();
    // What follows says which platform this is.
    await session.poll(a("platformState"), QUIET_MS);
  }),

  must("session.logon.comp-id", "logon.echo", async ({ gateway, protocol, check }) => {
    const { header, schemas } = protocol.codec;
    const field = header["SenderCompID"] ?? schemas.find(({ name }) => name === "Logon")!.layout["SenderCompID"];
    const SenderCompID = "".padEnd((field as TextField).width, "Oms9");
    // The answer is to this Logon, and not to the day's first.
    (await gateway.logOnOnly()).drop("fin");
    const session = await gateway.logOnOnly({ SenderCompID });
    check(session.reply, { TargetCompID: SenderCompID });
  }),

  must("session.logon.trade-date", "logon.own-trade-date", async ({ gateway, demand }) => {
    const { reply } = await gateway.logOnOnly({ TradeDate: 19991231 });
    demand(
      reply.TradeDate !== 19991231,
      { expected: say("the gateway's own trading day", "交易网关自身的交易日"), field: "TradeDate" },
      reply,
    );
  }),

  must("session.logon.old-version", "logon.refuse-version", async ({ gateway, protocol }) => {
    const { below } = protocol.session.minimumVersion!;
    // The second is older though its minor number is the higher.
    for (const PrtclVersion of new Set([below, below.replace(/1\.\d\d$/, "0.99")])) {
      await gateway.expectRefusal(gateway.logon({ PrtclVersion }), "oldVersion");
    }
  }),

  must("session.logon.minimum-version", "logon.refuse-version", async ({ gateway, protocol }) => {
    await gateway.logOnOnly(
      { PrtclVersion: protocol.session.minimumVersion!.least },
      { blame: "logon.refuse-version" },
    );
  }),

  must("session.logon.later-version", "logon.refuse-version", async ({ gateway, protocol }) => {
    await gateway.logOnOnly({ PrtclVersion: protocol.session.version }, { blame: "logon.refuse-version" });
  }),

  must("session.logon.wrong-target", "logon.refuse-target", async ({ gateway, profile }) => {
    const right = profile.targetCompId;
    for (const TargetCompID of ["NOBODY", `${right.slice(0, 19)}X`, right.slice(0, -1)]) {
      await gateway.expectRefusal(gateway.logon({ TargetCompID }), "badCompId");
    }
  }),

  must("session.logon.heartbeat-first", "logon.refuse-other-first", async ({ gateway }) => {
    await gateway.expectRefusal({ kind: "heartbeat" }, "logonFirst");
  }),

  must("session.logon.order-first", "logon.refuse-other-first", async ({ gateway }) => {
    const before = await gateway.logOnAndSync();
    await before.place();
    const order = before.order();
    await before.logOut();
    await gateway.expectRefusal(order, "logonFirst");

    // Had the order been taken, its report would be replayed, and its id used.
    const after = await gateway.logOnAndSync();
    await after.expectNo(accepted(order), 0);
    await after.expect(accepted(after.send(order)));
  }),

  must("session.logon.second-session", "logon.refuse-second", async ({ gateway }) => {
    const first = await gateway.logOnOnly();
    // Twice, since the end of a refused connection must not free the first one's place.
    for (let tries = 0; tries < 2; tries++) {
      const second = await gateway.tryConnect();
      second?.send(gateway.logon());
      const answer = await second?.poll(logout());
      // Only one connection is allowed, so the second may also be turned away without a word.
      if (answer) second!.judge(answer, logout("alreadyLoggedOn"));
      else await second?.expectClose(0);
      second?.drop("fin");
    }
    await first.logOut();
  }),

  must("session.logon.wrong-target-kept-out", "logon.keep-out", async (context) => {
    const { gateway } = context;
    const session = await gateway.connectWith(gateway.logon({ TargetCompID: "NOBODY" }));
    await session.expectKeptOut();
    session.drop("fin");
    await expectWholePasswordCompared(context);
  }),

  must("session.logon.second-kept-out", "logon.single", async ({ gateway }) => {
    const first = await gateway.logOnOnly();
    for (let tries = 0; tries < 2; tries++) {
      const second = await gateway.tryConnect();
      second?.send(gateway.logon());
      await second?.expectKeptOut();
      second?.drop("fin");
    }
    await first.logOut();
  }),

  must("session.logon.in-time", "logon.time-limit", async ({ gateway, profile, stated, pause }) => {
    const session = await gateway.connect();
    // A pause, since other waits grow by the time that we are held up, and the gateway's limit does not.
    await pause(stated.grace - 1000 - profile.timing.toleranceMs);
    if (!session.live)
      session.miss(say(`${stated.grace / 1000} s in which to log on`, `留出 ${stated.grace / 1000} 秒供登录`), 0);
    session.send(gateway.logon());
    await session.expect({ ...a("logon"), picks: logout().picks });
  }),

  must("session.logon.too-late", "logon.time-limit", async ({ gateway, profile, stated }) => {
    const session = await gateway.connect();
    await session.expectStaysConnected(stated.grace);
    // The limit is on a whole Logon, so its first bytes earn no more time.
    session.connection.write(session.connection.encode(gateway.logon()).subarray(0, 10));
    const notice = await session.poll(a("logout"), 2 * profile.timing.toleranceMs);
    if (!notice && session.closure) return;
    if (!notice)
      return session.miss(
        say("a Logout, or the connection closed", "Logout，或关闭连接"),
        stated.grace + profile.timing.toleranceMs,
      );
    session.judge(notice, logout("logonTimeout"));
    // A Logout makes it a refused logon, after which the gateway may wait again.
    await session.expectClose(stated.grace);
  }),

  must("session.logon.refused-and-open", "logon.refusal-limit", async ({ gateway, stated }) => {
    const session = await gateway.connect();
    session.send(gateway.logon({ TargetCompID: "NOBODY" }));
    await session.expect(logout(), { blame: "logon.refuse-target" });
    await session.expectClose(stated.grace);
  }),

  must("session.logon.not-ready", "logon.not-ready", async ({ gateway, driver }) => {
    await driver.needs("setBackEnd");
    await (await gateway.logOnOnly()).logOut({ blame: "logout.answer" });
    await gateway.dropBackEnd();
    await driver.idle();

    const session = await gateway.connect();
    session.send(gateway.logon());
    await session.expect(logout("notReady"));
    session.drop("fin");
    await driver.call("setBackEnd", { up: true });
    await gateway.logOnOnly();
  }),
];
