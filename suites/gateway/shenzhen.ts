/** SZSE's state tables (5.4), its rule on duplicates (4.2.4), and the businesses that it describes apart. */
import { say } from "../../harness/base/wording.ts";
import { SELL } from "../../harness/protocols/message.ts";
import {
  accepted,
  answerTo,
  anyAnswerTo,
  forBusiness,
  levelOf,
  must,
  orderReject,
  trade,
  anyReject,
  type Topic,
} from "./declare.ts";

export const shenzhen: Topic = [
  must("orders.states.rejected", "order.rejected", async ({ gateway, market }) => {
    const session = await gateway.logOnAndSync();
    await session.place();
    // The rule on progress judges the quantities of a rejecting report.
    const order = session.send(session.order(market.buy(), { Price: 0n }));
    await session.expect(anyReject(order));
    await session.expect(anyReject(session.send(session.cancelOf(order))), { blame: "cancel.fails" });
  }),

  must("orders.states.three-trades", "order.progress", async ({ gateway, market }) => {
    await gateway.needsFills();
    const session = await gateway.logOnToQuietBook();
    const { order } = await session.place(market.buy(10));
    for (const [last, cumulative] of [
      [3, 3],
      [1, 4],
      [6, 10],
    ] as const) {
      await gateway.fill(session, order, market.lots(last));
      await session.expect(trade(order, { CumQty: market.lots(cumulative), LeavesQty: market.lots(10 - cumulative) }));
    }
  }),

  must("orders.states.cancel-of-partly-filled", "order.progress", async ({ gateway, market }) => {
    await gateway.needsFills();
    const session = await gateway.logOnToQuietBook();
    const { order } = await session.place(market.buy(10));
    await gateway.fill(session, order, market.lots(3));
    await session.expect(trade(order), { blame: "trade.quantity" });
    await session.cancel(order, { CumQty: market.lots(3), LeavesQty: 0n });
  }),

  must("orders.states.failed-cancel-of-partly-filled", "cancel.status", async ({ gateway, market }) => {
    await gateway.needsFills();
    const session = await gateway.logOnToQuietBook();
    const { order } = await session.place(market.buy(10));
    await gateway.fill(session, order, market.lots(3));
    await session.expect(trade(order), { blame: "trade.quantity" });
    // Nothing is sure to make such a cancel fail. One for the wrong side may, and the rule on status then judges it.
    await session.expect(anyAnswerTo(session.send(session.cancelOf(order, { Side: SELL }))));
  }),

  must("orders.states.cancel-of-filled", "cancel.status", async ({ gateway, protocol }) => {
    await gateway.needsFills();
    const session = await gateway.logOnToQuietBook();
    const { order } = await session.place();
    await gateway.fill(session, order, order.OrderQty);
    await session.expect(trade(order), { blame: "trade.quantity" });
    const cancel = session.send(session.cancelOf(order));
    await session.expect(answerTo(cancel, ["cancelRejected"], { OrdStatus: protocol.trading.ordStatus.filled }));
  }),

  must("orders.states.cancel-of-unknown", "cancel.status", async ({ gateway, protocol }) => {
    const session = await gateway.logOnAndSync();
    await session.place();
    const cancel = session.send(session.cancelOf(session.order()));
    await session.expect(answerTo(cancel, ["cancelRejected"], { OrdStatus: protocol.trading.ordStatus.rejected }));
  }),

  forBusiness("etf-creation", (business) => [
    levelOf(business)("orders.duplicate.other-business", "duplicate.by-business", async ({ gateway, market }) => {
      const [share, fund] = [market.named("cash-auction"), market.securityFor(business)];
      const session = await gateway.logOnAndSync();
      await session.place(market.terms(fund));
      const { order } = await session.place(market.terms(share));
      await session.expect(accepted(session.send(session.order(market.terms(fund), { ClOrdID: order.ClOrdID }))));
    }),

    levelOf(business)("orders.etf.components", "etf.components", async ({ gateway, market, demand }) => {
      const terms = market.terms(market.securityFor(business));
      const session = await gateway.logOnAndSync();
      const { order, ack } = await session.place(terms);
      const listed = (ack.Securities ?? []) as readonly unknown[];
      demand(
        listed.length > 0,
        { expected: say("the components that were delivered", "已交付的成份证券"), received: say("none", "无") },
        ack,
      );
      await session.ping();
      await session.expectNo(trade(order), 0);
    }),
  ]),

  forBusiness("negotiated-pair", (business) => [
    levelOf(business)("orders.duplicate.same-business", "duplicate.by-business", async ({ gateway, market }) => {
      const [offer, pair] = [market.named("negotiated-offer"), market.securityFor(business)];
      const session = await gateway.logOnAndSync();
      const { order } = await session.place(market.terms(offer));
      await session.expect(
        orderReject(session.send(session.order(market.terms(pair), { ClOrdID: order.ClOrdID })), "duplicate"),
      );
    }),
  ]),

  forBusiness("repo", (business) => [
    levelOf(business)("orders.repo.maturity-date", "repo.maturity-date", async ({ gateway, market, demand }) => {
      const repo = market.securityFor(business);
      await gateway.needsFills();
      const session = await gateway.logOnAndSync();
      const { order } = await session.place(market.terms(repo));
      await gateway.fill(session, order, order.OrderQty);
      const fill = await session.expect(trade(order, { LastQty: order.OrderQty, Side: order.Side }));
      demand(
        Boolean(fill.MaturityDate),
        { expected: say("the day on which the repo matures", "回购到期日"), field: "MaturityDate" },
        fill,
      );
    }),
  ]),

  must("platform.refuse.id-stays-free", "platform.id-stays-free", async ({ gateway, driver }) => {
    await driver.needs("setState");
    const session = await gateway.logOnAndSync();
    await session.place();
    await gateway.setPlatformState(session, "Break");
    const order = session.send(session.order());
    const answer = await session.expect(anyReject(order), { blame: "platform.refuse" });
    await gateway.setPlatformState(session, "Open");
    // One that reached the trading system, and was rejected there, has used its id.
    if (answer.kind === "orderReject") await session.expect(accepted(session.send(order)));
  }),
];
