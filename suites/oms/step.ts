/** Tag=value messages, and the LFIXT session layer. */
import { say } from "../../harness/base/wording.ts";
import type { Message } from "../../harness/protocols/message.ts";
import type { Schema } from "../../harness/wire/schema.ts";
import { must, QUIET_MS, type Topic } from "./declare.ts";

const objection = {
  wanted: say("a Logout, a close or a ResendRequest", "Logout、关闭连接或 ResendRequest"),
  picks: (message: Message): boolean => message.kind === "logout" || message.kind === "resendRequest",
  kinds: [],
};

const hasNumericCode = ({ layout }: Schema): boolean => layout["OrdRejReason"]?.kind === "integer";

export const step: Topic = [
  ...Object.entries({ gap: 5n, repeat: -2n }).map(([name, offset]) =>
    must(`session.step.sequence-${name}`, "step.sequence", async ({ oms, profile }) => {
      const session = await oms.logOn();
      await session.expectToStay(QUIET_MS);
      session.send({ kind: "heartbeat", MsgSeqNum: session.connection.nextNumber + offset });
      const objected = (await session.poll(objection)) ?? session.closure;
      if (!objected) session.miss(objection.wanted, profile.timing.replyMs);
    }),
  ),

  must("session.step.field-order", "step.field-order", async ({ oms, exchange, driver, market }) => {
    await driver.needs("place", "view");
    const session = await oms.logOn();
    const order = await oms.place(session, market.buy(3));
    // ClOrdID moves from near the front of the body to behind Side.
    session.damage = { raw: { ClOrdID: null, Side: `${order.Side}\x0111=${order.ClOrdID}` } };
    exchange.accept(order);
    exchange.fill(order, market.lots(1));
    await oms.expectView(order, { status: "open", filled: market.lots(1) });
  }),

  must("session.step.empty-values", "step.empty-values", async ({ oms, exchange, driver, market, protocol }) => {
    await driver.needs("place", "view");
    const session = await oms.logOn();
    const order = await oms.placeAccepted(session, market.buy(3));
    const none = {
      Price: "0.00000",
      CxlQty: "0.000",
      OrdType: " ",
      TimeInForce: " ",
      OrigClOrdID: " ",
      OrdRejReason: protocol.codec.schemas.some(hasNumericCode) ? "0" : " ",
    };
    session.damage = { raw: none };
    exchange.fill(order, market.lots(1));
    await oms.expectView(order, { status: "open", filled: market.lots(1) });
  }),

  must("orders.outcome.without-order-id", "step.order-id-once", async ({ oms, exchange, driver, market }) => {
    await driver.needs("place", "cancel", "view");
    const session = await oms.logOn();
    const order = await oms.placeAccepted(session, market.buy(3));
    session.damage = { raw: { OrderID: " " } };
    exchange.fill(order, market.lots(1));
    await oms.expectView(order, { status: "open", filled: market.lots(1) });
    exchange.cancel(order, await oms.cancel(session, order));
    await oms.expectView(order, { status: "cancelled", filled: market.lots(1) });
  }),
];
