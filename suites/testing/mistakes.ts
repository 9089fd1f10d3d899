/** Mistakes that must not compile. suites/types.test.ts holds that each marked line is an error, and that no other is. */
import type { Citations } from "../../harness/protocols/protocol.ts";
import { a, accepted, must } from "../gateway/declare.ts";

export const mistakes = must("orders.mistakes", "order.echo", async ({ gateway, market, driver, check }) => {
  const session = await gateway.logOnAndSync();
  const { order, ack } = await session.place(undefined, { Price: 1n });
  check(ack, { TransactTime: ack.TransactTime, Price: order.Price });
  session.send({ kind: "heartbeat" });

  // @ts-expect-error A misspelt field to send.
  await session.place(undefined, { Pirce: 1n });
  // @ts-expect-error A price that is not a bigint.
  await session.place(undefined, { Price: 10 });
  // @ts-expect-error A misspelt field to check.
  check(ack, { TransactTme: 1n });
  // @ts-expect-error A misspelt field to read.
  check(ack, { TransactTime: order["TransactTme"] });
  // @ts-expect-error A field of another kind of message.
  check(ack, { HeartBtInt: 5 });
  // @ts-expect-error A misspelt field to expect.
  await session.expect(accepted(order, { LeavesQyt: 1n }));
  // @ts-expect-error The same, by kind.
  await session.expect(a("logout", { Txet: "" }));
  // @ts-expect-error No such message.
  session.send({ kind: "other", name: "NoSuch" });
  // @ts-expect-error A misspelt field beside a message's own.
  session.send({ ...order, Pirce: 1n });
  // @ts-expect-error A misspelt field of a Logon.
  gateway.logon({ HeartBtnt: 5 });
  // @ts-expect-error No such driver operation.
  await driver.needs("plcae");
  // @ts-expect-error A misspelt key of an operation.
  await driver.call("setState", { stat: "Open" });
  // @ts-expect-error No such order type.
  market.as("best-five-cancle", market.buy());
});

// @ts-expect-error No such requirement, in a case.
export const uncited = must("orders.uncited", "order.ehco", () => Promise.resolve());

// @ts-expect-error No such requirement, in a protocol.
export const citations: Citations = { "order.ehco": "4.3.3" };
