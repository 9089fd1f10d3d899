/** What is lost in earnest: the OMS's own process, the gateway's port, or the gateway. */
import { errorWording, SetupError } from "../../harness/base/errors.ts";
import { phrase, say } from "../../harness/base/wording.ts";
import { digitAway } from "../../harness/scenario/oms/days/order-kinds.ts";
import { must, NotApplicable, NotRun, QUIET_MS, should, type Topic } from "./declare.ts";

const NEEDS_RUN = say("It is possible only under --run.", "只能在 --run 方式下执行。");

export const outages: Topic = [
  must("recovery.restart.after-crash", "recovery.persist", async (context) => {
    const { oms, exchange, driver, market, profile } = context;
    if (oms.runtime.setting.target.shared) throw new NotApplicable(NEEDS_RUN);
    await driver.needs("place", "view");
    const first = await oms.logOn();
    const order = await oms.placeAccepted(first, market.buy(10));
    exchange.fill(order, market.lots(1));
    await oms.expectView(order, { status: "open", filled: market.lots(1) }, "trade.read");
    // No document says how soon a report is stored.
    await first.expectToStay(profile.timing.replyMs);

    const second = await oms
      .restart(first, "crash")
      .then(() => oms.accept())
      .catch(needsAnOperator);
    // It may ask for the whole stream. Counted twice, the first trade makes two lots and then five, and never four.
    exchange.fill(order, market.lots(3));
    await oms.expectReady(second.confirm(), { blame: "sync.all" });
    await oms.expectView(order, { status: "open", filled: market.lots(4) });
    // The rule on ids judges the next order.
    await oms.placeAccepted(second, market.buy(2));
  }),

  // The documents say only that no session can be had meanwhile, and not that the port may be closed.
  should("recovery.resume.after-refusal", "recovery.retry", async ({ oms, pause }) => {
    const { lease, clock } = oms.runtime;
    if (!lease.closePort) throw new NotApplicable(NEEDS_RUN);
    (await oms.logOn()).drop("fin");
    const droppedAt = clock.now();
    const second = await oms.accept({ unaided: true });
    const backOffMs = clock.now() - droppedAt;
    await oms.expectReady(second.confirm(), { blame: "sync.all" });

    const openPort = await lease.closePort();
    oms.runtime.transcript.note(say("The port refuses connections for a while", "端口暂时拒绝连接"));
    second.drop("fin");
    await pause(2 * backOffMs + QUIET_MS);
    await openPort();
    await oms.expectReady((await oms.expectNewConnection()).confirm());
  }),

  should("recovery.standby.own-orders", "recovery.standby", async ({ oms, exchange, driver, market }) => {
    // An OMS that is set up for one PBU may stop at another's, and so is not put to it if it outlives the run.
    if (oms.runtime.setting.target.shared) throw new NotApplicable(NEEDS_RUN);
    await driver.needs("place", "view");
    const own = { Pbu: exchange.stream.id.Pbu };
    const standby = { Pbu: digitAway(own.Pbu, 7) };
    const first = await oms.logOn();
    const order = await oms.placeAccepted(first, market.buy(10));
    exchange.fill(order, market.lots(1));
    await oms.expectView(order, { status: "open", filled: market.lots(1) }, "trade.read");
    first.drop();
    const next = exchange.stream.length + 1n;
    exchange.fill(order, market.lots(3));

    // At first its subscription fails, so it leaves out the order's stream.
    const second = (await oms.accept()).confirm({ info: { ...exchange.info(), Pbus: [standby] } });
    if (await second.ends(QUIET_MS)) {
      throw new NotApplicable(
        say("The OMS leaves a gateway that has another logon PBU.", "柜台不与登录 PBU 不同的网关保持会话。"),
      );
    }
    second.drop();

    const third = (await oms.accept()).confirm({ info: { ...exchange.info(), Pbus: [standby, own] } });
    await third.expectResume(exchange.stream, next);
    await oms.expectView(order, { status: "open", filled: market.lots(4) });
  }),
];

/** An OMS may leave a lock behind, and a wrapper may leave the OMS itself running. No document forbids either. */
function needsAnOperator(error: Error): never {
  if (!(error instanceof NotRun || error instanceof SetupError)) throw error;
  throw new NotApplicable(
    phrase(
      "The OMS could not be killed and started again. {0}",
      "未能强制终止并重新启动柜台。{0}",
      errorWording(error),
    ),
  );
}
