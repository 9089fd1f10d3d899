import { describe, expect, test } from "vitest";
import { resolveProfile } from "../harness/settings/profile/resolve.ts";
import { referenceProfile } from "../harness/settings/profile/reference.ts";
import { MemoryNetwork } from "../harness/link/memory-network.ts";
import { VirtualClock } from "../harness/link/virtual-clock.ts";
import { loadResult } from "../harness/load/result.ts";
import { LoadRun } from "../harness/load/run.ts";

import { loadProtocol, protocolNames } from "../harness/protocols/protocols.ts";
import { loadChart } from "../harness/report/load/chart.ts";
import {
  all,
  altersOutbound,
  withProtocolData,
  ignores,
  omits,
  onSockets,
  overrideMethod,
  sends,
  intercepts,
} from "../harness/simulator/faults/mutations.ts";
import { referenceParts } from "../harness/simulator/parts.ts";
import { startGateway } from "../harness/simulator/peers.ts";

const auction = await loadProtocol("sse-auction");
const protocols = await Promise.all(protocolNames.map((name) => loadProtocol(name)));

/** Three seconds of orders, unless the plan says otherwise. */
async function load({
  protocol = auction,
  mutation = all(),
  file = referenceProfile(protocol),
  environment = {},
  meddle,
  ...plan
} = {}) {
  const clock = new VirtualClock();
  const network = new MemoryNetwork(clock);
  const parts = mutation(referenceParts(protocol, resolveProfile(protocol, referenceProfile(protocol)), clock));
  const { address } = await startGateway(parts, network, { host: "127.0.0.1", port: 0 });
  const [profile, effort] = [resolveProfile(protocol, file), () => ({ cpuMs: 0, busyMs: 0 })];
  const run = new LoadRun(
    { protocol, profile, clock, network, address, effort, ...environment },
    { rate: 100, orders: 300, ...plan },
  );
  meddle?.(clock);
  await clock.run(run.run());
  const figures = run.figures();
  const result = loadResult(run, figures, "en");
  const having = (...statuses) =>
    Object.fromEntries(
      result.cases.filter(({ status }) => statuses.includes(status)).map(({ id, reason }) => [id, reason]),
    );
  return {
    figures,
    result,
    failed: having("failed"),
    notRun: having("not-run"),
    amiss: having("failed", "warned", "not-run"),
  };
}

/** True on its nth call alone. */
const nth = (n) => () => --n === 0;
const isOrder = ({ message }) => message.kind === "order";
const rejectsAll = withProtocolData("trading", () => ({ checks: [{ holds: () => false }] }));

/** Reads nothing for a while, from one second after each connection opens. */
const stalls = (ms) =>
  onSockets((socket, { clock }) => {
    clock.after(1000, () => socket.pause());
    clock.after(1000 + ms, () => socket.resume());
    return {};
  });

/** Takes so long over each message, one after another. */
const plods = (ms) =>
  intercepts((_, { clock }) => {
    let free = 0;
    return {
      receive(frame, listener) {
        free = Math.max(free, clock.now()) + ms;
        clock.after(free - clock.now(), () => listener.frame(frame));
      },
    };
  });

describe.each(protocols.filter(({ trading }) => trading.businesses.length > 0))(
  "the reference $name gateway",
  (protocol) => {
    test("holds its rate through resets, and is still not certified", async () => {
      const { figures, result, amiss } = await load({ protocol, dropEvery: 70 });
      expect(amiss).toEqual({});
      expect(result).toMatchObject({
        command: "load",
        verdict: "incomplete",
        reason: expect.stringContaining("held its rate"),
      });
      expect(figures.orders).toMatchObject({ sent: 300, accepted: 300, filled: 300, unanswered: 0, resting: 0 });
      expect(figures.reports).toEqual({ received: 600, repeated: 0, missing: 0 });
      expect(figures.link).toMatchObject({ resets: 4, disconnects: 0 });
    });

    test("has every order cancelled, if they do not cross", async () => {
      const { figures, amiss } = await load({ protocol, file: {}, rate: 10, orders: 30 });
      expect(amiss).toEqual({});
      expect(figures.orders).toMatchObject({ filled: 0, cancelled: 30, resting: 0 });
    });
  },
);

