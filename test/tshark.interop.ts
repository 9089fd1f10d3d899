/** Wireshark's FIX dissector reads what both reference peers sent, and must find the frames that gatecert found. */
import { writeFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { Dialogue, pcap } from "../harness/capture/synthetic/pcap.ts";
import { only, simulator, workspace } from "./testing/command.ts";

const PORT = 9000;
const CASES = ["orders.outcome", "orders.cancel.partly-filled", "orders.cancel.rejected", "session.logout.answered"];

/** Each way to put a side's frames into packets. */
const PACKINGS = {
  "a packet for each frame": (frames) => frames,
  "all of a side's frames in one packet": (frames) => [Buffer.concat(frames)],
  "frames cut inside tags 8, 9 and 10": (frames) => cut(frames, (frame) => [5, 13, frame.length - 2]),
  "the end of a frame with the start of the next": (frames) => {
    const [first, ...halves] = cut(frames, (frame) => [frame.length >> 1]);
    return [first, ...frames.map((_, n) => Buffer.concat(halves.slice(2 * n, 2 * n + 2)))];
  },
};

const cut = (frames, places) =>
  frames.flatMap((frame) => [0, ...places(frame)].map((start, n, starts) => frame.subarray(start, starts[n + 1])));

/** BodyLength as STEP defines it, from the frame's size as gatecert framed it and not from the value of tag 9. */
const bodyLength = (frame) => frame.length - frame.indexOf("\x0135=") - 1 - "10=000\x01".length;

describe.each(["sse-bond-step", "szse-step"])("tshark on %s", (protocol) => {
  const user = workspace();
  /** What one side sent in one case. */
  let flows;

  beforeAll(async () => {
    const options = ["--run", simulator("oms", "--driven", protocol), "--driver", "self", ...only(...CASES)];
    const { cases } = await user.certify(["certify", "oms", "--protocol", protocol, ...options]);
    const ran = cases.filter(({ transcript }) => transcript);
    expect(new Set(ran.map(({ status }) => status))).toEqual(new Set(["passed"]));
    flows = ran.flatMap(({ transcript }) => {
      const lines = user.read(`out/${transcript}`).trim().split("\n");
      const sent = lines.map((line) => JSON.parse(line)).filter(({ event }) => event === "frame");
      return ["oms", "gateway"].map((side) => {
        const entries = sent.filter(({ from }) => from === side);
        const frames = entries.map(({ hex }) => Buffer.from(hex, "hex"));
        return { side, frames, types: entries.map(({ msgType }) => msgType) };
      });
    });
    expect(flows.flatMap(({ types }) => types)).toEqual(expect.arrayContaining([..."A5DF89", "U104"]));
  }, 240_000);

  async function dissect(flows, pack) {
    const packets = flows.flatMap(({ side, frames }, n) => {
      const tcp = new Dialogue({ omsPort: 40000 + n, port: PORT });
      return [...tcp.handshake(), ...pack(frames).map((payload) => tcp.send(side, payload))];
    });
    writeFileSync(user.path("step.pcap"), pcap(packets));
    const fields = ["MsgType", "BodyLength", "checksum_good", "checksum_bad"].flatMap((name) => ["-e", `fix.${name}`]);
    const options = ["-n", "-r", "step.pcap", "-d", `tcp.port==${PORT},fix`, "-T", "json", ...fields];
    const { stdout } = await user.run("tshark", options, { reject: true });
    const all = (name) => JSON.parse(stdout).flatMap(({ _source }) => _source.layers[`fix.${name}`] ?? []);
    // A flag is 1 or True, by tshark's version.
    const flags = (name) => all(name).map((flag) => /^(1|true)$/i.test(flag));
    const lengths = all("BodyLength").map(Number);
    return { types: all("MsgType"), lengths, good: flags("checksum_good"), bad: flags("checksum_bad") };
  }

  /** What tshark should say if only the frame in this place is damaged. */
  function expected(damaged = -1) {
    const lengths = flows.flatMap(({ frames }) => frames.map(bodyLength));
    const bad = lengths.map((_, n) => n === damaged);
    return { types: flows.flatMap(({ types }) => types), lengths, good: bad.map((flag) => !flag), bad };
  }

  test.each(Object.keys(PACKINGS))("agrees on types, lengths and checksums, with %s", async (packing) => {
    expect(await dissect(flows, PACKINGS[packing])).toEqual(expected());
  });

  test("finds the one frame in which a bit was changed", async () => {
    const [first, ...others] = flows;
    const frames = first.frames.map((frame) => Buffer.from(frame));
    frames[1][frames[1].indexOf("\x0149=") + 4] ^= 1;
    expect(await dissect([{ ...first, frames }, ...others], (whole) => whole)).toEqual(expected(1));
  });
});
