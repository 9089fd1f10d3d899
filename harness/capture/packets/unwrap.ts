/** Unwraps a packet's link, tunnel and IP headers, down to its TCP segment, and accounts for one that has none. */
import { say } from "../../base/wording.ts";
import type { Omission, Omissions } from "../omissions.ts";
import { Fragments, LONE_FRAGMENT } from "./fragments.ts";
import { segmentAt, type Segment } from "./segment.ts";
import { innerPacketAt, TCP } from "./tunnel.ts";

export const links = { ethernet: 1, raw: 101 };

/** By LINKTYPE number: the length of its header, and where in that the EtherType is, if it has one. */
const linkHeaders: Readonly<Record<number, { readonly length: number; readonly typeAt?: number }>> = {
  [links.ethernet]: { length: 14, typeAt: 12 },
  // Linux cooked, versions 1 and 2.
  113: { length: 16, typeAt: 14 },
  276: { length: 20, typeAt: 0 },
  // BSD and Windows loopback.
  0: { length: 4 },
  108: { length: 4 },
  // Bare IP, under each of its numbers.
  ...Object.fromEntries([links.raw, 12, 14, 228, 229].map((link) => [link, { length: 0 }])),
};

const VLAN_TYPES = [0x8100, 0x88a8, 0x9100];
const IP_TYPES = [0x0800, 0x86dd];
const MACSEC = 0x88e5;
const protocols = { icmp: 1, udp: 17, gre: 47, esp: 50, icmp6: 58 };
const IPV6_FRAGMENT = 44;
/** Hop-by-hop options, routing, fragment and destination options. */
const IPV6_EXTENSIONS = [0, 43, IPV6_FRAGMENT, 60];
/** sFlow quotes samples of other packets, as ICMP does. */
const SFLOW_PORT = 6343;
const ENCRYPTED_PORTS: Readonly<Record<number, string>> = { 1194: "OpenVPN", 4500: "IPsec ESP", 51820: "WireGuard" };

const NOT_TCP: Omission = { kind: "left-out", text: say("a packet is not TCP", "有的包不是 TCP") };
const IN_GRE: Omission = {
  kind: "left-out",
  explains: true,
  text: say("a packet in a GRE tunnel shows no TCP", "GRE 隧道中有的包看不到 TCP"),
};

function encrypted(tunnel: string): Omission {
  const text = say(`a packet is in an encrypted ${tunnel} tunnel`, `有的包在加密的 ${tunnel} 隧道中`);
  return { kind: "left-out", text, explains: true };
}

export class Unwrapper {
  private readonly fragments: Fragments;
  private snapLength: Omission | undefined;

  constructor(private readonly omissions: Omissions) {
    this.fragments = new Fragments(omissions);
  }

  segmentOf(link: number, packet: Buffer): Segment | undefined {
    const header = linkHeaders[link];
    if (!header) {
      const text = say(`the capture's link type ${link} is not read`, `不支持抓包文件的链路类型 ${link}`);
      return this.fromTunnel(packet, 0, { kind: "unread", text });
    }
    let ip = header.length;
    if (packet.length < ip + 20) return this.omit(NOT_TCP);
    if (header.typeAt === undefined) return this.fromIp(packet, ip);
    let type = packet.readUInt16BE(header.typeAt);
    for (; VLAN_TYPES.includes(type) && ip + 4 <= packet.length; ip += 4) type = packet.readUInt16BE(ip + 2);
    if (IP_TYPES.includes(type)) return this.fromIp(packet, ip);
    return this.fromTunnel(packet, ip, type === MACSEC ? encrypted("MACsec") : NOT_TCP);
  }

  /** At the end of the capture. */
  end(): void {
    this.fragments.end();
  }

  private fromIp(packet: Buffer, ip: number): Segment | undefined {
    const version = (packet[ip] ?? 0) >> 4;
    if (version === 4 && ip + 20 <= packet.length) return this.fromIpv4(packet, ip);
    if (version === 6 && ip + 40 <= packet.length) return this.fromIpv6(packet, ip);
    return this.omit(NOT_TCP);
  }

  private fromIpv4(packet: Buffer, ip: number): Segment | undefined {
    if ((packet.readUInt16BE(ip + 6) & 0x3fff) !== 0) {
      const whole = this.fragments.add(packet.subarray(ip));
      return whole && this.fromIpv4(whole, 0);
    }
    const body = ip + 4 * (packet.readUInt8(ip) & 0x0f);
    const protocol = packet.readUInt8(ip + 9);
    if (protocol !== TCP) return this.fromOther(protocol, packet, Math.max(body, ip + 20));
    // Segmentation offload leaves the length at zero.
    const end = ip + (packet.readUInt16BE(ip + 2) || packet.length - ip);
    return this.noted(segmentAt(packet, body, end, ip + 12, 4), packet, end);
  }

  /** Of a fragmented packet only the first part is read; the rest shows as lost. */
  private fromIpv6(packet: Buffer, ip: number): Segment | undefined {
    let next = packet.readUInt8(ip + 6);
    let body = ip + 40;
    while (IPV6_EXTENSIONS.includes(next) && body + 8 <= packet.length) {
      if (next === IPV6_FRAGMENT && packet.readUInt16BE(body + 2) >> 3 !== 0) return this.omit(LONE_FRAGMENT);
      next = packet.readUInt8(body);
      body += 8 + 8 * packet.readUInt8(body + 1);
    }
    if (next !== TCP) return this.fromOther(next, packet, body);
    const end = ip + 40 + (packet.readUInt16BE(ip + 4) || packet.length - ip - 40);
    return this.noted(segmentAt(packet, body, end, ip + 8, 16), packet, end);
  }

  private fromOther(protocol: number, packet: Buffer, body: number): Segment | undefined {
    const port = protocol === protocols.udp && body + 4 <= packet.length ? packet.readUInt16BE(body + 2) : 0;
    if (protocol === protocols.icmp || protocol === protocols.icmp6 || port === SFLOW_PORT) return this.omit(NOT_TCP);
    const tunnel = protocol === protocols.esp ? "IPsec ESP" : ENCRYPTED_PORTS[port];
    if (tunnel) return this.fromTunnel(packet, body, encrypted(tunnel));
    return this.fromTunnel(packet, body, protocol === protocols.gre ? IN_GRE : NOT_TCP);
  }

  private fromTunnel(packet: Buffer, start: number, otherwise: Omission): Segment | undefined {
    const inner = innerPacketAt(packet, start);
    return inner === undefined ? this.omit(otherwise) : this.fromIp(packet, inner);
  }

  /** A connection whose every frame is cut cannot be told from other traffic, so the cause is kept. */
  private noted(segment: Segment | undefined, { length }: Buffer, end: number): Segment | undefined {
    if (end <= length) return segment ?? this.omit(NOT_TCP);
    const text = say(
      `the capture's snap length of ${length} bytes cut a packet; capture with tcpdump -s 0`,
      `抓包长度（snap length）${length} 字节截断了包，请用 tcpdump -s 0 重新抓包`,
    );
    this.snapLength ??= { kind: "left-out", text, explains: true };
    this.omissions.add(this.snapLength);
    return segment;
  }

  private omit(omission: Omission): undefined {
    this.omissions.add(omission);
    return undefined;
  }
}
