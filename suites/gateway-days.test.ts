/** Each of these steps of a gateway's day catches a bug that only it can see, and leaves a freedom alone. */
import { expect, test } from "vitest";
import { first } from "../harness/base/testing/soak.ts";
import { loadProtocol } from "../harness/protocols/protocols.ts";
import { commandsOf, playDay } from "../harness/scenario/days/play.ts";
import { matchingDays, recoveryDays, requestDays } from "../harness/scenario/gateway/days/plans.ts";
import { Broken } from "../harness/scenario/outcomes.ts";
import { altersOutbound, ignores, overrideMethod } from "../harness/simulator/faults/mutations.ts";
import { suites } from "./index.ts";
import { inMemory } from "./testing/in-memory.ts";

const [auction, options] = await Promise.all([loadProtocol("sse-auction", "0.57"), loadProtocol("sse-options", "1.0")]);
const caseOf = (protocol, wanted) => suites.gateway(protocol).find(({ id }) => id === wanted);

async function play([protocol, plan, ...steps], mutation) {
  const run = async (runtime) => {
    const { steps: played, failure } = await playDay(runtime, await plan.open(runtime), commandsOf(steps));
    if (failure) throw new Broken(failure.breach);
    expect(played).toHaveLength(steps.length);
  };
  const planned = { ...caseOf(protocol, "orders.days.requests"), run };
  const [{ result }] = await inMemory(protocol, "gateway", { mutation }).runCases([planned]);
  expect(result.status, result.reason).not.toBe("error");
  return [result.status, ...result.breaches.map(({ requirement }) => requirement)];
}

const disturb = (protocol, event, more) => [protocol, recoveryDays, { do: "disturb", event, ...more }];
const withOthers = (protocol, event) => disturb(protocol, event, { with: "other-businesses" });
const quote = (earlier, then) => [options, matchingDays, { do: "quote", earlier, then }];
const nextDay = [auction, recoveryDays, { do: "next-day", after: "close" }];
const callAuction = [auction, matchingDays, { do: "call-auction", book: "left-over" }];
const rights = [auction, requestDays, { do: "business", name: "rights" }];

const keptOvernight = (name) =>
  overrideMethod("Gateway", "nextDay", function (right) {
    const kept = this[name];
    right();
    this[name] = kept;
  });

const keepsIds = overrideMethod("Gateway", "nextDay", function (right) {
  this.used.clear = () => undefined;
  right();
});

const onRestart = (act) =>
  overrideMethod("Gateway", "restart", function (right) {
    right();
    act(this);
  });

const whenRights = (changes) => altersOutbound("trade", ({ BizID }) => BizID === "300020" && changes);

const refusedSyncStopsStream = overrideMethod("ReportDelivery", "syncStream", function (right, group) {
  if (group.BeginReportIndex === 0n) this.next.delete(this.store.stream(group));
  return right();
});

const reportsOnlyBuyersOfAuction = overrideMethod("TradingSystem", "endCallAuction", function (right) {
  const { trade } = this;
  this.trade = (parties, ...terms) => trade.call(this, parties.slice(0, 1), ...terms);
  right();
  this.trade = trade;
});

const withdrawsWholeSize = overrideMethod("Quotes", "withdraw", (right) => {
  const side = right();
  return { ...side, LeavesQty: side.LeavesQty && 3n };
});

const checksQueryIds = overrideMethod("Gateway", "preCheck", function (right, _request, _findings, key) {
  return right() ?? (this.used.has(key) ? "duplicate" : undefined);
});

const queriesInBreak = overrideMethod("Gateway", "preCheck", (right, { kind }) =>
  kind === "query" ? undefined : right(),
);

