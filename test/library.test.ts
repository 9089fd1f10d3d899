/** The library, as it is built and as a user imports it. The peers are the reference ones, in this process. */
import * as gatecert from "gatecert";
import * as codecs from "gatecert/codec";
import { describe, expect, onTestFinished, test } from "vitest";
import { RealClock } from "../harness/link/clock.ts";
import { tcp } from "../harness/link/tcp.ts";
import { defaultProfile } from "../harness/protocols/profile.ts";
import { loadProtocol } from "../harness/protocols/protocols.ts";
import { handleCommand } from "../harness/simulator/controls.ts";
import { faultsOf } from "../harness/simulator/faults/index.ts";
import { memoryJournal } from "../harness/simulator/oms/journal.ts";
import { referenceParts } from "../harness/simulator/parts.ts";
import { startGateway, startOms } from "../harness/simulator/peers.ts";
import { simulator } from "./testing/command.ts";

const { a, mockGateway, mockOms, orderReject } = gatecert;
const protocol = await loadProtocol("sse-auction");
const OPTIONS = { protocol: "sse-auction" };
const BUY = { BizID: "100010", SecurityID: "600000", Account: "A000000001", Side: "1", OrdType: "2" };

async function start(role, port, faultName) {
  const fault = faultsOf(protocol, role).find(({ name }) => name === faultName);
  const right = referenceParts(protocol, defaultProfile(protocol), new RealClock());
  const parts = faultName ? fault.mutation(right) : right;
  const address = { host: "127.0.0.1", port };
  const peer =
    role === "oms" ? startOms(parts, tcp, address, memoryJournal()) : await startGateway(parts, tcp, address);
  onTestFinished(() => peer.stop());
  return (request) => handleCommand(peer.controls, request);
}

test("the exports are these, and no others", () => {
  const expectations = ["a", "accepted", "answerTo", "anyReject", "cancelled", "logout", "orderReject", "trade"];
  const own = ["gatewayCase", "mockGateway", "mockOms", "omsCase"];
  expect(Object.keys(gatecert).sort()).toEqual([...expectations, ...own].sort());
  expect(Object.keys(codecs).sort()).toEqual(["arbitrary", "loadCodec", "testCodec", "vectors"]);
});

describe("mockGateway", () => {
  test("a fill during an outage is booked once", () =>
    mockGateway(OPTIONS, async ({ port, oms, exchange, market, price, check }) => {
      const ours = await start("oms", port);
      const first = await oms.logOn();
      ours({ op: "place", order: { ...BUY, Price: "10.05", OrderQty: "300" } });
      const order = await first.expect(a("order"));
      check(order, { Price: price("10.05"), OrderQty: market.lots(3) });
      exchange.accept(order);
      first.drop();
      exchange.fill(order, market.lots(1));
      await oms.logOn();
      await expect.poll(() => ours({ op: "view", ClOrdID: order.ClOrdID }).filled).toBe("100.000");
    }));

  test("it rejects for a rule that no step looked at, and names the rule", async () => {
    const run = mockGateway(OPTIONS, async ({ port, oms }) => {
      await start("oms", port, "nul-padding");
      await oms.logOn();
    });
    await expect(run).rejects.toMatchObject({ name: "AssertionError", message: expect.stringMatching(/^field\.text/) });
  });

  test("it can start a command, and restart it", () => {
    const run = simulator("oms", "--state {dir} --driven --quiet");
    return mockGateway({ ...OPTIONS, run, driver: "self" }, async ({ oms, exchange, market }) => {
      const session = await oms.logOn();
      const order = await oms.place(session, market.buy(2));
      exchange.accept(order);
      exchange.fill(order, market.lots(2));
      await oms.restart(session);
      await oms.logOn();
      await oms.expectView(order, { status: "filled", filled: market.lots(2) });
    });
  });
});

describe("mockOms", () => {
  const sendTwice =
    (fault) =>
    async ({ port, gateway }) => {
      await start("gateway", port, fault);
      const session = await gateway.logOnAndSync();
      const { order } = await session.place();
      return session.expect(orderReject(session.send(order), "duplicate"));
    };

  test("it resolves to what the test returns", async () => {
    expect(await mockOms(OPTIONS, sendTwice())).toMatchObject({ kind: "orderReject" });
  });

  test("a failed step says what was expected and what came, in the language asked for", async () => {
    await expect(mockOms({ ...OPTIONS, lang: "zh" }, sendTwice("takes-duplicates"))).rejects.toThrow(
      /规则[^]*ExecutionReport/,
    );
  });

  test("the user's own error comes back as it is, even when a rule was broken too", async () => {
    const own = new RangeError("mine");
    const run = mockOms(OPTIONS, async ({ port, gateway }) => {
      await start("gateway", port, "nul-padding");
      await gateway.logOn();
      throw own;
    });
    await expect(run).rejects.toBe(own);
  });

  test.each([
    [{ Pirce: 1n }, "no field Pirce. The nearest is Price"],
    [{ Price: 10 }, "Price must be a bigint"],
  ])("a mistake that no compiler saw is thrown: %o", async (changes, message) => {
    const run = mockOms(OPTIONS, async ({ port, gateway }) => {
      await start("gateway", port);
      await (await gateway.logOnAndSync()).place(undefined, changes);
    });
    await expect(run).rejects.toThrow(message);
  });
});

test.each([
  [{ protocol: "sse-auctoin" }, "Did you mean sse-auction?"],
  [{ ...OPTIONS, edition: "9" }, 'no edition "9"'],
  [{ ...OPTIONS, drivr: "self" }, "The nearest is driver"],
  [{ ...OPTIONS, run: "true" }, "needs {port}"],
  [{ ...OPTIONS, profile: { acount: "A" } }, "acount"],
])("wrong options are refused: %j", async (options, message) => {
  await expect(mockGateway(options, () => expect.unreachable())).rejects.toThrow(message);
});
