/** Two-sided quotes, each tested against plain orders in the same contract. */
import { say } from "../../harness/base/wording.ts";
import { BUY, SELL } from "../../harness/protocols/message.ts";
import { answerTo, cancelled, forBusiness, levelOf, trade, type Topic } from "./declare.ts";

export const quotes: Topic = [
  forBusiness("quote", (business) => [
    levelOf(business)("orders.quote.both-sides-trade", "quote.trade", async ({ gateway, market }) => {
      const { quote, contract } = market.quoting();
      const session = await gateway.logOnToQuietBook(contract);
      const { order } = await session.place(quote(3, 2));

      await session.place(market.sell(1, -2, contract));
      await session.expect(
        trade(order, { Side: BUY, LastPx: order.BidPx, LastQty: contract.lot, LeavesQty: 2n * contract.lot }),
      );
      await session.place(market.buy(3, 2, contract));
      await session.expect(
        trade(order, { Side: SELL, LastPx: order.OfferPx, LastQty: 3n * contract.lot, LeavesQty: 0n }),
      );
    }),

    levelOf(business)("orders.quote.replaces", "quote.replace", async ({ gateway, market, check }) => {
      const { quote, contract } = market.quoting();
      const session = await gateway.logOnToQuietBook(contract);
      const { order: first } = await session.place(quote(2, 1));
      const { order: second, ack } = await session.place(quote(2, 4));
      const withdrawn = [BUY, SELL].map((Side) => ({ OrigClOrdID: first.ClOrdID, LeavesQty: 2n * contract.lot, Side }));
      if (ack.Orders) check(ack, { Orders: withdrawn });

      // The first bid was the better, and would have had this trade.
      await session.place(market.sell(1, -4, contract));
      await session.expect(trade(second, { LastPx: second.BidPx }));
    }),

    levelOf(business)("orders.quote.cancel-one-side", "quote.cancel-side", async ({ gateway, market }) => {
      const { quote, contract } = market.quoting();
      const session = await gateway.logOnToQuietBook(contract);
      const { order } = await session.place(quote(2, 1));
      const Orders = [
        { OrigClOrdID: order.ClOrdID, LeavesQty: 2n * contract.lot, Side: BUY },
        { OrigClOrdID: "", LeavesQty: 0n, Side: SELL },
      ];
      await session.expect(
        cancelled(session.send(session.cancelOf(order, { BidSize: 0n, OfferSize: 1n })), { Orders }),
      );

      await session.place(market.buy(1, 1, contract));
      await session.expect(trade(order, { Side: SELL }));
      const { order: offer } = await session.place(market.sell(1, -1, contract));
      await session.expect(answerTo(session.send(session.cancelOf(offer)), ["cancelled"]));
    }),

    levelOf(business)("orders.quote.one-sided", "quote.trade", async ({ gateway, market }) => {
      const { quote, contract } = market.quoting();
      const session = await gateway.logOnToQuietBook(contract);
      // Its BidPx is still there, and means nothing.
      const order = session.send(session.order(quote(2, 1), { BidSize: 0n, BidPositionEffect: "C" }));
      await session.expectAccepted(order);

      const { order: offer } = await session.place(market.sell(1, -1, contract));
      await session.expect(answerTo(session.send(session.cancelOf(offer)), ["cancelled"]));
      await session.place(market.buy(2, 1, contract));
      await session.expect(trade(order, { Side: SELL, LastQty: 2n * contract.lot }));
    }),

    levelOf(business)("orders.quote.cancel-twice", "quote.cancel-side", async ({ gateway, market, demand }) => {
      const { quote, contract } = market.quoting();
      const session = await gateway.logOnToQuietBook(contract);
      const { order } = await session.place(quote(2, 1));
      await session.cancel(order);
      // It may fail, or succeed in withdrawing nothing.
      const answer = await session.expect(
        answerTo(session.send(session.cancelOf(order)), ["cancelRejected", "cancelled"]),
      );
      const none = (answer.Orders ?? []).every(({ LeavesQty }) => !LeavesQty);
      demand(none, { expected: say("nothing withdrawn a second time", "不重复撤销报价"), field: "Orders" }, answer);
    }),
  ]),
];
