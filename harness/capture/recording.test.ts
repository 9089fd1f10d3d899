import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { SetupError } from "../base/errors.ts";
import { openRecording, soleProtocol } from "./recording.ts";
import {
  heartbeat,
  logon,
  logonReply,
  order,
  platformState,
  sse,
  step,
  stepLogon,
  szse,
  szseLogon,
} from "./testing/frames.ts";
import { Dialogue, pcap, pcapng, START } from "./synthetic/pcap.ts";
import { allocating } from "./testing/memory.ts";
import { read, withFile } from "./testing/read.ts";

const auction = { protocol: "sse-auction" };
const raw = async (...parts) => (await read(Buffer.concat(parts), auction)).story;

describe("a raw stream", () => {
  it("places frames by offset across chunks, and reports progress", async () => {
    const bytes = Buffer.concat(Array(10_000).fill(order));
    const [places, positions] = [[], []];
    await withFile(bytes, async (path) => {
      for await (const { events, position } of (await openRecording(path)).batches) {
        places.push(...events.filter(({ event }) => event === "frame").map(({ place }) => place));
        positions.push(position);
      }
    });
    expect(places).toEqual(Array.from({ length: 10_000 }, (_, index) => index * order.length));
    expect(positions[0]).toBeLessThan(bytes.length);
    expect(positions.at(-1)).toBe(bytes.length);
  });

  it("gives a heartbeat a sender only if the stream has one direction", async () => {
    expect(await raw(heartbeat, platformState)).toEqual(["1 open mid-way one-way", "1 gateway 33", "1 gateway 209"]);
    const both = ["1 open", "1 oms 40", "1 gateway 40", "1 ? 33", "1 oms 58"];
    expect(await raw(logon, logonReply, heartbeat, order)).toEqual(both);
  });

  it("may start and stop inside a frame, at any offset", async () => {
    for (let cut = 1; cut < order.length; cut++) {
      const story = await raw(order.subarray(cut), order, order.subarray(0, cut));
      expect(story).toEqual(["* ? hole mid-stream", "1 open mid-way one-way", "1 oms 58", "* ? hole cut-short"]);
    }
  });

  it("may open with a faulty frame", async () => {
    expect((await raw(sse(999), order)).slice(1)).toEqual(["1 oms 999", "1 oms 58"]);
    expect((await raw(Buffer.from(order).fill(7, order.length - 1), order)).slice(1)).toEqual(["1 oms 58", "1 oms 58"]);
  });

  it("keeps the frames that a wrong length would swallow", async () => {
    const long = Buffer.from(order).fill(9, 14, 15);
    expect((await raw(order, long, order)).slice(1)).toEqual(["1 oms 58", "1 oms garbage framing", "1 oms 58"]);
  });

  it("does not take fields that spell a heartbeat for the frame after a hole", async () => {
    const tail = Buffer.concat([Buffer.from("tail"), szse(3), Buffer.from("more fields")]);
    expect((await read(Buffer.concat([tail, szseLogon]), { protocol: "szse-binary" })).frames).toEqual([szseLogon]);
  });

  it("says what is wrong if it has no frame at all", async () => {
    const { events } = await read(Buffer.from(order.subarray(0, 144)).swap32(), auction);
    expect(events.at(-1)).toMatchObject({
      event: "garbage",
      place: 0,
      finding: { hint: { en: expect.stringContaining("little-endian") } },
    });
  });

  it("names the protocols that it may be", async () => {
    const { recording } = await read(heartbeat);
    expect(() => soleProtocol(recording)).toThrow("may be sse-auction or sse-bond. Say which with --protocol.");
  });
});

const head = { format: 1, kind: "gatecert-transcript", protocol: "sse-auction", startedAt: START };
const on = { at: 7, connection: 1, from: "oms" };
const entries = [
  { ...on, event: "open" },
  { ...on, event: "frame", hex: order.toString("hex"), stalled: 40 },
  { at: 7, event: "note", text: "place an order" },
  { ...on, event: "pause" },
  { at: 7, event: "omitted", count: 9 },
  { ...on, connection: 4, event: "garbage", text: "MsgBodyLen is too large", hex: "ff".repeat(32) },
  { ...on, from: "gateway", event: "close", how: "reset" },
];
const jsonLines = (...lines) => lines.map((line) => `${JSON.stringify(line)}\n`).join("");
const transcript = jsonLines(head, ...entries);

