/** Peers that have drawn a false pass or a false failure from other conformance suites, and must not from this one. */
import { describe, expect, test } from "vitest";
import { referenceProfile } from "../harness/settings/profile/reference.ts";
import { validSchemas } from "../harness/fuzz/generate/messages.ts";

import { loadProtocol, protocolNames } from "../harness/protocols/protocols.ts";
import { orderWith, termsFor } from "../harness/protocols/requests.ts";
import { termsFromJson, termsToJson } from "../harness/protocols/terms-json.ts";
import { gatewayContext } from "../harness/scenario/gateway/under-test.ts";
import { conclude } from "../harness/scenario/verdict.ts";
import {
  altersOutbound,
  all,
  overrideMethod,
  omits,
  onSockets,
  sends,
  intercepts,
} from "../harness/simulator/faults/mutations.ts";
import { suites } from "./index.ts";
import { inMemory, except } from "./testing/in-memory.ts";

const ROLES = ["gateway", "oms"];
const loaded = await Promise.all(protocolNames.map((name) => loadProtocol(name)));
const trading = loaded.filter((protocol) => protocol.trading.businesses.length > 0);
const named = (...names) => trading.filter(({ name }) => names.includes(name));
/** One of each exchange, and of each session layer. */
const [auction, szseStep] = named("sse-auction", "szse-step");
/** As a user starts: one long-lived system, with no profile and no driver. */
const BARE = { file: {}, driven: false, shared: true };

const results = (played) => played.map(({ result }) => result);
const having = (played, status) => results(played).flatMap((result) => (result.status === status ? result.id : []));
const casesOf = (protocol, role, pattern = /./) => suites[role](protocol).filter(({ id }) => pattern.test(id));

async function playOne(protocol, id, options) {
  const planned = suites.gateway(protocol).filter((one) => one.id === id);
  return (await inMemory(protocol, "gateway", options).runCases(planned))[0];
}

describe.each(ROLES)("the %s, if it", (role) => {
  const silent = { write: () => undefined, close: () => undefined };

  describe.each([
    ["stays mute", onSockets(() => silent)],
    ["closes at once", onSockets((socket) => (socket.close("fin"), silent))],
  ])("%s", (_, mutation) => {
    test("passes no case, even when each is played on its own", async () => {
      // STEP adds the cases that expect a session to end without a word.
      const added = casesOf(szseStep, role, /^session\.(step|logon)\./);
      for (const [protocol, cases] of [
        [auction, casesOf(auction, role)],
        [szseStep, added],
      ]) {
        const played = await inMemory(protocol, role, { mutation }).runCases(cases, { gate: false });
        expect(except(played, "failed", "warned", "not-run")).toEqual({});
      }
    });

    test.each(trading)("stops a run of $name at its first case, which says why", async (protocol) => {
      const [first, ...rest] = results(await inMemory(protocol, role, { mutation }).runCases(casesOf(protocol, role)));
      expect(first.status).toBe("failed");
      expect(new Set(rest.map(({ reason }) => reason))).toEqual(
        new Set([`No session could be set up. ${first.reason}`]),
      );
    });
  });
});

