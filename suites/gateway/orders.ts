import { say } from "../../harness/base/wording.ts";
import { catalogue } from "../../harness/catalogue/index.ts";
import type { Request } from "../../harness/protocols/message.ts";
import type { Profile, Security } from "../../harness/protocols/profile.ts";
import { binds } from "../../harness/rules/requirements.ts";
import { everyWayOfBreaking, expectEachSpoilingRefused } from "../../harness/scenario/gateway/flawed-requests.ts";
import type { Market } from "../../harness/scenario/market.ts";
import { NO_SECURITY } from "../../harness/scenario/gateway/trading-session.ts";
import {
  answerTo,
  anyAnswerTo,
  levelOf,
  must,
  NotRun,
  orderReject,
  should,
  trade,
  anyReject,
  type Topic,
} from "./declare.ts";

/** One for each place in an id. Six are the neighbours of the digits and the letters. */
const NOT_IN_AN_ID = "_/:@ [`{.-";

function oneOfEachBusiness(market: Market, profile: Profile): Security[] {
  const queries = profile.securities.filter(({ business, declared }) => declared && business.trades === "query");
  return [...market.orderable, ...queries].filter((one, at, all) => all[at - 1]?.business !== one.business);
}

export const orders: Topic = [
  must("orders.limit.buy", "order.answer", async ({ gateway }) => {
    const session = await gateway.logOnAndSync();
    await session.expectAccepted(session.send(session.order()));
  }),

  must("orders.limit.sell", "order.answer", async ({ gateway, market }) => {
    const session = await gateway.logOnAndSync();
    await session.expectAccepted(session.send(session.order(market.sell(3, 1))));
  }),

  must("orders.limit.pipelined", "order.answer", async ({ gateway, market }) => {
    const session = await gateway.logOnAndSync();
    const batch = Array.from({ length: 20 }, (_, at) => session.order(market.buy(1, -(at % 10))));
    session.sendTogether(batch);
    for (const order of batch) await session.expectAccepted(order);
  }),

  must("orders.echo.terms", "order.echo", async ({ gateway, market, check }) => {
    const session = await gateway.logOnAndSync();
    // One tick below a round price is what a float gets wrong.
    const { order, ack } = await session.place(market.buy(7, -1));
    check(ack, { Price: order.Price, OrderQty: order.OrderQty, Side: order.Side, SecurityID: order.SecurityID });
  }),

  must("orders.echo.user-info", "order.user-info", async ({ gateway, protocol }) => {
    const session = await gateway.logOnAndSync();
    // The rule on UserInfo judges each answer: an acknowledgement, a cancellation and a refusal.
    const full = "aZ09 xY18wV27uT36sR45qP54oN63mL7".slice(0, protocol.trading.userInfoWidth);
    const { order } = await session.place(undefined, { UserInfo: full });
    await session.cancel(order);
    await session.place(undefined, { UserInfo: "" });
    await session.ping();
  }),

  ({ trading }) =>
    trading.businesses
      .filter(({ trades, grouped }) => trades !== "query" && !grouped)
      .map((business) =>
        levelOf(business)(`orders.business.${business.name}`, "order.business", async ({ gateway, market }) => {
          const terms = market.terms(market.securityFor(business));
          const session = await gateway.logOnAndSync();
          await session.expectAccepted(session.send(session.order(terms)));
          // A trade that this business should not have would come before this answer.
          await session.ping();
        }),
      ),

  ({ trading }) =>
    trading.businesses
      .filter(({ trades }) => trades === "confirmed")
      .map((business) =>
        should(`orders.confirmed.${business.name}`, "trade.confirmed", async ({ gateway, market }) => {
          const terms = market.terms(market.securityFor(business));
          const session = await gateway.logOnAndSync();
          const { order } = await session.place(terms);
          await session.expect(trade(order, { LastQty: order.OrderQty }));
          // An account may have used up its rights.
          const second = session.send(session.order(terms));
          if ((await session.expect(anyAnswerTo(second))).kind === "accepted") await session.expect(trade(second));
        }),
      ),

  ({ trading }) =>
    trading.businesses
      .filter(({ trades }) => trades === "query")
      .map((business) =>
        must(`orders.query.${business.name}`, "query.reply", async ({ gateway, market }) => {
          const security = market.securityFor(business);
          const terms = market.terms(security);
          // Not synchronised, so an answer can only come outside the streams.
          const session = await gateway.logOn();
          await gateway.setPlatformState(session, "Open");
          const query = session.order(terms);
          // It may fail only for test data that we guessed.
          const success = security.declared ? { OrdRejReason: 0 } : {};
          await session.expect(answerTo(session.send(query), ["queryReply"], success));
          const { OrdRejReason } = await session.expect(answerTo(session.send(query), ["queryReply"], success));
          if (OrdRejReason === 0) return;
          throw new NotRun(
            say(
              "It needs a query that succeeds. Give test data in a profile.",
              "需要一笔成功的查询，请在配置文件中提供测试数据。",
            ),
          );
        }),
      ),

  ({ trading }) =>
    Object.entries(trading.creditTags).map(([name, tag]) =>
      must(`orders.margin.${name}`, "margin.tags", async ({ gateway, market, check }) => {
        const credit = market.credit(tag);
        const session = await gateway.logOnAndSync();
        for (const terms of [market.buy(1, -1), market.sell(1, 1)]) {
          check(await session.expectAccepted(session.send(session.order(terms, credit))), { CreditTag: tag });
        }
      }),
    ),

  ({ trading }) =>
    trading.checks
      .filter(({ requirement }) => binds(catalogue[requirement], "gateway"))
      .map((limit) =>
        must(`orders.invalid.${limit.name}`, limit.requirement, async ({ gateway, market, protocol }) => {
          const terms = market.breaking(limit);
          let session = await gateway.logOnAndSync();
          await session.place();
          for (const order of everyWayOfBreaking(protocol, limit, session.order(terms))) {
            if (!session.live) session = await gateway.logOnAfresh();
            await session.expectNotTaken(session.send({ ...order, ClOrdID: gateway.runtime.ids.next() }));
          }
        }),
      ),

  must("orders.invalid.business", "order.refuse-business", async ({ gateway }) => {
    const session = await gateway.logOnAndSync();
    await session.place();
    await session.expect(orderReject(session.send(session.order(undefined, { BizID: "999" })), "badBusiness"));
  }),

  must("orders.invalid.security", "order.refuse-business", async ({ gateway }) => {
    const session = await gateway.logOnAndSync();
    await session.place();
    // The trading system may be the first to know that there is no such security.
    await session.expect(anyReject(session.send(session.order(undefined, { SecurityID: NO_SECURITY }))));
    await session.expectNotCarriedOut(session.send(session.order(undefined, { SecurityID: "" })), "SecurityID");
  }),

  must("orders.invalid.short-id", "order.refuse-id", async ({ gateway }) => {
    const session = await gateway.logOnAndSync();
    const order = session.order();
    await session.expectRefused(session.send({ ...order, ClOrdID: order.ClOrdID.slice(1) }), "badClOrdId");
    await session.place();
  }),

  must("orders.invalid.id-characters", "order.refuse-id", async ({ gateway }) => {
    const session = await gateway.logOnAndSync();
    for (const [at, character] of [...NOT_IN_AN_ID].entries()) {
      const order = session.order();
      const ClOrdID = [...order.ClOrdID].with(at, character).join("");
      await session.expectRefused(session.send({ ...order, ClOrdID }), "badClOrdId");
    }
    await session.place();
  }),

  must("orders.invalid.foreign-pbu", "order.member", async ({ gateway, profile }) => {
    if (!profile.foreignPbu)
      throw new NotRun(
        say(
          "It needs foreignPbu in a profile: a PBU of another member.",
          "需要在配置文件中设置 foreignPbu：其他会员的 PBU。",
        ),
      );
    const session = await gateway.logOnAndSync();
    await session.place();
    await session.expect(anyReject(session.send(session.order(undefined, { BizPbu: profile.foreignPbu }))));
    await session.expectNotCarriedOut(session.send(session.order(undefined, { BizPbu: "" })), "BizPbu");
  }),

  should("orders.invalid.values", "order.refuse-values", async ({ gateway, market, profile }) => {
    const first = await gateway.logOnAndSync();
    const requests: Request[] = oneOfEachBusiness(market, profile).map((security) =>
      first.order(market.terms(security)),
    );
    const { order } = await first.place();
    await expectEachSpoilingRefused(gateway, first, [...requests, first.cancelOf(order)]);
  }),
];
