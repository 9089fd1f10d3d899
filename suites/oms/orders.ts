import { say } from "../../harness/base/wording.ts";
import type { State } from "../../harness/protocols/message.ts";
import type { Case } from "../../harness/scenario/case.ts";
import { wholeUnit } from "../../harness/scenario/oms/days/order-kinds.ts";
import type { OmsContext } from "../../harness/scenario/oms/under-test.ts";
import { levelOf, must, QUIET_MS, should, type Topic } from "./declare.ts";

export const orders: Topic = [
  must("orders.limit.buy", "order.send", async ({ oms, driver, market }) => {
    await driver.needs("place");
    // One tick below a round price is what a float gets wrong.
    await oms.placeExactly(await oms.logOn(), market.buy(7, -1));
  }),

  must("orders.limit.sell", "order.send", async ({ oms, driver, market }) => {
    await driver.needs("place");
    const session = await oms.logOn();
    for (const ticks of [3, 7, -3, -7, -11]) await oms.placeExactly(session, market.sell(1, ticks));
  }),

  // The generated days let such an order go, since the OMS may have rejected it for want of the position.
  should("orders.limit.odd-lot", "order.send", async ({ oms, exchange, driver, market, protocol }) => {
    await driver.needs("place");
    const terms = { ...market.sell(1, 2), OrderQty: market.lots(1) + wholeUnit(protocol) };
    const order = await oms.placeIfTaken(await oms.logOn(), terms);
    if (order) exchange.accept(order);
  }),

  ({ trading }) =>
    trading.orderTypes.slice(1).map(({ name }) =>
      must(`orders.market.${name}`, "order.send", async ({ oms, driver, market }) => {
        market.needs("marketOrders");
        await driver.needs("place");
        await oms.placeExactly(await oms.logOn(), market.as(name, market.buy(2, 10)));
      }),
    ),

  ({ trading }) =>
    trading.businesses
      .filter(({ grouped }) => !grouped)
      .map((business) =>
        levelOf(business)(`orders.business.${business.name}`, "order.business", async ({ oms, driver, market }) => {
          const terms = market.terms(market.securityFor(business));
          await driver.needs("place");
          await oms.placeExactly(await oms.logOn(), terms);
        }),
      ),

  ({ trading }) =>
    Object.entries(trading.creditTags).map(([name, tag]) =>
      must(`orders.margin.${name}`, "margin.tags", async ({ oms, driver, market }) => {
        const credit = market.credit(tag);
        await driver.needs("place");
        const session = await oms.logOn();
        for (const terms of [market.buy(), market.sell()]) await oms.placeExactly(session, { ...terms, ...credit });
      }),
    ),

  must("orders.outcome.accepted", "order.outcome", async ({ oms, exchange, driver }) => {
    await driver.needs("place", "view");
    const order = await oms.place(await oms.logOn());
    try {
      await oms.expectView(order, { status: "pending" });
    } finally {
      exchange.accept(order);
    }
    await oms.expectView(order, { status: "open", filled: 0n });
  }),

  must("orders.outcome.rejected", "order.outcome", async ({ oms, exchange, driver }) => {
    await driver.needs("place", "view");
    const order = await oms.place(await oms.logOn());
    exchange.reject(order);
    await oms.expectView(order, { status: "rejected" });
  }),

  must("orders.outcome.refused", "order.outcome", async ({ oms, exchange, driver, protocol }) => {
    await driver.needs("place", "view");
    const session = await oms.logOn();
    const order = await oms.place(session);
    session.send(exchange.answers.orderReject(order, protocol.codes.badBusiness!));
    await oms.expectView(order, { status: "rejected" });
  }),

  must("orders.trade.in-parts", "trade.read", async ({ oms, exchange, driver, market }) => {
    await driver.needs("place", "view");
    const order = await oms.placeAccepted(await oms.logOn(), market.buy(5));
    exchange.fill(order, market.lots(2), market.price(-1));
    await oms.expectView(order, { status: "open", filled: market.lots(2) });

    exchange.fill(order, market.lots(3));
    const amount = market.amount(market.price(-1), market.lots(2)) + market.amount(order.Price, market.lots(3));
    await oms.expectView(order, { status: "filled", filled: market.lots(5), amount });
  }),

  must("orders.trade.amount-overflow", "trade.overflow", async ({ oms, exchange, driver, market }) => {
    const terms = market.overflowingBuy();
    await driver.needs("place", "view");
    const order = await oms.placeAccepted(await oms.logOn(), terms);
    exchange.fill(order, order.OrderQty);
    // It may work the amount out, or say that it does not know.
    const amount = market.amount(order.Price, order.OrderQty);
    await oms.expectView(order, { status: "filled", filled: order.OrderQty, amount });
  }),

  must("orders.cancel.partly-filled", "cancel.succeeds", async ({ oms, exchange, driver, market }) => {
    await driver.needs("place", "cancel", "view");
    const session = await oms.logOn();
    const order = await oms.placeAccepted(session, market.sell(5));
    exchange.fill(order, market.lots(2));
    await oms.expectView(order, { status: "open", filled: market.lots(2) }, "trade.read");
    exchange.cancel(order, await oms.cancel(session, order));
    await oms.expectView(order, { status: "cancelled", filled: market.lots(2) });
  }),

  must("orders.cancel.rejected", "cancel.fails", async ({ oms, exchange, driver, market }) => {
    await driver.needs("place", "cancel", "view");
    const session = await oms.logOn();
    const order = await oms.placeAccepted(session, market.buy(5));
    await oms.expectView(order, { status: "open" }, "order.outcome");
    exchange.rejectCancel(await oms.cancel(session, order));
    // The trade shows when the cancel reject has been read.
    exchange.fill(order, market.lots(1));
    await oms.expectView(order, { status: "open", filled: market.lots(1) });
  }),

  // No document tells an OMS to expect it, though an operator may use another program while the OMS is down.
  should("orders.cancel.by-another-system", "cancel.succeeds", async ({ oms, exchange, driver, market }) => {
    await driver.needs("place", "view");
    const order = await oms.placeAccepted(await oms.logOn(), market.buy(5));
    exchange.fill(order, market.lots(2));
    exchange.cancel(order, exchange.foreignCancel(order));
    await oms.expectView(order, { status: "cancelled", filled: market.lots(2) });
  }),

  noOrdersWhile("break", "Break"),
  ({ trading }) =>
    trading.businesses[0]?.platform ? [noOrdersWhile("not-open", "NotOpen"), noOrdersWhile("closed", "Close")] : [],
];

function noOrdersWhile(name: string, state: State): Case<OmsContext> {
  return must(`platform.${name}.no-orders`, "platform.obey", async ({ oms, exchange, driver, market, demand }) => {
    await driver.needs("place");
    const session = await oms.logOnDuring(state);
    // It may hold the order, or refuse to take it.
    await oms.offer(market.terms());
    const early = await session.poll(oms.newOrder(), 2 * QUIET_MS);
    session.send({ kind: "platformState", State: "Open", PlatformID: session.info.PlatformID });
    const order = early ?? (await session.poll(oms.newOrder(), 2 * QUIET_MS));
    if (order?.kind === "order") exchange.accept(oms.note(order));
    demand(!early, { expected: say(`no order in the state ${state}`, `平台状态为 ${state} 时不申报委托`) }, early);
    await oms.expectAllRead(session, { blame: "logout.answer" });
  });
}
