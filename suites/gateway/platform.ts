import { a, accepted, anyAnswerTo, last, must, QUIET_MS, orderReject, type Topic } from "./declare.ts";

/** More orders than a queue of 256 holds, unless their answers would fill half of the backlog allowed. */
const [RUSH, BYTES_AN_ORDER] = [260, 1000];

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
    await session.logOut({ blame: "logout.answer" });

    // A change that no OMS was there to hear must not hide the next one.
    await driver.call("setState", { state: "Break" });
    const next = await gateway.logOnOnly();
    await next.expect(
      a("platformState", undefined, ({ State }) => State === "Break"),
      { blame: "platform.announce" },
    );
    await gateway.setPlatformState(next, "Open");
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

  must("platform.pre-open.holds", "platform.pre-open", async ({ gateway, driver, profile }) => {
    await driver.needs("setState");
    const session = await gateway.logOnAndSync();
    await session.place();
    await gateway.setPlatformState(session, "Break");
    await gateway.setPlatformState(session, "PreOpen");
    const order = session.send(session.order());
    const room = Math.min((profile.capabilities.slowReaderBytes ?? Infinity) / BYTES_AN_ORDER, RUSH);
    const rush = Array.from({ length: gateway.shared ? 2 : room }, () => session.send(session.order()));
    await session.expectNo(anyAnswerTo(order), 2 * QUIET_MS);
    await gateway.setPlatformState(session, "Open");
    await session.expect(accepted(order));
    // A gateway may limit what it holds, but must say so.
    for (const other of rush) await session.expect(anyAnswerTo(other));
  }),

  last(
    must("platform.refuse.closed", "platform.refuse", async ({ gateway }) => {
      const session = await gateway.logOn();
      await session.catchUp();
      const resting = session.state === "Open" ? await session.place() : undefined;
      await gateway.setPlatformState(session, "Close");
      if (resting) await session.expect(orderReject(session.send(session.cancelOf(resting.order)), "notOpen"));
      await session.expectRefused(session.send(session.order()), "notOpen");
    }),
  ),
];
