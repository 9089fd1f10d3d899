import { a, logout, must, should, type Topic } from "./declare.ts";

export const logouts: Topic = [
  must("session.logout.answered", "logout.answer", async ({ gateway }) => {
    const session = await gateway.logOnOnly();
    await session.logOut();
  }),

  should("session.logout.answer-status", "logout.status", async ({ gateway, protocol, check }) => {
    const session = await gateway.logOnOnly();
    check(await session.logOut(), { SessionStatus: protocol.codes.logoutComplete });
  }),

  must("session.logout.then-silence", "logout.silence", async ({ gateway, stated }) => {
    const session = await gateway.logOnToProbe({ HeartBtInt: stated.interval / 1000 });
    session.sendLogout();
    await session.expect(a("logout"), { blame: "logout.answer" });
    // The rule on silence judges whatever this draws.
    session.send(gateway.probe(session).request);
    await session.closes(stated.grace);
  }),

  must("session.logout.left-open", "logout.time-limit", async ({ gateway, stated }) => {
    const session = await gateway.logOnOnly();
    session.sendLogout();
    await session.expect(a("logout"), { blame: "logout.answer" });
    await session.expectClose(stated.grace);
  }),

  must("session.logout.back-end-lost", "session.back-end-lost", async ({ gateway, driver }) => {
    await driver.needs("setBackEnd");
    const session = await gateway.logOnOnly();
    const withinMs = await gateway.dropBackEnd();
    await session.expect(logout("notReady"), { withinMs });
  }),

  must("session.logout.by-gateway", "logout.close", async ({ gateway, driver, stated }) => {
    await driver.needs("setBackEnd");
    const session = await gateway.logOnOnly();
    const withinMs = await gateway.dropBackEnd();
    await session.expect(logout(), { withinMs, blame: "session.back-end-lost" });
    session.sendLogout();
    await session.expectClose(stated.grace);
  }),
];
