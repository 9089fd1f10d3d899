/** A TCP segment and its route. Checksums are not checked: offloading leaves them wrong. */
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

/** The two addresses lie at `hosts`, and fill so many 16-bit words. */
export function segmentAt(packet: Buffer, tcp: number, end: number, hosts: number, words: number): Segment | undefined {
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
