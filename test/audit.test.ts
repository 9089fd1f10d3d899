/** `gatecert audit`, as a user runs it. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { execa } from "execa";
import { afterAll, expect, test, vi } from "vitest";
import { Dialogue, pcap } from "../harness/capture/synthetic/pcap.ts";
import { framed, tradingSession } from "../harness/capture/synthetic/traffic.ts";
import { storedTranscript } from "../harness/capture/testing/audit.ts";
import { step, stepLogon } from "../harness/capture/testing/frames.ts";
import { loadProtocol, protocolNames } from "../harness/protocols/protocols.ts";
import { readResult } from "../harness/report/read.ts";

const scratch = mkdtempSync(join(tmpdir(), "gatecert-audit-"));
afterAll(() => rmSync(scratch, { recursive: true }));
const protocol = await loadProtocol(protocolNames[0]);

/** The first order's checksum is wrong. */
function faulty(orders) {
  const frames = [...framed(protocol, tradingSession(protocol, orders))];
  frames[5][1][frames[5][1].length - 1] ^= 1;
  return frames;
}

function captureOf(frames) {
  const tcp = new Dialogue();
  return pcap([...tcp.handshake(), ...frames.map(([from, bytes]) => tcp.send(from, bytes))]);
}

function saved(name, content) {
  writeFileSync(join(scratch, name), content);
  return name;
}

function audit(...words) {
  const out = mkdtempSync(join(scratch, "run-"));
  const command = [resolve("bin/gatecert.js"), "audit", ...words, "--out", out];
  return { out, running: execa(process.execPath, command, { cwd: scratch, reject: false }) };
}

test("a finding is told with its side, rule and place, in the files that certify writes", async () => {
  const { out, running } = audit(saved("faulty.pcap", captureOf(faulty(4))));
  const { exitCode, stdout } = await running;
  expect(exitCode).toBe(1);
  expect(stdout).toMatch(/FAIL must +session\.oms\.frame\.checksum\n.*\n.*\n +Side +OMS\n/);
  expect(stdout).toContain("at packet 9, 20250102-09:30:00.008, connection 1");
  expect(readResult(out)).toMatchObject({ verdict: "failed", command: "audit", role: "both", protocol: protocol.name });
  const text = (path) => readFileSync(join(out, path), "utf8");
  expect(text("junit.xml")).toContain("session.oms.frame.checksum");
  expect(text("report/index.html")).toContain("session.oms.frame.checksum");
  expect(text("transcripts/session.oms.frame.checksum.jsonl")).toContain(faulty(1)[5][1].toString("hex"));
});

test("a password that a peer repeats in Text is masked in every output", async () => {
  const refusal = step("5", "TDGW", "OMS1", "1409=5008|58=bad password s3cret|");
  const frames = [
    ["oms", stepLogon("OMS1", "TDGW", "s3cret")],
    ["gateway", refusal],
  ];
  const { out, running } = audit(saved("echo.pcap", captureOf(frames)));
  const { stdout } = await running;
  expect(stdout).toContain("bad password ********");
  const files = ["result.json", "junit.xml", "transcripts/session.gateway.logout.text.jsonl"];
  for (const text of [stdout, ...files.map((path) => readFileSync(join(out, path), "utf8"))]) {
    expect(text).not.toContain("s3cret");
    expect(text).not.toContain(Buffer.from("s3cret").toString("hex"));
  }
});

test("so is one that only the settings give", async () => {
  const frames = [["gateway", step("5", "TDGW", "OMS1", "1409=5008|58=bad password s3cret|")]];
  vi.stubEnv("GATECERT_PASSWORD", "s3cret");
  const { running } = audit(saved("late.pcap", captureOf(frames)), "--protocol", "sse-bond-step");
  vi.unstubAllEnvs();
  expect((await running).stdout).toContain("bad password ********");
});

test("a baseline excuses a known finding, but not a file that could not be read to its end", async () => {
  const baseline = ["--baseline", saved("known.txt", "session.oms.frame.checksum\n")];
  const entries = faulty(200).map(([from, bytes]) => ({
    event: "frame",
    at: 0,
    connection: 1,
    from,
    hex: bytes.toString("hex"),
  }));
  const whole = audit(saved("whole.jsonl", storedTranscript(protocol, entries)), ...baseline);
  expect((await whole.running).exitCode).toBe(0);
  const broken = audit(
    saved("broken.jsonl", storedTranscript(protocol, [...entries, { event: "frame" }])),
    ...baseline,
  );
  expect((await broken.running).exitCode).toBe(2);
  expect(readResult(broken.out)).toMatchObject({ verdict: "failed", reason: expect.stringMatching(/not an entry/) });
});

test("Ctrl-C on a pipe that stays open keeps what was found", async () => {
  const { out, running } = audit("-");
  // It is more than a pipe holds, so once it is taken, the audit is under way.
  await new Promise((taken) => running.stdin.write(captureOf(faulty(4000)), taken));
  running.kill("SIGINT");
  expect((await running).exitCode).toBe(130);
  expect(readResult(out)).toMatchObject({ verdict: "failed", reason: expect.stringMatching(/interrupted/) });
});