describe("a conforming gateway", () => {
  test.each(["szse-binary", "szse-step"])("of %s may announce no streams", async (name) => {
    const protocol = await loadProtocol(name, "unpartitioned");
    const { figures, amiss } = await load({ protocol, dropEvery: 70 });
    expect(amiss).toEqual({});
    expect(figures.orders).toMatchObject({ accepted: 300, filled: 300 });
  });

  test("is measured exactly", async () => {
    const { figures } = await load();
    expect(figures.throughput).toBe(100);
    expect(figures.latencyMs).toMatchObject({ p50: 2, max: 2 });
    expect(figures.seconds.map(({ sent, answered }) => [sent, answered])).toEqual(Array(3).fill([100, 100]));
  });

  test("has the odd order cancelled, if they cross", async () => {
    expect((await load({ orders: 301 })).figures.orders).toMatchObject({ filled: 300, cancelled: 1, resting: 0 });
  });

  test("need not know a sample security, and then nothing is proven", async () => {
    const { failed, result } = await load({ file: {}, mutation: rejectsAll });
    expect(failed).toEqual({});
    expect(result).toMatchObject({ verdict: "error", reason: expect.stringContaining("give test data in a profile") });
  });

  test("may be far away", async () => {
    const mutation = intercepts((_, { clock }) => ({
      receive: (frame, listener) => clock.after(400, () => listener.frame(frame)),
    }));
    expect((await load({ mutation })).amiss).toEqual({});
  });

  test("may lose an order to the reset, which is sent again", async () => {
    const seventieth = nth(70);
    const { figures, amiss } = await load({
      dropEvery: 70,
      mutation: ignores((frame) => isOrder(frame) && seventieth()),
    });
    expect(amiss).toEqual({});
    expect(figures.orders).toMatchObject({ accepted: 300, resent: 1, duplicates: 0 });
  });

  test("may refuse an order that is sent again, and answer the original later", async () => {
    const { figures, amiss } = await load({ dropEvery: 70, mutation: slowBackEnd });
    expect(amiss).toEqual({});
    expect(figures.orders.duplicates).toBeGreaterThan(0);
    expect(figures.orders).toMatchObject({ accepted: 300, rejected: 0, resent: figures.orders.duplicates });
  });

  test("need not answer a sync where the protocol does not ask it", async () => {
    const protocol = { ...auction, citations: { ...auction.citations, "sync.reply": undefined } };
    const { figures, amiss } = await load({ protocol, dropEvery: 70, mutation: omits("syncReply") });
    expect(amiss).toEqual({});
    expect(figures.orders.accepted).toBe(300);
  });
});

const slowBackEnd = overrideMethod("TradingSystem", "process", function (right) {
  this.parts.clock.after(50, () => right());
});

describe("a faulty gateway", () => {
  test("loses an order", async () => {
    const lost = nth(120);
    const { failed, result } = await load({ mutation: ignores((frame) => isOrder(frame) && lost()) });
    expect(failed).toEqual({ "orders.load.none-lost": expect.stringContaining("none to 1,") });
    expect(result.verdict).toBe("failed");
  });

  test("loses a cancel", async () => {
    const lost = nth(120);
    const { failed } = await load({
      file: {},
      mutation: ignores(({ message }) => message.kind === "cancel" && lost()),
    });
    expect(failed).toEqual({ "orders.load.none-lost": expect.stringContaining("each cancel; received none to 1,") });
  });

  test("repeats a report", async () => {
    const again = nth(50);
    const { failed, figures } = await load({
      mutation: sends("trade", (trade, line) => (line.send(trade), again() && line.send(trade))),
    });
    expect(failed).toEqual({ "reports.load.continuous": expect.stringContaining("no repeat") });
    expect(figures.reports).toEqual({ received: 601, repeated: 1, missing: 0 });
  });

  test.each([50, 300])("skips trade %i of 300", async (n) => {
    const { failed, figures } = await load({ mutation: omits("trade", nth(n)) });
    expect(failed).toEqual({ "reports.load.continuous": expect.stringContaining("no gap") });
    expect(figures.reports.missing).toBe(1);
  });

  test("takes an order that is sent again for a new one", async () => {
    const forgets = overrideMethod("Gateway", "preCheck", () => undefined);
    const { failed, figures } = await load({ dropEvery: 70, mutation: all(slowBackEnd, forgets) });
    expect(failed).toHaveProperty(["orders.load.answered-once"]);
    expect(figures.orders.answeredTwice).toBe(figures.orders.resent);
  });

  test("stalls for two seconds, which shows in the percentiles", async () => {
    const { figures, failed } = await load({ orders: 1000, mutation: stalls(2000) });
    // A fifth of the orders were due in the stall, and waited from 2 s down to nothing.
    expect(figures.latencyMs.p50).toBe(2);
    expect(figures.latencyMs.p90 / 1000).toBeCloseTo(1, 1);
    expect(figures.latencyMs.p99 / 1000).toBeCloseTo(1.9, 1);
    expect(figures.seconds.slice(0, 3).map(({ sent }) => sent)).toEqual([100, 100, 100]);
    expect(failed).toEqual({});
  });

  test("stalls for longer than the reply time", async () => {
    const { failed } = await load({ orders: 1000, mutation: stalls(6000) });
    expect(failed).toEqual({ "orders.load.rate": expect.stringContaining("one after 6.0 s") });
  });

  test("is slower than the rate", async () => {
    const { failed } = await load({ mutation: plods(12.5) });
    expect(failed).toEqual({ "orders.load.rate": expect.stringContaining("received 80 a second") });
  });

  test("rejects the orders", async () => {
    const { failed, result } = await load({ mutation: rejectsAll });
    expect(failed).toEqual({ "orders.load.rate": expect.stringContaining("100 of 100 orders turned down") });
    expect(result.cases.filter(({ status }) => status === "passed")).toEqual([]);
  });

  test("stops reading, and is sent no more than a backlog's worth", async () => {
    const { failed, figures } = await load({ rate: 2000, orders: 1_000_000, mutation: stalls(1e9) });
    expect(Object.keys(failed)).toEqual(["orders.load.rate", "orders.load.none-lost"]);
    expect(figures.orders.unanswered).toBeLessThan(10_000);
    expect(figures.bottleneck).toBeUndefined();
  });

  test("hangs up once, and every order is still accounted for", async () => {
    const now = nth(100);
    const mutation = intercepts((line) => ({
      receive: (frame, listener) => (now() ? (line.close("reset"), listener.closed("reset")) : listener.frame(frame)),
    }));
    const { amiss, figures } = await load({ mutation });
    expect(amiss).toEqual({ "session.load.stays-up": expect.stringContaining("a reset") });
    expect(figures.orders.accepted).toBe(300);
  });

  test("does not resume its streams", async () => {
    const { failed } = await load({ dropEvery: 70, mutation: omits("syncReply", nth(2)) });
    expect(failed).toEqual({ "recovery.load.resume": expect.stringContaining("no answer to the sync") });
  });

  test("breaks an always-on rule", async () => {
    const { failed } = await load({ mutation: altersOutbound("accepted", () => ({ UserInfo: "other" })) });
    expect(failed).toEqual({ "session.load.rules": expect.stringContaining("UserInfo") });
  });

  test("gives no session", async () => {
    await expect(load({ mutation: omits("logon") })).rejects.toThrow("gave no session: no Logon in answer in 5.0 s");
  });
});

