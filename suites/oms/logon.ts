import { say } from "../../harness/base/wording.ts";
import { a, last, must, NotRun, QUIET_MS, should, type Topic } from "./declare.ts";

export const logon: Topic = [
  must("session.logon.first", "logon.first", async ({ oms }) => {
    const session = await oms.accept();
    await session.confirm().expectToStay(QUIET_MS);
  }),

  must("session.logout.answered", "logout.answer", async ({ oms }) => {
    const session = await oms.confirmed();
    await session.expectToStay(QUIET_MS);
    await session.logOut();
  }),

  must("session.logon.refused", "logon.close-on-refusal", async ({ oms, stated, pause }) => {
    const session = await oms.accept();
    await pause(QUIET_MS);
    if (!session.live)
      throw new NotRun(say("It needs the OMS to wait for the answer to its Logon.", "需要柜台等待登录确认。"));
    session.sendLogout("alreadyLoggedOn");
    await session.expectClose(stated.grace);
  }),

  must("session.logon.waits", "logon.wait", async ({ oms, pause }) => {
    const session = await oms.accept();
    // The rule on waiting judges whatever comes meanwhile.
    await pause(2000);
    if (!session.live) session.doubtIfOverdue();
    if (!session.live)
      throw new NotRun(say("It needs the OMS to wait 2 s for the answer to its Logon.", "需要柜台等待登录确认 2 秒。"));
    await session.confirm().expectToStay(QUIET_MS);
  }),

  should("session.logout.answer-status", "logout.status", async ({ oms, protocol, check }) => {
    const session = await oms.confirmed();
    await session.expectToStay(QUIET_MS);
    check(await session.logOut(), { SessionStatus: protocol.codes.logoutComplete });
  }),

  must("session.logout.then-silence", "logout.silence", async ({ oms }) => {
    const session = await oms.atMinHeartbeat();
    const { interval } = session.stated;
    await session.expectToStay(QUIET_MS);
    session.sendLogout();
    await session.expect(a("logout"), { blame: "logout.answer" });
    // We stay open past its next heartbeat, and the rule on silence judges.
    await session.closes(interval);
  }),

  // After these an OMS may stay away until it is told to log on.
  last(
    must("session.logout.by-oms", "logout.close", async ({ oms, driver, stated }) => {
      await driver.needs("logOut");
      const session = await oms.logOn();
      await session.expect(a("logout"), { withinMs: await driver.begin("logOut") });
      session.sendLogout();
      await session.expectClose(stated.grace);
    }),
  ),

  last(
    should("session.logout.awaits-answer", "logout.wait", async ({ oms, driver, stated }) => {
      await driver.needs("logOut");
      const session = await oms.logOn();
      await session.expect(a("logout"), { withinMs: await driver.begin("logOut"), blame: "logout.close" });
      await session.expectOpenAfterLogout(stated.grace);
    }),
  ),
];
