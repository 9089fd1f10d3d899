/** Hex text, read as the bytes of a stream or as whole packets. */
import { SetupError } from "../../base/errors.ts";
import { dumpLine, typedDigits } from "./hex-line.ts";
import { limits } from "../limits.ts";
import { LINE_END, LineReader } from "./lines.ts";
import { Conversation, holeInAll, type Flow, type Sink } from "../pieces.ts";
import { links, segmentOf } from "../packets/segment.ts";
import { TcpFollower } from "../packets/tcp.ts";

/** Bytes that `*` lines may stand for: this many at once, and more for each line of the file. */
const REPEATS = { most: limits.packet, perLine: 256 };

export interface HexStyle {
  /** Whether lines begin with offsets. */
  readonly dump: boolean;
  /** Whether indentation tells two directions apart. */
  readonly sided: boolean;
  /** The link type, if these are whole packets. */
  readonly link: number | undefined;
}

/** Judged by the first lines of the text. */
export function hexStyle(head: string): HexStyle {
  const lines = head.split(LINE_END, 4000).map((line) => line.trimEnd());
  const rows = lines.flatMap((line) => dumpLine(line) ?? []);
  // Typed hex may open with a four-byte word too, but its next line does not count on from it.
  const [first, second] = rows;
  const dump = first !== undefined && (first.offset === 0 || second?.offset === first.offset + first.bytes.length);
  const opening = dump
    ? Buffer.concat(rows.slice(0, 8).map(({ bytes }) => bytes))
    : Buffer.from(lines.find((line) => /^[\da-f]{80}/i.test(line)) ?? "", "hex");
  return {
    dump,
    sided:
      dump && [true, false].every((side) => rows.some(({ indented, offset }) => indented === side && offset === 0)),
    link: Object.values(links).find((link) => segmentOf(link, opening)),
  };
}

export class HexReader extends LineReader {
  private readonly conversation = new Conversation();
  private readonly tcp: TcpFollower;
  private packet: { readonly place: number; readonly rows: Buffer[]; size: number } | undefined;
  /** The offset that each side's next line should have. */
  private readonly expected: (number | undefined)[] = [];
  private previous: Buffer = Buffer.alloc(0);
  private starred = false;
  private repeats: number = REPEATS.most;
  /** Half a byte that waits for the next line, and the line that left the count odd. */
  private odd: { readonly digit: string; readonly line: number } | undefined;

  constructor(
    private readonly style: HexStyle,
    private readonly sink: Sink,
  ) {
    super();
    this.tcp = new TcpFollower(sink);
  }

  protected line(text: string): void {
    if (this.style.dump) this.dumped(text);
    else this.typed(text);
  }

  protected finish(damaged: boolean): void {
    if (this.odd && !damaged) throw new SetupError(`Line ${this.odd.line} has an odd number of hex digits.`);
    this.endPacket();
    this.tcp.end(damaged, this.number);
  }

  private typed(text: string): void {
    const digits = (this.odd?.digit ?? "") + typedDigits(text, this.number);
    this.odd = digits.length % 2 === 1 ? { digit: digits.at(-1)!, line: this.odd?.line ?? this.number } : undefined;
    this.endPacket();
    this.emit(Buffer.from(digits, "hex"), 0);
  }

  private dumped(text: string): void {
    this.repeats = Math.min(REPEATS.most, this.repeats + REPEATS.perLine);
    if (text.trim() === "*") this.starred = true;
    // hexdump ends with the length alone.
    const last = /^\s*[\da-f]{7,12}$/i.test(text) && this.starred;
    const row = last ? { offset: parseInt(text, 16), bytes: Buffer.alloc(0), indented: false } : dumpLine(text);
    if (!row) return;

    const side = this.style.sided && row.indented ? 1 : 0;
    const gap = row.offset - (this.expected[side] ?? row.offset);
    if (row.offset === 0) this.endPacket();
    else if (gap > 0 && this.starred) this.repeat(gap);
    else if (gap !== 0) this.sink({ ...holeInAll("lost", this.number), flow: this.flowOf(side) });
    this.emit(row.bytes, side);
    this.expected[side] = row.offset + row.bytes.length;
    this.previous = row.bytes;
    this.starred = false;
  }

  private repeat(length: number): void {
    this.repeats -= length;
    if (this.repeats < 0) {
      throw new SetupError(`The "*" before line ${this.number} stands for too many bytes. Use hexdump -Cv or xxd.`);
    }
    if (this.previous.length > 0) this.emit(Buffer.alloc(length, this.previous), 0);
  }

  private emit(bytes: Buffer, side: 0 | 1): void {
    if (bytes.length === 0) return;
    if (this.style.link === undefined) {
      const flow = this.flowOf(side);
      if (flow) flow.heard = true;
      return this.sink({ kind: "bytes", flow, place: this.number, at: undefined, bytes });
    }
    this.packet ??= { place: this.number, rows: [], size: 0 };
    if ((this.packet.size += bytes.length) <= limits.packet) this.packet.rows.push(bytes);
  }

  private endPacket(): void {
    if (!this.packet) return;
    this.tcp.packet(this.style.link!, Buffer.concat(this.packet.rows), { place: this.packet.place, at: undefined });
    this.packet = undefined;
  }

  private flowOf(side: 0 | 1): Flow | undefined {
    return this.style.sided ? this.conversation.flows[side] : undefined;
  }
}
