import { forBusiness, must, QUIET_MS, should, type Topic } from "./declare.ts";

export const newSystem: Topic = [
  must("orders.trade.large-amount", "trade.large-amount", async ({ oms, exchange, driver, market }) => {
    const terms = market.overflowingBuy();
    await driver.needs("place", "view");
    const session = await oms.logOn();
    const small = await oms.placeAccepted(session);
    exchange.fill(small, small.OrderQty);
    const seen = await oms.expectView(small, { status: "filled" }, "trade.read");

    const order = await oms.placeAccepted(session, terms);
    exchange.fill(order, order.OrderQty);
    const amount = market.amount(order.Price, order.OrderQty);
    // An OMS that knows a small amount may no longer say that it does not know a large one.
    const amountKnown = seen["amount"] !== undefined;
    await oms.expectView(order, { status: "filled", filled: order.OrderQty, amount, amountKnown });
  }),

  must("orders.trade.large-amount-elsewhere", "trade.large-amount", async ({ oms, exchange, market, pause }) => {
    const order = exchange.foreignOrder(market.overflowingBuy());
    const session = await oms.logOn();
    exchange.accept(order);
    exchange.fill(order, order.OrderQty);
    await pause(QUIET_MS);
    await session.logOut();
  }),

  should("orders.quantity.above-former-limit", "order.large-quantity", async ({ oms, exchange, driver, market }) => {
    const terms = market.hugeBuy();
    await driver.needs("place", "view");
    const order = await oms.placeAccepted(await oms.logOn(), terms);
    exchange.fill(order, order.OrderQty);
    await oms.expectView(order, { status: "filled", filled: order.OrderQty });
  }),

  must("reports.streams.any-partition", "stream.any-partition", async ({ oms, exchange, driver }) => {
    await driver.needs("place", "view");
    const streams = [exchange.newStream(), exchange.newStream()];
    const session = await oms.logOn({ info: exchange.info(streams.map(({ id }) => id.SetID)) });
    await session.expectSync(
      streams.map(({ id }) => id),
      { blame: "sync.all" },
    );
    for (const stream of streams) {
      const order = await oms.place(session);
      exchange.accept(order, stream);
      stream.append(exchange.tradeOf(order, order.OrderQty));
      await oms.expectView(order, { status: "filled", filled: order.OrderQty });
    }
  }),

  forBusiness("rights", (rights) => [
    should("orders.trade.id-in-two-businesses", "trade.id-scope", async ({ oms, exchange, driver, market }) => {
      const businesses = [market.terms(), market.terms(market.securityFor(rights))];
      await driver.needs("place", "view");
      const session = await oms.logOn();
      const TrdCnfmID = exchange.answers.tradeId();
      for (const terms of businesses) {
        const order = await oms.placeAccepted(session, terms);
        exchange.stream.append({ ...exchange.tradeOf(order, order.OrderQty), TrdCnfmID });
        await oms.expectView(order, { status: "filled", filled: order.OrderQty });
      }
    }),
  ]),
];
