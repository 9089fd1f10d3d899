/** `gatecert/codec`, as it is built and as a user imports it. */
import fc from "fast-check";
import { arbitrary, loadCodec, testCodec, vectors } from "gatecert/codec";
import { expect, test } from "vitest";
import * as session from "../examples/codecs/session.ts";

const codec = await loadCodec("sse-auction");
const heartbeat = { name: "Heartbeat", header: { MsgSeqNum: 1n }, fields: {} };
// SSE TDGW Binary (auction) 0.57, 4.1 and 4.2.3.
const bytes = Buffer.from("0000002100000000000000010000000000000022", "hex");
const example = { ...session, encodes: ["Heartbeat", "Logout"], decodes: ["Heartbeat", "Logout"] };

test("it encodes, decodes and cuts a stream", () => {
  const push = codec.framer();
  expect([codec.encode(heartbeat), codec.decode(bytes)]).toEqual([bytes, heartbeat]);
  expect([push(bytes.subarray(0, 5)), push(bytes.subarray(5))]).toEqual([[], [bytes]]);
  expect(() => codec.decode(Buffer.from(bytes).fill(1, 19))).toThrow("Checksum");
  expect(vectors(codec).find(({ message }) => message === "Heartbeat").hex).toMatch(/^00000021/);
});

test.each([
  [{ name: "Hartbeat" }, "The nearest is Heartbeat"],
  [{ header: { MsgSeqNo: 1n } }, "The nearest is MsgSeqNum"],
  [{ header: { MsgSeqNum: 1 } }, "header.MsgSeqNum must be a bigint"],
])("a mistake that no compiler saw is thrown: %o", (change, message) => {
  expect(() => codec.encode({ ...heartbeat, ...change })).toThrow(message);
});

test.each(["sse-bond-step", "sse-options", "szse-md-step"])(
  "what `arbitrary` draws for %s comes back",
  async (name) => {
    const own = await loadCodec(name);
    for (const message of fc.sample(arbitrary(own), { seed: 1, numRuns: 50 })) {
      expect(own.decode(own.encode(message))).toEqual(message);
    }
  },
);

test("testCodec passes the example, and our own codec", async () => {
  await expect(testCodec(codec, example, { runs: 50 })).resolves.toBeUndefined();
  await expect(testCodec(codec, codec, { runs: 1 })).resolves.toBeUndefined();
});

test("testCodec names a bug and its cause, which a baseline then excuses", async () => {
  const faulty = {
    ...example,
    encode: (message) => session.encode(message).fill(0, message.name === "Logout" ? 84 : 16),
  };
  await expect(testCodec(codec, faulty, { runs: 20 })).rejects.toMatchObject({
    name: "AssertionError",
    message: expect.stringMatching(/constant: always 0.*\n +Cause +cause\.checksum-always-0\.encode\n/),
  });
  await expect(testCodec(codec, faulty, { runs: 20, baseline: ["cause.checksum-always-0"] })).resolves.toBeUndefined();
});
