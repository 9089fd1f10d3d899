import { answerTo, levelOf, must, NotRun, trade, anyReject, type Topic } from "./declare.ts";

export const cancels: Topic = [
  must("orders.cancel.resting", "cancel.succeeds", async ({ gateway }) => {
    const session = await gateway.logOnAndSync();
    const { order } = await session.place();
    await session.cancel(order, { OrigClOrdID: order.ClOrdID });
  }),

  must("orders.cancel.leaves-the-book", "cancel.succeeds", async ({ gateway, market }) => {
    market.needs("crossingOrdersFill");
    const session = await gateway.logOnToQuietBook();
    const { order } = await session.place(market.buy());
    await session.cancel(order);
    const { order: offer } = await session.place(market.sell());
    await session.expect(answerTo(session.send(session.cancelOf(offer)), ["cancelled"]));
  }),

  must("orders.cancel.partly-filled", "cancel.quantity", async ({ gateway, market }) => {
    await gateway.needsFills();
    const session = await gateway.logOnToQuietBook();
    const { order } = await session.place(market.buy(5));
    await gateway.fill(session, order, market.lots(2));
    await session.expect(trade(order), { blame: "trade.quantity" });
    await session.cancel(order, { CxlQty: market.lots(3) });
  }),

  must("orders.cancel.unknown-order", "cancel.fails", async ({ gateway }) => {
    const session = await gateway.logOnAndSync();
    await session.place();
    await session.expect(anyReject(session.send(session.cancelOf(session.order()))));
  }),

  must("orders.cancel.twice", "cancel.fails", async ({ gateway }) => {
    const session = await gateway.logOnAndSync();
    const { order } = await session.place();
    await session.cancel(order);
    await session.expect(answerTo(session.send(session.cancelOf(order)), ["cancelRejected"]));
  }),

  must("orders.cancel.filled-order", "cancel.fails", async ({ gateway }) => {
    await gateway.needsFills();
    const session = await gateway.logOnToQuietBook();
    const { order } = await session.place();
    await gateway.fill(session, order, order.OrderQty);
    await session.expect(trade(order), { blame: "trade.quantity" });
    await session.expect(answerTo(session.send(session.cancelOf(order)), ["cancelRejected"]));
  }),

  must("orders.cancel.other-security", "cancel.repeat", async ({ gateway }) => {
    const session = await gateway.logOnAndSync();
    const { order } = await session.place();
    const SecurityID = order.SecurityID.replace(/.$/, (digit) => (digit === "9" ? "8" : "9"));
    await session.expect(anyReject(session.send(session.cancelOf(order, { SecurityID }))));
    await session.cancel(order);
  }),

  ({ trading }) =>
    trading.businesses
      .filter(({ trades, cancellable }) => trades === "never" && cancellable !== true)
      .map((business) =>
        must(`orders.cancel.unsupported.${business.name}`, "cancel.unsupported", async ({ gateway, market }) => {
          const security = market.securityFor(business, ({ cancellable }) => !cancellable);
          if (security.cancellable) throw new NotRun("It needs a security of this business that is not cancellable.");
          const session = await gateway.logOnAndSync();
          const { order } = await session.place(market.terms(security));
          await session.expect(anyReject(session.send(session.cancelOf(order))));
        }),
      ),

  ({ trading }) =>
    trading.businesses
      .slice(1)
      .filter(({ cancellable }) => cancellable !== false)
      .map((business) =>
        levelOf(business)(`orders.cancel.business.${business.name}`, "cancel.succeeds", async ({ gateway, market }) => {
          const security = market.cancellableSecurity(business);
          const session = await gateway.logOnAndSync();
          const { order } = await session.place(market.terms(security));
          await session.cancel(order);
        }),
      ),
];
