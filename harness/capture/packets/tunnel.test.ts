import { describe, expect, it } from "vitest";
import { Dialogue, onLink, pcap } from "../synthetic/pcap.ts";
import { heartbeat, logon, logonReply, order, platformState } from "../testing/frames.ts";
import { read } from "../testing/read.ts";

const hex = (digits) => Buffer.from(digits.replaceAll(" ", ""), "hex");
const loggedOn = (tcp) => [...tcp.handshake(), tcp.send("oms", logon), tcp.send("gateway", logonReply)];
const STORY = ["1 open", "1 oms 40", "1 gateway 40"];

function inIp(protocol, ...parts) {
  const ip = Buffer.concat([hex(`4500 0000 0001 0000 40${protocol} 0000 0a000001 0a000002`), ...parts]);
  ip.writeUInt16BE(ip.length, 2);
  return ip;
}
const inUdp = (port, ...parts) => inIp("11", hex(`c000 ${port} 0000 0000`), ...parts);
const vxlan = (packet) => inUdp("12b5", hex("08000000 00002a00"), onLink(packet));
const wrapped = (wrap, options) => loggedOn(new Dialogue(options)).map((packet) => ({ ...packet, ip: wrap(packet) }));

describe("a tunnel", () => {
  it.each(
    Object.entries({
      VXLAN: vxlan,
      "VXLAN in VXLAN": (packet) => vxlan({ ip: vxlan(packet) }),
      Geneve: (packet) => inUdp("17c1", hex("01006558 00002a00 01020300"), onLink(packet, "vlan")),
      GRE: ({ ip }) => inIp("2f", hex("20000800 0000002a"), ip),
      "ERSPAN II": (packet) => inIp("2f", hex("100088be 00000001 10010001 00000000"), onLink(packet)),
      "ERSPAN III": (packet) => inIp("2f", hex("100022eb 00000001 20010001 00000000 00000000"), onLink(packet)),
      "IP in IP": ({ ip }) => inIp("04", ip),
      "MPLS in UDP": ({ ip }) => inUdp("19eb", hex("00010040 00020140"), ip),
      TZSP: (packet) => inUdp("9090", hex("01000001 01"), onLink(packet)),
    }),
  )("of %s is read", async (_, wrap) => {
    for (const ipv6 of [false, true]) expect((await read(pcap(wrapped(wrap, { ipv6 })))).story).toEqual(STORY);
  });

  it("is read where its packets were fragmented", async () => {
    const fragments = wrapped(vxlan).flatMap(({ at, ip }) => [
      { at, ip: inIp("11", ip.subarray(68)).fill(6, 7, 8) },
      { at, ip: inIp("11", ip.subarray(20, 68)).fill(0x20, 6, 7) },
    ]);
    expect((await read(pcap(fragments))).story).toEqual(STORY);
  });

  it("that is encrypted is named", async () => {
    await expect(read(pcap(wrapped(() => inIp("32", Buffer.alloc(90, 0xa7)))))).rejects.toThrow("IPsec ESP");
  });

  it("is not the packet that an ICMP error quotes", async () => {
    await expect(read(pcap(wrapped(({ ip }) => inIp("01", Buffer.alloc(8), ip))))).rejects.toThrow("holds no frame");
  });
});

it("a snap length that cuts every frame is named", async () => {
  await expect(read(pcap(loggedOn(new Dialogue()), { snapLength: 68 }))).rejects.toThrow("snap length of 68 bytes");
});

describe("TCP's own rules:", () => {
  /** A packet whose sequence number is off by so much. */
  function astray(tcp, from, flags, distance) {
    tcp.rewind(from, -distance);
    const packet = tcp.packet(from, flags);
    tcp.rewind(from, distance + Number(flags === "S"));
    return packet;
  }

  it.each([
    ["a reset far outside the window", "gateway", "R", 2 ** 30],
    ["a reset behind it", "oms", "RA", -500],
    ["a reset inside it, whose sender goes on", "gateway", "R", 700],
    ["a SYN that nobody answers", "oms", "S", 123_456],
  ])("%s changes nothing", async (_, from, flags, distance) => {
    const tcp = new Dialogue();
    const packets = [
      ...loggedOn(tcp),
      astray(tcp, from, flags, distance),
      tcp.send("oms", order),
      tcp.send("gateway", platformState),
    ];
    expect((await read(pcap(packets))).story).toEqual([...STORY, "1 oms 58", "1 gateway 209"]);
  });

  it("data after a reset is not dropped", async () => {
    const tcp = new Dialogue();
    const { frames } = await read(pcap([...loggedOn(tcp), tcp.packet("oms", "R"), tcp.send("oms", order)]));
    expect(frames.at(-1)).toEqual(order);
  });

  it.each([
    ["the same numbers, after a close", (tcp) => [tcp.packet("oms", "R")], {}, 0],
    ["the same numbers, with no close recorded", () => [], {}, 60_000],
    ["other numbers, with no close recorded", () => [], { sequence: 5 }, 0],
  ])("ports that are used again with %s make a new connection", async (_, close, options, later) => {
    const tcp = new Dialogue();
    const again = loggedOn(new Dialogue(options)).map(({ at, ip }) => ({ at: at + later, ip }));
    const { story } = await read(pcap([...loggedOn(tcp), ...close(tcp), ...again]));
    expect(story.slice(-3)).toEqual(["2 open", "2 oms 40", "2 gateway 40"]);
  });

  it("and so do ports used again whose handshake was not recorded", async () => {
    const again = new Dialogue({ sequence: 3e9 }).send("oms", heartbeat);
    expect((await read(pcap([...loggedOn(new Dialogue()), again]))).story.at(-1)).toBe("2 oms 33");
  });
});
