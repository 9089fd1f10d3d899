/** SZSE's six platforms: the businesses of each, and the reports that an OMS did not ask for. */
import type { Notice, Terms } from "../../harness/protocols/message.ts";
import { platformsOf } from "../../harness/protocols/protocol.ts";
import { amount, FIXED_INCOME } from "../../harness/protocols/szse/trading/business.ts";
import { REPORT_TYPE, TRANS_TYPE } from "../../harness/protocols/szse/trading/families.ts";
import { forBusiness, must, QUIET_MS, type Topic } from "./declare.ts";

const [EXCHANGE, CLEARING_BODY] = [101, 106];

/** An answer to a report for claim has none of the third party's terms. */
const ownSideOnly = {
  CounterpartyLastPx: undefined,
  CounterpartyLastQty: undefined,
};

/** Beside these businesses an OMS is told of requests that no member can send: copies of bids, and gold in kind. */
const othersRequests: Readonly<Record<string, Terms>> = {
  "bond-bidding": { BizID: "418", BidTransType: 3 },
  "etf-creation": { BizID: "220", SecurityID: "159934" },
};

/** One of each subject, in a business that has it. */
const notices: readonly (readonly [Notice["subject"], string])[] = [
  ["placeholder", "420"],
  ["unknown", "990"],
  ["quoteRequest", "055"],
  ["quote", "056"],
  ["tradeCapture", "411"],
];

