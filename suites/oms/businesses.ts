/** Businesses that an OMS must understand beyond sending their orders. */
import { say } from "../../harness/base/wording.ts";
import { SELL, type Order } from "../../harness/protocols/message.ts";
import type { OmsContext } from "../../harness/scenario/oms/under-test.ts";
import { forBusiness, levelOf, must, QUIET_MS, should, type Topic } from "./declare.ts";
import { splittable } from "../../harness/scenario/combinations.ts";
import { shortDecimals } from "../../harness/scenario/short-decimals.ts";

const EXCHANGE = 101;

export const businesses: Topic = [
  must("session.extension.step-text", "extension.step-text", async ({ oms, exchange, driver, market }) => {
    await driver.needs("place", "view");
    const session = await oms.logOn();
    const order = await oms.placeAccepted(session, market.buy(3));
    session.damage = { raw: { "ExecRptStepText.Parties[3].PartyRole": "4001\x019999=new" } };
    exchange.fill(order, market.lots(1));
    await oms.expectView(order, { status: "open", filled: market.lots(1) });
  }),

  must("orders.short-decimals", "step.short-decimals", async ({ oms, exchange, driver, market, protocol }) => {
    await driver.needs("place", "view");
    const session = await oms.logOn();
    const order = await oms.placeAccepted(session, market.buy(3));
    const fill = exchange.tradeOf(order, market.lots(1));
    session.damage = shortDecimals(protocol, session, { ...fill, ...exchange.stream.id, ReportIndex: 1n });
    exchange.stream.append(fill);
    await oms.expectView(order, { status: "open", filled: fill.LastQty, amount: fill.GrossTradeAmt });
  }),

  must("reports.forced-liquidation", "options.forced", async ({ oms, exchange, market, pause }) => {
    const closing = { ...market.buy(), OwnerType: EXCHANGE, PositionEffect: "C" };
    const splitting = {
      ...market.terms(market.named("combination")),
      OwnerType: EXCHANGE,
      SecondaryOrderID: "2015040300000001",
    };
    const session = await oms.logOn();
    for (const order of [
      exchange.foreignOrder(closing, "QP1"),
      exchange.foreignOrder({ ...closing, CoveredOrUncovered: "1" }, "CV1"),
    ]) {
      exchange.accept(order);
      exchange.fill(order, order.OrderQty);
    }
    const split = exchange.foreignOrder({ ...splitting, Side: "F" }, "CF1");
    exchange.fill(split, split.OrderQty);
    await pause(QUIET_MS);
    await session.logOut();
  }),

  must("orders.combination.split", "options.split", async ({ oms, exchange, driver, market }) => {
    const terms = { ...market.terms(splittable(market)), Side: "C", SecondaryOrderID: "2015040300000001" };
    await driver.needs("place", "view");
    const order = await oms.placeExactly(await oms.logOn(), terms);
    exchange.fill(order, order.OrderQty);
    await oms.expectView(order, { status: "filled", filled: order.OrderQty });
  }),

  ({ trading }) =>
    trading.businesses
      .slice(1)
      .filter(({ cancellable, grouped }) => cancellable === true && !grouped)
      .map((business) =>
        levelOf(business)(
          `orders.cancel.business.${business.name}`,
          "cancel.succeeds",
          async ({ oms, exchange, driver, market }) => {
            const terms = market.terms(market.securityFor(business));
            await driver.needs("place", "cancel", "view");
            const session = await oms.logOn();
            const order = await oms.placeAccepted(session, terms);
            await oms.expectView(order, { status: "open" }, "order.outcome");
            // The rule on cancels judges what it repeats of the order.
            exchange.cancel(order, await oms.cancel(session, order));
          },
        ),
      ),

  forBusiness("margin-inquiry", (business) => [
    // A driver need not be able to view a query, and then says that it does not know it.
    should("orders.query.outcome", "order.outcome", async ({ oms, exchange, driver, market, demand }) => {
      const terms = market.terms(market.securityFor(business));
      await driver.needs("place", "view");
      const session = await oms.logOn();
      const outcomes = [
        { OrdRejReason: 0, wrong: ["pending", "rejected"] },
        { OrdRejReason: exchange.answers.code("invalid"), wrong: ["pending", "open", "filled"] },
      ];
      for (const { OrdRejReason, wrong } of outcomes) {
        const query = await oms.place(session, terms);
        session.send({ ...exchange.answers.queryReply({ ...query, kind: "query" }), OrdRejReason });
        const marker = await oms.placeAccepted(session);
        await oms.expectView(marker, { status: "open" });
        const { status } = await oms.view(query);
        const received = say(`status ${JSON.stringify(status)}`, `状态 ${JSON.stringify(status)}`);
        const expected = say(`the outcome of query ${query.ClOrdID}`, `查询 ${query.ClOrdID} 的结果`);
        demand(!wrong.some((one) => one === status), { expected, received });
      }
    }),
  ]),

  forBusiness("repo", (business) => [
    levelOf(business)("reports.repo-maturity", "repo.maturity-report", async (context) => {
      const { oms, exchange, driver, market, pause } = context;
      const security = market.securityFor(business);
      const mature = (earlier: Order): unknown =>
        exchange.stream.append({ ...exchange.tradeOf(earlier, earlier.OrderQty), BizID: "029" });
      const session = await oms.logOn();
      mature(exchange.foreignOrder(market.terms(security)));
      if ((await driver.supports("place")) && (await driver.supports("view"))) {
        // A ClOrdID is unique only within its day, so an earlier repo may have had the id of one of today's.
        const order = await oms.placeAccepted(session, market.buy(5, 0, security));
        mature({ ...order, OrderQty: 2n * security.lot });
        exchange.fill(order, security.lot);
        await oms.expectView(order, { status: "open", filled: security.lot });
      }
      await pause(QUIET_MS);
      await session.logOut();
    }),
  ]),

  // Each has a trade report with a layout of its own.
  ...["negotiated-offer", "block-at-close", "lending"].map((name) =>
    forBusiness<OmsContext>(name, (business) => [
      levelOf(business)(`orders.trade.business.${name}`, "trade.read", async ({ oms, exchange, driver, market }) => {
        const terms = market.terms(market.securityFor(business));
        await driver.needs("place", "view");
        const order = await oms.placeAccepted(await oms.logOn(), terms);
        exchange.fill(order, order.OrderQty);
        await oms.expectView(order, { status: "filled", filled: order.OrderQty });
      }),
    ]),
  ),

  forBusiness("etf-creation", (business) => [
    levelOf(business)("orders.etf.components", "etf.components", async ({ oms, driver, market }) => {
      const terms = market.terms(market.securityFor(business));
      await driver.needs("place", "view");
      const session = await oms.logOn();
      await oms.placeAccepted(session, terms);
      // The group has a length of its own, and an OMS that misreads it loses what follows.
      const next = await oms.placeAccepted(session);
      await oms.expectView(next, { status: "open" });
    }),
  ]),

  forBusiness("negotiated-pair", (business) => [
    levelOf(business)("orders.capture.matched", "capture.states", async ({ oms, exchange, driver, market }) => {
      const terms = { ...market.terms(market.securityFor(business)), Side: SELL };
      await driver.needs("place", "view");
      const order = await oms.placeAccepted(await oms.logOn(), terms);
      await oms.expectView(order, { status: "open" });
      exchange.fill(order, order.OrderQty);
      await oms.expectView(order, { status: "filled", filled: order.OrderQty });
    }),

    levelOf(business)("orders.capture.failed-to-match", "capture.states", async ({ oms, exchange, driver, market }) => {
      const terms = market.terms(market.securityFor(business));
      await driver.needs("place", "view");
      const order = await oms.placeAccepted(await oms.logOn(), terms);
      exchange.cancel(order);
      await oms.expectView(order, { status: "cancelled" });
    }),
  ]),
];
