/** A run that never happened, with every status and a peer that sends markup. */
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import type { StoredEntry } from "../../link/transcript-format.ts";
import type { Breach } from "../../rules/breach.ts";
import type { CaseResult, RequirementResult, RunResult } from "../../scenario/result.ts";

export const HOSTILE = `<script>top.hacked=1</script><img src=x onerror="top.hacked=1">`;
const STARTED = Date.UTC(2026, 0, 5, 1, 30);

export function scratch() {
  const dir = mkdtempSync(join(tmpdir(), "gatecert-test-"));
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }));
  return dir;
}

export const breach: Breach = {
  requirement: "orders.duplicate",
  level: "must",
  side: "gateway",
  expected: "OrderReject with OrdRejReason 11270",
  received: `ExecutionReport, ExecType 0 (accepted), Text ${HOSTILE}`,
  hint: "Order ids may be forgotten when the connection drops.",
  entry: 12,
  frame: Buffer.from(`\0\0\0 \0\0\0\0\0\0\0\x07\0\0\0\x5012345   K3F0000007${HOSTILE}`).toString("hex"),
  field: { path: "ClOrdID", offset: 24, length: 10 },
  count: 1,
};

export function madeUpCase(id: string, changes: Partial<CaseResult> = {}): CaseResult {
  return {
    id,
    level: "must",
    status: "passed",
    requirement: id.split(".").slice(0, 2).join("."),
    citation: "SSE TDGW Binary (bond) 1.93, 3.2.4",
    breaches: [],
    exercised: [],
    startedAt: STARTED,
    durationMs: 120,
    transcript: "transcripts/case.jsonl",
    log: "logs/case.log",
    rerun: `gatecert certify gateway --protocol sse-bond --connect 127.0.0.1:9000 --only ${id}`,
    ...changes,
  };
}

function skipped(id: string, status: CaseResult["status"], reason: string) {
  return madeUpCase(id, { status, reason, transcript: undefined, log: undefined });
}

const cases = [
  madeUpCase("session.logon.accepted"),
  madeUpCase("session.logon.old-version"),
  madeUpCase("session.logout.text", {
    level: "should",
    status: "warned",
    reason: "Logout had no Text.",
    breaches: [
      {
        requirement: "session.logout",
        level: "should",
        side: "gateway",
        expected: "a Text",
        received: "none",
        count: 2,
      },
    ],
  }),
  madeUpCase("orders.duplicate.after-reconnect", { status: "failed", reason: breach.received, breaches: [breach] }),
  skipped("orders.margin.buy", "not-applicable", "The profile declares no margin trading."),
  skipped("platform.close.refuses-orders", "not-run", "It needs a driver that can close the day."),
  skipped("platform.close.ends-streams", "not-run", "It needs a driver that can close the day."),
  skipped("recovery.restart.resumes", "error", "The system did not start again."),
];

function requirement(id: string, status: RequirementResult["status"], en: string, zh: string): RequirementResult {
  return {
    id,
    level: status === "warned" ? "should" : "must",
    status,
    wording: { en, zh },
    citation: { en: "SSE TDGW Binary (bond) 1.93, 3.2.4", zh: "上交所交易网关 Binary 接口（债券） 1.93, 3.2.4" },
    cases: cases.filter((result) => result.requirement === id).map((result) => result.id),
    why: status === "unobservable" ? { en: "It never shows on the wire.", zh: "报文中无从体现。" } : undefined,
  };
}

export function madeUpRun(changes: Partial<RunResult> = {}): RunResult {
  return {
    format: 1,
    verdict: "failed",
    reason: "1 case failed.",
    command: "certify",
    protocol: "sse-bond",
    role: "gateway",
    target: "127.0.0.1:9000",
    gatecert: "0.1.0",
    language: "en",
    seed: 7,
    strict: false,
    startedAt: new Date(STARTED).toISOString(),
    durationMs: 21_400,
    cases,
    requirements: [
      requirement("session.logon", "passed", "A valid Logon is answered.", "合法的登录请求须得到应答。"),
      requirement("session.logout", "warned", "Logout says why.", "注销消息宜说明原因。"),
      requirement("orders.duplicate", "failed", "A ClOrdID already used that day is refused.", "重复订单须被拒绝。"),
      requirement("orders.margin", "not-applicable", "A margin order carries its tag.", "信用订单须带信用标签。"),
      requirement("platform.close", "not-run", "No order is taken after the close.", "闭市后不接受申报。"),
      requirement("reports.stored", "unobservable", "Reports are stored.", "回报须持久保存。"),
    ],
    ...changes,
  };
}

export function frame(from: "oms" | "gateway", name: string, fields = {}) {
  return { event: "frame", connection: 1, from, name, msgType: "0", header: { MsgSeqNum: "1" }, fields, hex: "00" };
}

export function numbered(entries: object[]) {
  return entries.map((entry, index) => ({ n: index + 1, at: index * 250, ...entry }) as StoredEntry);
}

const order = { ClOrdID: "K3F0000007", SecurityID: "019547", Price: "100.12000", OrderQty: "1000.000", Side: "1" };
const traffic = numbered([
  { event: "open", connection: 1, from: "oms" },
  frame("oms", "Logon", { SenderCompID: "OMS", TargetCompID: "TDGW", HeartBtInt: "5" }),
  frame("gateway", "Logon", { SenderCompID: "TDGW", TargetCompID: "OMS", HeartBtInt: "5" }),
  frame("gateway", "ExecRptInfo", { Pbus: [{ Pbu: "12345" }], Sets: [{ SetID: "801" }] }),
  frame("oms", "NewOrderSingle", order),
  frame("gateway", "ExecutionReport", { ...order, ExecType: "0", ReportIndex: "1" }),
  frame("oms", "Heartbeat"),
  frame("gateway", "Heartbeat"),
  frame("oms", "Heartbeat"),
  { event: "note", text: HOSTILE },
  frame("oms", "NewOrderSingle", order),
  frame("gateway", "ExecutionReport", { ...order, ExecType: "0", ReportIndex: "2", Text: HOSTILE }),
  { event: "close", connection: 1, from: "oms", how: "fin" },
]);

/** Writes the transcript and the log that the made-up cases name. */
export function writeEvidence(dir: string, entries = traffic) {
  const head = { format: 1, kind: "gatecert-transcript", protocol: "sse-bond", startedAt: STARTED };
  for (const folder of ["transcripts", "logs"]) mkdirSync(join(dir, folder), { recursive: true });
  writeFileSync(join(dir, "transcripts/case.jsonl"), [head, ...entries].map((line) => JSON.stringify(line)).join("\n"));
  writeFileSync(join(dir, "logs/case.log"), `listening\n${HOSTILE}\n`);
  return dir;
}
