/** A later edition of SZSE's may add messages. One of those fails no peer, and hides no missing report. */
import { describe, expect, test } from "vitest";
import { SOAK } from "../harness/base/testing/soak.ts";
import { loadProtocol } from "../harness/protocols/protocols.ts";
import { all, omits, overrideMethod, sends } from "../harness/simulator/faults/mutations.ts";
import { suites } from "./index.ts";
import { except, inMemory } from "./testing/in-memory.ts";

const protocols = await Promise.all(["szse-binary", "szse-step"].map((name) => loadProtocol(name, "1.32")));
const SAMPLED = SOAK ? /./ : /^(orders\.inquiry\.traded|reports\.replay\.|recovery\.order-outlives)/;

/** Each request is followed, in every stream, by a report of a type that no edition has. */
const addsReports = overrideMethod("Gateway", "submit", function (right) {
  right();
  for (const { SetID } of this.info.Sets)
    this.store.stream({ Pbu: "", SetID }).append(this.answers.notice("unknown", {}));
});

/** These only look like reports: their index is not the next. */
const addsOthers = sends(["accepted", "sync"], (message, link) => {
  link.send(message);
  link.send({ kind: "notice", subject: "unknown", Pbu: "", SetID: message.SetID ?? "1", ReportIndex: 900_000n });
});

describe.each(protocols)("$name", (protocol) => {
  const run = (role, mutation, pattern = SAMPLED) =>
    inMemory(protocol, role, { mutation }).runCases(suites[role](protocol).filter(({ id }) => pattern.test(id)));

  test.each([
    ["a gateway's new reports", "gateway", addsReports, []],
    ["a gateway's other new messages", "gateway", addsOthers, []],
    ["an OMS's new messages", "oms", addsOthers, ["layout.unconfirmed"]],
  ])("%s fail nothing", async (_, role, mutation, warnings) => {
    const records = await run(role, mutation);
    expect(except(records, "passed", "warned")).toEqual({});
    const broken = new Set(records.flatMap(({ result }) => result.breaches.map(({ requirement }) => requirement)));
    expect([...broken]).toEqual(warnings);
  });

  test.each([
    ["before", ({ kind }) => kind === "accepted"],
    ["among", ({ kind, ReportIndex }) => kind === "notice" && ReportIndex === 2n],
  ])("a report that is missing %s them is a gap", async (_, lost) => {
    const losesOne = omits(["accepted", "notice"], (report) => lost(report) && report.ReportIndex <= 2n);
    const [{ result }] = await run("gateway", all(addsReports, losesOne), /^orders\.limit\.pipelined$/);
    expect(result.status).toBe("failed");
    expect(result.breaches.map(({ requirement }) => requirement)).toContain("stream.index");
  });
});
