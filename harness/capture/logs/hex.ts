/** Hex text, read as the bytes of a stream or as whole packets. */
import { SetupError } from "../../base/errors.ts";
import { say } from "../../base/wording.ts";
import type { ReaderContext } from "./reader-context.ts";
import { limits } from "../limits.ts";
import { Omissions } from "../omissions.ts";
import { TcpFollower } from "../packets/tcp.ts";
import { links, Unwrapper } from "../packets/unwrap.ts";
import { Conversation, holeInAll, type Flow } from "../pieces.ts";
import { loggerOf } from "./copies.ts";
import { dumpLine, FRAME_DIGITS, typedDigits, type DumpLine } from "./hex-line.ts";
import { directionIn, loggedHex, opensLikeFrame } from "./hex-record.ts";
import { LINE_END, LineReader } from "./lines.ts";
import { timeIn } from "./log-time.ts";

/** Bytes that `*` lines may stand for: this many at once, and more for each line of the file. */
const REPEATS = { most: limits.packet, perLine: 256 };

export interface HexStyle {
  /** Whether lines begin with offsets. */
  readonly dump: boolean;
  /** The most bytes that such a line has. */
  readonly width: number;
  /** Whether no line has enough hex to be traffic. */
  readonly blank: boolean;
  /** Whether indentation tells two directions apart. */
  readonly sided: boolean;
  /** The link type, if these are whole packets. */
  readonly link: number | undefined;
}

