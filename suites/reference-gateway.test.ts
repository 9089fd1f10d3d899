/** The reference gateway refuses what the documents refuse, though no case demands that of every gateway. */
import { expect, test } from "vitest";
import { loadProtocol } from "../harness/protocols/protocols.ts";
import { suiteOf } from "../harness/scenario/case.ts";
import { gatewayContext } from "../harness/scenario/gateway/under-test.ts";
import { timeOfDay } from "../harness/simulator/gateway/timetable.ts";
import { damages, overrideMethod } from "../harness/simulator/faults/mutations.ts";
import { a, accepted, anyReject, logout, must } from "./gateway/declare.ts";
import { suites } from "./index.ts";
import { except, inMemory } from "./testing/in-memory.ts";

async function play(name, steps, mutation) {
  const protocol = await loadProtocol(name);
  const cases = suiteOf("gateway", gatewayContext, { steps: [must("orders.steps", "order.answer", steps)] })(protocol);
  const records = await inMemory(protocol, "gateway", { mutation }).runCases(cases);
  expect(except(records, "passed")).toEqual({});
}

test.each([
  ["sse-auction", "spot", { BizPbu: "" }],
  ["sse-auction", "spot", { Account: "" }],
  ["sse-auction", "rights", { Price: -1n }],
  ["sse-options", "order", { SubAccount: "" }],
  ["sse-options", "margin-inquiry", { MarginAccount: "" }],
  ["sse-options", "combination", { Side: "C", SecondaryOrderID: "2015040300000001" }],
])("%s rejects %s with %o", (name, business, terms) =>
  play(name, async ({ gateway, market }) => {
    const session = await gateway.logOnAndSync();
    await session.expect(anyReject(session.send(session.order(market.terms(market.named(business)), terms))));
  }),
);

test("options rejects an order that lacks a tag, and a malformed cancel", () =>
  play("sse-options", async ({ gateway }) => {
    const session = await gateway.logOnAndSync();
    await session.expect(anyReject(session.send(session.order(), { raw: { "ReqStepText.PositionEffect": null } })));
    const { order } = await session.place();
    await session.expect(anyReject(session.send(session.cancelOf(order, { OwnerType: 7 }))));
    await session.cancel(order);
  }));

test("auction reads only the characters that count, passes over a cancel's Side, and answers an empty sync", () =>
  play("sse-auction", async ({ gateway, market }) => {
    const session = await gateway.logOnAndSync();
    const order = session.send(session.order(undefined, { SecurityID: `${market.security.id}AB` }));
    await session.expect(accepted(order));
    session.send(session.cancelOf(order), { raw: { Side: "2" } });
    await session.expect(a("cancelled"));
    session.send({ kind: "sync", Groups: [] });
    await session.expect(a("syncReply", { Groups: [] }));
  }));

test("auction 0.57 does not know the password service's message", () =>
  play("sse-auction", async ({ gateway }) => {
    const session = await gateway.logOnOnly();
    session.send({ kind: "heartbeat" }, { msgType: "306", extend: 105 });
    await session.expect(logout("unknownType"));
  }));

test.each([
  [{ ResetSeqNumFlag: null }, "badData"],
  [{ NextExpectedMsgSeqNum: null }, "badData"],
  [{ MsgSeqNum: "42" }, "badData"],
  [{ EncryptMethod: "7" }, "badData"],
  [{ DefaultCstmApplVerID: "STEP1.20_SZ_1.80" }, "oldVersion"],
])("bond STEP refuses a Logon with %o", (raw, reason) =>
  play("sse-bond-step", async ({ gateway }) => {
    const session = await gateway.connectWith(gateway.logon(), { raw });
    await session.expect(logout(reason));
  }),
);

test("at 15:10, bond STEP 1.80 takes repo alone, and its reports carry that time", () => {
  const inTheAfternoon = overrideMethod("Gateway", "accept", function (right) {
    this.followTimetable(timeOfDay("15:10"));
    return right();
  });
  const steps = async ({ gateway, market }) => {
    const session = await gateway.logOnAndSync();
    await session.expect(anyReject(session.send(session.order())));
    const ack = await session.expect(accepted(session.send(session.order(market.terms(market.named("repo"))))));
    expect(ack.TransactTime).toMatch(/^1510/);
  };
  return play("sse-bond-step", steps, inTheAfternoon);
});

test.each([
  ["GBK", Buffer.from("d5fdb3a3cdcbb3f6", "hex")],
  ["UTF-8", Buffer.from("正常退出")],
])("a Logout in Chinese, in %s, is one warning that shows the text", async (_, text) => {
  const protocol = await loadProtocol("sse-auction");
  const mutation = damages("logout", { raw: { Text: Buffer.concat([text, Buffer.alloc(64 - text.length, " ")]) } });
  const cases = suites.gateway(protocol).filter(({ id }) => /^session\.logout\.(text|answered|left-open)$/.test(id));
  const records = await inMemory(protocol, "gateway", { mutation }).runCases(cases);
  expect(except(records, "passed")).toEqual({ "session.logout.text": expect.stringMatching(/^warned: .*"正常退出"/) });
});
