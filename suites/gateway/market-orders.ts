/** Orders that take their price from the book, or may not rest. Prices are in ticks from the security's price, and quantities in lots. */
import { say } from "../../harness/base/wording.ts";
import type { OrderTypeName } from "../../harness/protocols/protocol.ts";
import type { GatewayContext } from "../../harness/scenario/gateway/under-test.ts";
import { answerTo, anyAnswerTo, must, NotRun, trade, anyReject, type Topic } from "./declare.ts";
import type { Order } from "../../harness/protocols/message.ts";

const SIX_LEVELS = [1, 2, 3, 4, 5, 6];
const FIVE_FILLS = [1, 2, 3, 4, 5].map((ticks) => [1, ticks] as const);

/** With nothing to trade with or to take a price from, the order is over at once, however that is reported. */
function cancelledAtOnce(type: OrderTypeName): (context: GatewayContext) => Promise<void> {
  return async ({ gateway, market, demand }) => {
    const session = await gateway.logOnForMarketOrders();
    const order = session.send(session.order(market.as(type, market.buy(1, 10))));
    await session.expect(answerTo(order, ["accepted", "execRejected"]));
    const fate = await session.expect(anyAnswerTo(session.send(session.cancelOf(order))));
    // Somebody else's bid, however low, gives it a price to rest at.
    if (gateway.shared && fate.kind === "cancelled" && ["best-five-limit", "own-best"].includes(type)) {
      throw new NotRun(
        say("It needs a security with no bids at all, in the profile.", "需要在配置文件中提供一只没有任何买单的证券。"),
      );
    }
    demand(
      fate.kind !== "cancelled",
      { expected: say("a cancel reject, since the order had lapsed", "撤单失败，因为订单已失效") },
      fate,
    );
    await session.expectNo(trade(order), 0);

    // A gateway that takes no such orders at all has not shown this.
    await session.place(market.sell(1, 1));
    await session.place(market.buy(1, -1));
    await session.expectAccepted(session.send(session.order(market.as(type, market.buy(1, 10)))));
  };
}

