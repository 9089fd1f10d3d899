/** What only the SSE options platform has. */
import { say } from "../../harness/base/wording.ts";
import { accepted, answerTo, anyAnswerTo, must, trade, type Topic } from "./declare.ts";
import { splittable } from "../../harness/scenario/combinations.ts";
import { shortDecimals } from "../../harness/scenario/short-decimals.ts";

export const options: Topic = [
  must("session.extension.longer-request", "extension.requests", async ({ gateway }) => {
    const session = await gateway.logOnAndSync();
    await session.place();
    session.send({ kind: "heartbeat" }, { extend: 5 });
    const order = session.send(session.order(), { extend: 13 });
    await session.expect(accepted(order));
    await session.expect(
      answerTo(session.send(session.cancelOf(order), { extend: 3 }), ["cancelled", "cancelRejected"]),
    );
  }),

  must("session.extension.step-text", "extension.step-text", async ({ gateway }) => {
    const session = await gateway.logOnAndSync();
    await session.place();
    const raw = { "ReqStepText.Parties[3].PartyRole": "4001\x019999=new" };
    const order = session.send(session.order(), { raw });
    await session.expect(accepted(order));
    await session.expect(answerTo(session.send(session.cancelOf(order), { raw }), ["cancelled", "cancelRejected"]));
  }),

  must("orders.short-decimals", "step.short-decimals", async ({ gateway, market, protocol }) => {
    const session = await gateway.logOnAndSync();
    await session.place();
    // Of ten prices in a row, one ends in a zero.
    const buys = Array.from({ length: 10 }, (_, ticks) => market.buy(1, -1 - ticks));
    const order = session.order(buys.find(({ Price = 0n }) => Price % 10n === 0n));
    session.send(order, shortDecimals(protocol, session, order));
    await session.expect(accepted(order, { Price: order.Price }));
    await session.expect(answerTo(session.send(session.cancelOf(order)), ["cancelled", "cancelRejected"]));
  }),

  must("orders.trade.one-unit", "options.unit", async ({ gateway, market, demand }) => {
    await gateway.needsFills();
    const session = await gateway.logOnAndSync();
    const { order } = await session.place(market.buy(3));
    await gateway.fill(session, order, market.lots(1));
    const first = await session.expect(trade(order));
    await gateway.fill(session, order, market.lots(2));
    const second = await session.expect(trade(order));

    // The unit cancels out. Each amount may be rounded, by one in its last place.
    const [one, other] = [first.LastPx * first.LastQty, second.LastPx * second.LastQty];
    const gap = (second.GrossTradeAmt ?? 0n) * one - (first.GrossTradeAmt ?? 0n) * other;
    const expected = say("an amount in proportion to that of the first trade", "与首笔成交的金额成比例的成交金额");
    demand((gap < 0n ? -gap : gap) <= one + other, { expected, field: "GrossTradeAmt" }, second);
  }),

  must("orders.covered.allowed", "options.covered", async ({ gateway, market }) => {
    const session = await gateway.logOnAndSync();
    await session.place();
    // Whether there is cover for it is the trading system's affair. That it is read and answered is ours.
    const order = session.send(session.order(market.sell(1, 5), { PositionEffect: "O", CoveredOrUncovered: "1" }));
    await session.expect({
      ...anyAnswerTo(order),
      kinds: ["accepted", "execRejected"],
      values: { CoveredOrUncovered: "1" },
    });
  }),

  must("orders.combination.and-split", "options.split", async ({ gateway, market, demand }) => {
    const terms = market.terms(splittable(market));
    const session = await gateway.logOnAndSync();
    const codes: unknown[] = [];
    while (codes.length < 2) {
      const { order: combine } = await session.place(terms);
      const made = await session.expect(trade(combine, { Side: "B", Legs: combine.Legs }));
      const { SecondaryOrderID } = made;
      const expected = say(
        "a new code of the date and an eight-digit number",
        "由日期和八位序号组成、未曾使用过的编码",
      );
      const fresh = /^\d{16}$/.test(SecondaryOrderID as string) && !codes.includes(SecondaryOrderID);
      demand(fresh, { expected, field: "SecondaryOrderID" }, made);
      codes.push(SecondaryOrderID);

      const split = session.send(session.order(terms, { Side: "C", SecondaryOrderID }));
      await session.expect(accepted(split, { SecondaryOrderID }));
      await session.expect(trade(split, { Side: "C", SecondaryOrderID, LastQty: split.OrderQty }));
    }
  }),
];