// prettier-ignore
const bugs = [
  ["ids forgotten in a restart",         "duplicate.refuse", disturb(auction, "restart"), onRestart(({ used }) => used.clear())],
  ["orders lost in a restart",           "cancel.succeeds",  disturb(auction, "restart-while-away"), onRestart(({ system }) => system.live.clear())],
  ["ids kept overnight",                 "order.answer",     nextDay, keepsIds],
  ["reports kept overnight",             "logon.trade-date", nextDay, keptOvernight("store")],
  ["the date kept overnight",            "logon.trade-date", nextDay, keptOvernight("answers")],
  ["a refused sync that stops a stream", "day.complete",     disturb(auction, "refused-sync-of-every-stream"), refusedSyncStopsStream],
  ["a call auction without its sellers", "trade.priority",   callAuction, reportsOnlyBuyersOfAuction],
  ["a rights trade at another price",    "trade.price",      rights, whenRights({ LastPx: 1n })],
  ["a rights trade of another amount",   "trade.amount",     rights, whenRights({ GrossTradeAmt: 0n })],
  ["a traded quote withdrawn in full",   "quote.replace",    quote("partly-filled", "replace"), withdrawsWholeSize],
  ["a query refused for an order's id",  "query.reply",      withOthers(options, "nothing"), checksQueryIds],
  ["a query answered in a break",        "platform.refuse",  withOthers(options, "break"), queriesInBreak],
  ["a query lost before a sync",         "query.reply",      withOthers(options, "before-sync"), ignores(({ message }) => message.kind === "query")],
];

test.each(bugs)("%s breaks %s", async (_, requirement, day, mutation) => {
  const [status, ...broken] = await play(day, mutation);
  expect(status).toBe("failed");
  expect(broken).toContain(requirement);
});

test("a wrong amount only warns on the options platform", async () => {
  const mutation = altersOutbound("trade", () => ({ GrossTradeAmt: 1n }));
  expect(await play(quote("filled", "cancel"), mutation)).toEqual(["passed", "trade.amount"]);
});

const keepsUnquotedSide = overrideMethod("Quotes", "withdraw", (right, request, Side) => {
  const size = Side === "1" ? request.BidSize : request.OfferSize;
  return request.kind === "order" && size === 0n ? { Side } : right();
});

/** From the third on, and with a code that is not a duplicate's. */
const refusesLaterLocks = (parts) => {
  let locks = 0;
  return overrideMethod("Gateway", "preCheck", (right, { BizID }) => {
    return right() ?? (BizID === "OTU" && ++locks > 2 ? "badBusiness" : undefined);
  })(parts);
};

const refusesLocksAndKeepsIds = overrideMethod("Gateway", "preCheck", function (right, { BizID }, _, key) {
  const refusal = right();
  if (refusal || BizID !== "OTU") return refusal;
  this.used.set(key, 0);
  return "badBusiness";
});

const matchesAtOnce = overrideMethod("Gateway", "enter", (right, { state }) => right({ state }));

test.each([
  ["a one-sided quote may leave the other side", quote("resting", "replace-side"), keepsUnquotedSide],
  ["a refusal may be lost with its session", withOthers(options, "reset"), refusesLaterLocks],
  ["a refusal may use up an id", withOthers(options, "reset"), refusesLocksAndKeepsIds],
  ["a call auction may match nothing", callAuction, overrideMethod("TradingSystem", "endCallAuction", () => undefined)],
  ["a call auction may match at once", callAuction, matchesAtOnce],
])("%s", async (_, day, mutation) => {
  expect(await play(day, mutation)).toEqual(["passed"]);
});

test.each(first(1, [auction, options]))(
  "$name: a gateway that takes any one flawed request is only warned",
  async (protocol) => {
    const cases = [caseOf(protocol, "orders.invalid.values")];
    const statuses = [];
    while (statuses.at(-1) !== "passed") {
      // The first request is the valid one that the case builds on.
      let before = statuses.length + 1;
      const overlooks = overrideMethod("Gateway", "submit", function (right, request, _, ...rest) {
        if (before-- !== 0) return right();
        this.system.rejectionOf = () => undefined;
        return right(request, [], ...rest);
      });
      const [{ result }] = await inMemory(protocol, "gateway", { mutation: overlooks }).runCases(cases);
      statuses.push(result.status);
    }
    expect(statuses.length).toBeGreaterThan(5);
    expect(new Set(statuses)).toEqual(new Set(["warned", "passed"]));
  },
);
