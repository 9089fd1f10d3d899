import { say, verbatim } from "../../harness/base/wording.ts";
import { runningTime } from "../../harness/link/clock.ts";
import type { Closure } from "../../harness/link/network.ts";
import { showTerms } from "../../harness/protocols/terms-json.ts";
import { requirementsOf } from "../../harness/rules/requirements.ts";
import { a, heavy, must, QUIET_MS, should, type Topic } from "./declare.ts";
import { withPartitions } from "./only.ts";

const LONG_REPLAY = { bursts: 100, reports: 30 };

const noTradeTwice = must("recovery.restart.no-trade-twice", "trade.read", async (context) => {
  const { oms, exchange, driver, market, protocol, demand } = context;
  await driver.needs("place", "view");
  await oms.needsRestart();
  const first = await oms.logOn();
  const order = await oms.placeAccepted(first, market.buy(3));
  const traded = market.lots(1);
  exchange.fill(order, traded);
  await oms.expectView(order, { status: "open", filled: traded });
  await oms.restart(first);

  // It is sent only what it asks for, and has read that when it shows a later order.
  await oms.expectView(await oms.placeAccepted(await oms.logOn()), { status: "open" });
  const view = await oms.view(order);
  const most = showTerms(protocol, { filled: traded });
  const expected = say(`${order.ClOrdID} with no more than ${most}`, `订单 ${order.ClOrdID} 不超过 ${most}`);
  const doubled = typeof view["filled"] === "bigint" && view["filled"] > traded;
  demand(!doubled, { expected, received: verbatim(showTerms(protocol, view)) });
});

