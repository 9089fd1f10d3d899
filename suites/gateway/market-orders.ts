/** The auction's four kinds of market order. Prices are in ticks from the security's price, and quantities in lots. */
import type { RequirementId } from "../../harness/rules/catalogue/index.ts";
import type { GatewayContext } from "../../harness/scenario/gateway/under-test.ts";
import { answerTo, must, NotRun, trade, type Topic } from "./declare.ts";

const SIX_LEVELS = [1, 2, 3, 4, 5, 6];
const FIVE_FILLS = [1, 2, 3, 4, 5].map((ticks) => [1, ticks] as const);

/** With nothing to trade with or to take a price from, the order is over at once, however that is reported. */
function lapses(type: string): (context: GatewayContext) => Promise<void> {
  return async ({ gateway, market }) => {
    const session = await gateway.logOnForMarketOrders();
    const order = session.send(session.order(market.buy(1, 10), market.type(type)));
    const answer = await session.expect(answerTo(order, ["accepted", "rejected"]));
    if (gateway.shared && answer.kind === "accepted" && answer.LeavesQty && type !== "best-five-cancel") {
      throw new NotRun("It needs a security with no bids at all, in the profile.");
    }
    await session.expectDone(order);
    // A gateway that takes no such orders at all has not shown this.
    await session.place(market.sell(1, 1));
    await session.place(market.buy(1, -1));
    await session.expectAccepted(session.send(session.order(market.buy(1, 10), market.type(type))));
  };
}

export const marketOrders: Topic = [
  must("orders.market.best-five-cancel.five-levels", "market.best-five-cancel", async ({ gateway, market, check }) => {
    const session = await gateway.logOnForMarketOrders();
    for (const ticks of SIX_LEVELS) await session.place(market.sell(1, ticks));
    const { order, ack } = await session.placeMarket(market.buy(7, 10), "best-five-cancel");
    check(ack, { CxlQty: market.lots(2) });
    await session.expectTrades(order, ...FIVE_FILLS);
    await session.expectDone(order);
  }),

  must("orders.market.best-five-limit.five-levels", "market.best-five-limit", async ({ gateway, market, check }) => {
    const session = await gateway.logOnForMarketOrders();
    for (const ticks of SIX_LEVELS) await session.place(market.sell(1, ticks));
    const { order, ack } = await session.placeMarket(market.buy(7, 10), "best-five-limit");
    check(ack, { LeavesQty: market.lots(2) });
    await session.expectTrades(order, ...FIVE_FILLS);

    await session.place(market.sell(2, -10));
    await session.expectTrades(order, [2, 5]);
  }),

  must(
    "orders.market.best-five-limit.no-counterparty",
    "market.best-five-limit",
    async ({ gateway, market, check }) => {
      const session = await gateway.logOnForMarketOrders();
      await session.place(market.buy(1, -2));
      const { order, ack } = await session.placeMarket(market.buy(2, 10), "best-five-limit");
      check(ack, { LeavesQty: market.lots(2) });

      await session.place(market.sell(3, -10));
      await session.expectTrades(order, [2, -2]);
    },
  ),

  must("orders.market.own-best.joins", "market.own-best", async ({ gateway, market, check }) => {
    const session = await gateway.logOnForMarketOrders();
    for (const terms of [market.sell(1, 4), market.sell(1, 2), market.buy(1, -2)]) await session.place(terms);
    const { order, ack } = await session.placeMarket(market.sell(2, -10), "own-best");
    check(ack, { LeavesQty: market.lots(2) });

    await session.place(market.buy(3, 3));
    await session.expectTrades(order, [2, 2]);
  }),

  must("orders.market.counterparty-best.one-level", "market.counterparty-best", async ({ gateway, market, check }) => {
    const session = await gateway.logOnForMarketOrders();
    for (const ticks of [-1, -2]) await session.place(market.buy(1, ticks));
    const { order, ack } = await session.placeMarket(market.sell(3, -10), "counterparty-best");
    check(ack, { LeavesQty: market.lots(2) });
    await session.expectTrades(order, [1, -1]);

    await session.place(market.buy(2, 10));
    await session.expectTrades(order, [2, -1]);
  }),

  ...["best-five-cancel", "best-five-limit", "own-best", "counterparty-best"].map((type) =>
    must(`orders.market.${type}.empty-book`, `market.${type}` as RequirementId, lapses(type)),
  ),

  must("orders.market.protection.trading", "market.protection", async ({ gateway, market, check }) => {
    const session = await gateway.logOnForMarketOrders();
    for (const ticks of [1, 2, 3]) await session.place(market.sell(1, ticks));
    const { order, ack } = await session.placeMarket(market.buy(3, 2), "best-five-cancel");
    check(ack, { CxlQty: market.lots(1) });
    await session.expectTrades(order, [1, 1], [1, 2]);
    await session.expectDone(order);
  }),

  must("orders.market.protection.resting", "market.protection", async ({ gateway, market }) => {
    const session = await gateway.logOnForMarketOrders();
    const { order: best } = await session.place(market.buy(1, 5));
    // It may rest at its protection price, or be cancelled, but not join the better bid.
    const order = session.send(session.order(market.buy(1, 1), market.type("own-best")));
    await session.expect(answerTo(order, ["accepted", "rejected"]));

    const { order: offer } = await session.place(market.sell(2, 2));
    await session.expectTrades(best, [1, 5]);
    await session.expect(answerTo(session.send(session.cancelOf(offer)), ["cancelled", "cancelRejected"]));
    await session.expectNo(trade(order), 0);
  }),

  must("orders.market.cancelled", "market.cancel-price", async ({ gateway, market }) => {
    const session = await gateway.logOnForMarketOrders();
    await session.place(market.buy(1, -2));
    const { order } = await session.placeMarket(market.buy(2, 10), "own-best");
    await session.cancel(order, { Price: 0n, OrderQty: order.OrderQty, CxlQty: order.OrderQty });
  }),
];
