/** The state tables of SZSE's 7.2.2 to 7.3. Each case tries every business in scope that has its flow. */
import { say } from "../../harness/base/wording.ts";
import type { Business } from "../../harness/protocols/protocol.ts";
import { CAPTURE, HANDLING, QUOTE, REPORT_TYPE, TRANS_TYPE } from "../../harness/protocols/szse/trading/families.ts";
import { answerTo, anyReject, must, should, trade, type Topic } from "./declare.ts";

const modeOf = ({ terms, extension, fills }: Business): string | undefined =>
  ({ ...terms, ...fills, ...extension }).TradeHandlingInstr;
const isTwoParty = (business: Business): boolean => modeOf(business) === HANDLING.twoParty;
const isForwarded = ({ negotiation }: Business): boolean => negotiation === "capture";
const isInquiry = ({ negotiation }: Business): boolean => negotiation === "request";
const isClicked = ({ negotiation, extension }: Business): boolean =>
  negotiation === "quote" && extension?.PrivateQuote === 1;

const counterparties = (business: Business): string[] =>
  modeOf(business) === HANDLING.claim ? ["buyer", "seller"] : ["other side"];

const alleged = { TradeReportTransType: TRANS_TYPE.fresh, TradeReportType: REPORT_TYPE.forwarded };
const confirmed = {
  TradeReportTransType: TRANS_TYPE.replace,
  TradeReportType: REPORT_TYPE.submit,
  TradeHandlingInstr: HANDLING.confirmation,
};
const withdrawal = { BidSize: 0n, OfferSize: 0n };
const pass = { QuoteRespType: 6 };
/** A repurchase at maturity cannot be taken back (Binary table 3-5). */
const AT_MATURITY: readonly unknown[] = [1032, 1042];

