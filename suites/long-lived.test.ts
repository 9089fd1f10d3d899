/** Cases share a long-lived system's session, and neither hide a fault nor pass one on. */
import { expect, test } from "vitest";
import { verbatim } from "../harness/base/wording.ts";
import { loadProtocol } from "../harness/protocols/protocols.ts";
import { gatewayContext } from "../harness/scenario/gateway/under-test.ts";
import { OmsDay } from "../harness/scenario/oms/days/day.ts";
import { omsContext } from "../harness/scenario/oms/under-test.ts";
import { suites } from "./index.ts";
import { SECONDS, SHARING } from "./oms/schedule.ts";
import { except, inMemory } from "./testing/in-memory.ts";

const protocol = await loadProtocol("sse-bond");
const contexts = { oms: omsContext, gateway: gatewayContext };

/** Plays these steps as cases, and tells each one's status and how many connections it opened. */
async function play(role, steps, mutation) {
  const [first] = suites[role](protocol);
  const cases = steps.map((run) => ({ ...first, run: (runtime) => run(contexts[role](runtime), runtime) }));
  const records = await inMemory(protocol, role, { shared: true, mutation }).runCases(cases);
  const opened = ({ transcript }) => transcript.filter(({ event }) => event === "open").length;
  return { records, told: records.map((record) => `${record.result.status} ${opened(record)}`) };
}

const order = async ({ oms }) => oms.placeAccepted(await oms.logOn());

test("an OMS's session is handed on past a case that did not run, and not past a failure", async () => {
  const skipped = ({ driver }) => driver.needs("closeDay");
  async function fails(context) {
    await order(context);
    context.demand(false, { expected: verbatim("the impossible") });
  }
  const { told } = await play("oms", [order, order, skipped, fails, order]);
  expect(told).toEqual(["passed 1", "passed 0", "not-run 0", "failed 0", "passed 1"]);
});

test("a session that had a repeated report is not handed on", async () => {
  async function repeats({ oms, exchange }) {
    const session = await oms.logOn();
    exchange.report(1);
    session.send(exchange.stream.at(exchange.stream.length));
  }
  expect((await play("oms", [repeats, order])).told).toEqual(["passed 1", "passed 1"]);
});

test("a silence that spans a hand-over is blamed, in the case where it grows too long", async () => {
  const mute = (parts) => ({
    ...parts,
    clock: Object.assign(Object.create(parts.clock), {
      now: () => parts.clock.now(),
      wall: () => parts.clock.wall(),
      after: (ms, action) => parts.clock.after(ms > 1000 ? 2 * ms : ms, action),
    }),
  });
  async function waits({ oms, pause }) {
    const session = await oms.atMinHeartbeat();
    await pause(4000);
    session.send({ kind: "heartbeat" });
  }
  const { told, records } = await play("oms", [waits, waits], mute);
  expect(told).toEqual(["passed 1", "failed 0"]);
  expect(records[1].result.breaches).toMatchObject([{ requirement: "heartbeat.send", at: 4000 }]);
});

test("an order that comes after its case is not taken for the next case's", async () => {
  async function tooEarly({ oms, market }) {
    await oms.place(await oms.logOn({ state: "Break" }), market.buy(7));
  }
  expect((await play("oms", [order, tooEarly, order])).told).toEqual(["passed 1", "failed 1", "passed 1"]);
});

test("nor is one that a case only offered, or that a generated day asked for", async () => {
  const duringBreak = (ask) => async (context) => {
    await context.oms.logOn({ state: "Break" });
    await ask(context, context.market.buy(7));
  };
  const offers = duringBreak(({ oms }, terms) => oms.offer(terms));
  const inDay = duringBreak(async (context, terms) => {
    const day = await OmsDay.open(context);
    await day.ask(day.plainOrder(terms));
  });
  async function expectsNone({ oms }) {
    await (await oms.logOn()).expectNo(oms.newOrder(), 1000);
  }
  async function playsDay(context) {
    const day = await OmsDay.open(context);
    await day.link.open();
    await day.restingOrder(context.market.sell(2));
  }
  const { records } = await play("oms", [offers, expectsNone, offers, order, offers, playsDay, inDay, order]);
  expect(except(records, "passed")).toEqual({});
});

test("the schedule names only cases that there are", async () => {
  const all = [protocol, await loadProtocol("szse-binary")].flatMap((one) => suites.oms(one).map(({ id }) => id));
  expect([...SHARING.flat(), ...Object.keys(SECONDS)].filter((id) => !all.includes(id))).toEqual([]);
});

test("a gateway's session is handed on with nothing left resting, unless the driver was used", async () => {
  const places = async ({ gateway }) => (await gateway.logOnAndSync()).place();
  async function drives({ gateway, driver }) {
    await gateway.logOnAndSync();
    await driver.call("setState", { state: "Open" });
  }
  const { told, records } = await play("gateway", [places, places, drives, places]);
  expect(told).toEqual(["passed 1", "passed 0", "passed 0", "passed 1"]);
  expect(records[1].transcript.filter(({ name }) => /cancel/i.test(name ?? ""))).toHaveLength(1);
});