describe.each([auction, szseStep])("$name", (protocol) => {
  test.each([
    ["rejects every order", overrideMethod("TradingSystem", "rejectionOf", () => 1)],
    ["calls every order a duplicate", overrideMethod("Gateway", "preCheck", () => "duplicate")],
  ])("a gateway that %s passes no case on duplicates, cancels or invalid orders", async (_, mutation) => {
    const cases = casesOf(protocol, "gateway", /^orders\.(duplicate|cancel|invalid)\.(?!business\.)/);
    const played = await inMemory(protocol, "gateway", { mutation }).runCases(cases);
    expect(cases.map(({ id }) => id)).toContain("orders.duplicate.same-order");
    expect(except(played, "failed", "warned", "not-run")).toEqual({});
  });

  test("a gateway that fills every order by itself is not failed without a profile", async () => {
    const mutation = overrideMethod("TradingSystem", "enter", function (original, { order }) {
      original();
      this.fill(order, order.OrderQty);
    });
    const cases = casesOf(protocol, "gateway", /^(orders|recovery)\.(?!(cancel\.)?business)|^reports\./);
    // A gateway that announces no PBU takes no order until a profile gives one.
    const file = protocol.streams.byPbu ? {} : { pbu: referenceProfile(protocol).pbu };
    const played = await inMemory(protocol, "gateway", { ...BARE, file, mutation }).runCases(cases);
    expect(except(played, "passed", "not-run", "not-applicable")).toEqual({});
    expect(having(played, "passed")).toContain("orders.duplicate.same-order");
    expect(except(played)["orders.cancel.resting"]).toMatch(/^not-run: The order filled before it could be cancelled/);
  });

  test("reports 1, 2, 2, 4 fail, with the repeat and the gap named apart", async () => {
    const mutation = altersOutbound("accepted", ({ ReportIndex }) => ReportIndex === 3n && { ReportIndex: 2n });
    const { result } = await playOne(protocol, "orders.limit.pipelined", { mutation });
    const told = result.breaches.filter(({ requirement }) => requirement === "stream.index");
    expect(result.status).toBe("failed");
    expect(told.map(({ expected }) => expected.replace(/ next.*/, ""))).toEqual([
      "no repeat: ReportIndex 3",
      "no gap: ReportIndex 3",
    ]);
  });

  test("logons refused from halfway through a run leave the rest not run, and the run not certified", async () => {
    const cases = casesOf(protocol, "gateway", /^orders\.(limit|echo|duplicate)\./);
    let refusing = false;
    const mutation = overrideMethod("GatewaySession", "refusalOf", (original) => (refusing ? "notReady" : original()));
    async function run(runtime) {
      refusing = true;
      // The session that is handed on from case to case would need no logon.
      await gatewayContext(runtime).gateway.logOnOnly();
    }
    const turn = { ...cases[3], run };
    const played = await inMemory(protocol, "gateway", { mutation, shared: true }).runCases(cases.with(3, turn));
    expect(results(played).map(({ status }) => status)).toEqual(cases.map((_, at) => (at < 3 ? "passed" : "not-run")));
    expect(played.at(-1).result.reason).toMatch(/^No session could be set up\. .*refused the logon/);
    expect(conclude(results(played)).verdict).toBe("incomplete");
  });

  test("heartbeats do not put off the deadline for a report", async () => {
    const beats = sends("accepted", function beat(_, line, parts) {
      line.send({ kind: "heartbeat" });
      parts.clock.after(900, () => beat(_, line, parts));
    });
    const { result } = await playOne(protocol, "orders.limit.buy", { mutation: beats });
    expect(result).toMatchObject({ status: "failed", reason: expect.stringContaining("none within 5.0 s") });
    expect(result.durationMs).toBeLessThan(5100);
  });

  test.each([
    ["a Logout, then FIN", true, "fin", "passed"],
    ["a Logout, then RST", true, "reset", "passed"],
    ["RST alone", false, "reset", protocol.citations["logout.answer"].level === "should" ? "warned" : "failed"],
  ])("%s in answer to a Logout has its verdict", async (_, speaks, how, status) => {
    const mutation = sends("logout", (logout, line) => (speaks && line.send(logout), line.close(how)));
    const { result, transcript } = await playOne(protocol, "session.logout.answered", { mutation });
    const heard = transcript.filter(({ from }) => from === "gateway").map((entry) => entry.name ?? entry.how);
    expect(result.status).toBe(status);
    expect(heard).toContain(speaks ? "Logout" : "reset");
  });
});