export const marketOrders: Topic = [
  must("orders.market.best-five-cancel.five-levels", "market.best-five-cancel", async ({ gateway, market }) => {
    const session = await gateway.logOnForMarketOrders();
    for (const ticks of SIX_LEVELS) await session.place(market.sell(1, ticks));
    const placed = await session.placeMarket(market.buy(7, 10), "best-five-cancel");
    await session.expectTrades(placed.order, ...FIVE_FILLS);
    await session.expectAutoCancel(placed, 2);
  }),

  must("orders.market.best-five-limit.five-levels", "market.best-five-limit", async ({ gateway, market }) => {
    const session = await gateway.logOnForMarketOrders();
    for (const ticks of SIX_LEVELS) await session.place(market.sell(1, ticks));
    const placed = await session.placeMarket(market.buy(7, 10), "best-five-limit");
    session.expectResting(placed, 2);
    await session.expectTrades(placed.order, ...FIVE_FILLS);

    await session.place(market.sell(2, -10));
    await session.expectTrades(placed.order, [2, 5]);
  }),

  must("orders.market.best-five-limit.no-counterparty", "market.best-five-limit", async ({ gateway, market }) => {
    const session = await gateway.logOnForMarketOrders();
    await session.place(market.buy(1, -2));
    const placed = await session.placeMarket(market.buy(2, 10), "best-five-limit");
    session.expectResting(placed, 2);

    await session.place(market.sell(3, -10));
    await session.expectTrades(placed.order, [2, -2]);
  }),

  must("orders.market.own-best.joins", "market.own-best", async ({ gateway, market }) => {
    const session = await gateway.logOnForMarketOrders();
    for (const terms of [market.sell(1, 4), market.sell(1, 2), market.buy(1, -2)]) await session.place(terms);
    const placed = await session.placeMarket(market.sell(2, -10), "own-best");
    session.expectResting(placed, 2);

    await session.place(market.buy(3, 3));
    await session.expectTrades(placed.order, [2, 2]);
  }),

  must("orders.market.counterparty-best.one-level", "market.counterparty-best", async ({ gateway, market }) => {
    const session = await gateway.logOnForMarketOrders();
    for (const ticks of [-1, -2]) await session.place(market.buy(1, ticks));
    const placed = await session.placeMarket(market.sell(3, -10), "counterparty-best");
    session.expectResting(placed, 2);
    await session.expectTrades(placed.order, [1, -1]);

    await session.place(market.buy(2, 10));
    await session.expectTrades(placed.order, [2, -1]);
  }),

  ...(["best-five-cancel", "best-five-limit", "own-best", "counterparty-best"] as const).map((type) =>
    must(`orders.market.${type}.empty-book`, `market.${type}`, cancelledAtOnce(type)),
  ),

  must("orders.market.immediate-or-cancel.in-part", "market.immediate-or-cancel", async ({ gateway, market }) => {
    const session = await gateway.logOnForMarketOrders();
    await session.place(market.sell(2, 1));
    const placed = await session.placeMarket(market.buy(5), "immediate-or-cancel");
    await session.expectTrades(placed.order, [2, 1]);
    await session.expectAutoCancel(placed, 3);
  }),

  ({ trading }) =>
    trading.orderTypes
      .filter(({ whole }) => whole)
      .map(({ name }) =>
        must(`orders.market.${name}.all-or-none`, "market.fill-or-kill", async ({ gateway, market }) => {
          const session = await gateway.logOnForMarketOrders();
          await session.place(market.sell(2, 1));
          const tooLarge = session.send(session.order(market.as(name, market.buy(3, 1))));
          await session.expect(answerTo(tooLarge, ["accepted", "execRejected"]));
          await session.expectDone(tooLarge);

          const { order } = await session.placeMarket(market.buy(2, 1), name);
          await session.expectTrades(order, [2, 1]);
        }),
      ),

  must("orders.market.market-to-limit.rests", "market.to-limit", async ({ gateway, market, check }) => {
    const session = await gateway.logOnForMarketOrders();
    await session.place(market.sell(1, 2));
    const { order, ack } = await session.placeMarket(market.buy(3), "market-to-limit");
    check(ack, { LeavesQty: market.lots(2), DiscretionPrice: market.price(2) });
    await session.expectTrades(order, [1, 2]);

    await session.place(market.sell(2, -10));
    await session.expectTrades(order, [2, 2]);
  }),

  ({ trading }) =>
    trading.orderTypes.slice(1).map(({ name }) =>
      must(`orders.market.${name}.in-call-auction`, "order.phase", async ({ gateway, driver, market }) => {
        await driver.needs("openCallAuction", "setState");
        const session = await gateway.logOnAndSync();
        await gateway.openCallAuction();
        await session.expectAccepted(session.send(session.order(market.sell(1, 1))));
        await session.expect(anyReject(session.send(session.order(market.as(name, market.buy(1, 1))))));
      }),
    ),

  must("orders.market.protection.trading", "market.protection", async ({ gateway, market }) => {
    const session = await gateway.logOnForMarketOrders();
    for (const ticks of [1, 2, 3]) await session.place(market.sell(1, ticks));
    const placed = await session.placeMarket(market.buy(3, 2), "best-five-cancel");
    await session.expectTrades(placed.order, [1, 1], [1, 2]);
    await session.expectAutoCancel(placed, 1);
  }),

  must("orders.market.protection.resting", "market.protection", async ({ gateway, market }) => {
    const session = await gateway.logOnForMarketOrders();
    const { order: best } = await session.place(market.buy(1, 5));
    // It may rest at its protection price, or be cancelled, but not join the better bid.
    const order = session.send(session.order(market.as("own-best", market.buy(1, 1))));
    await session.expect(answerTo(order, ["accepted", "execRejected"]));

    const { order: offer } = await session.place(market.sell(2, 2));
    await session.expectTrades(best, [1, 5]);
    await session.expect(answerTo(session.send(session.cancelOf(offer)), ["cancelled", "cancelRejected"]));
    await session.expectNo(trade(order), 0);
  }),

  ...(["best-five-cancel", "best-five-limit", "own-best", "counterparty-best"] as const).map((type) =>
    must(`orders.market.protection.${type}`, "market.protection", async ({ gateway, market }) => {
      const session = await gateway.logOnForMarketOrders();
      const tidy = (order: Order): Promise<unknown> =>
        session.expect(anyAnswerTo(session.send(session.cancelOf(order))));
      for (const [own, other, worse] of [
        ["buy", "sell", 1],
        ["sell", "buy", -1],
      ] as const) {
        // The only price in the book, on the other side and then on its own, is beyond its protection price.
        for (const side of [other, own]) {
          const { order: beyond } = await session.place(market[side](1, 3 * worse));
          const order = session.send(session.order(market.as(type, market[own](1, 0))));
          await session.expect(answerTo(order, ["accepted", "execRejected"]));
          await tidy(beyond);
          await tidy((await session.place(market[other](1, worse))).order);
          await tidy(order);
          await session.expectNo(trade(order), 0);
        }
      }
    }),
  ),

  must("orders.market.cancelled", "market.cancel-price", async ({ gateway, market }) => {
    const session = await gateway.logOnForMarketOrders();
    await session.place(market.buy(1, -2));
    const { order } = await session.placeMarket(market.buy(2, 10), "own-best");
    await session.cancel(order, { Price: 0n, OrderQty: order.OrderQty, CxlQty: order.OrderQty });

    for (const type of ["best-five-limit", "counterparty-best"] as const) {
      await session.place(market.sell(1, 1));
      const { order: converted } = await session.placeMarket(market.buy(2, 10), type);
      await session.expectTrades(converted, [1, 1]);
      await session.cancel(converted, { Price: 0n, OrderQty: converted.OrderQty, CxlQty: market.lots(1) });
    }
  }),
];
