/** What only the SSE options platform has. */
import { say } from "../../harness/base/wording.ts";
import { accepted, answerTo, anyAnswerTo, must, trade, type Topic } from "./declare.ts";
import { splittable } from "../../harness/scenario/combinations.ts";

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
    const { order: combine } = await session.place(terms);
    const made = await session.expect(trade(combine, { Side: "B", Legs: combine.Legs }));
    const { SecondaryOrderID } = made;
    const evidence = {
      expected: say("a code of the date and an eight-digit number", "由日期和八位序号组成的编码"),
      field: "SecondaryOrderID",
    };
    demand(/^\d{16}$/.test(SecondaryOrderID as string), evidence, made);

    const split = session.send(session.order(terms, { Side: "C", SecondaryOrderID }));
    await session.expect(accepted(split, { SecondaryOrderID }));
    await session.expect(trade(split, { Side: "C", SecondaryOrderID, LastQty: split.OrderQty }));
  }),
];