export const platforms: Topic = [
  (protocol) =>
    platformsOf(protocol).map(({ id: PlatformID, name }) =>
      must(`orders.platform.${name}`, "order.by-business", async ({ oms, exchange, driver, market }) => {
        const securities = market.securitiesWhere(({ platform }) => platform === PlatformID);
        await driver.needs("place", "cancel", "view");
        const session = await oms.logOn({ info: { ...exchange.info(), PlatformID } });
        for (const security of securities) {
          const order = await oms.placeExactly(session, market.terms(security));
          // No status befits a request that has no quantity.
          if (order.OrderQty > 0n) await oms.expectView(order, { status: "open" });
          if (!security.cancellable) continue;
          exchange.cancel(order, await oms.cancel(session, order));
          await oms.expectView(order, { status: "cancelled" });
        }
        for (const security of securities.filter(({ business }) =>
          ["book", "later", "paired"].includes(business.trades),
        )) {
          const order = await oms.placeAccepted(session, market.terms(security));
          exchange.fill(order, order.OrderQty, security.price);
          await oms.expectView(order, { status: "filled", filled: order.OrderQty });
        }
      }),
    ),

  must("orders.capture.forwarded", "capture.forwarded", async ({ oms, exchange, driver, market }) => {
    const securities = market.securitiesWhere(({ negotiation }) => negotiation === "capture");
    await driver.needs("place", "view");
    const session = await oms.logOn({ info: { ...exchange.info(), PlatformID: FIXED_INCOME } });
    for (const security of securities) {
      const theirs = exchange.foreignOrder(market.terms(security));
      const forwarded = { TradeReportType: REPORT_TYPE.forwarded, TradeReportTransType: TRANS_TYPE.fresh };
      exchange.stream.append(exchange.answers.notice("tradeCapture", { ...theirs, ...forwarded }));
      const answer = await oms.placeExactly(session, {
        ...market.terms(security),
        ...ownSideOnly,
        TradeReportType: REPORT_TYPE.accept,
        TradeReportTransType: TRANS_TYPE.replace,
        TradeReportRefID: theirs.ClOrdID,
      });
      exchange.fill(answer, answer.OrderQty);
      await oms.expectView(answer, { status: "filled", filled: answer.OrderQty });
    }
  }),

  must("orders.inquiry.traded", "inquiry.states", async ({ oms, exchange, driver, market }) => {
    const securities = market.securitiesWhere(
      ({ negotiation }) => negotiation === "quote" || negotiation === "response",
    );
    await driver.needs("place", "view");
    const session = await oms.logOn();
    for (const security of securities) {
      const { price, lot, business } = security;
      const order = await oms.placeAccepted(session, market.terms(security));
      await oms.expectView(order, { status: "open" });
      // A fill names the side and quantity that a quote or a response has only in its own fields.
      const side = { ...order, Side: business.negotiation === "quote" ? "2" : order.Side, OrderQty: lot };
      exchange.fill(side, lot, price);
      await oms.expectView(order, { status: "filled", filled: lot });
    }
  }),

  must("reports.notices", "stream.notices", async ({ oms, exchange, driver, market }) => {
    await driver.needs("place", "view");
    const session = await oms.logOn();
    const order = await oms.placeAccepted(session, market.terms());
    for (const [subject, BizID] of notices) {
      const fields = { ...exchange.foreignOrder(), BizID, TradeReportType: REPORT_TYPE.forwarded };
      exchange.stream.append(exchange.answers.notice(subject, fields));
    }
    const next = await oms.placeAccepted(session, market.terms());
    for (const each of [order, next]) await oms.expectView(each, { status: "open" });
    await session.logOut();
  }),

  must("reports.exec-ids-in-any-order", "trade.any-id-order", async ({ oms, exchange, driver, market }) => {
    await driver.needs("place", "view");
    const order = await oms.placeAccepted(await oms.logOn(), market.buy(3));
    for (const first of ["Z", "5", "0"]) {
      const ExecID = first + order.ClOrdID.padStart(15, "0");
      exchange.stream.append({ ...exchange.tradeOf(order, market.lots(1)), ExecID });
    }
    await oms.expectView(order, { status: "filled", filled: market.lots(3) });
  }),

  must("reports.unsolicited", "order.unsolicited", async ({ oms, exchange, market, pause }) => {
    const forced = ["option", "combination-split", "bond-bidding", "etf-creation"];
    const securities = market.securitiesWhere(({ name }) => forced.includes(name));
    const session = await oms.logOn();
    for (const security of securities) {
      for (const OwnerType of [EXCHANGE, CLEARING_BODY]) {
        const terms = othersRequests[security.business.name] ?? { OwnerType, PositionEffect: "C" };
        const order = exchange.foreignOrder({ ...market.terms(security), ...terms });
        exchange.accept(order);
        if (security.business.trades === "book") exchange.fill(order, order.OrderQty);
      }
    }
    await pause(QUIET_MS);
    await session.logOut();
  }),

  forBusiness("margin-query", (business) => [
    must("orders.margin-query.new-items", "margin.new-items", async ({ oms, exchange, driver, market }) => {
      const security = market.securityFor(business);
      await driver.needs("place", "view");
      const session = await oms.logOn();
      const query = await oms.place(session, market.terms(security));
      const MarginItems = [1, 2, 3, 4, 9].map((MarginItem) => ({ MarginItem, MarginAmount: amount("1000") }));
      exchange.stream.append({ ...exchange.answers.accepted(exchange.answers.work(query, security)), MarginItems });
      await oms.expectView(await oms.placeAccepted(session), { status: "open" });
      await session.logOut();
    }),
  ]),

  forBusiness("hong-kong", (business) => [
    must("orders.hong-kong.refused-by-hkex", "connect.reasons", async ({ oms, exchange, driver, market }) => {
      const security = market.securityFor(business);
      await driver.needs("place", "view");
      const session = await oms.logOn();
      const refused = await oms.place(session, market.terms(security));
      const band = { RejectText: "16", IMCRejectText: "Price exceeds current price band".padEnd(150, ".") };
      exchange.stream.append({ ...exchange.answers.rejected(refused, 29998), ...band });
      await oms.expectView(refused, { status: "rejected" });

      const halted = await oms.placeAccepted(session, market.terms(security));
      const halt = { OrdRejReason: 29996, RejectText: "6", IMCRejectText: "Cancel on Trading Halt" };
      exchange.stream.append({ ...exchange.cancellationOf(halted), ...halt });
      await oms.expectView(halted, { status: "cancelled" });
    }),
  ]),

  must("platform.session.new-sub-id", "platform.new-session", async ({ oms, exchange }) => {
    const session = await oms.logOn();
    const MarketSegmentID = String(session.info.PlatformID);
    for (const TradingSessionSubID of ["200", "215", "230"]) {
      session.send({ kind: "tradingSession", MarketSegmentID, TradingSessionSubID });
    }
    exchange.report(1);
    await session.expectToStay(QUIET_MS);
    await session.logOut();
  }),
];