test.each([
  ["sse-auction", 0, "heartbeat", "more than 20000 messages"],
  ["sse-auction", 4000, "heartbeat", "more than 16 MiB"],
  // A case passes over reports on others' orders, but its transcript keeps them.
  ["sse-options", 1_000_000, "accepted", "64 MiB in large frames"],
])("a flood on %s, with %i further bytes in each %s, ends the case", async (name, extend, kind, limit) => {
  const mutation = sends("accepted", (ack, line) => {
    for (let sent = 0; sent < Math.min(20_001, 7e7 / extend); sent++) {
      const report = { ...ack, ClOrdID: "SOMEBODYS1", ReportIndex: ack.ReportIndex + BigInt(sent) };
      line.send(kind === "accepted" ? report : { kind }, { extend });
    }
  });
  const { result } = await playOne(named(name)[0], "orders.limit.buy", { mutation });
  expect(result).toMatchObject({ status: "error", reason: expect.stringContaining(limit) });
});

describe("a restart", () => {
  const restarts = casesOf(auction, "oms", /restart(?!\.after-crash)/);

  test("that the driver only claims proves nothing", async () => {
    const played = await inMemory(auction, "oms", { shared: true, restarts: false }).runCases(restarts);
    expect(results(played).map(({ reason }) => reason)).toEqual(
      restarts.map(() => "It needs the OMS to be restarted, and its connection stayed open."),
    );
  });

  test("finds the OMS in session, so that it has no second connection on its way", async () => {
    for (const { result, transcript } of await inMemory(auction, "oms").runCases(restarts)) {
      const before = transcript.slice(
        0,
        transcript.findIndex(({ text }) => text === "The OMS is restarted"),
      );
      expect([result.status, before.filter(({ event }) => event === "close")]).toEqual(["passed", []]);
    }
  });
});

test("an OMS that is its own driver, and dials only once, finds its port open", async () => {
  const mutation = overrideMethod("Oms", "sessionEnded", () => undefined);
  const [{ result }] = await inMemory(auction, "oms", { mutation }).runCases(
    casesOf(auction, "oms", /^orders\.limit\.buy/),
  );
  expect(result.status).toBe("passed");
});

const extended = ({ findings }) => findings.some(({ code }) => code === "extension");
const isAck = ({ message }) => message.kind === "accepted";

test.each([
  ["oms", "session.extension.largest-frame", extended],
  ["oms", "session.extension.longer-bodies", (frame) => extended(frame) && isAck(frame)],
  ["oms", "session.frame.split-writes", isAck],
  ["oms", "session.frame.batched-writes", isAck],
  ["gateway", "session.frame.sequence-gap", ({ decoded }) => decoded.header.MsgSeqNum === 100n],
])("the %s's own Logout is not taken for the answer to ours, in %s", async (role, id, offends) => {
  const mutation = intercepts((line) => ({
    receive(frame, listener) {
      if (!offends(frame)) return listener.frame(frame);
      line.send({ kind: "logout", SessionStatus: 0, Text: "" });
      line.close();
      listener.closed("fin");
    },
  }));
  const [{ result }] = await inMemory(auction, role, { mutation }).runCases(casesOf(auction, role, RegExp(id)));
  expect(result).toMatchObject({
    status: "failed",
    reason: expect.stringContaining("a live session; received Logout"),
  });
});

test.each(ROLES)("a TestReqID that cannot be repeated fails the %s, and not the run", async (role) => {
  const mutation = sends(role === "gateway" ? "platformState" : "sync", (message, line) => {
    line.send(message);
    line.send({ kind: "testRequest" }, { raw: { TestReqID: "中".repeat(20) } });
  });
  const played = await inMemory(szseStep, role, { mutation }).runCases(
    casesOf(szseStep, role, /^session\.logout\.then-silence/),
  );
  expect(played[0].result).toMatchObject({ status: "failed", reason: expect.stringContaining("TestReqID") });
});

test.each([2n ** 53n + 1n, 2n ** 63n - 1n])("the index %s is exact in the reason and the transcript", async (index) => {
  const mutation = altersOutbound("accepted", () => ({ ReportIndex: index }));
  const { result, transcript } = await playOne(auction, "orders.limit.buy", { mutation });
  expect(result.reason).toContain(`ReportIndex ${index}`);
  expect(transcript.findLast(({ name }) => name === "ExecutionReport").fields.ReportIndex).toBe(`${index}`);
});

