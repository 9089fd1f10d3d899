/** Values that other cases never send. The table of expectations judges each answer. */
import type { Order, Terms } from "../../harness/protocols/message.ts";
import { cites, type Protocol } from "../../harness/protocols/protocol.ts";
import type { GatewayContext } from "../../harness/scenario/gateway/under-test.ts";
import type { TradingSession } from "../../harness/scenario/gateway/trading-session.ts";
import { anyAnswerTo, must, should, trade, type Topic } from "./declare.ts";

function rareTerms(protocol: Protocol): Terms[] {
  const owners = protocol.trading.orderDefaults.OwnerType ? [{ OwnerType: 103 }, { OwnerType: 104 }] : [];
  const foreign = cites(protocol, "order.clearing-firm") ? [{ Account: "C900000001", ClearingFirm: "00123" }] : [];
  const closing = cites(protocol, "options.covered") ? ["", "1"] : [];
  return [...owners, ...foreign, ...closing.map((CoveredOrUncovered) => ({ PositionEffect: "C", CoveredOrUncovered }))];
}

/** The counterparty's order is a plain one, whatever the terms of this. */
function fillOneLot({ gateway, market }: GatewayContext, session: TradingSession, { ClOrdID }: Order): Promise<void> {
  return gateway.fill(session, session.order(market.buy(), { ClOrdID }), market.lots(1));
}

/** Whether there is such an account or position is the trading system's affair, so any answer will do. */
async function tradeAndCancel(context: GatewayContext, session: TradingSession, terms: Terms): Promise<void> {
  const { market, profile, driver } = context;
  const order = session.send(session.order(market.buy(2), terms));
  if ((await session.expect(anyAnswerTo(order))).kind !== "accepted") return;
  const fills = profile.capabilities.crossingOrdersFill || (await driver.supports("fill"));
  if (fills && market.security.business.trades === "book") {
    await fillOneLot(context, session, order);
    await session.expect(trade(order), { blame: "trade.quantity" });
  }
  await session.expect(anyAnswerTo(session.send(session.cancelOf(order))), { blame: "cancel.succeeds" });
}

export const fields: Topic = [
  (protocol) =>
    rareTerms(protocol).length === 0
      ? []
      : [
          must("orders.echo.rare-terms", "order.answer", async (context) => {
            const session = await context.gateway.logOnAndSync();
            await session.place(context.market.buy(1, -1));
            for (const terms of rareTerms(protocol)) await tradeAndCancel(context, session, terms);
          }),
        ],

  ({ trading }) =>
    Object.values(trading.creditTags)
      .slice(0, 1)
      .map((CreditTag) =>
        must("orders.margin.in-later-reports", "margin.tags", async (context) => {
          const { gateway, market } = context;
          const credit = market.credit(CreditTag);
          await gateway.needsFills();
          const session = await gateway.logOnToQuietBook();
          const order = session.send(session.order(market.buy(2), credit));
          await session.expectAccepted(order);
          await fillOneLot(context, session, order);
          await session.expect(trade(order, { CreditTag }));
          await session.cancel(order);
        }),
      ),

  should("orders.echo.times", "field.clock", async ({ gateway, pause }) => {
    const session = await gateway.logOnAndSync();
    await session.place();
    await pause(50);
    await session.place();
  }),

  should("orders.echo.numbers", "field.unique", async ({ gateway, market }) => {
    await gateway.needsFills();
    const session = await gateway.logOnToQuietBook();
    for (let count = 0; count < 2; count++) {
      const { order } = await session.place(market.buy());
      await gateway.fill(session, order, order.OrderQty);
      await session.expect(trade(order), { blame: "trade.quantity" });
    }
  }),
];
