/** Many orders, and a long stream. Each ends by going back to where it began. */
import { say } from "../../../base/wording.ts";
import { cites } from "../../../protocols/protocol.ts";
import { requirementsOf } from "../../../rules/requirements.ts";
import type { RequirementId } from "../../../catalogue/index.ts";
import type { OmsDay } from "./day.ts";
import type { ExchangeOrder } from "./exchange-order.ts";
import type { Asked } from "./requests.ts";

/** An OMS that gatecert starts is its own, and is pressed. One that is running may be shared with others. */
const STARTED = { orders: 500, reports: 66_000 };
const RUNNING = { orders: 50, reports: 2000 };
/** By default, an OMS that has been quick goes on past its 1,024th order. */
const [FURTHER_ORDERS, QUICK_MS] = [600, 4000];
/** So many orders are asked for before any is waited for. */
const AT_ONCE = 25;
const [FIRST_BURST, LARGEST_BURST] = [128n, 4096n];
/** The OMS's own orders trade at the index before each of these, at it, and at the next. */
const EDGES = [2n ** 8n, 2n ** 15n, 2n ** 16n];

function countOf({ runtime }: OmsDay, what: "orders" | "reports"): number {
  return runtime.profile.volume[what] ?? (runtime.setting.target.shared ? RUNNING : STARTED)[what];
}

export async function playManyOrders(day: OmsDay): Promise<void> {
  const { link, runtime, context } = day;
  const { clock, profile, setting } = runtime;
  day.needsProgram();
  await link.open({ plain: true });
  const start = clock.now();
  await placeOrders(day, countOf(day, "orders"));
  const quick = clock.now() - start < QUICK_MS;
  if (quick && profile.volume.orders === undefined && !setting.target.shared) await placeOrders(day, FURTHER_ORDERS);

  const { orders } = day.requests;
  day.hint = say(
    `It was after ${orders.length} orders and a reconnect`,
    `此前已申报 ${orders.length} 笔订单并重连一次`,
  );
  await day.reserveMarkers(2);
  await day.awaitMarker(await day.mark());
  link.session.drop("fin");
  const [first, second] = orders;
  first?.fillRest();
  for (const order of orders.filter((_, at) => at % 7 === 3)) order.fill();
  await link.connect();
  await day.awaitMarker(await day.mark());
  if (second && (await context.driver.supports("cancel"))) {
    await day.askCancel(second);
    await day.awaitCancel(second);
    second.cancel();
  }
  await day.check("all");
}

/** Each is the same as its neighbour, and every other one trades. All stay open. */
async function placeOrders(day: OmsDay, count: number): Promise<void> {
  const { market } = day.context;
  const { rate } = day.runtime.profile.volume;
  const orderAt = (at: number): Asked => {
    const pair = Math.floor(at / 2);
    const [lots, ticks] = [3 + (pair % 7), 1 + (pair % 11)];
    return day.plainOrder(pair % 2 === 0 ? market.buy(lots, -ticks) : market.sell(lots, ticks), at);
  };
  const waiting = Array.from({ length: count }, (_, at) => orderAt(at));
  while (waiting.length > 0) {
    const before = day.requests.orders.length;
    const batch = waiting.splice(0, AT_ONCE);
    for (const together of rate ? batch.map((one) => [one]) : [batch]) {
      await day.insistOn(together);
      if (rate) await day.link.pause(1000 / rate);
    }
    await day.awaitOrders();
    for (const order of day.requests.orders.slice(before).filter((_, at) => at % 2 === 0)) order.fill();
    await day.link.serve();
  }
}

export async function playLongStream(day: OmsDay): Promise<void> {
  const { link, runtime, context } = day;
  const { protocol, clock } = runtime;
  const { stream } = context.exchange;
  // An OMS that is busy with a burst owes its next heartbeat as late as can be.
  const greeting = cites(protocol, "heartbeat.obey") ? { HeartBtInt: protocol.session.heartbeatSeconds.max } : {};
  await link.open({ plain: true, greeting });
  const from = stream.length + 1n;
  const first = await day.restingOrder(context.market.buy(9, -1));
  first.fill();
  const opening = [from, from + 1n].flatMap((index) => stream.at(index) ?? []);

  const start = clock.now();
  await lengthen(day, from + BigInt(countOf(day, "reports")));
  // It may ask for the whole stream again.
  const replayMs = day.patienceMs + 2 * (clock.now() - start);
  const comeBack = async (leave: () => Promise<void> | void): Promise<void> => {
    await day.reserveMarkers(2);
    await leave();
    first.fill();
    await link.connect(greeting);
    await day.awaitMarker(await day.mark(), replayMs);
  };
  day.hint = say(`It was after ${stream.length} reports in one stream`, `此前同一报告流已有 ${stream.length} 条回报`);
  await comeBack(() => link.session.drop("fin"));
  if (isMust(day, "recovery.persist") && (await context.oms.canRestart())) {
    await comeBack(() => context.oms.restart(link.session));
  }
  if (isMust(day, "recovery.repeats")) {
    link.outbox.push(...opening);
    link.mayReconnect = true;
  }
  first.fillRest();
  await day.awaitMarker(await day.mark(), replayMs);
  await day.check("all");
}

/** Others' reports come in bursts, each read before the next. A slow OMS is given time by its own pace. */
async function lengthen(day: OmsDay, length: bigint): Promise<void> {
  const { clock } = day.runtime;
  const { exchange } = day.context;
  const { stream } = exchange;
  let [burst, lastMs] = [FIRST_BURST, 0];
  while (stream.length < length) {
    await day.reserveMarkers(1);
    const order = await plainRestingOrder(day);
    const end = stream.length + burst < length ? stream.length + burst : length;
    const start = clock.now();
    day.hint = say(`It was after report ${end} of one stream`, `此前同一报告流已推送至第 ${end} 条`);
    while (stream.length < end) {
      const next = stream.length + 1n;
      if (EDGES.some((edge) => next >= edge - 1n && next <= edge + 1n) && order.leaves > order.handling.part)
        order.fill();
      else exchange.report(1);
    }
    order.fillRest();
    await day.awaitMarker(await day.mark(), day.patienceMs + 4 * lastMs);
    lastMs = Math.max(lastMs, clock.now() - start);
    if (burst < LARGEST_BURST) burst *= 2n;
  }
}

/** An operator is not asked for it. */
async function plainRestingOrder(day: OmsDay): Promise<ExchangeOrder> {
  const asked = await day.askPlainly(day.context.market.buy(5, -1));
  await day.awaitOrders();
  if (!asked.order) throw new Error("The order has not come");
  return asked.order;
}

function isMust({ runtime }: OmsDay, requirement: RequirementId): boolean {
  return requirementsOf(runtime.protocol, "oms").some(({ id, level }) => id === requirement && level === "must");
}
