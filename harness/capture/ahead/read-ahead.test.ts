import { expect, test } from "vitest";
import { defaultProfile } from "../../protocols/profile.ts";
import { loadTolerantProtocol } from "../../protocols/protocols.ts";
import { auditRecording } from "../audit/run.ts";
import { openRecording } from "../recording.ts";
import { Dialogue, pcap } from "../synthetic/pcap.ts";
import { framed, tradingSession } from "../synthetic/traffic.ts";
import { withFile } from "../testing/read.ts";
import { packed, unpacked } from "./parcel.ts";
import { gainsByReadingAhead, readAhead } from "./read-ahead.ts";

const protocol = await loadTolerantProtocol("sse-auction", "0.57");
const options = { protocol: protocol.name };

/** It has a wrong value, a wrong sum, a lost packet, bytes that are no frame, a UDP packet, and a cut end. */
function faultyCapture() {
  const tcp = new Dialogue();
  const frames = Array.from(framed(protocol, tradingSession(protocol, 400)));
  const [, order] = frames[5];
  order.write("X", protocol.codec.spans(order).find(({ path }) => path === "Side").offset);
  protocol.codec.reseal(order);
  frames[1100][1][frames[1100][1].length - 1]++;
  frames[1200][1].fill(0xff, 0, 16);
  const packets = [...tcp.handshake(), ...frames.map(([from, bytes]) => tcp.send(from, bytes))];
  packets[700].ip[9] = 17;
  return pcap(packets).subarray(0, -5);
}

async function audited(recording, signal) {
  const terms = { protocol, profile: defaultProfile(protocol), strict: false, language: "en", signal };
  const { run, cases } = await auditRecording(recording, terms);
  const timeless = (key, value) => (["startedAt", "durationMs"].includes(key) ? undefined : value);
  return JSON.parse(JSON.stringify({ run, excerpts: cases.map(({ excerpt }) => excerpt) }, timeless));
}

test("an audit finds the same on two threads as on one, and a small file takes one", () =>
  withFile(faultyCapture(), async (path) => {
    const recording = await openRecording(path, options);
    expect([recording.rereadable, gainsByReadingAhead(recording)]).toEqual([true, false]);
    const alone = await audited(recording);
    const broken = alone.run.cases.flatMap(({ breaches }) => breaches.map(({ requirement }) => requirement));
    expect(broken).toEqual(expect.arrayContaining(["field.values", "frame.checksum", "frame.size"]));
    expect(new Set(alone.run.recording.remarks.map(({ kind }) => kind))).toEqual(
      new Set(["hole", "unread", "left-out"]),
    );
    expect(await audited(readAhead(await openRecording(path, options), { paths: [path], options }))).toEqual(alone);
  }));

test("what the thread cannot read is refused in the user's words", () =>
  withFile(faultyCapture(), async (path) => {
    const recording = readAhead(await openRecording(path, options), { paths: [`${path}.gone`], options });
    await expect(audited(recording)).rejects.toMatchObject({
      name: "SetupError",
      wording: { zh: expect.stringContaining("文件或文件夹不存在") },
    });
  }));

test("a frame of a log or a transcript passes between threads whole", () => {
  const frame = { event: "frame", bytes: Buffer.from("8=FIX"), place: 2 ** 41, connection: 3, flawless: false };
  const events = [
    { ...frame, at: undefined, from: undefined, rebuilt: "partial" },
    { event: "pause", place: 2, at: 5, connection: 3, from: "oms" },
    { ...frame, at: 0, from: "gateway", stalled: 0.5 },
  ];
  expect(unpacked(structuredClone(packed(events, () => false)))).toEqual(events);
});