describe("a transcript", () => {
  const STORY = [
    "1 open",
    "1 oms 58",
    "1 oms pause",
    "* ? hole omitted",
    "4 open mid-way",
    "4 oms garbage oversize",
    "1 gateway reset",
  ];

  it("gives its entries, with their times and our own stalls", async () => {
    const { story, events } = await read(transcript);
    expect(story).toEqual(STORY);
    expect(events[1]).toMatchObject({ place: 3, at: START + 7, stalled: 40, bytes: order });
  });

  it("has no times if it is an excerpt of a recording that had none", async () => {
    const { recording, events } = await read(jsonLines({ ...head, startedAt: 0 }, ...entries));
    expect([recording.blind, events[1].at]).toEqual([["timing"], undefined]);
  });

  it("reads alike after an editor has saved it", async () => {
    const saved = `\ufeffRun 1\n${transcript}`.replaceAll("\n", " \r\n\r\n");
    expect((await read(Buffer.from(saved, "utf16le"))).story).toEqual(STORY);
  });

  it("may be pasted inside a Markdown fence", async () => {
    expect((await read(`\`\`\`json\n${transcript}\`\`\`\n`)).story).toEqual(STORY);
  });

  it("may stop inside its last line", async () => {
    expect((await read(transcript.slice(0, -9))).story).toEqual(STORY.with(-1, "* ? hole damaged"));
  });

  it.each([
    [jsonLines({ ...head, format: 2 }), {}, "has format 2, and this gatecert reads format 1"],
    [JSON.stringify([head, ...entries], null, 2), {}, "head is not one line of JSON"],
    [jsonLines(head, { ...on, event: "frame", hex: "0g" }), {}, "Line 2 is not an entry"],
    [transcript.replace('"pause"', "pause"), {}, "Line 5 is not an entry"],
    [transcript, { protocol: "sse-bond" }, "is a transcript of sse-auction, not of sse-bond"],
  ])("is refused in case %#", (text, options, message) => expect(read(text, options)).rejects.toThrow(message));
});

describe("other input", () => {
  it.each([
    ["", "is empty"],
    ["Dear colleague,\n", "is text with no STEP frame and no hex in it"],
    ["ff".repeat(40), "holds no frame of a known protocol. With --protocol, gatecert says"],
    ["PK\x03\x04 and so on", "is packed with zip, and is damaged"],
  ])("such as %j is refused", (text, message) => expect(read(text)).rejects.toThrow(message));

  it("is named if it cannot be read", async () => {
    await expect(openRecording("no-such.pcap")).rejects.toThrow("Cannot read no-such.pcap: no such file or folder.");
  });
});

describe("damage", () => {
  /** Two chunks of the file, and a little. A buffer as long as a damaged length field says is far more. */
  const MOST_ALLOCATED = 2 ** 20;
  const tcp = new Dialogue();
  const packets = [...tcp.handshake(), tcp.send("oms", logon), tcp.send("gateway", logonReply), tcp.send("oms", order)];
  const text = Buffer.concat([stepLogon("A", "B", "***"), step("5", "B", "A", "58=\xd6\xd0|")]);
  const rows = order.toString("hex").match(/.{1,32}/g);
  const seeds = {
    pcap: pcap(packets),
    pcapng: pcapng(packets, { nanoseconds: true, link: "vlan" }),
    gzip: gzipSync(pcap(packets)),
    binary: Buffer.concat([logon, order, heartbeat]),
    step: text,
    log: Buffer.from(
      text.toString("latin1").replaceAll("\x01", "|").replaceAll("8=FIX", "\n20250102-09:30:00 8=FIX"),
      "latin1",
    ),
    hex: Buffer.from(rows.join("\n")),
    dump: Buffer.from(rows.map((row, index) => `000000${index}0: ${row}\n*\n`).join("")),
    transcript: Buffer.from(transcript),
  };
  const edit = fc.tuple(
    fc.noBias(fc.nat()),
    fc.constantFrom(0, 1, 1, 4, 60),
    fc.uint8Array({ maxLength: 4 }),
    fc.boolean(),
  );

  it.each(Object.entries(seeds))("to %s input gives a refusal or events in proportion", async (_, seed) => {
    const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 5 }), async (edits) => {
      const bytes = edits.reduce((before, [position, removed, added, overwrite]) => {
        const at = position % (before.length + 1);
        return Buffer.concat([
          before.subarray(0, at),
          added,
          before.subarray(at + (overwrite ? added.length : removed)),
        ]);
      }, seed);
      const { result, allocated } = await allocating(() => read(bytes).catch((error) => error));
      expect(allocated).toBeLessThan(MOST_ALLOCATED);
      if (result instanceof Error) return void expect(result).toBeInstanceOf(SetupError);
      expect(result.events.length).toBeLessThan(30);
      const opened = result.events.filter(({ event }) => event === "open").map(({ connection }) => connection);
      for (const { connection } of result.events) expect([undefined, ...opened]).toContain(connection);
    });
    await fc.assert(property, { seed: 6, numRuns: 120 });
  });
});
