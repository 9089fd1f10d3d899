/** SZSE's six platforms: the businesses of each, its trading sessions, its codes, and its one rule on a wrong sync. */
import { say } from "../../harness/base/wording.ts";
import type { Terms } from "../../harness/protocols/message.ts";
import type { Security } from "../../harness/protocols/profile.ts";
import { answersAnother, platformsOf } from "../../harness/protocols/protocol.ts";
import { FIXED_INCOME, MARGIN_QUERY, NON_TRADING } from "../../harness/protocols/szse/trading/business.ts";
import type { TradingSession } from "../../harness/scenario/gateway/trading-session.ts";
import {
  a,
  accepted,
  anyAnswerTo,
  anyReject,
  cancelled,
  forBusiness,
  must,
  QUIET_MS,
  reportOn,
  should,
  trade,
  type Topic,
} from "./declare.ts";

const [CLOSE_OUT, MEMBER] = ["3", 102];
/** Gold ETFs in kind, which no member may ask for. */
const GOLD_IN_KIND = "220";
const DUPLICATE = { blame: "duplicate.refuse" } as const;
const ANY_ORDER = { SecurityID: "000001", Side: "1", OrdType: "2", Price: 100_000n, OrderQty: 10_000n };

/** A second request of a business may be turned down. The table of expectations judges whatever answers it. */
async function sendWithOptionalTerms(session: TradingSession, terms: Terms, security: Security): Promise<void> {
  const { optional = {} } = security.business;
  if (Object.keys(optional).length === 0) return;
  const order = session.send(session.order(terms, optional));
  const { kind } = await session.expect(anyAnswerTo(order));
  if (kind === "accepted" && security.cancellable) await session.cancel(order);
}