describe("gatecert itself", () => {
  test("does not blame the gateway when it is held up", async () => {
    // Our own timers, and not the network's, fire two seconds late once.
    let clock;
    const late = nth(1);
    const own = {
      ...{ now: () => clock?.now() ?? 0, wall: () => clock?.wall() ?? 0, stalled: () => 0 },
      after: (ms, action) => clock.after(clock.now() > 2900 && late() ? 2000 : ms, action),
    };
    const { amiss, result, figures } = await load({ environment: { clock: own }, meddle: (real) => (clock = real) });
    expect(amiss).toEqual({
      "orders.load.rate": expect.stringContaining("gatecert itself was the bottleneck: it fell 2.0 s"),
    });
    expect(result.verdict).toBe("incomplete");
    expect(figures.latencyMs.max).toBeGreaterThan(1900);
  });

  test("does not blame a slow gateway while its own core is full", async () => {
    let clock;
    const effort = () => ({ cpuMs: clock?.now() ?? 0, busyMs: clock?.now() ?? 0 });
    const { failed, notRun } = await load({
      mutation: plods(12.5),
      environment: { effort },
      meddle: (real) => (clock = real),
    });
    expect(failed).toEqual({});
    expect(notRun).toEqual({ "orders.load.rate": expect.stringContaining("busy 100.0%") });
  });

  test("keeps what it measured when interrupted, clears up, and passes nothing", async () => {
    const control = new AbortController();
    const meddle = (clock) => clock.after(1000, () => control.abort());
    const { figures, result } = await load({ file: {}, environment: { signal: control.signal }, meddle });
    expect(figures.orders).toMatchObject({ sent: 100, accepted: 100, cancelled: 100 });
    expect(result.reason).toBe("The run was interrupted, after 100 of 300 orders.");
    expect(result.cases.filter(({ status }) => status === "passed")).toEqual([]);
  });

  test("does not judge a rate on a moment's orders", async () => {
    expect((await load({ orders: 50 })).amiss).toEqual({ "orders.load.rate": "It needs at least 2 s of orders." });
  });

  test("refuses a protocol without orders", () => {
    const protocol = { ...auction, trading: { ...auction.trading, businesses: [] } };
    expect(() => new LoadRun({ protocol }, {})).toThrow("takes no orders");
  });

  test.each([1, 300])("charts %i orders in either language", async (orders) => {
    const { figures } = await load({ orders });
    const [en, zh] = ["en", "zh"].map((language) => loadChart(figures, language).source);
    expect(en.match(/<figure>/g)).toHaveLength(3);
    expect(en).not.toMatch(/NaN|Infinity|undefined|http/);
    expect(zh).toContain("延迟百分位分布");
  });
});
