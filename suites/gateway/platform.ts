import { a, accepted, anyAnswerTo, last, must, QUIET_MS, orderReject, type Topic } from "./declare.ts";

const shut = { "not-open": "NotOpen", break: "Break" } as const;

export const platform: Topic = [
  must("platform.state.after-logon", "platform.announce", async ({ gateway }) => {
    const session = await gateway.logOnOnly();
    await session.expect(a("platformState"));
  }),

  must("platform.state.on-change", "platform.notify", async ({ gateway, driver }) => {
    await driver.needs("setState");
    const session = await gateway.logOnAndSync();
    for (const state of ["Break", "PreOpen", "Open"] as const) await gateway.setPlatformState(session, state);
  }),

  must("platform.state.current", "platform.announce", async ({ gateway, driver }) => {
    await driver.needs("setState");
    const first = await gateway.logOnAndSync();
    await gateway.setPlatformState(first, "Break");
    await first.logOut({ blame: "logout.answer" });
    const second = await gateway.logOnOnly();
    await second.expect(a("platformState", { State: "Break" }));
  }),

  ...Object.entries(shut).map(([name, state]) =>
    must(`platform.refuse.${name}`, "platform.refuse", async ({ gateway }) => {
      const session = await gateway.logOn();
      await session.catchUp();
      await gateway.setPlatformState(session, state);
      await session.expectRefused(session.send(session.order()), "notOpen");
    }),
  ),

  must("platform.refuse.cancel", "platform.refuse", async ({ gateway, driver }) => {
    await driver.needs("setState");
    const session = await gateway.logOnAndSync();
    const { order } = await session.place();
    await gateway.setPlatformState(session, "Break");
    await session.expect(orderReject(session.send(session.cancelOf(order)), "notOpen"));
    await gateway.setPlatformState(session, "Open");
    await session.cancel(order);
  }),

  must("platform.pre-open.holds", "platform.pre-open", async ({ gateway, driver }) => {
    await driver.needs("setState");
    const session = await gateway.logOnAndSync();
    await session.place();
    await gateway.setPlatformState(session, "Break");
    await gateway.setPlatformState(session, "PreOpen");
    const order = session.send(session.order());
    await session.expectNo(anyAnswerTo(order), 2 * QUIET_MS);
    await gateway.setPlatformState(session, "Open");
    await session.expect(accepted(order));
  }),

  last(
    must("platform.refuse.closed", "platform.refuse", async ({ gateway }) => {
      const session = await gateway.logOn();
      await session.catchUp();
      await gateway.setPlatformState(session, "Close");
      await session.expectRefused(session.send(session.order()), "notOpen");
    }),
  ),
];
