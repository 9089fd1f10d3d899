import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { loadProtocol } from "../../protocols/protocols.ts";
import { openRecording } from "../recording.ts";
import { Dialogue, onLink, pcap, pcapng } from "../synthetic/pcap.ts";
import { tar, zip } from "../testing/archives.ts";
import { audited } from "../testing/audit.ts";
import { decoded } from "../testing/decode.ts";
import { heartbeat, logon, logonReply, order, platformState } from "../testing/frames.ts";
import { read, withFile } from "../testing/read.ts";

const tcp = new Dialogue();
const packets = [
  ...tcp.handshake(),
  tcp.send("oms", logon),
  tcp.send("gateway", logonReply),
  tcp.send("oms", order.subarray(0, 50)),
  tcp.send("oms", order.subarray(50)),
  tcp.send("gateway", platformState),
];
const STORY = ["1 open", "1 oms 40", "1 gateway 40", "1 oms 58", "1 gateway 209"];
const [early, late] = [packets.slice(0, 6), packets.slice(6)];
/** Named against their order in time, as a ring of files is. */
const rotated = { "cap0.pcap": pcap(late), "cap1.pcap.gz": gzipSync(pcapng(early)) };
const protocol = await loadProtocol("sse-auction");

describe("rotated captures are one recording", () => {
  it.each(
    Object.entries({
      "joined with cat": Buffer.concat([pcap(early), pcap([]), pcap(late, { bigEndian: true, link: "cooked" })]),
      "joined across formats": Buffer.concat([pcapng(early), pcap(late), pcapng([])]),
      "gzipped, then joined": Buffer.concat([gzipSync(pcap(early)), gzipSync(pcap(late))]),
      "in tar": tar(rotated),
      "in tar.gz, with a note": gzipSync(tar({ README: "Taken on Monday.\n", ...rotated, "._cap0.pcap": "\0\x05" })),
      "in zip": zip(rotated),
      "in tar in zip": zip({ "inner.tar": tar(rotated) }),
      "with a file for each direction": tar({
        a: pcap(packets.filter(({ ip }) => ip[15] === 2)),
        b: pcap(packets.filter(({ ip }) => ip[15] === 1)),
      }),
    }),
  )("%s", async (_, content) => {
    const { story, recording } = await read(content);
    expect(story).toEqual(STORY);
    expect(recording.omissions.all.filter(({ kind }) => kind === "unread")).toEqual([]);
  });

  it("in a folder, or named one by one", () =>
    withFile("", async (path) => {
      const folder = join(dirname(path), "day");
      mkdirSync(folder);
      const paths = Object.keys(rotated).map((name) => join(folder, name));
      Object.values(rotated).forEach((content, index) => writeFileSync(paths[index], content));
      for (const given of [folder, paths]) {
        const frames = [];
        for await (const { events } of (await openRecording(given)).batches)
          frames.push(...events.flatMap(({ bytes }) => bytes ?? []));
        expect(frames).toEqual([logon, logonReply, order, platformState]);
      }
    }));

  it("with each frame placed in its own file", async () => {
    const { json } = await decoded(tar(rotated), { json: true });
    expect(json.at(-1)).toMatchObject({ file: expect.stringMatching(/cap0\.pcap$/), packet: "2" });
  });

  it("whose frames are all read even if the files were joined in the wrong order", async () => {
    const { story } = await read(Buffer.concat([pcap(packets.slice(5)), pcap(packets.slice(0, 5))]));
    expect(story.filter((line) => /\d$|hole/.test(line))).toEqual([
      "1 oms 58",
      "1 gateway 209",
      "* ? hole out-of-order",
      "2 oms 40",
      "2 gateway 40",
    ]);
  });
});

describe("an audit is an error if part of its input", () => {
  const whole = pcap(packets.slice(0, 5));
  it.each([
    ["is packed with xz", tar({ a: whole, b: Buffer.from("fd377a585a00", "hex") })],
    ["is not a capture", tar({ a: whole, b: order })],
    ["tar archive that is cut short", tar({ a: whole }).subarray(0, -1024)],
    ["cut short or damaged", Buffer.concat([whole, Buffer.from("trailing text, and no packet")])],
    ["link type 189", Buffer.concat([whole, pcap([{ at: 2e12, ip: Buffer.alloc(60) }]).fill(189, 20, 21)])],
    [
      "more unknown bytes than a frame can have",
      Buffer.concat([Buffer.alloc(9000, "\0\xfe\xfd", "latin1"), logon, logonReply]),
    ],
  ])("%s", async (cause, content) => {
    const { run } = await audited(protocol, content);
    expect(run).toMatchObject({ verdict: "error", reason: expect.stringContaining(cause) });
  });
});

describe("a foreign format is named, and its frames are not taken for a raw stream", () => {
  const records = packets.flatMap((packet) => [Buffer.alloc(24, 1), onLink(packet)]);
  it.each([
    ["snoop", "snoop\0\0\0"],
    ["NetMon", "GMBU"],
    ["ETL", `${"\0\0\x01\0".padEnd(72, "\0")}\x02\0\x02\xc0`],
    ["ERF", `${"time....\x02".padEnd(30, "\0")}\x08\0\x45`],
    ["7z", "7z\xbc\xaf\x27\x1c"],
    ["bzip2", "BZh9"],
    ["zstd", "\x28\xb5\x2f\xfd"],
    ["lz4", "\x04\x22\x4d\x18"],
    ["holds network packets", "\0\x07 a format of tomorrow"],
    ["holds network packets", "a format of tomorrow"],
  ])("%s", async (name, mark) => {
    await expect(read(Buffer.concat([Buffer.from(mark, "latin1"), ...records]))).rejects.toThrow(name);
  });

  it("nor is an encrypted zip", () => expect(read(zip({ a: heartbeat }, 1))).rejects.toThrow("encrypted"));

  it("and archives nest only so deep", async () => {
    const nested = Array.from({ length: 10 }).reduce((inner) => tar({ inner }), pcap(packets));
    await expect(read(nested)).rejects.toThrow("past the limit");
  });
});