export const platforms: Topic = [
  (protocol) =>
    platformsOf(protocol).map(({ id, name }) =>
      must(`orders.platform.${name}`, "order.by-business", async ({ gateway, market }) => {
        const securities = market.securitiesWhere((each) => each.platform === id && !answersAnother(protocol, each));
        const session = await gateway.logOnAndSync();
        for (const security of securities) {
          const { business } = security;
          const order = session.send(session.order(market.terms(security)));
          await session.expectAccepted(order);
          if (security.cancellable) await session.cancel(order);
          if (security.cancellable || business.refusesCancels)
            await session.expect(anyReject(session.send(session.cancelOf(order))));
          await sendWithOptionalTerms(session, market.terms(security), security);
          // The rules judge how each form of request is named in its refusal.
          if (business.id !== MARGIN_QUERY) await session.expect(anyReject(session.send(order)), DUPLICATE);
        }
      }),
    ),

  must("orders.invalid.other-platform", "order.own-platform", async ({ gateway }) => {
    const session = await gateway.logOnAndSync();
    await session.place();
    const BizID = session.info.PlatformID === NON_TRADING ? "010" : GOLD_IN_KIND;
    await session.expect(anyReject(session.send(session.order(undefined, { ...ANY_ORDER, BizID }))));
  }),

  should("orders.invalid.gold-in-kind", "order.members-only", async ({ gateway, market }) => {
    const terms = market.terms(market.named("etf-creation"));
    const session = await gateway.logOnAndSync();
    await session.place(terms);
    await session.expect(anyReject(session.send(session.order(terms, { BizID: GOLD_IN_KIND, SecurityID: "159934" }))));
  }),

  should("orders.option.inquiry", "option.inquiry", async ({ gateway, market }) => {
    const terms = market.terms(market.named("option"));
    const session = await gateway.logOnAndSync();
    session.send(session.order(terms, { BizID: "042", QuoteType: 1, PrivateQuote: 1 }));
    await session.expectAccepted(session.send(session.order(terms)));
  }),

  // The rule on fields judges it. Only Hong Kong Connect's acknowledgement has a RejectText.
  should("orders.accept.no-reject-text", "order.no-reason", async ({ gateway, market }) => {
    const terms = market.terms(market.named("hong-kong"));
    const session = await gateway.logOnAndSync();
    await session.expectAccepted(session.send(session.order(terms)));
  }),

  must("platform.identity", "platform.identity", async ({ gateway, protocol, profile, demand }) => {
    const { businesses } = profile.capabilities;
    const inScope = protocol.trading.businesses.filter(({ name }) => businesses?.includes(name) ?? true);
    const platforms = [...new Set(inScope.map(({ platform }) => platform))];
    const { info } = await gateway.logOn();
    const named = platforms.join(" / ");
    const expected = say(
      `PlatformID ${named}, by the profile's businesses`,
      `PlatformID ${named}（依配置文件中的业务）`,
    );
    demand(platforms.includes(info.PlatformID), { expected, field: "PlatformID" }, info);
  }),

  must("orders.codes.duplicate", "order.reject-code", async ({ gateway, protocol, check }) => {
    const session = await gateway.logOnAndSync();
    const { order } = await session.place();
    const refusal = await session.expect(anyReject(session.send(order)), { blame: "duplicate.refuse" });
    check(refusal, { OrdRejReason: protocol.codes.duplicate });
  }),

  must("orders.codes.not-open", "order.reject-code", async ({ gateway, protocol, driver, check }) => {
    await driver.needs("setState");
    const session = await gateway.logOnAndSync();
    await session.place();
    await gateway.setPlatformState(session, "Break");
    const refusal = await session.expect(anyReject(session.send(session.order())), { blame: "platform.refuse" });
    check(refusal, { OrdRejReason: protocol.codes.notOpen });
  }),

  must("orders.margin.forced", "margin.forced", async ({ gateway, market, check }) => {
    const forced = { ...market.credit(CLOSE_OUT), OwnerType: MEMBER };
    const session = await gateway.logOnAndSync();
    const ack = await session.expectAccepted(session.send(session.order(market.sell(1, 1), forced)));
    check(ack, { CreditTag: CLOSE_OUT, OwnerType: MEMBER });
  }),

  ({ trading }) =>
    trading.businesses.flatMap((business) =>
      (business.orderTypes ?? []).map((type) =>
        must(`orders.${business.name}.${type.name}`, "order.by-business", async ({ gateway, market }) => {
          market.needs("crossingOrdersFill", "marketOrders");
          const security = market.securityFor(business);
          const session = await gateway.logOnToQuietBook(security);
          await session.place(market.sell(1, 0, security));
          const whole = { ...market.buy(2, 0, security), ...type.terms, MinQty: 2n * security.lot };
          const order = session.send(session.order(whole));
          await session.expect(accepted(order));
          await session.expect(cancelled(order, { CumQty: 0n, OrigClOrdID: "" }));
          await session.expectNo(trade(order), 0);
        }),
      ),
    ),

  must("orders.quote.withdrawn", "quote.withdraw", async ({ gateway, market }) => {
    const { quote, contract } = market.quoting();
    const session = await gateway.logOnToQuietBook(contract);
    const { order } = await session.place(quote(2, 1));
    await session.expect(accepted(session.send(session.withdrawalOf(order))));
    // Each of these would have traded with a side of the quote.
    for (const terms of [market.sell(1, -1, contract), market.buy(1, 1, contract)]) {
      const { order: meeting } = await session.place(terms);
      await session.expect(cancelled(session.send(session.cancelOf(meeting))));
    }
  }),

  forBusiness("agreed-lending", (business) => [
    must("orders.capture.agreed-lending", "capture.states", async ({ gateway, market, demand }) => {
      market.needs("crossingOrdersFill");
      const { session, terms } = await gateway.logOnToPair(business);
      const { order: lent } = await session.place(terms, { Side: "F" });
      const { order: borrowed } = await session.place(terms, { Side: "G" });
      for (const order of [lent, borrowed]) {
        const fill = await session.expect(trade(order, { LastPx: order.Price, LastQty: order.OrderQty }));
        const expected = say("the day on which the loan ends", "出借到期日");
        demand(Boolean(fill.MaturityDate), { expected, field: "MaturityDate" }, fill);
      }
    }),
  ]),

  must("reports.sync.wrong-partition-whole", "sync.refuse-whole", async ({ gateway, protocol }) => {
    const [{ Pbu, SetID, ReportIndex }] = await gateway.leaveReports(1);
    const session = await gateway.logOn();
    const good = { Pbu, SetID, BeginReportIndex: ReportIndex };
    session.send({ kind: "sync", Groups: [good, { ...good, SetID: session.unannounced.SetID }] });
    const RefMsgType = protocol.codec.schemas.find(({ name }) => name === "ReportSynchronization")?.msgType;
    await session.expect(a("orderReject", { OrdRejReason: protocol.codes.badPartition, RefMsgType }));
    await session.expectNo(reportOn(good), QUIET_MS);
    await session.syncFrom(good, ReportIndex);
    await session.expect(reportOn(good, { ReportIndex }));
  }),

  must("platform.session.after-logon", "platform.session", async ({ gateway, demand }) => {
    const session = await gateway.logOn();
    const { PlatformID } = session.info;
    // Only one platform must announce it. Another may, for itself.
    const status =
      PlatformID === FIXED_INCOME
        ? await session.expect(a("tradingSession"))
        : await session.poll(a("tradingSession"), QUIET_MS);
    if (status?.kind !== "tradingSession") return;
    const expected = say(`the sessions of platform ${PlatformID}`, `平台 ${PlatformID} 的交易会话`);
    demand(status.MarketSegmentID.startsWith(String(PlatformID)), { expected, field: "MarketSegmentID" }, status);
    if (PlatformID !== FIXED_INCOME) return;
    await session.logOut({ blame: "logout.answer" });
    await (await gateway.logOn()).expect(a("tradingSession"));
  }),
];
