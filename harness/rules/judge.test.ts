/** What no faulty peer of the matrix shows: holes, late starts, and the folding of breaches. */
import { describe, expect, it } from "vitest";
import { Frame } from "../link/frame.ts";
import { defaultProfile, streamInfoFor } from "../protocols/profile.ts";
import { loadProtocol } from "../protocols/protocols.ts";
import { orderWith, termsFor } from "../protocols/requests.ts";
import { Judge } from "./judge.ts";

const [sse, szse] = await Promise.all(["sse-bond", "szse-binary"].map((name) => loadProtocol(name)));
const HOLE = "hole";
const RECONNECT = "reconnect";
const WATCHED = /^(order\.lifecycle|stream\.index|end\.index|recovery\.no-gap|sync\.sparing)$/;

function messagesOf(protocol) {
  const profile = defaultProfile(protocol);
  const [security] = profile.securities;
  const terms = { ...termsFor(protocol, profile, security), OrderQty: security.lot, Price: security.price };
  const order = orderWith(protocol, profile, { ...terms, BizPbu: protocol.trading.sample.pbu, ClOrdID: "ORDER00001" });
  const stream = { Pbu: streamInfoFor(protocol, profile).Pbus[0].Pbu, SetID: security.business.partitions[0] };
  const answer = (kind, ReportIndex, more) => ["gateway", { ...order, ...stream, kind, ReportIndex, ...more }];
  const groups = (BeginReportIndex) => [{ ...stream, BeginReportIndex, EndReportIndex: 99n, RejReason: 0 }];
  return {
    order: ["oms", order],
    orderReject: answer("orderReject", undefined, { OrdRejReason: 5009 }),
    accepted: (index) => answer("accepted", index),
    rejected: (index, OrdRejReason) => answer("execRejected", index, { OrdRejReason }),
    trade: (index) => answer("trade", index, { LastPx: order.Price, LastQty: order.OrderQty, LeavesQty: 0n }),
    sync: (index) => ["oms", { kind: "sync", Groups: groups(index) }],
    reply: (index) => ["gateway", { kind: "syncReply", Groups: groups(index) }],
    end: (EndReportIndex) => ["gateway", { kind: "endOfStream", ...stream, EndReportIndex }],
  };
}

function frameOf(protocol, [from, message]) {
  const envelope = { from, MsgSeqNum: 1n, SenderCompID: "A", TargetCompID: "B", now: 0 };
  return new Frame(protocol, protocol.codec.encode(protocol.dialect.write(message, envelope)), from);
}

function judged(protocol, steps, late) {
  const judge = new Judge(protocol, ["gateway", "oms"], undefined, late);
  let [n, connection] = [0, 0];
  const watch = (from, happening) => judge.watch({ n: ++n, at: 0, stalled: 0, connection, from, ...happening });
  for (const step of [RECONNECT, ...steps]) {
    if (step === RECONNECT) watch("oms", { event: "open", connection: ++connection });
    else if (step === HOLE) for (const from of ["gateway", "oms"]) watch(from, { event: "hole" });
    else watch(step[0], { event: "frame", frame: step[1] instanceof Frame ? step[1] : frameOf(protocol, step) });
  }
  return judge.breaches;
}

const broken = (...given) =>
  judged(...given).flatMap(({ requirement }) => (WATCHED.test(requirement) ? requirement : []));

describe("a request that is both refused and accepted", () => {
  const { order, orderReject, accepted } = messagesOf(sse);

  it("has two outcomes, in either order", () => {
    expect(broken(sse, [order, orderReject, accepted(1n)])).toEqual(["order.lifecycle"]);
    expect(broken(sse, [order, accepted(1n), orderReject])).toEqual(["order.lifecycle"]);
  });

  it("is conforming if it was sent twice, or may have been", () => {
    expect(broken(sse, [order, order, orderReject, accepted(1n)])).toEqual([]);
    expect(broken(sse, [order, orderReject, order, accepted(1n)])).toEqual([]);
    expect(broken(sse, [HOLE, order, orderReject, accepted(1n)])).toEqual([]);
    expect(broken(sse, [order, orderReject, accepted(1n)], true)).toEqual([]);
  });
});

describe("a report that rejects an order which is live", () => {
  const { order, accepted, rejected, trade } = messagesOf(szse);

  it.each([
    ["after its acknowledgement", (code) => [order, accepted(1n), rejected(2n, code)]],
    ["before its trade", (code) => [order, rejected(2n, code), trade(3n)]],
  ])("%s is a breach, unless it may answer a resend", (_, story) => {
    const [duplicate, other] = [story(szse.codes.duplicate), story(1)];
    expect(broken(szse, duplicate)).toEqual(["order.lifecycle"]);
    expect(broken(szse, other, true)).toEqual(["order.lifecycle"]);
    expect(broken(szse, duplicate, true)).toEqual([]);
    expect(broken(szse, [HOLE, ...other])).toEqual([]);
  });
});

describe("a hole", () => {
  const { sync, reply, accepted, end } = messagesOf(sse);

  it.each([
    ["the sync that started a stream", [sync(1n), accepted(7n), accepted(1n)], 0, "stream.index"],
    ["a sync that is then answered", [accepted(7n), reply(1n), accepted(1n)], 0, "stream.index"],
    ["the reports before a restart", [sync(5n), accepted(5n), sync(1n), accepted(7n), accepted(1n)], 3, "stream.index"],
    ["all the reports before the end", [sync(1n), end(9n)], 1, "end.index"],
    ["what called for another sync", [sync(1n), sync(1n), sync(1n), sync(1n)], 3, "sync.sparing"],
  ])("may hide %s", (_, steps, at, requirement) => {
    expect(broken(sse, steps)).toContain(requirement);
    expect(broken(sse, steps.toSpliced(at, 0, HOLE))).toEqual([]);
  });

  it("in a replay does not make the OMS lack what it had before", () => {
    const day = [sync(9n), accepted(9n), RECONNECT, sync(1n), HOLE, accepted(2n), RECONNECT];
    expect(broken(sse, [...day, sync(10n)])).toEqual([]);
    expect(broken(sse, [...day, sync(11n)])).toEqual(["recovery.no-gap"]);
  });
});

it("warnings on an unconfirmed layout, however many, do not swallow a failure", () => {
  const { order } = messagesOf(szse);
  const faulty = (field, basis) => {
    const frame = frameOf(szse, order);
    frame.decoded.schema = { ...frame.decoded.schema, basis };
    const verdicts = [{ requirement: "order.values", flaw: { field, wanted: "another" } }];
    return ["oms", Object.defineProperty(frame, "verdicts", { value: verdicts })];
  };
  const steps = [..."abcdef"].map((field) => faulty(field, "unconfirmed"));
  const found = judged({ ...szse, messageChecks: [] }, [...steps, faulty("g", "document")]);
  const levels = found.filter(({ requirement }) => requirement === "order.values").map(({ level }) => level);
  expect(levels).toEqual([...Array(5).fill("should"), "must"]);
});