export const negotiations: Topic = [
  must("orders.capture.two-party", "capture.two-party", async ({ gateway, market, check }) => {
    const securities = market.securitiesWhere(isTwoParty);
    const session = await gateway.logOnAndSync();
    for (const security of securities) {
      const order = session.send(session.order(market.terms(security)));
      check(await session.expectAccepted(order), { TrdRptStatus: CAPTURE.accepted });
      await session.expect(anyReject(session.send(session.cancelOf(order))));
      await session.expectNo(trade(order), 0);
    }
  }),

  // The contract is opened here, and nothing says that it may be acted on that same day.
  should("orders.capture.two-party-on-a-contract", "capture.two-party", async ({ gateway, market, check, demand }) => {
    const securities = market.securitiesWhere(({ further }) => further !== undefined);
    const us = await gateway.logOnToNegotiate();
    const contracts = new Set<string | undefined>([""]);
    for (const security of securities) {
      const opening = await us.send(security);
      await us.answer(security, await us.forwarded("tradeCapture", opening.ack), "accept");
      const confirmation = await us.session.expect(trade(opening.order), { blame: "capture.forwarded" });
      const { TrdMatchID } = confirmation;
      const expected = say("a TrdMatchID that no other contract has", "与其他合约不同的 TrdMatchID");
      demand(!contracts.has(TrdMatchID), { expected, field: "TrdMatchID" }, confirmation);
      contracts.add(TrdMatchID);

      const further = await us.send(security, { ...security.business.further, TrdMatchID });
      check(further.ack, { TrdRptStatus: CAPTURE.accepted });
      await us.session.expect(trade(further.order, confirmed));
      await us.forwardOf("tradeCapture", further, { ...alleged, TradeReportType: REPORT_TYPE.submit });
      if (AT_MATURITY.includes(further.order.TrdType))
        await us.session.expect(anyReject(us.session.send(us.session.cancelOf(further.order))));
    }
  }),

  must("orders.capture.forwarded.accepted", "capture.forwarded", async ({ gateway, market, check }) => {
    const securities = market.securitiesWhere(isForwarded);
    const us = await gateway.logOnToNegotiate();
    for (const security of securities) {
      const { order, ack } = await us.send(security);
      check(ack, { TrdRptStatus: CAPTURE.unmatched });
      const parties = [order];
      for (let left = counterparties(security.business).length; left > 0; left--) {
        const notice = await us.forwardOf("tradeCapture", { order, ack }, alleged);
        await us.session.ping();
        await us.session.expectNo(trade(order), 0);
        const answer = await us.answer(security, notice, "accept");
        check(answer.ack, { TrdRptStatus: CAPTURE.unmatched, TradeReportTransType: TRANS_TYPE.replace });
        parties.push(answer.order);
      }
      for (const party of parties) {
        await us.session.expect(trade(party, { ...confirmed, LastPx: order.Price, LastQty: order.OrderQty }));
      }
      const cancel = us.session.send(us.session.cancelOf(order));
      await us.session.expect(answerTo(cancel, ["cancelRejected"], { TrdRptStatus: CAPTURE.matched }));
    }
  }),

  must("orders.capture.forwarded.declined", "capture.forwarded", async ({ gateway, market }) => {
    const securities = market.securitiesWhere(isForwarded);
    const us = await gateway.logOnToNegotiate();
    for (const security of securities) {
      const { order, ack } = await us.send(security);
      const declining = await us.answer(security, await us.forwarded("tradeCapture", ack, alleged), "decline");
      const told = [];
      for (let left = counterparties(security.business).length; left > 0; left--) {
        told.push(await us.forwarded("tradeCapture", declining.ack, { TradeReportTransType: TRANS_TYPE.cancel }));
      }
      us.expectOneOf(told, { TradeReportType: REPORT_TYPE.decline });
      const cancel = us.session.send(us.session.cancelOf(order));
      await us.session.expect(answerTo(cancel, ["cancelRejected"], { TrdRptStatus: CAPTURE.cancelled }));
      await us.session.expectNo(trade(order), 0);
    }
  }),

  must("orders.capture.forwarded.cancelled", "capture.forwarded", async ({ gateway, market }) => {
    const securities = market.securitiesWhere(isForwarded);
    const us = await gateway.logOnToNegotiate();
    for (const security of securities) {
      const { order, ack } = await us.send(security);
      const notice = await us.forwarded("tradeCapture", ack, alleged);
      const { report } = await us.session.cancel(order, { TrdRptStatus: CAPTURE.cancelled });
      for (let left = counterparties(security.business).length; left > 0; left--) {
        await us.forwarded("tradeCapture", report, { ...alleged, TradeReportTransType: TRANS_TYPE.cancel });
      }
      for (const ClOrdID of [notice.ClOrdID, us.order(security).ClOrdID]) {
        await us.session.expect(anyReject(us.session.send(us.answerTo(security, { ...notice, ClOrdID }, "accept"))));
      }

      const unknown = us.session.send(us.session.cancelOf(us.order(security)));
      await us.session.expect(answerTo(unknown, ["cancelRejected"], { TrdRptStatus: CAPTURE.rejected }));
    }
  }),

  must("orders.inquiry.traded", "inquiry.states", async ({ gateway, market }) => {
    const securities = market.securitiesWhere(isInquiry);
    const us = await gateway.logOnToNegotiate();
    for (const security of securities) {
      const { request, quote, forwardedQuote } = await us.askAndQuote(security);
      const response = await us.hit(us.answering(security), quote.order, forwardedQuote.QuoteID);
      await us.expectTraded(response.order, quote.order);
      await us.forwarded("quoteRequest", response.ack, {}, request.order.BizID);
      await us.respondInVain(us.answering(security), quote.order, forwardedQuote.QuoteID);

      const next = await us.askAndQuote(security);
      const { QuoteID } = next.forwardedQuote;
      await us.respondInVain(us.answering(security), { ...next.quote.order, OfferSize: 0n }, QuoteID);
      await us.respondInVain(us.answering(security), next.quote.order, QuoteID, pass);
    }
  }),

  must("orders.inquiry.request-withdrawn", "inquiry.states", async ({ gateway, market }) => {
    const securities = market.securitiesWhere(isInquiry);
    const us = await gateway.logOnToNegotiate();
    for (const security of securities) {
      const { request } = await us.askAndQuote(security);
      const cancel = { QuoteRequestTransType: TRANS_TYPE.cancel, QuoteReqID: request.order.QuoteReqID };
      const { ack } = await us.send(security, cancel);
      const told = { QuoteRequestTransType: TRANS_TYPE.cancel, QuoteRequestStatus: QUOTE.cancelled };
      await us.forwarded("quoteRequest", ack, told);
      await us.session.expect(anyReject(us.session.send(us.order(security, cancel))));
    }
  }),

  must("orders.inquiry.quote-withdrawn", "inquiry.states", async ({ gateway, market }) => {
    const securities = market.securitiesWhere(isInquiry);
    const us = await gateway.logOnToNegotiate();
    for (const security of securities) {
      const { quote, forwardedQuote } = await us.askAndQuote(security);
      const { QuoteID, QuoteReqID } = quote.order;
      const withdrawing = await us.send(us.answering(security), { ...withdrawal, QuoteID, QuoteReqID });
      await us.expectQuoteCancelled(quote, withdrawing);
      await us.forwarded("quote", withdrawing.ack);
      await us.respondInVain(us.answering(security), quote.order, forwardedQuote.QuoteID);
    }
  }),

  must("orders.click.withdrawn", "quote.click", async ({ gateway, market }) => {
    const securities = market.securitiesWhere(isClicked);
    const us = await gateway.logOnToNegotiate();
    for (const security of securities) {
      const quote = await us.send(security);
      const withdraw = { ...withdrawal, QuoteID: quote.order.QuoteID };
      await us.expectQuoteCancelled(quote, await us.send(security, withdraw));
      await us.session.expect(anyReject(us.session.send(us.order(security, withdraw))));
    }
  }),

  // Market data gives a public quote's id, and that need not be its sender's own.
  should("orders.click.hit", "quote.click", async ({ gateway, market }) => {
    const securities = market.securitiesWhere(isClicked);
    const us = await gateway.logOnToNegotiate();
    for (const security of securities) {
      const { order: quote } = await us.send(security);
      const { order: response } = await us.hit(security, quote, quote.QuoteID);
      await us.expectTraded(response, quote);
    }
  }),
];
