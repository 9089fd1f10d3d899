import { say, verbatim } from "../../harness/base/wording.ts";
import { fieldsOf, type Answer } from "../../harness/protocols/message.ts";
import { cites } from "../../harness/protocols/protocol.ts";
import type { TradingSession } from "../../harness/scenario/gateway/trading-session.ts";
import type { Market } from "../../harness/scenario/market.ts";
import {
  a,
  accepted,
  anyAnswerTo,
  endOf,
  last,
  levelOf,
  must,
  NotApplicable,
  NotRun,
  QUIET_MS,
  reportOn,
  trade,
  type Topic,
} from "./declare.ts";

/** Two of each business that is confirmed without matching. A rule sees that none is left without its trade. */
async function placeConfirmedOrders(session: TradingSession, market: Market): Promise<void> {
  const confirmed = market.orderable.filter(({ business }) => business.trades === "confirmed");
  const securities = confirmed.filter(({ business }, at) => confirmed[at - 1]?.business !== business);
  let prompt = true;
  for (const security of [...securities, ...securities]) {
    const order = session.send(session.order(market.terms(security)));
    const { kind } = await session.expect(anyAnswerTo(order), { blame: "order.business" });
    // The close is not to overtake a trade that is on its way.
    if (kind === "accepted" && prompt) prompt = (await session.poll(trade(order))) !== undefined;
  }
}

