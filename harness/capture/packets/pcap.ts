/** The packets of a pcap or pcapng file (IETF drafts opsawg-pcap and opsawg-pcapng). */
import type { Stamp } from "../events.ts";
import { limits } from "../limits.ts";
import type { FormatReader } from "../pieces.ts";

export interface PacketSink {
  /** `link` is a LINKTYPE number. */
  packet(link: number, bytes: Buffer, stamp: Stamp): void;
  /** `damaged`: the file stops making sense at `place`. */
  end(damaged: boolean, place: number): void;
}

const MICROSECONDS = 0xa1b2c3d4;
const NANOSECONDS = 0xa1b23c4d;
const BYTE_ORDER = 0x1a2b3c4d;
const blocks = { section: 0x0a0d0d0a, interface: 1, obsoletePacket: 2, simplePacket: 3, packet: 6 };
const options = { resolution: 9, offset: 14 };
/** The year 9999. A later time is damage. */
const LATEST_MS = 253_370_000_000_000;

/** The reader for a file that opens with these bytes, if it is a capture. */
export function captureReader(head: Buffer): (new (sink: PacketSink) => FormatReader) | undefined {
  if (head.length < 4) return undefined;
  const magics = [head.readUInt32BE(0), head.readUInt32LE(0)];
  if (magics.includes(blocks.section)) return PcapngReader;
  return magics.includes(MICROSECONDS) || magics.includes(NANOSECONDS) ? PcapReader : undefined;
}

/** Cuts a file into records whose first bytes give their length. */
abstract class RecordReader implements FormatReader {
  protected littleEndian = false;
  private packets = 0;
  private chunks: Buffer[] = [];
  private held = 0;
  private needed = 0;
  private broken = false;

  constructor(private readonly sink: PacketSink) {}

  /** Of the record at `start`, of which twelve bytes have come. Undefined if none can begin there. */
  protected abstract measure(bytes: Buffer, start: number): number | undefined;
  /** False if it makes no sense. */
  protected abstract record(bytes: Buffer, start: number, end: number): boolean;

  push(chunk: Buffer): void {
    // The record that straddles two chunks is finished first, so that the rest of this one need not be copied.
    while (this.held > 0 && !this.broken && this.needed - this.held < chunk.length) {
      const lacking = this.needed - this.held;
      this.take(chunk.subarray(0, lacking));
      chunk = chunk.subarray(lacking);
    }
    this.take(chunk);
  }

  end(damaged: boolean): void {
    this.sink.end(damaged || this.broken || this.held > 0, this.packets + 1);
  }

  private take(chunk: Buffer): void {
    if (this.broken) return;
    this.chunks.push(chunk);
    this.held += chunk.length;
    if (this.held < this.needed) return;

    const bytes = this.chunks.length === 1 ? chunk : Buffer.concat(this.chunks);
    let start = 0;
    for (this.needed = 12; start + this.needed <= bytes.length; this.needed = 12) {
      this.needed = this.measure(bytes, start) ?? Infinity;
      this.broken = this.needed > limits.packet;
      if (this.broken || start + this.needed > bytes.length) break;
      this.broken = !this.record(bytes, start, (start += this.needed));
      if (this.broken) break;
    }
    this.held = bytes.length - start;
    this.chunks = this.held === 0 ? [] : [bytes.subarray(start)];
  }

  protected packet(link: number, bytes: Buffer, at: number | undefined): void {
    const plausible = at !== undefined && at >= 0 && at < LATEST_MS;
    this.sink.packet(link, bytes, { place: ++this.packets, at: plausible ? at : undefined });
  }

  protected uint16(bytes: Buffer, at: number): number {
    return this.littleEndian ? bytes.readUInt16LE(at) : bytes.readUInt16BE(at);
  }

  protected uint32(bytes: Buffer, at: number): number {
    return this.littleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
  }
}

class PcapReader extends RecordReader {
  private link: number | undefined;
  private ticksPerMs = 0;

