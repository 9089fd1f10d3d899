/** Unwraps a packet's link and IP headers, down to its TCP segment. Checksums are not checked: offloading leaves them wrong. */
import { SocketAddress } from "node:net";
import { showAddress } from "../../link/network.ts";

export const flags = { fin: 0x01, syn: 0x02, reset: 0x04, ack: 0x10 };

export interface Segment {
  /** Both addresses and then both ports, the sender's first, at sixteen bits a character. */
  readonly route: string;
  readonly sequence: number;
  readonly acknowledged: number;
  readonly flags: number;
  readonly payload: Buffer;
  /** Of the payload as it was sent. More than was captured, if the snap length cut it. */
  readonly length: number;
}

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
const TCP = 6;
const IPV6_FRAGMENT = 44;
/** Hop-by-hop options, routing, fragment and destination options. */
const IPV6_EXTENSIONS = [0, 43, IPV6_FRAGMENT, 60];

export function isKnownLink(link: number): boolean {
  return link in linkHeaders;
}

/** Undefined for anything but TCP. Of a fragmented packet only the first part is read; the rest shows as lost. */
export function segmentOf(link: number, packet: Buffer): Segment | undefined {
  const header = linkHeaders[link];
  if (!header || packet.length < header.length + 20) return undefined;
  let ip = header.length;
  if (header.typeAt !== undefined) {
    let type = packet.readUInt16BE(header.typeAt);
    for (; VLAN_TYPES.includes(type) && ip + 4 <= packet.length; ip += 4) type = packet.readUInt16BE(ip + 2);
    if (!IP_TYPES.includes(type)) return undefined;
  }
  const version = (packet[ip] ?? 0) >> 4;
  return version === 4 ? fromIpv4(packet, ip) : version === 6 ? fromIpv6(packet, ip) : undefined;
}

function fromIpv4(packet: Buffer, ip: number): Segment | undefined {
  if (packet[ip + 9] !== TCP || (packet.readUInt16BE(ip + 6) & 0x1fff) !== 0) return undefined;
  // Segmentation offload leaves the length at zero.
  const end = ip + (packet.readUInt16BE(ip + 2) || packet.length - ip);
  return fromTcp(packet, ip + 4 * (packet[ip]! & 0x0f), end, ip + 12, 4);
}

function fromIpv6(packet: Buffer, ip: number): Segment | undefined {
  let next = packet[ip + 6] ?? -1;
  let at = ip + 40;
  while (IPV6_EXTENSIONS.includes(next) && at + 8 <= packet.length) {
    if (next === IPV6_FRAGMENT && packet.readUInt16BE(at + 2) >> 3 !== 0) return undefined;
    [next, at] = [packet[at]!, at + 8 + 8 * packet[at + 1]!];
  }
  if (next !== TCP) return undefined;
  const end = ip + 40 + (packet.readUInt16BE(ip + 4) || packet.length - ip - 40);
  return fromTcp(packet, at, end, ip + 8, 16);
}

/** The two addresses lie at `hosts`, and fill so many 16-bit words. */
function fromTcp(packet: Buffer, tcp: number, end: number, hosts: number, words: number): Segment | undefined {
  if (tcp + 14 > packet.length) return undefined;
  const start = tcp + 4 * (packet[tcp + 12]! >> 4);
  if (start < tcp + 20 || start > end) return undefined;
  const route: number[] = [];
  for (let word = 0; word < words + 2; word++) {
    const at = word < words ? hosts + 2 * word : tcp + 2 * (word - words);
    route.push((packet[at]! << 8) | packet[at + 1]!);
  }
  return {
    route: String.fromCharCode(...route),
    sequence: packet.readInt32BE(tcp + 4),
    acknowledged: packet.readInt32BE(tcp + 8),
    flags: packet[tcp + 13]!,
    payload: packet.subarray(start, end),
    length: end - start,
  };
}

export function reversed(route: string): string {
  const size = (route.length - 2) / 2;
  return route.slice(size, -2) + route.slice(0, size) + route.slice(-1) + route.slice(-2, -1);
}

/** HOST:PORT of a route's sender. */
export function senderOf(route: string): string {
  const bytes = Buffer.from(route, "utf16le").swap16();
  const host = bytes.subarray(0, (bytes.length - 4) / 2);
  const port = bytes.readUInt16BE(bytes.length - 4);
  if (host.length === 4) return showAddress({ host: host.join("."), port });
  const address = host.toString("hex").replace(/.{4}(?!$)/g, "$&:");
  return showAddress({ host: new SocketAddress({ address, family: "ipv6" }).address, port });
}