export const streams: Topic = [
  must("reports.replay.identical", "stream.replay", async ({ gateway, check, pause }) => {
    const first = await gateway.logOnAndSync();
    const { order, ack } = await first.place();
    const reports: Answer[] = [ack];
    // The first cancel succeeds unless the order has filled, and the second fails.
    for (let sent = 0; sent < 2; sent++)
      reports.push(await first.expect(anyAnswerTo(first.send(first.cancelOf(order)))));
    await first.logOut({ blame: "logout.answer" });
    // A report that is stamped when it is sent must show a later time.
    await pause(1100);

    const second = await gateway.logOn();
    await second.syncFrom(ack, ack.ReportIndex);
    for (const original of reports.filter(({ kind }) => kind !== "orderReject")) {
      const again = a(original.kind, undefined, ({ ClOrdID }) => ClOrdID === original.ClOrdID);
      check(await second.expect(again), fieldsOf(original));
    }
  }),

  ({ trading: { businesses } }) =>
    businesses
      .filter(({ partitions, trades }) => trades === "never" && !partitions.includes(businesses[0]!.partitions[0]!))
      .slice(0, 1)
      .map((business) =>
        levelOf(business)("reports.streams.numbered-apart", "stream.index", async ({ gateway, market }) => {
          const terms = market.terms(market.securityFor(business));
          const session = await gateway.logOnAndSync();
          // The rule on indexes judges each stream as they take turns.
          for (const next of [undefined, terms, undefined, terms]) await session.place(next);
        }),
      ),

  must("recovery.unread-acknowledgement", "recovery.keep", async ({ gateway }) => {
    const [ack] = await gateway.leaveReports(1);
    const first = await gateway.logOn();
    const order = first.send(first.order());
    await first.ping();
    first.drop();

    const second = await gateway.logOn();
    await second.syncFrom(ack, ack.ReportIndex + 1n);
    await second.expect(accepted(order));
  }),

  must("recovery.order-outlives-session", "recovery.keep", async ({ gateway, market }) => {
    await gateway.needsFills();
    const first = await gateway.logOnToQuietBook();
    const { order } = await first.place(market.buy(2));
    first.drop();

    const second = await gateway.logOnAndSync();
    await gateway.fill(second, order, market.lots(1));
    await second.expect(trade(order, { LeavesQty: market.lots(1) }));
  }),

  must("recovery.drop-in-replay", "recovery.keep", async ({ gateway }) => {
    const [ack, ...rest] = await gateway.leaveReports(4);
    const first = await gateway.logOn();
    first.send({ kind: "sync", Groups: [{ Pbu: ack.Pbu, SetID: ack.SetID, BeginReportIndex: ack.ReportIndex }] });
    await first.expect(reportOn(ack), { blame: "sync.from-index" });
    first.drop();

    const second = await gateway.logOn();
    await second.syncFrom(ack, ack.ReportIndex + 1n);
    for (const { ClOrdID } of rest) await second.expect(a("accepted", undefined, (again) => again.ClOrdID === ClOrdID));
  }),

  must("reports.subscription.announced", "subscription.deliver", async ({ gateway, market, demand }) => {
    const subscribed = market.declared("subscriptions");
    if (subscribed.length === 0)
      throw new NotApplicable(say("The profile lists no subscriptions.", "配置文件未列出订阅的 PBU。"));
    const { info } = await gateway.logOn();
    const listed = info.Pbus.map(({ Pbu }) => Pbu);
    const evidence = {
      expected: say(`the logon PBU, then ${subscribed.join(", ")}`, `先是登录 PBU，其后为 ${subscribed.join(", ")}`),
      received: verbatim(listed.join(", ")),
    };
    demand(
      subscribed.every((Pbu) => listed.indexOf(Pbu) > 0),
      evidence,
      info,
    );
  }),

  must("reports.subscription.delivered", "subscription.deliver", async ({ gateway, market, driver }) => {
    const [Pbu] = market.declared("subscriptions");
    if (!Pbu) throw new NotApplicable(say("The profile lists no subscriptions.", "配置文件未列出订阅的 PBU。"));
    await driver.needs("placeElsewhere");
    const session = await gateway.logOnAndSync();
    await session.catchUp(session.streams.filter((stream) => stream.Pbu === Pbu));

    const order = session.order(market.buy(1, -12), { BizPbu: Pbu });
    const { kind, ...terms } = order;
    await driver.call("placeElsewhere", { Pbu, order: terms });
    session.resting.set(order.ClOrdID, order);
    await session.expect(accepted(order, { Pbu }));

    // A stream is that of the logon PBU through which an order came, whatever its BizPbu. The rule on streams judges.
    await session.expect(anyAnswerTo(session.send(session.order(market.buy(1, -12), { BizPbu: Pbu }))));
  }),

  last(
    must("reports.end.every-stream", "end.send", async ({ gateway, driver, protocol, market }) => {
      await driver.needs("closeDay");
      const first = await gateway.logOnAndSync();
      await first.cancel((await first.place()).order);
      if (cites(protocol, "trade.confirmed-all")) await placeConfirmedOrders(first, market);
      first.drop("fin");

      // An end that takes an index is part of its stream, and so waits for a sync that comes after the close.
      // A gateway that is ours to close has its ends pushed in the generated days.
      const session = await gateway.logOn();
      const waits = protocol.streams.endTakesIndex && cites(protocol, "sync.reply");
      const { ownStreams } = session;
      const late = ownStreams.filter((_, at) => waits && (!gateway.shared || at % 2 === 1));
      await session.catchUp(ownStreams.filter((stream) => !late.includes(stream)));
      await gateway.setPlatformState(session, "Close");
      if (late.length > 0) await session.sync(late.map((one) => ({ ...one, BeginReportIndex: session.nextOn(one) })));
      // The rules judge each index, and anything that follows.
      for (const stream of ownStreams) await session.expect(endOf(stream));
      await session.ping();
      await session.expectNo(
        a("endOfStream", undefined, ({ Pbu }) => Pbu === session.logonPbu),
        QUIET_MS,
      );
    }),
  ),

  last(
    must("reports.end.replay", "end.replay", async ({ gateway, driver, protocol }) => {
      await driver.needs("closeDay");
      const first = await gateway.logOn();
      await first.catchUp();
      if (first.state === "Open") await first.place();
      await gateway.setPlatformState(first, "Close");
      const stream = first.ownStreams.find((own) => first.nextOn(own) > 1n);
      if (!stream) throw new NotRun(say("It needs a report from before the close.", "需要一条闭市之前的回报。"));
      const index = first.nextOn(stream) - 1n;
      await first.logOut({ blame: "logout.answer" });

      const second = await gateway.logOn();
      await second.syncFrom(stream, index, { blame: "end.replay" });
      await second.expect(reportOn(stream, { ReportIndex: index }));

      // Where a sync has no answer, only the end tells an OMS that it has had all. So every replay has one.
      if (cites(protocol, "sync.reply")) return;
      await second.expect(endOf(stream));
      await second.logOut({ blame: "logout.answer" });
      const third = await gateway.logOn();
      await third.syncFrom(stream, index, { blame: "end.replay" });
      await third.expect(endOf(stream));
    }),
  ),
];
