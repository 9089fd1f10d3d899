import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { limits } from "../limits.ts";
import { CaptureReader } from "./pcap.ts";
import { auctionOrder, heartbeat, logon, logonReply, order, platformState, sseLogon } from "../testing/frames.ts";
import { Dialogue, LINKS, pcap, pcapng, START } from "../synthetic/pcap.ts";
import { allocating } from "../testing/memory.ts";
import { read } from "../testing/read.ts";

function loggedOn(options) {
  const tcp = new Dialogue(options);
  return { tcp, opening: [...tcp.handshake(), tcp.send("oms", logon), tcp.send("gateway", logonReply)] };
}

function session(options) {
  const { tcp, opening } = loggedOn(options);
  return [...opening, tcp.send("oms", order), tcp.packet("oms", "FA"), tcp.packet("gateway", "R")];
}
const SESSION = ["1 open", "1 oms 40", "1 gateway 40", "1 oms 58", "1 oms fin", "1 gateway reset"];

/** What follows the Logons. */
async function after(make) {
  const { tcp, opening } = loggedOn();
  return (await read(pcap([...opening, ...make(tcp)]))).story.slice(3);
}

describe.each([pcap, pcapng])("%o", (file) => {
  const styles = [{ bigEndian: true }, { nanoseconds: true }, { bigEndian: true, nanoseconds: true }];
  it.each([...styles, ...Object.keys(LINKS).map((link) => ({ link }))])(
    "reads %o, over IPv4 and IPv6",
    async (style) => {
      for (const ipv6 of [false, true]) {
        const { story, events, recording } = await read(file(session({ ipv6 }), style));
        expect(story).toEqual(SESSION);
        expect(events[3]).toMatchObject({ bytes: order, place: 6, at: START + 5 });
        const addresses = ipv6 ? ["[2001:db8::1]:40000", "[2001:db8::2]:9000"] : ["192.0.2.1:40000", "192.0.2.2:9000"];
        expect(events[0].addresses).toEqual(addresses);
        expect(recording).toMatchObject({ unit: "packet", blind: [], candidates: [{ name: "sse-auction" }] });
      }
    },
  );

  it("reads alike wherever its chunks end", () => {
    const bytes = file(session());
    const packetsBy = (size) => {
      const packets = [];
      const reader = new CaptureReader({
        packet: (...all) => packets.push(all),
        hole: (cause) => packets.push(cause),
      });
      for (let at = 0; at < bytes.length; at += size) reader.push(bytes.subarray(at, at + size));
      reader.end(false);
      return packets;
    };
    const whole = packetsBy(bytes.length);
    expect(whole).toHaveLength(session().length);
    for (let size = 1; size < 300; size += 7) expect(packetsBy(size)).toEqual(whole);
  });

  it("keeps what precedes a cut in the file", async () => {
    const { story } = await read(file(session()).subarray(0, -10));
    expect(story).toEqual([...SESSION.slice(0, -1), "* ? hole damaged"]);
  });

  it("blames the snap length for a packet that it cut", async () => {
    const { tcp, opening } = loggedOn();
    const packets = [...opening, tcp.send("oms", order), tcp.send("oms", heartbeat)];
    expect((await read(file(packets, { snapLength: 160 }))).story.slice(3)).toEqual([
      "1 oms hole snap-length",
      "1 oms 33",
    ]);
  });
});

describe("gzip", () => {
  it("is unpacked", async () => expect((await read(gzipSync(pcap(session())))).story).toEqual(SESSION));

  it("yields what it has when it is cut short", async () => {
    const { story } = await read(gzipSync(pcap(session())).subarray(0, -4));
    expect(story).toEqual([...SESSION, "* ? hole damaged"]);
  });
});