/** A frame with no body is the same each time that it is sent, so a second one is no copy. */
const LONGEST_EMPTY_FRAME = 20;
const SOME_HEX = /(?:[\da-f]{2}(?:[ ,:-]{0,2}(?:0x|\\x)?)){8}|\[(?:-?\d{1,3},? ?){12}/i;

/** Judged by the first lines of the text that have hex. */
export function hexStyle(head: string): HexStyle {
  const first = SOME_HEX.exec(head)?.index;
  const start = head.lastIndexOf("\n", first ?? 0) + 1;
  const lines = head
    .slice(start, start + limits.head)
    .split(LINE_END, 4000)
    .map((line) => line.trimEnd());
  const rows = lines.flatMap((line) => dumpLine(line) ?? []);
  // Typed hex may open with a four-byte word too, but its next line does not count on from it.
  const [top, second] = rows;
  const step = top && second ? second.offset - top.offset : 0;
  const dump = top !== undefined && (top.offset === 0 || step === top.bytes.length);
  const opening = dump
    ? Buffer.concat(rows.slice(0, 12).map(({ bytes }) => bytes))
    : Buffer.from(lines.find((line) => /^[\da-f]{80}/i.test(line)) ?? "", "hex");
  const starts = rows.filter(({ offset }) => offset === 0);
  const steps = rows.flatMap((row, index) =>
    rows[index + 1]?.offset === row.offset + row.bytes.length ? row.bytes.length : [],
  );
  const unwrapper = new Unwrapper(new Omissions());
  return {
    dump,
    width: step > 0 ? Math.max(16, ...steps) : Infinity,
    blank: first === undefined,
    sided: dump && starts.some(({ indented }) => indented) && starts.some(({ indented }) => !indented),
    link: opensLikeFrame(opening) ? undefined : Object.values(links).find((link) => unwrapper.segmentOf(link, opening)),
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
  /** What the latest label said of the bytes that follow it. */
  private direction: string | undefined;
  private at: number | undefined;
  /** The loggers that were seen to write traffic. */
  private readonly loggers = new Set<string>();

  constructor(
    private readonly style: HexStyle,
    private readonly context: ReaderContext,
  ) {
    super();
    this.tcp = new TcpFollower(context.sink, context.omissions);
  }

  protected line(text: string): void {
    if (this.style.dump) return this.dumped(text);
    const digits = typedDigits(text, this.number);
    if (digits === undefined) this.labelled(text);
    else this.typed(digits);
  }

  protected finish(damaged: boolean): void {
    if (this.odd && !damaged) {
      const { line } = this.odd;
      throw new SetupError(
        say(`Line ${line} has an odd number of hex digits.`, `第 ${line} 行的十六进制数字是奇数个。`),
      );
    }
    this.endPacket();
    if (damaged) this.tcp.hole("damaged", this.number);
    else this.tcp.end();
  }

  private typed(own: string): void {
    const digits = (this.odd?.digit ?? "") + own;
    this.odd = digits.length % 2 === 1 ? { digit: digits.slice(-1), line: this.odd?.line ?? this.number } : undefined;
    this.endPacket();
    this.emit(Buffer.from(digits, "hex"), 0);
  }

  /** A line of a log: a title for the lines below, traffic behind a prefix, or neither. */
  private labelled(text: string): void {
    const record = loggedHex(text, this.number);
    if (!record) return this.noteLabel(text);
    const { label, bytes, cut, mayBeId } = record;
    const logger = loggerOf(label);
    const convincing = 2 * bytes.length >= FRAME_DIGITS && !mayBeId && (!this.style.dump || opensLikeFrame(bytes));
    const known = this.loggers.has(logger) && !(mayBeId && /id\W*$/i.test(label));
    if (!convincing && !known) return this.noteLabel(text);
    if (this.loggers.size < limits.connections) this.loggers.add(logger);
    this.noteLabel(label);
    const comparable = bytes.length > LONGEST_EMPTY_FRAME && opensLikeFrame(bytes);
    if (comparable && this.context.copies.isCopy(`${this.direction}${bytes.toString("latin1", 0, 512)}`, label)) return;
    this.endPacket();
    this.emit(bytes, 0);
    if (cut) this.lose(0);
  }

  private noteLabel(label: string): void {
    this.direction = directionIn(label) ?? this.direction;
    this.at = timeIn(label)?.at ?? this.at;
  }

  private dumped(text: string): void {
    this.repeats = Math.min(REPEATS.most, this.repeats + REPEATS.perLine);
    if (text.trim() === "*") this.starred = true;
    const row = this.rowOf(text);
    if (!row) return this.labelled(text);

    const side = this.style.sided && row.indented ? 1 : 0;
    const gap = row.offset - (this.expected[side] ?? row.offset);
    if (row.offset === 0) this.noteLabel(row.prefix);
    if (row.offset === 0) this.endPacket();
    else if (gap > 0 && this.starred) this.repeat(gap);
    else if (gap !== 0) this.lose(side);
    this.emit(row.bytes, side);
    this.expected[side] = row.offset + row.bytes.length;
    this.previous = row.bytes;
    this.starred = false;
  }

  private rowOf(text: string): DumpLine | undefined {
    // hexdump ends with the length alone.
    const last = this.starred && /^\s*[\da-f]{7,12}$/i.test(text);
    if (last) return { offset: parseInt(text, 16), bytes: Buffer.alloc(0), prefix: "", indented: false };
    return dumpLine(text, this.style.width);
  }

  private lose(side: 0 | 1): void {
    this.context.sink({ ...holeInAll("lost", this.number), flow: this.flowOf(side), direction: this.direction });
  }

  private repeat(length: number): void {
    this.repeats -= length;
    if (this.repeats < 0) {
      throw new SetupError(
        say(
          `The "*" before line ${this.number} stands for too many bytes. Use hexdump -Cv or xxd.`,
          `第 ${this.number} 行之前的“*”代表的字节过多。请改用 hexdump -Cv 或 xxd。`,
        ),
      );
    }
    if (this.previous.length > 0) this.emit(Buffer.alloc(length, this.previous), 0);
  }

  private emit(bytes: Buffer, side: 0 | 1): void {
    if (bytes.length === 0) return;
    if (this.style.link === undefined) {
      const flow = this.flowOf(side);
      if (flow) flow.heard = true;
      return this.context.sink({
        kind: "bytes",
        flow,
        direction: this.direction,
        place: this.number,
        at: this.at,
        bytes,
      });
    }
    this.packet ??= { place: this.number, rows: [], size: 0 };
    this.packet.size += bytes.length;
    if (this.packet.size <= limits.packet) this.packet.rows.push(bytes);
  }

  private endPacket(): void {
    if (!this.packet || this.style.link === undefined) return;
    this.tcp.packet(this.style.link, Buffer.concat(this.packet.rows), { place: this.packet.place, at: undefined });
    this.packet = undefined;
  }

  private flowOf(side: 0 | 1): Flow | undefined {
    return this.style.sided ? this.conversation.flows[side] : undefined;
  }
}