test("a price of 19.99, and an amount past 2^53, are exact to a driver and back", () => {
  const terms = { Price: 1_999_000n, amount: 2n ** 53n + 1n };
  const line = '{"Price":"19.99000","amount":"90071992547.40993"}';
  expect(JSON.stringify(termsToJson(auction, terms))).toBe(line);
  expect(termsFromJson(auction, JSON.parse(line))).toEqual(terms);
});

describe("without a profile or a driver, nothing fails on", () => {
  const lasting = (phase) =>
    overrideMethod("Gateway", "accept", function (original) {
      this.enter(phase);
      return original();
    });
  const unlisted = overrideMethod("Gateway", "preCheck", () => "badBusiness");

  test.each([
    ["a gateway at the lunch break", lasting({ state: "Break" })],
    ["a gateway after the close", lasting({ state: "Close" })],
    ["a gateway in a call auction", lasting({ state: "Open", call: true })],
    ["a gateway that does not list our test security", unlisted],
    ["such a gateway at the lunch break", all(unlisted, lasting({ state: "Break" }))],
  ])("%s", async (_, mutation) => {
    const played = await inMemory(auction, "gateway", { ...BARE, mutation }).runCases(
      casesOf(auction, "gateway", /^(platform|orders\.(limit|invalid))\./),
    );
    expect(except(played, "passed", "not-run", "not-applicable")).toEqual({});
    expect(conclude(results(played)).verdict).toBe("incomplete");
  });

  const trades = (everyMs) =>
    overrideMethod("Oms", "logOn", function (original) {
      const { protocol, profile, clock } = this.parts;
      const place = () => {
        this.place(orderWith(protocol, profile, termsFor(protocol, profile, profile.securities[0])));
        clock.after(everyMs, place);
      };
      this.trading ??= clock.after(1000, place);
      original();
    });

  test("an OMS that trades too often to need a Heartbeat", async () => {
    const played = await inMemory(auction, "oms", { ...BARE, mutation: trades(3700) }).runCases(
      casesOf(auction, "oms", /^session\./),
    );
    expect(except(played, "passed", "not-run", "not-applicable")).toEqual({});
    expect(except(played)["session.heartbeat.obeys-reply"]).toMatch(/^not-run: It needs the OMS to send no orders/);
  });

  test("but one order does not excuse a silence", async () => {
    const mutation = all(trades(60_000), omits("heartbeat"));
    const played = await inMemory(auction, "oms", { ...BARE, mutation }).runCases(
      casesOf(auction, "oms", /obeys-reply/),
    );
    expect(played[0].result.status).toBe("failed");
  });
});

/** These take the most time, and send nothing that other topics do not. */
const COSTLY = ["logon", "frames", "sequences", "days", "volume", "market-orders", "duplicates", "recovery", "sync"];

/** Plays both roles, and gives the name of each message that crossed the wire. */
async function crossing(protocol) {
  const names = new Set();
  const log = (_, { frame }) => frame && names.add(frame.name.en);
  const mutation = (parts) => ({ ...parts, log });
  for (const role of ROLES) {
    const cases = casesOf(protocol, role).filter(({ topic }) => !COSTLY.includes(topic));
    const played = await inMemory(protocol, role, { mutation }).runCases(cases);
    expect(except(played, "passed", "not-applicable")).toEqual({});
    expect(conclude(results(played)).verdict).toBe("certified");
  }
  return names;
}

describe("the reference is certified, and every message structure crosses the wire", () => {
  test.each(named("sse-bond-step", "sse-options"))("$name", async (protocol) => {
    const names = await crossing(protocol);
    expect(
      validSchemas(protocol.codec)
        .filter(({ name }) => !names.has(name))
        .map(({ name }) => name),
    ).toEqual([]);
  });
});