describe("reassembly", () => {
  it("finds no holes in a direction that was not captured at all", async () => {
    const { story } = await read(pcap(session().filter(({ ip }) => ip[15] === 1)));
    expect(story).toEqual(["1 open one-way", "1 oms 40", "1 oms 58", "1 oms fin"]);
  });

  it("gives the same frames however segments are cut, overlapped, repeated and reordered, across 2^32", async () => {
    const frames = [logon, order, heartbeat, auctionOrder("ORDER00002")];
    const stream = Buffer.concat(frames);
    const cut = fc.record({
      size: fc.integer({ min: 1, max: 90 }),
      back: fc.nat(9),
      twice: fc.boolean(),
      rank: fc.nat(5),
    });
    const property = fc.asyncProperty(fc.array(cut, { minLength: 1, maxLength: 20 }), async (cuts) => {
      const tcp = new Dialogue({ sequence: 2 ** 32 - 200 });
      const [handshake, ranked] = [tcp.handshake(), []];
      for (let at = 0, index = 0; at < stream.length; index++) {
        const { size, back, twice, rank } = cuts[index % cuts.length];
        tcp.rewind("oms", Math.min(at, back));
        const packet = tcp.send("oms", stream.subarray(Math.max(0, at - back), (at += size)));
        ranked.push([index + rank, packet], ...(twice ? [[index + 7, packet]] : []));
      }
      const packets = ranked.sort(([a], [b]) => a - b).map(([, packet]) => packet);
      const capture = pcap([...handshake, ...packets]);
      const { result, allocated } = await allocating(() => read(capture));
      expect(allocated).toBeLessThan(2 ** 20 + 20 * capture.length);
      expect(result.frames).toEqual(frames);
      expect(result.events).toHaveLength(frames.length + 1);
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it("puts a lost packet's hole before the answer to it", async () => {
    const story = await after((tcp) => [tcp.send("oms", order), tcp.send("gateway", platformState)].slice(1));
    expect(story).toEqual(["1 oms hole lost", "1 gateway 209"]);
  });

  it.each(["oms", "gateway"])("learns from a reset by the %s that the last packet was lost", async (side) => {
    const story = await after((tcp) => [tcp.send("gateway", platformState), tcp.packet(side, "RA")].slice(1));
    expect(story).toEqual(["1 gateway hole lost", `1 ${side} reset`]);
  });

  it("finds the next frame after a loss inside one", async () => {
    const bytes = Buffer.concat([order, order, heartbeat]);
    const story = await after((tcp) =>
      [[0, 50], [50, 160], [160]].map((range) => tcp.send("oms", bytes.subarray(...range))).toSpliced(1, 1),
    );
    expect(story).toEqual(["1 oms hole lost", "1 oms 33"]);
  });

  it("waits for data whose bare acknowledgement was captured first", async () => {
    expect(await after((tcp) => [tcp.send("oms", order), tcp.packet("gateway", "A")].reverse())).toEqual(["1 oms 58"]);
  });

  it("blames a sender for closing inside a frame, but not for a capture that stops there", async () => {
    const half = order.subarray(0, 70);
    expect(await after((tcp) => [tcp.packet("oms", "FA", half)])).toEqual(["1 oms garbage framing", "1 oms fin"]);
    expect(await after((tcp) => [tcp.send("oms", half)])).toEqual(["1 oms hole cut-short"]);
  });

  it("reads on after bytes that cannot be framed", async () => {
    const story = await after((tcp) => [tcp.send("oms", Buffer.concat([Buffer.alloc(30, 0xff), order]))]);
    expect(story).toEqual(["1 oms garbage oversize", "1 oms 58"]);
  });

  it("does not read a retransmission after the close, and tells a reused port from it", async () => {
    const first = session();
    const { story } = await read(pcap([...first, first[5], first[0], ...session({ sequence: 77 })]));
    expect(story).toEqual([...SESSION, ...SESSION.map((line) => line.replace("1", "2"))]);
  });

  it("stops waiting for a segment at its limit", async () => {
    const count = limits.waitingSegments + 10;
    const story = await after((tcp) => Array.from({ length: count }, () => tcp.send("oms", heartbeat)).slice(1));
    expect(story).toEqual(["1 oms hole lost", ...Array(count - 1).fill("1 oms 33")]);
  });
});

describe("a capture that starts late", () => {
  it("takes roles from a type that one side sends, even for earlier frames", async () => {
    const tcp = new Dialogue();
    const late = Buffer.concat([order.subarray(33), heartbeat]);
    const { story } = await read(pcap([tcp.send("gateway", heartbeat), tcp.send("oms", late), tcp.send("oms", order)]));
    expect(story).toEqual(["1 open mid-way", "1 gateway 33", "1 oms hole mid-stream", "1 oms 33", "1 oms 58"]);
  });

  it("does not guess roles from heartbeats, but takes them from a port", async () => {
    const tcp = new Dialogue();
    const file = pcap([tcp.send("gateway", heartbeat), tcp.send("oms", heartbeat)]);
    expect((await read(file)).story).toEqual(["1 open mid-way", "1 ? 33", "1 ? 33"]);
    expect((await read(file, { port: 9000 })).story).toEqual(["1 open mid-way", "1 gateway 33", "1 oms 33"]);
  });

  it("says when it has one direction only", async () => {
    expect((await read(pcap([new Dialogue().send("oms", order)]))).story).toEqual([
      "1 open mid-way one-way",
      "1 oms 58",
    ]);
  });
});

describe("other traffic", () => {
  function talk(options, request, reply) {
    const tcp = new Dialogue(options);
    return [...tcp.handshake(), tcp.send("oms", Buffer.from(request)), tcp.send("gateway", reply)];
  }
  const REQUEST = "GET /frames.bin HTTP/1.1\r\n\r\n";
  const download = Buffer.concat([Buffer.from("HTTP/1.1 200 OK\r\n\r\n"), order]);

  it("is counted and passed over, even if it carries a file of frames", async () => {
    const { story, recording } = await read(pcap([...talk({ port: 80 }, REQUEST, download), ...session()]));
    expect(story).toEqual(SESSION);
    expect(recording.ignored()).toBe(1);
  });

  it("does not include nonsense sent to the gateway", async () => {
    const { story } = await read(pcap([...session(), ...talk({ omsPort: 1 }, REQUEST, heartbeat)]));
    expect(story.slice(6)).toEqual(["2 open", "2 oms garbage oversize", "2 gateway 33"]);
  });

  it("does not turn a refused attempt into a connection", async () => {
    const tcp = new Dialogue({ omsPort: 1 });
    const { story } = await read(pcap([...session(), tcp.packet("oms", "S"), tcp.packet("gateway", "RA")]));
    expect(story).toEqual(SESSION);
  });

  it("does not crowd out a busy connection", async () => {
    const { tcp, opening } = loggedOn();
    const scan = Array.from({ length: 2 * limits.connections }, (_, index) =>
      index % 1000 ? new Dialogue({ omsPort: index, port: 22 }).packet("oms", "S") : tcp.send("oms", heartbeat),
    );
    expect((await read(pcap([...opening, ...scan]))).story.slice(3)).toEqual(Array(20).fill("1 oms 33"));
  });

  it("in a second protocol is named, and a port chooses", async () => {
    const file = pcap([...session(), ...talk({ port: 9001 }, sseLogon("A", "B", "1.93"), heartbeat)]);
    await expect(read(file)).rejects.toThrow("sse-auction at 192.0.2.2:9000; sse-bond at 192.0.2.2:9001");
    expect((await read(file, { port: 9001 })).recording.candidates).toMatchObject([{ name: "sse-bond" }]);
  });

  it("alone is refused", async () => {
    const file = pcap(talk({ port: 80 }, REQUEST, download));
    await expect(read(file, { protocol: "sse-bond" })).rejects.toThrow("read as a capture, holds no sse-bond frame");
    await expect(read(file.subarray(0, -3), { protocol: "sse-bond" })).rejects.toThrow("With --protocol and --port");
    await expect(read(file, { port: 81 })).rejects.toThrow(/holds no frame of a known protocol on port 81\.$/);
    expect((await read(file, { protocol: "sse-bond", port: 80 })).story).toContain("1 oms garbage oversize");
  });
});
