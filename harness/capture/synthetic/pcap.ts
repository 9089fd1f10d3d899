/** Builds captures for tests and benchmarks, byte by byte from the formats' descriptions. */

export interface Packet {
  /** In milliseconds since 1970. */
  readonly at: number;
  /** From the IP header on. */
  readonly ip: Buffer;
}

type Side = "oms" | "gateway";

export const START = Date.UTC(2025, 0, 2, 1, 30);
const FLAGS = { F: 0x01, S: 0x02, R: 0x04, A: 0x10 };

/** Both ends of a TCP connection. Each call makes the next packet, which a test may drop, repeat or reorder. */
export class Dialogue {
  private readonly next: Record<Side, number>;
  private at = START;

  constructor(private readonly options: { omsPort?: number; port?: number; ipv6?: boolean; sequence?: number } = {}) {
    this.next = { oms: options.sequence ?? 1000, gateway: 5_000_000 };
  }

  handshake(): Packet[] {
    return [this.packet("oms", "S"), this.packet("gateway", "SA"), this.packet("oms", "A")];
  }

  send(from: Side, payload: Buffer): Packet {
    return this.packet(from, "A", payload);
  }

  /** Steps back, so that the next segment overlaps the last. */
  rewind(from: Side, bytes: number): void {
    this.next[from] -= bytes;
  }

  packet(from: Side, flags: string, payload: Buffer = Buffer.alloc(0)): Packet {
    const { omsPort = 40000, port = 9000, ipv6 } = this.options;
    const oms = from === "oms";
    const tcp = Buffer.alloc(20);
    tcp.writeUInt16BE(oms ? omsPort : port, 0);
    tcp.writeUInt16BE(oms ? port : omsPort, 2);
    tcp.writeUInt32BE(this.next[from] >>> 0, 4);
    tcp.writeUInt32BE(flags.includes("A") ? this.next[oms ? "gateway" : "oms"] >>> 0 : 0, 8);
    tcp[12] = 5 << 4;
    tcp[13] = [...flags].reduce((set, flag) => set | FLAGS[flag as keyof typeof FLAGS], 0);
    tcp.writeUInt16BE(0xffff, 14);
    this.next[from] += payload.length + (/[SF]/.test(flags) ? 1 : 0);

    const [source, target] = oms ? ["01", "02"] : ["02", "01"];
    const net = "20010db8".padEnd(30, "0");
    const header = ipv6
      ? `6000000000000640${net}${source}${net}${target}`
      : `450000000000400040060000c00002${source}c00002${target}`;
    const ip = Buffer.concat([Buffer.from(header, "hex"), tcp, payload]);
    ip.writeUInt16BE(ipv6 ? ip.length - 40 : ip.length, ipv6 ? 4 : 2);
    return { at: this.at++, ip };
  }
}

/** Each link's LINKTYPE number, and its header in hex around an EtherType. */
export const LINKS = {
  ethernet: [1, (type: string) => "02".repeat(12) + type],
  vlan: [1, (type: string) => `${"02".repeat(12)}88a800058100000a${type}`],
  cooked: [113, (type: string) => `000003040006${"00".repeat(8)}${type}`],
  cooked2: [276, (type: string) => `${type}00000000000103040006${"00".repeat(8)}`],
  loopback: [0, (type: string) => (type === "0800" ? "02000000" : "18000000")],
  raw: [101, () => ""],
} as const;

export interface CaptureOptions {
  readonly link?: keyof typeof LINKS;
  readonly bigEndian?: boolean;
  readonly nanoseconds?: boolean;
  readonly snapLength?: number;
}

/** Ethernet pads a short packet to sixty bytes. */
export function onLink({ ip }: Packet, link: keyof typeof LINKS = "ethernet"): Buffer {
  const header = Buffer.from(LINKS[link][1](ip[0] === 0x45 ? "0800" : "86dd"), "hex");
  return Buffer.concat([header, ip], Math.max(header.length + ip.length, link === "ethernet" ? 60 : 0));
}

function integers(size: 2 | 4, values: number[], { bigEndian }: CaptureOptions): Buffer {
  const bytes = Buffer.alloc(size * values.length);
  values.forEach((value, index) => bytes[bigEndian ? "writeUIntBE" : "writeUIntLE"](value, size * index, size));
  return bytes;
}

export function pcap(packets: readonly Packet[], options: CaptureOptions = {}): Buffer {
  const { link = "ethernet", nanoseconds, snapLength = 262_144 } = options;
  const words = (...values: number[]): Buffer => integers(4, values, options);
  const head = [
    words(nanoseconds ? 0xa1b23c4d : 0xa1b2c3d4),
    integers(2, [2, 4], options),
    words(0, 0, snapLength, LINKS[link][0]),
  ];
  const records = packets.flatMap((packet) => {
    const whole = onLink(packet, link);
    const kept = whole.subarray(0, snapLength);
    const fraction = (packet.at % 1000) * (nanoseconds ? 1e6 : 1e3);
    return [words(Math.floor(packet.at / 1000), fraction, kept.length, whole.length), kept];
  });
  return Buffer.concat([...head, ...records]);
}

export function pcapng(packets: readonly Packet[], options: CaptureOptions = {}): Buffer {
  const { link = "ethernet", nanoseconds, snapLength = 262_144 } = options;
  const words = (...values: number[]): Buffer => integers(4, values, options);
  const halves = (...values: number[]): Buffer => integers(2, values, options);
  const block = (type: number, ...parts: Buffer[]): Buffer => {
    const size = 4 * Math.ceil(Buffer.concat(parts).length / 4);
    return Buffer.concat([words(type, size + 12), Buffer.concat(parts, size), words(size + 12)]);
  };
  const resolution = nanoseconds ? [halves(9, 1), Buffer.of(9, 0, 0, 0), halves(0, 0)] : [];
  return Buffer.concat([
    block(0x0a0d0d0a, words(0x1a2b3c4d), halves(1, 0), Buffer.alloc(8, 0xff)),
    block(1, halves(LINKS[link][0], 0), words(snapLength), ...resolution),
    ...packets.map((packet) => {
      const whole = onLink(packet, link);
      const kept = whole.subarray(0, snapLength);
      const ticks = BigInt(packet.at) * (nanoseconds ? 1_000_000n : 1000n);
      return block(6, words(0, Number(ticks >> 32n), Number(ticks & 0xffffffffn), kept.length, whole.length), kept);
    }),
  ]);
}
