/** The packets of a pcap or pcapng file (IETF drafts opsawg-pcap and opsawg-pcapng). */
import type { HoleCause, Stamp } from "../events.ts";
import { limits } from "../limits.ts";
import type { FormatReader } from "../pieces.ts";

export interface PacketSink {
  /** `link` is a LINKTYPE number. */
  packet(link: number, bytes: Buffer, stamp: Stamp): void;
  /** The packets from `place` on do not follow on from those before. */
  hole(cause: HoleCause, place: number): void;
}

const MICROSECONDS = 0xa1b2c3d4;
const NANOSECONDS = 0xa1b23c4d;
const BYTE_ORDER = 0x1a2b3c4d;
const blocks = { section: 0x0a0d0d0a, interface: 1, obsoletePacket: 2, simplePacket: 3, packet: 6 };
const options = { resolution: 9, offset: 14 };
const LARGEST_SNAP_LENGTH = 262_144;
/** The year 9999. A later time is damage. */
const LATEST_MS = 253_370_000_000_000;

/** Enough of any record to tell its length. */
const RECORD_START = 12;

export function isCapture(head: Buffer): boolean {
  return head.length >= 4 && (head.readUInt32BE(0) === blocks.section || hasPcapMagic(head, 0));
}

function hasPcapMagic(bytes: Buffer, start: number): boolean {
  const magics = [bytes.readUInt32BE(start), bytes.readUInt32LE(start)];
  return magics.includes(MICROSECONDS) || magics.includes(NANOSECONDS);
}

/** The format of a file that begins here. No packet's record begins as a file does. */
function fileAt(bytes: Buffer, start: number): typeof Pcap | typeof Pcapng | undefined {
  const first = bytes[start];
  if (first === 0x0a) return bytes.readUInt32BE(start) === blocks.section ? Pcapng : undefined;
  if (first !== 0xa1 && first !== 0xd4 && first !== 0x4d) return undefined;
  const major = first === 0xa1 ? bytes.readUInt16BE(start + 4) : bytes.readUInt16LE(start + 4);
  return major === 2 && hasPcapMagic(bytes, start) ? Pcap : undefined;
}

/** Cuts a capture into records whose first bytes give their length. It may be several files, joined with `cat`. */
export class CaptureReader implements FormatReader {
  private file: CaptureFile | undefined;
  private packets = 0;
  /** The first times of the file in hand and of the one before it. */
  private startedAt: number | undefined;
  private earlierStartedAt = 0;
  private chunks: Buffer[] = [];
  private held = 0;
  private needed = 0;
  private broken = false;

  constructor(private readonly sink: PacketSink) {}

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
    if (damaged || this.broken || this.held > 0) this.sink.hole("damaged", this.packets + 1);
  }

  private take(chunk: Buffer): void {
    if (this.broken) return;
    this.chunks.push(chunk);
    this.held += chunk.length;
    if (this.held < this.needed) return;

    const bytes = this.chunks.length === 1 ? chunk : Buffer.concat(this.chunks);
    let start = 0;
    for (this.needed = RECORD_START; start + this.needed <= bytes.length; this.needed = RECORD_START) {
      const file = this.fileOf(bytes, start);
      this.needed = file?.measure(bytes, start) ?? Infinity;
      this.broken = this.needed > limits.packet;
      if (this.broken || start + this.needed > bytes.length) break;
      this.broken = !file?.record(bytes, start, start + this.needed);
      if (this.broken) break;
      start += this.needed;
    }
    this.held = bytes.length - start;
    this.chunks = this.held === 0 ? [] : [bytes.subarray(start)];
  }

  private fileOf(bytes: Buffer, start: number): CaptureFile | undefined {
    const File = fileAt(bytes, start);
    if (!File) return this.file;
    this.earlierStartedAt = this.startedAt ?? this.earlierStartedAt;
    this.startedAt = undefined;
    this.file = new File((link, packet, at) => this.packet(link, packet, at));
    return this.file;
  }

  private packet(link: number, bytes: Buffer, time: number | undefined): void {
    const at = time !== undefined && time >= 0 && time < LATEST_MS ? time : undefined;
    this.packets++;
    if (this.startedAt === undefined && at !== undefined) {
      this.startedAt = at;
      if (at < this.earlierStartedAt) this.sink.hole("out-of-order", this.packets);
    }
    this.sink.packet(link, bytes, { place: this.packets, at });
  }
}

abstract class CaptureFile {
  protected littleEndian = false;

  constructor(protected readonly packet: (link: number, bytes: Buffer, at: number | undefined) => void) {}

  /** Of the record at `start`. Undefined if none can begin there. */
  abstract measure(bytes: Buffer, start: number): number | undefined;
  /** False if it makes no sense. */
  abstract record(bytes: Buffer, start: number, end: number): boolean;

  protected uint16(bytes: Buffer, at: number): number {
    return this.littleEndian ? bytes.readUInt16LE(at) : bytes.readUInt16BE(at);
  }

  protected uint32(bytes: Buffer, at: number): number {
    return this.littleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
  }
}

class Pcap extends CaptureFile {
  private link: number | undefined;
  private ticksPerMs = 0;

  measure(bytes: Buffer, start: number): number {
    return this.link === undefined ? 24 : 16 + this.uint32(bytes, start + 8);
  }

  record(bytes: Buffer, start: number, end: number): boolean {
    if (this.link === undefined) {
      this.littleEndian = bytes[start] !== 0xa1;
      this.ticksPerMs = this.uint32(bytes, start) === NANOSECONDS ? 1e6 : 1e3;
      this.link = this.uint32(bytes, start + 20) & 0xffff;
    } else {
      if (end - start - 16 > Math.max(this.uint32(bytes, start + 12), LARGEST_SNAP_LENGTH)) return false;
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

class Pcapng extends CaptureFile {
  private readonly interfaces: Interface[] = [];

  measure(bytes: Buffer, start: number): number | undefined {
    if (bytes.readUInt32BE(start) === blocks.section) {
      this.littleEndian = bytes.readUInt32LE(start + 8) === BYTE_ORDER;
      if (this.uint32(bytes, start + 8) !== BYTE_ORDER) return undefined;
    }
    const length = this.uint32(bytes, start + 4);
    return length >= 12 && length % 4 === 0 ? length : undefined;
  }

  record(bytes: Buffer, start: number, end: number): boolean {
    if (this.uint32(bytes, end - 4) !== end - start) return false;
    const type = this.uint32(bytes, start);
    const body = bytes.subarray(start + 8, end - 4);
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
