import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeEach, expect, test, vi } from "vitest";
import { fuzz } from "../harness/cli/fuzz.ts";
import { vectors } from "../harness/cli/vectors.ts";
import { summary } from "../harness/report/summary.ts";
import { Broken, Unasked } from "../harness/sut/codec-adapter.ts";
import { CodecProcess } from "../harness/sut/codec-process.ts";
import { Tail } from "../harness/sut/tail.ts";

const scratch = mkdtempSync(join(tmpdir(), "gatecert-codec-"));
afterAll(() => rmSync(scratch, { recursive: true }));
let printed;
beforeEach(() => {
  printed = "";
  const write = vi.spyOn(process.stdout, "write").mockImplementation((text) => Boolean((printed += text)));
  return () => write.mockRestore();
});

const child = (fault = "") => `node harness/fuzz/testing/child-codec.mjs ${fault}`.trim();
function options(more) {
  const out = mkdtempSync(join(scratch, "run-"));
  return { protocol: "sse-bond", lang: "en", seed: 1, runs: 1, out, corpus: join(out, "corpus"), ...more };
}

// SSE TDGW Binary (bond) 1.93, 4.2.3 and 4.3.5.
const decode = (hex) => ({ op: "decode", frame: hex.replaceAll(" ", "") });
const heartbeat = decode("00000021 0000000000000001 00000000 00000022");
const platformOpen = decode("000000d1 0000000000000001 00000004 0002 0002 000000da");

test("a correct codec in a child process is certified, with progress", async () => {
  expect((await fuzz(options({ codec: child() }))).verdict).toBe("certified");
  expect(printed).toMatch(/sse-bond fuzz +1\/16 .*codec\.decode\.valid +\d+ inputs/);
  expect((await vectors(options({ codec: child() }))).verdict).toBe("certified");
});

test("a crash is a finding with its input, and the run goes on", async () => {
  const given = options({ codec: child("crash"), runs: 200, only: ["codec.decode.valid", "codec.encode.valid"] });
  const run = await fuzz(given);
  expect(run.cases.map(({ status }) => status)).toEqual(["failed", "passed"]);
  expect(run.cases[0].breaches[0]).toMatchObject({
    requirement: "codec.survive",
    frame: expect.stringMatching(/^000000d10000000000000000/),
  });
  expect(summary(run, false)).toContain("The codec exited with code 3: index out of range");
  expect(printed).toContain(`Saved ${join(given.corpus, "decode.valid.")}`);
  expect(run.cases[0].rerun).toContain(`--codec '${child("crash")}' --seed 1`);
  expect(readFileSync(join(given.out, run.cases[0].log), "utf8")).toContain("index out of range");
});

test.each([
  ["crash", /exited with code 3/],
  ["hang", /did not answer within 1 s/],
  ["rubbish", /not a JSON object: "DEBUG got here"/],
  ["wrong-id", /"id" is not the next request's/],
])(
  "of pipelined requests, the one that causes the %s is blamed, and the codec starts again",
  async (fault, message) => {
    const codec = new CodecProcess(child(fault), { name: "sse-bond", edition: "1.93" }, new Tail(), {
      hello: 30_000,
      answer: 1000,
      hasty: 1000,
    });
    await codec.start();
    const [before, culprit, after] = await Promise.allSettled(
      [heartbeat, platformOpen, heartbeat].map((request) => codec.call(request)),
    );
    expect(before.value).toMatchObject({ message: "Heartbeat" });
    expect([culprit.reason, after.reason]).toEqual([expect.any(Broken), expect.any(Unasked)]);
    expect(culprit.reason.message).toMatch(message);
    expect(await codec.call(heartbeat)).toMatchObject({ message: "Heartbeat" });
    await codec.stop();
  },
);

test("a codec that keeps hanging is given up", async () => {
  const mute = `read hello; echo '{"id":1}'; sleep 60`;
  const codec = new CodecProcess(mute, { name: "sse-bond", edition: "1.93" }, new Tail(), {
    hello: 30_000,
    answer: 20,
    hasty: 20,
  });
  for (let hang = 0; hang < 5; hang++) await expect(codec.call(heartbeat)).rejects.toThrow(Broken);
  await expect(codec.call(heartbeat)).rejects.toThrow(Unasked);
  expect(codec.abandoned.en).toBe("The codec hung 5 times, and was given up.");
  await codec.stop();
});

test.each([
  ["exit 7", /the codec exited with code 7/],
  ["echo Starting; sleep 60", /the codec printed a line that is not a JSON object/],
  [`read hello; echo '{"id":1,"error":"only SZSE"}'; sleep 60`, /the codec said "only SZSE"/],
  ["cat", /supports nothing/],
])("the codec `%s` is a set-up error", async (codec, message) => {
  await expect(fuzz(options({ codec }))).rejects.toMatchObject({
    name: "SetupError",
    message: expect.stringMatching(message),
  });
});

test("a crash at start keeps its reason, and its log", async () => {
  const trace =
    'Exception in thread "main" java.lang.NoClassDefFoundError: Codec\\n' +
    "\\tat Adapter.main(Adapter.java:9)\\n".repeat(5);
  const given = options({ codec: `printf '${trace}' >&2; exit 1` });
  await expect(fuzz(given)).rejects.toThrow(/exited with code 1: .*NoClassDefFoundError: Codec\n.*codec\.log/);
  expect(readFileSync(join(given.out, "codec.log"), "utf8")).toContain("Adapter.java:9");
});

test("a stray line of output is one bug, whatever the cases that it fails", async () => {
  const run = await vectors(
    options({ codec: child("rubbish"), only: ["codec.vector.platform-state", "codec.vector.split.platform-state"] }),
  );
  expect(summary(run, false).match(/^ {2}Cause .*/gm)).toEqual([expect.stringMatching(/cause\.stray-output\.decode$/)]);
});

test("Ctrl-C while the codec hangs blames it for nothing", async () => {
  const mute = `read hello; echo '{"id":1,"decode":"all"}'; sleep 60`;
  const run = await fuzz(options({ codec: mute, signal: AbortSignal.timeout(1500) }));
  expect(new Set(run.cases.map(({ reason }) => reason))).toEqual(new Set(["The run was interrupted."]));
});

test("an export holds each frame as hex, and says which must be refused", async () => {
  const given = options({ export: join(scratch, "export") });
  expect(await vectors(given)).toBeUndefined();
  const exported = JSON.parse(readFileSync(join(given.export, "sse-bond.json"), "utf8")).vectors;
  expect(exported.find(({ message, finding }) => message === "Heartbeat" && !finding)).toMatchObject({
    hex: expect.stringMatching(/^00000021[0-9a-f]{32}$/),
    refuse: false,
  });
  const refusedFor = (code) =>
    new Set(exported.filter(({ finding }) => finding?.code === code).map(({ refuse }) => refuse));
  expect([refusedFor("checksum"), refusedFor("value")]).toEqual([new Set([true]), new Set([false])]);
  expect(exported.find(({ id }) => id === "unfit.logout.long-text").fields.Text).toHaveLength(65);
  expect(exported.find(({ id }) => id === "split.heartbeat.pieces")).toMatchObject({
    cuts: [1, 3, 18, 60],
    frames: { length: 3 },
  });
  expect(existsSync(given.corpus)).toBe(false);
});
