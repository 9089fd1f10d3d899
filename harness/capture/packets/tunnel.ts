/**
 * Finds TCP packets by the shape of their IP header. A tunnel that does not encrypt is only some bytes in front of one,
 * so this reads VXLAN, Geneve, GRE, ERSPAN, MPLS, PPPoE and the rest alike, nested or on any port.
 */

export const TCP = 6;
/** How far into a packet the inner one may begin. */
const DEEPEST = 256;
/** What may follow the inner packet: Ethernet's padding and checksum, and a switch's time stamp. */
const TRAILER = 32;
const SHORTEST = { ipv4: 40, ipv6: 60 };

function hasRightChecksum(bytes: Buffer, ip: number, size: number): boolean {
  let sum = 0;
  for (let at = ip; at < ip + size; at += 2) sum += bytes.readUInt16BE(at);
  return sum % 0xffff === 0;
}

function follows(bytes: Buffer, ip: number, etherType: number): boolean {
  return ip >= 2 && bytes.readUInt16BE(ip - 2) === etherType;
}

/** The shape alone may be chance. An EtherType in front, a right checksum, or a length that `fits` confirms it. */
function isTcpPacket(bytes: Buffer, ip: number, fits: (end: number) => boolean): boolean {
  const first = bytes[ip] ?? 0;
  if (first >> 4 === 6) {
    if (bytes[ip + 6] !== TCP || ip + SHORTEST.ipv6 > bytes.length || bytes.readUInt8(ip + 52) < 0x50) return false;
    return follows(bytes, ip, 0x86dd) || fits(ip + 40 + bytes.readUInt16BE(ip + 4));
  }
  const size = 4 * (first & 0x0f);
  if (first >> 4 !== 4 || bytes[ip + 9] !== TCP || size < 20 || ip + size + 20 > bytes.length) return false;
  const length = bytes.readUInt16BE(ip + 2);
  const unfragmented = (bytes.readUInt16BE(ip + 6) & 0x9fff) === 0;
  if (!unfragmented || length < SHORTEST.ipv4 || bytes.readUInt8(ip + size + 12) < 0x50) return false;
  return follows(bytes, ip, 0x0800) || fits(ip + length) || hasRightChecksum(bytes, ip, size);
}

/** Where the IP header of a TCP packet lies inside another packet. */
export function innerPacketAt(packet: Buffer, start: number): number | undefined {
  const fits = (end: number): boolean => end <= packet.length && end >= packet.length - TRAILER;
  const last = Math.min(start + DEEPEST, packet.length - SHORTEST.ipv4);
  for (let ip = start; ip <= last; ip++) if (isTcpPacket(packet, ip, fits)) return ip;
  return undefined;
}

/** Whether some bytes have the headers of TCP packets among them. */
export function holdsPackets(bytes: Buffer): boolean {
  const never = (): boolean => false;
  let found = 0;
  for (let ip = 0; ip < bytes.length && found < 2; ip++) if (isTcpPacket(bytes, ip, never)) found++;
  return found === 2;
}
