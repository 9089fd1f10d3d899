import { a, accepted, anyAnswerTo, last, must, QUIET_MS, refused, type Topic } from "./declare.ts";

const shut = { "not-open": "NotOpen", break: "Break" } as const;

export const platform: Topic = [
  must("platform.state.after-logon", "platform.announce", async ({ gateway }) => {
    const session = await gateway.logOnOnly();
    await session.expect(a("platformState"));
  }),

  must("platform.state.on-change", "platform.notify", async ({ gateway, driver }) => {
    await driver.needs("setState");
    const session = await gateway.logOnAndSync();
    for (const state of ["Break", "PreOpen", "Open"] as const) await gateway.bring(session, state);
  }),

  must("platform.state.current", "platform.announce", async ({ gateway, driver }) => {
    await driver.needs("setState");
    const first = await gateway.logOnAndSync();
    await gateway.bring(first, "Break");
    await first.logOut({ blame: "logout.answer" });
    const second = await gateway.logOnOnly();
    await second.expect(a("platformState", { State: "Break" }));
  }),

  ...Object.entries(shut).map(([name, state]) =>
    must(`platform.refuse.${name}`, "platform.refuse", async ({ gateway }) => {
      const session = await gateway.logOn();
      await session.catchUp();
      await gateway.bring(session, state);
      await session.expectRefused(session.send(session.order()), "notOpen");
    }),
  ),

  must("platform.refuse.cancel", "platform.refuse", async ({ gateway, driver }) => {
    await driver.needs("setState");
    const session = await gateway.logOnAndSync();
    const { order } = await session.place();
    await gateway.bring(session, "Break");
    await session.expect(refused(session.send(session.cancelOf(order)), "notOpen"));
    await gateway.bring(session, "Open");
    await session.cancel(order);
  }),

  must("platform.pre-open.holds", "platform.pre-open", async ({ gateway, driver }) => {
    await driver.needs("setState");
    const session = await gateway.logOnAndSync();
    await session.place();
    await gateway.bring(session, "Break");
    await gateway.bring(session, "PreOpen");
    const order = session.send(session.order());
    await session.expectNo(anyAnswerTo(order), 2 * QUIET_MS);
    await gateway.bring(session, "Open");
    await session.expect(accepted(order));
  }),

  last(
    must("platform.refuse.closed", "platform.refuse", async ({ gateway }) => {
      const session = await gateway.logOn();
      await session.catchUp();
      await gateway.bring(session, "Close");
      await session.expectRefused(session.send(session.order()), "notOpen");
    }),
  ),
];
