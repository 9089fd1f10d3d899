import { accepted, anyAnswerTo, must, should, trade, type Topic } from "./declare.ts";

export const newSystem: Topic = [
  must("orders.trade.large-amount", "trade.large-amount", async ({ gateway, market, check }) => {
    const terms = market.overflowingBuy();
    await gateway.needsFills();
    const session = await gateway.logOnToQuietBook();
    const { order } = await session.place(terms);
    await gateway.fill(session, order, order.OrderQty);
    const fill = await session.expect(trade(order, { LastQty: order.OrderQty }));
    check(fill, { GrossTradeAmt: market.amount(fill.LastPx, fill.LastQty) });
  }),

  should("orders.quantity.above-former-limit", "order.large-quantity", async ({ gateway, market }) => {
    const terms = market.hugeBuy();
    const session = await gateway.logOnToQuietBook();
    const order = session.send(session.order(terms));
    session.judge(await session.expect(anyAnswerTo(order)), accepted(order));
    await session.cancel(order, { CxlQty: order.OrderQty });
  }),
];