export const recovery: Topic = [
  must("recovery.resume.mid-replay", "recovery.no-gap", async ({ oms, exchange, pause }) => {
    const stream = exchange.unreadStream();
    const info = exchange.info([stream.id.SetID]);
    exchange.report(10, stream);
    // The answer to its sync tells of ten reports, and it gets four.
    const first = await oms.accept();
    await first.confirm({ info, stopAt: { stream, index: 4n } }).expectSync([stream.id], { blame: "sync.all" });
    await pause(QUIET_MS);
    first.drop();

    const second = await oms.accept();
    await second.confirm({ info: exchange.infoWithSpares([stream]) }).expectResume(stream, 5n);
  }),

  // The generated days let such an order go, since the OMS may have rejected it by itself.
  should("orders.held.until-logon", "order.follow", async ({ oms, exchange, driver, market }) => {
    await driver.needs("place");
    (await oms.logOn()).drop("fin");
    const session = await oms.accept();
    const taken = oms.offer(market.terms());
    await Promise.race([taken, session.ends(QUIET_MS)]);
    await oms.expectReady(session.confirm(), { blame: "sync.all" });
    if (await taken) exchange.accept(oms.note(await session.expect(oms.newOrder())));
  }),

  must("recovery.resend.same-id", "recovery.same-id", async ({ oms, exchange, driver, profile }) => {
    await driver.needs("place");
    const first = await oms.logOn();
    const order = await oms.place(first);
    first.drop();

    // It need not send the order again. If it does, it is the same order.
    const second = await oms.logOn();
    const again = await second.poll(oms.newOrder(), profile.timing.idleMs);
    exchange.accept(order);
    if (again) second.judge(again, a("order", { ClOrdID: order.ClOrdID, BizPbu: order.BizPbu }));
    else await oms.expectAllRead(second, { blame: "logout.answer" });
  }),

  should("recovery.resend.after-reports", "recovery.reports-first", async ({ oms, exchange, driver }) => {
    await driver.needs("place");
    const first = await oms.logOn();
    const order = await oms.place(first);
    first.drop();
    exchange.accept(order);

    // The replay confirms the order, so there is nothing to send again.
    const second = await oms.logOn();
    await second.expectNo(oms.newOrder(), 4 * QUIET_MS);
    await oms.expectAllRead(second, { blame: "logout.answer" });
  }),

  ...Object.entries<Closure>({ close: "fin", reset: "reset" }).map(([name, how]) =>
    must(`recovery.resume.after-${name}`, "recovery.no-gap", async ({ oms, exchange, pause }) => {
      const first = await oms.logOn();
      exchange.report(3);
      await pause(QUIET_MS);
      first.drop(how);
      const next = exchange.stream.length + 1n;
      exchange.report(2);

      const second = await oms.accept();
      await second.confirm().expectResume(exchange.stream, next);
    }),
  ),

  must("recovery.restart.keeps-reports", "recovery.persist", async ({ oms, exchange, driver, market }) => {
    await driver.needs("place", "view");
    await oms.needsRestart();
    const first = await oms.logOn();
    const order = await oms.placeAccepted(first, market.buy(3));
    exchange.fill(order, market.lots(1));
    await oms.expectView(order, { status: "open", filled: market.lots(1) }, "trade.read");
    await oms.restart(first);

    // Nothing is replayed, so what it shows is what it stored.
    await oms.logOn({ stopAt: { stream: exchange.stream, index: 0n } });
    await oms.expectView(order, { status: "open", filled: market.lots(1) });
  }),

  // Where storing reports is only a `should`, an OMS may forget an order. It still may not double a trade.
  (protocol) =>
    requirementsOf(protocol, "oms").some(({ id, level }) => id === "recovery.persist" && level === "should")
      ? [noTradeTwice]
      : [],

  heavy(
    must("recovery.long-replay", "heartbeat.send", async ({ oms, exchange, profile }) => {
      const [first, stream] = await oms.logOnWithUnread(1);
      first.drop();
      exchange.report(LONG_REPLAY.bursts * LONG_REPLAY.reports, stream);

      // The replay outlasts an interval and never leaves the OMS idle. The rule on heartbeats judges.
      const second = await oms.accept();
      const { interval } = second.acceptWithMinHeartbeat({ info: first.info, paced: true });
      await second.expectResume(stream, 1n, { blame: "recovery.no-gap" });
      const { clock } = oms.runtime;
      const start = runningTime(clock);
      const burstMs = (interval + 2 * profile.timing.toleranceMs) / LONG_REPLAY.bursts;
      for (let burst = 1; burst <= LONG_REPLAY.bursts; burst++) {
        second.release(LONG_REPLAY.reports);
        // By the clock, so that a hundred late timers do not add up.
        const leftMs = start + burst * burstMs - runningTime(clock);
        if (leftMs > 0 || burst === LONG_REPLAY.bursts) await second.expectToStay(leftMs);
      }
    }),
  ),

  must("recovery.repeated-report", "recovery.repeats", async ({ oms, exchange, driver, market }) => {
    await driver.needs("place", "view");
    const session = await oms.logOn();
    const order = await oms.placeAccepted(session, market.buy(10));
    exchange.fill(order, market.lots(1));
    session.send(exchange.stream.at(exchange.stream.length)!);
    // It may take the repeat for a broken stream, and start a new session.
    if (await session.ends(QUIET_MS)) await oms.logOn();

    // Counted twice, the first trade makes two lots and then five, and never four.
    exchange.fill(order, market.lots(3));
    await oms.expectView(order, { status: "open", filled: market.lots(4) });
  }),

  withPartitions([
    must("recovery.resume.each-stream", "recovery.no-gap", async ({ oms, exchange, pause }) => {
      const [first, long, short] = await oms.logOnWithUnread(2);
      exchange.report(1, short);
      exchange.report(6, long);
      await pause(QUIET_MS);
      first.drop();

      const second = (await oms.accept()).confirm({ info: first.info });
      await second.expectResume(short, 2n);
      await second.expectResume(long, 7n);
    }),
  ]),

  must("recovery.resume.drop-at-logon", "recovery.no-gap", async ({ oms, exchange, pause }) => {
    const first = await oms.logOn();
    exchange.report(2);
    await pause(QUIET_MS);
    first.drop();
    const next = exchange.stream.length + 1n;
    (await oms.accept()).drop();

    const third = await oms.accept();
    await third.confirm().expectResume(exchange.stream, next);
  }),

  must("recovery.resume.after-not-ready", "recovery.retry", async ({ oms, exchange, stated, pause }) => {
    const first = await oms.logOn();
    exchange.report(3);
    await pause(QUIET_MS);
    first.sendLogout("notReady");
    await first.poll(a("logout"), stated.grace);
    first.drop("fin");
    const next = exchange.stream.length + 1n;

    const refused = await oms.accept({ unaided: true });
    refused.sendLogout("notReady");
    await refused.closes(stated.grace);
    refused.drop("fin");

    const third = await oms.accept({ unaided: true });
    await third.confirm().expectResume(exchange.stream, next);
  }),

  must("recovery.resume.after-restart", "recovery.no-gap", async ({ oms, exchange, pause }) => {
    await oms.needsRestart();
    const first = await oms.logOn();
    exchange.report(3);
    await pause(QUIET_MS);
    await oms.restart(first);
    const next = exchange.stream.length + 1n;
    exchange.report(2);

    const second = await oms.accept();
    await second.confirm().expectResume(exchange.stream, next);
  }),

  must("recovery.restart.new-ids", "duplicate.avoid", async ({ oms, exchange, driver, market, pause }) => {
    await driver.needs("place");
    await oms.needsRestart();
    const first = await oms.logOn();
    await oms.placeAccepted(first, market.buy(1));
    await pause(QUIET_MS);
    await oms.restart(first);

    // The first order may come again. The rule on ids judges the new one.
    const second = await oms.logOn();
    await oms.ask(market.buy(2));
    const fresh = a("order", undefined, ({ OrderQty }) => OrderQty === market.lots(2));
    exchange.accept(oms.note(await second.expect(fresh, { blame: "order.send" })));
  }),
];
