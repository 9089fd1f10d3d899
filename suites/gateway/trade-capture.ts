/** The state tables of a trade capture report (SZSE interface development guide 1.00, 5.5), a case for each row. */
import { SELL } from "../../harness/protocols/message.ts";
import { answerTo, cancelled, forBusiness, levelOf, should, trade, type Topic } from "./declare.ts";

const [UNMATCHED, MATCHED, CANCELLED, REJECTED] = [100, 101, 2, 1];

export const tradeCapture: Topic = [
  forBusiness("negotiated-pair", (business) => [
    levelOf(business)("orders.capture.accepted-and-cancelled", "capture.states", async ({ gateway, check }) => {
      const { session, terms } = await gateway.logOnToPair(business);
      const { order, ack } = await session.place(terms);
      check(ack, { TrdRptStatus: UNMATCHED });
      await session.cancel(order, { TrdRptStatus: CANCELLED });
    }),

    levelOf(business)("orders.capture.rejected", "capture.states", async ({ gateway }) => {
      const { session, terms } = await gateway.logOnToPair(business);
      await session.place(terms);
      const order = session.send(session.order(terms, { OrderQty: 0n }));
      const answer = await session.expect(answerTo(order, ["execRejected", "orderReject"]));
      if (answer.kind === "execRejected")
        session.judge(answer, answerTo(order, ["execRejected"], { TrdRptStatus: REJECTED }));
      await session.expect(
        answerTo(session.send(session.cancelOf(order)), ["cancelRejected"], { TrdRptStatus: REJECTED }),
      );
    }),

    levelOf(business)("orders.capture.matched", "capture.states", async ({ gateway, market }) => {
      market.needs("crossingOrdersFill");
      const { session, terms } = await gateway.logOnToPair(business);
      // The oldest report is of another deal, and is left alone.
      const { order: other } = await session.place(terms, { ConfirmID: gateway.runtime.ids.next().slice(-8) });
      const { order: sell } = await session.place(terms, { Side: SELL });
      const { order: buy } = await session.place(terms);
      const confirmation = { TradeReportTransType: 2, LastPx: buy.Price, LastQty: buy.OrderQty };
      for (const order of [buy, sell]) await session.expect(trade(order, confirmation));
      for (const order of [buy, sell]) {
        const cancel = session.send(session.cancelOf(order));
        await session.expect(answerTo(cancel, ["cancelRejected"], { TrdRptStatus: MATCHED }));
      }
      await session.cancel(other, { TrdRptStatus: CANCELLED });
    }),

    // The guide does not say when a pairing fails. Terms that differ are the plain reason.
    should("orders.capture.failed-to-match", "capture.states", async ({ gateway, market }) => {
      market.needs("crossingOrdersFill");
      const { session, terms } = await gateway.logOnToPair(business);
      const { tick } = market.securityFor(business);
      for (const differs of ["OrderQty", "Price"]) {
        const deal = { ...terms, ConfirmID: gateway.runtime.ids.next().slice(-8) };
        const { order: buy } = await session.place(deal);
        const other = differs === "Price" ? { Price: buy.Price + tick } : { OrderQty: 2n * buy.OrderQty };
        const { order: sell } = await session.place(deal, { Side: SELL, ...other });
        await session.expect(cancelled(sell, { TradeReportTransType: 0, TrdRptStatus: CANCELLED }));
      }
    }),

    levelOf(business)("orders.capture.cancel-of-unknown", "capture.states", async ({ gateway }) => {
      const { session, terms } = await gateway.logOnToPair(business);
      await session.place(terms);
      const cancel = session.send(session.cancelOf(session.order(terms)));
      await session.expect(answerTo(cancel, ["cancelRejected"], { TrdRptStatus: REJECTED }));
    }),

    levelOf(business)("orders.capture.failed-cancel-of-unmatched", "capture.states", async ({ gateway, check }) => {
      const { session, terms } = await gateway.logOnToPair(business);
      const { order } = await session.place(terms);
      // Nothing is sure to make such a cancel fail, but one for the wrong side may.
      const cancel = session.send(session.cancelOf(order, { Side: SELL }));
      const answer = await session.expect(answerTo(cancel, ["cancelRejected", "cancelled"]));
      check(answer, { TrdRptStatus: answer.kind === "cancelled" ? CANCELLED : UNMATCHED });
    }),
  ]),
];