  protected measure(bytes: Buffer, start: number): number {
    return this.link === undefined ? 24 : 16 + this.uint32(bytes, start + 8);
  }

  protected record(bytes: Buffer, start: number, end: number): boolean {
    if (this.link === undefined) {
      this.littleEndian = bytes[start] !== 0xa1;
      this.ticksPerMs = this.uint32(bytes, start) === NANOSECONDS ? 1e6 : 1e3;
      this.link = this.uint32(bytes, start + 20) & 0xffff;
    } else {
      const at = this.uint32(bytes, start) * 1000 + Math.floor(this.uint32(bytes, start + 4) / this.ticksPerMs);
      this.packet(this.link, bytes.subarray(start + 16, end), at);
    }
    return true;
  }
}

interface Interface {
  readonly link: number;
  readonly snapLength: number;
  ticksPerSecond: bigint;
  offsetSeconds: bigint;
}

class PcapngReader extends RecordReader {
  private interfaces: Interface[] = [];

  protected measure(bytes: Buffer, start: number): number | undefined {
    if (bytes.readUInt32BE(start) === blocks.section) {
      this.littleEndian = bytes.readUInt32LE(start + 8) === BYTE_ORDER;
      if (this.uint32(bytes, start + 8) !== BYTE_ORDER) return undefined;
    }
    const length = this.uint32(bytes, start + 4);
    return length >= 12 && length % 4 === 0 ? length : undefined;
  }

  protected record(bytes: Buffer, start: number, end: number): boolean {
    if (this.uint32(bytes, end - 4) !== end - start) return false;
    const type = this.uint32(bytes, start);
    const body = bytes.subarray(start + 8, end - 4);
    if (type === blocks.section) this.interfaces = [];
    if (type === blocks.interface) return this.describeInterface(body);
    if (type === blocks.simplePacket) return this.simplePacket(body);
    return type === blocks.packet || type === blocks.obsoletePacket ? this.timedPacket(type, body) : true;
  }

  private describeInterface(body: Buffer): boolean {
    if (body.length < 8 || this.interfaces.length > 0xffff) return false;
    const [link, snapLength] = [this.uint16(body, 0), this.uint32(body, 4)];
    const described: Interface = { link, snapLength, ticksPerSecond: 1_000_000n, offsetSeconds: 0n };
    for (let at = 8; at + 4 <= body.length;) {
      const [code, length] = [this.uint16(body, at), this.uint16(body, at + 2)];
      const value = body.subarray(at + 4, at + 4 + length);
      if (code === options.resolution && value.length === 1) {
        described.ticksPerSecond = (value[0]! & 0x80 ? 2n : 10n) ** BigInt(value[0]! & 0x7f);
      } else if (code === options.offset && value.length === 8) {
        described.offsetSeconds = this.littleEndian ? value.readBigInt64LE() : value.readBigInt64BE();
      }
      at += 4 + 4 * Math.ceil(length / 4);
    }
    this.interfaces.push(described);
    return true;
  }

  private simplePacket(body: Buffer): boolean {
    const [source] = this.interfaces;
    if (!source || body.length < 4) return false;
    const length = Math.min(this.uint32(body, 0), source.snapLength || Infinity);
    this.packet(source.link, body.subarray(4, 4 + length), undefined);
    return true;
  }

  private timedPacket(type: number, body: Buffer): boolean {
    if (body.length < 20) return false;
    const source = this.interfaces[type === blocks.packet ? this.uint32(body, 0) : this.uint16(body, 0)];
    const end = 20 + this.uint32(body, 12);
    if (!source || end > body.length) return false;
    const ticks = (BigInt(this.uint32(body, 4)) << 32n) | BigInt(this.uint32(body, 8));
    const at = (ticks * 1000n) / source.ticksPerSecond + source.offsetSeconds * 1000n;
    this.packet(source.link, body.subarray(20, end), Number(at));
    return true;
  }
}
