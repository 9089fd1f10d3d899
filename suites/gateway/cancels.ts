import { say } from "../../harness/base/wording.ts";
import { SELL, type Order, type Terms } from "../../harness/protocols/message.ts";
import { answerTo, cancelled, levelOf, must, NotRun, trade, anyReject, type Topic } from "./declare.ts";

const nextTo = (code = ""): string => code.replace(/.$/, (digit) => (digit === "9" ? "8" : "9"));

/** A valid value that is not the order's, for each field that some protocol's cancel must repeat. */
const differences: Readonly<Record<string, { field: keyof Terms; change: (order: Order) => string | number }>> = {
  account: { field: "Account", change: ({ Account }) => nextTo(Account) },
  "owner-type": { field: "OwnerType", change: ({ OwnerType }) => (OwnerType === 1 ? 103 : 1) },
  side: { field: "Side", change: () => SELL },
  branch: { field: "BranchID", change: ({ BranchID }) => nextTo(BranchID) },
};

export const cancels: Topic = [
  must("orders.cancel.resting", "cancel.succeeds", async ({ gateway }) => {
    const session = await gateway.logOnAndSync();
    const { order } = await session.place();
    await session.cancel(order, { OrigClOrdID: order.ClOrdID });
  }),

  ({ trading: { cancelUnchecked } }) =>
    cancelUnchecked === undefined
      ? []
      : [
          must("orders.cancel.unchecked-fields", "cancel.succeeds", async ({ gateway, market }) => {
            market.needsBook();
            const session = await gateway.logOnToQuietBook();
            const { order } = await session.place();
            await session.expect(cancelled(session.send(session.cancelOf(order, cancelUnchecked))));
          }),
        ],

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
    const SecurityID = nextTo(order.SecurityID);
    await session.expect(anyReject(session.send(session.cancelOf(order, { SecurityID }))));
    await session.cancel(order);
  }),

  must("orders.cancel.fails-without-a-trace", "order.user-info", async ({ gateway }) => {
    await gateway.needsFills();
    const session = await gateway.logOnToQuietBook();
    const { order } = await session.place();
    const wrong = session.cancelOf(order, { SecurityID: nextTo(order.SecurityID), UserInfo: "CANCEL" });
    await session.expect(anyReject(session.send(wrong)), { blame: "cancel.repeat" });
    await gateway.fill(session, order, order.OrderQty);
    // The rule on UserInfo judges the trade.
    await session.expect(trade(order), { blame: "trade.quantity" });
  }),

  ({ trading }) =>
    Object.entries(differences)
      .filter(([, { field }]) => trading.cancelRepeats.includes(field))
      .map(([name, { field, change }]) =>
        must(`orders.cancel.other-${name}`, "cancel.repeat", async ({ gateway, market }) => {
          const session = await gateway.logOnAndSync();
          const { order } = await session.place(market.buy());
          await session.expect(anyReject(session.send(session.cancelOf(order, { [field]: change(order) }))));
          await session.cancel(order);
        }),
      ),

  ({ trading }) =>
    trading.businesses
      .filter(({ trades, cancellable }) => (trades === "never" || trades === "confirmed") && cancellable !== true)
      .map((business) =>
        must(`orders.cancel.unsupported.${business.name}`, "cancel.unsupported", async ({ gateway, market }) => {
          const security = market.securityFor(business, ({ cancellable }) => !cancellable);
          if (security.cancellable)
            throw new NotRun(
              say("It needs a security of this business that is not cancellable.", "需要该业务下一只不可撤单的证券。"),
            );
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
