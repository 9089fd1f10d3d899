import { levelOf, must, trade, type Topic } from "./declare.ts";

export const trades: Topic = [
  must("orders.trade.in-parts", "trade.quantity", async ({ gateway, market, protocol }) => {
    await gateway.needsFills();
    const { partlyFilled, filled } = protocol.trading.ordStatus;
    const session = await gateway.logOnToQuietBook();
    const { order } = await session.place(market.buy(5));

    await gateway.fill(session, order, market.lots(2));
    await session.expect(trade(order, { LastQty: market.lots(2), LeavesQty: market.lots(3), OrdStatus: partlyFilled }));
    await gateway.fill(session, order, market.lots(3));
    await session.expect(trade(order, { LastQty: market.lots(3), LeavesQty: 0n, OrdStatus: filled }));
  }),

  must("orders.trade.at-once", "order.lifecycle", async ({ gateway, market }) => {
    market.needs("crossingOrdersFill");
    const session = await gateway.logOnToQuietBook();
    const { order: resting } = await session.place(market.sell(2));
    // The rule on an order's life sees to it that the acknowledgement came first.
    const { order } = await session.place(market.buy(2));
    await session.expect(trade(order, { LastQty: market.lots(2) }));
    await session.expect(trade(resting, { LastQty: market.lots(2) }));
  }),

  must("orders.trade.within-limit", "trade.price", async ({ gateway, market }) => {
    market.needs("crossingOrdersFill");
    market.needsBook();
    const session = await gateway.logOnToQuietBook();
    await session.place(market.sell(1, 1));
    await session.place(market.sell(1, 3));
    const { order } = await session.place(market.buy(2, 2));
    await session.expect(trade(order, { LastQty: market.lots(1) }));
    await session.cancel(order, { CxlQty: market.lots(1) });
  }),

  ({ trading }) =>
    trading.businesses
      .filter(({ trades }) => trades === "book")
      .map((business) =>
        levelOf(business)(
          `orders.trade.amount.${business.name}`,
          "trade.amount",
          async ({ gateway, market, check }) => {
            const security = market.securityFor(business);
            await gateway.needsFills();
            const session = await gateway.logOnAndSync();
            const terms = { Price: security.price - security.tick, OrderQty: 3n * security.lot };
            const { order } = await session.place(market.terms(security), terms);
            await gateway.fill(session, order, order.OrderQty);
            const fill = await session.expect(trade(order));
            check(fill, { GrossTradeAmt: market.amount(fill.LastPx, fill.LastQty, security) });
          },
        ),
      ),

  must("orders.trade.amount-overflow", "trade.overflow", async ({ gateway, market }) => {
    const terms = market.overflowingBuy();
    await gateway.needsFills();
    const session = await gateway.logOnToQuietBook();
    const { order: large } = await session.place(terms);
    await gateway.fill(session, large, large.OrderQty);
    await session.expect(trade(large, { LastQty: large.OrderQty, GrossTradeAmt: -1n }));

    const { order: fitting } = await session.place(terms, { OrderQty: large.OrderQty - market.lots(1) });
    await gateway.fill(session, fitting, fitting.OrderQty);
    await session.expect(trade(fitting, { GrossTradeAmt: market.amount(fitting.Price, fitting.OrderQty) }));
  }),
];
