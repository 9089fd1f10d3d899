/** Input that never resolves into frames must not pile up. */
import { expect, it } from "vitest";
import { openRecording } from "./recording.ts";
import { Dialogue, pcap } from "./synthetic/pcap.ts";
import { logon, stepLogon } from "./testing/frames.ts";
import { bytesHeld } from "./testing/memory.ts";
import { withFile } from "./testing/read.ts";

const SIZE = 12 * 2 ** 20;
const noise = (length) => Buffer.alloc(length, "\xa5\x5a\xc3", "latin1");
const repeated = (line) => Buffer.alloc(SIZE - (SIZE % line.length), line);

function capture() {
  const [tcp, other] = [new Dialogue(), new Dialogue({ port: 443 })];
  const flood = Array.from({ length: SIZE / 2 ** 14 }, (_, index) =>
    (index % 2 ? tcp : other).send("oms", noise(2 ** 14)),
  );
  return pcap([...tcp.handshake(), tcp.send("oms", logon), ...flood]);
}

it.each([
  ["raw stream", "sse-auction", () => Buffer.concat([logon, noise(SIZE)])],
  ["capture", "sse-auction", capture],
  [
    "hex",
    "sse-auction",
    () => Buffer.concat([Buffer.from(`${logon.toString("hex")}\n`), repeated(`${"a5".repeat(200)}\n`)]),
  ],
  ["log", "sse-bond-step", () => Buffer.concat([stepLogon("A", "B"), repeated(`\n${"chatter ".repeat(20)}`)])],
])("a %s of noise is read in a quarter of its size", async (format, protocol, content) => {
  const input = content();
  await withFile(input, async (path) => {
    const recording = await openRecording(path, { protocol });
    expect(recording.format).toBe(format);
    const before = await bytesHeld();
    let held;
    for await (const { position } of recording.batches) if (position > 0.9 * SIZE) held ??= await bytesHeld();
    expect(held - before).toBeLessThan(input.length / 4);
  });
});
