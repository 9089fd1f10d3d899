/** What changes with SSE's new options system. */
import { say } from "../../harness/base/wording.ts";
import type { Context } from "../../harness/scenario/context.ts";
import type { Accepted, Trade } from "../../harness/protocols/message.ts";
import { accepted, answerTo, must, NotApplicable, orderReject, trade, type Topic } from "./declare.ts";

const INDIVIDUAL = 1;
const BROKER = 102;
const idleSides = { bid: ["BidSize", "BidPositionEffect"], offer: ["OfferSize", "OfferPositionEffect"] } as const;

/** One host gave out these ids in turn. The old system would have begun at 1. */
function expectRising({ demand }: Context, field: "OrdCnfmID" | "TrdCnfmID", reports: (Accepted | Trade)[]): void {
  let floor = 1n;
  for (const report of reports) {
    const id = /^\d+$/.test(report[field] ?? "") ? BigInt(report[field] ?? "") : 0n;
    demand(id > floor, { expected: say(`a number above ${floor}`, `大于 ${floor} 的编号`), field }, report);
    floor = id;
  }
}

export const newOptions: Topic = [
  ...Object.entries(idleSides).flatMap(([side, [size, flag]]) => [
    must(`orders.quote.idle-${side}.blank-flag`, "quote.idle-side", async ({ gateway, market }) => {
      const terms = market.terms(market.named("quote"));
      const session = await gateway.logOnAndSync();
      await session.place(terms);
      await session.expect(accepted(session.send(session.order(terms, { [size]: 0n, [flag]: "" })), { [flag]: "" }));
    }),

    must(`orders.quote.idle-${side}.other-flag`, "quote.idle-side", async ({ gateway, market }) => {
      const terms = market.terms(market.named("quote"));
      const session = await gateway.logOnAndSync();
      await session.place(terms);
      const quote = session.send(session.order(terms, { [size]: 0n, [flag]: "X" }));
      await session.expect(answerTo(quote, ["accepted", "execRejected"], { [flag]: "" }));
    }),
  ]),

  must("orders.ids.orders-rise", "options.host-ids", async (context) => {
    const session = await context.gateway.logOnAndSync();
    const acks: Accepted[] = [];
    while (acks.length < 3) acks.push((await session.place()).ack);
    expectRising(context, "OrdCnfmID", acks);
  }),

  must("orders.ids.trades-rise", "options.host-ids", async (context) => {
    const { gateway, market } = context;
    await gateway.needsFills();
    const session = await gateway.logOnToQuietBook();
    const { order } = await session.place(market.buy(3));
    const trades: Trade[] = [];
    while (trades.length < 3) {
      await gateway.fill(session, order, market.lots(1));
      trades.push(await session.expect(trade(order), { blame: "trade.quantity" }));
    }
    expectRising(context, "TrdCnfmID", trades);
  }),

  must("orders.ids.unique-across-hosts", "options.host-ids", async ({ gateway, market, demand }) => {
    const session = await gateway.logOnAndSync();
    const given = new Set<string | undefined>();
    // Ids that each host counts from the same number meet within a few orders.
    for (const security of [...market.orderable, ...market.orderable]) {
      const { ack } = await session.place(market.terms(security));
      const expected = say("an order id that no other order has", "与其他订单不同的交易所订单编号");
      demand(!given.has(ack.OrdCnfmID), { expected, field: "OrdCnfmID" }, ack);
      given.add(ack.OrdCnfmID);
    }
  }),

  ({ trading }) =>
    trading.businesses
      .filter(({ trades }) => trades !== "query")
      .map((business) =>
        must(
          `orders.duplicate.used-by.${business.name}`,
          "duplicate.across-businesses",
          async ({ gateway, market }) => {
            const first = market.securityFor(business);
            const others = market.orderable.filter((security) => security !== first);
            if (others.length === 0)
              throw new NotApplicable(say("The profile has only one business in scope.", "配置文件中只有一种业务。"));
            const session = await gateway.logOnAndSync();
            const { ClOrdID } = (await session.place(market.terms(first))).order;
            for (const other of others) {
              await session.expect(
                orderReject(session.send(session.order(market.terms(other), { ClOrdID })), "duplicate"),
              );
            }
          },
        ),
      ),

  must("orders.cancel.owner-type", "cancel.owner-type", async ({ gateway }) => {
    const session = await gateway.logOnAndSync();
    const { order } = await session.place(undefined, { OwnerType: INDIVIDUAL });
    const cancel = session.send(session.cancelOf(order, { OwnerType: BROKER }));
    await session.expect(answerTo(cancel, ["cancelled"], { OwnerType: BROKER }));
  }),

  must("platform.business-closed", "order.business-closed", async ({ gateway, market, driver }) => {
    await driver.needs("setBusiness");
    const { business } = market.security;
    const session = await gateway.logOnAndSync();
    await session.place();
    await driver.call("setBusiness", { BizID: business.id, open: false });
    try {
      await session.expect(orderReject(session.send(session.order()), "businessClosed"));

      // Exercises are taken until the platform closes.
      const later = market.orderable.find((other) => other.business !== business && !other.business.hours);
      if (later) await session.expectAccepted(session.send(session.order(market.terms(later))));
    } finally {
      await driver.call("setBusiness", { BizID: business.id, open: true });
    }
  }),
];
