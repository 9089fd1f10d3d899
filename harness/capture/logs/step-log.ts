/** Picks STEP frames out of a log, whatever stands for SOH and whatever surrounds them. Bytes are kept as Latin-1. */
import { EXCHANGE_UTC_OFFSET_MS } from "../../wire/formats.ts";
import { SOH } from "../../wire/tag-value/syntax.ts";
import { limits } from "../limits.ts";
import { LINE_END, refuseLongLine } from "./lines.ts";
import { holeInAll, type FormatReader, type Sink } from "../pieces.ts";

const BEGIN = "8=FIX";
/** The stand-in for SOH is whatever follows BeginString. */
const OPENING = /^8=FIXT?\.\d\.\d(?:(.{1,8}?)9=(\d{1,9})?|(\D{1,8})\d{1,5}=)/;
const TIME = /(\d{4})[-/]?(\d\d)[-/]?(\d\d)[ T-](\d\d:\d\d:\d\d)(?:[.,:](\d{1,3})\d{0,6})?(Z|[+-]\d\d:?\d\d)?/;
/** Of what precedes a frame on its line, how much is searched for a time. */
const PREFIX = 256;

/** Whether text that holds STEP is a log rather than the bytes as they were sent. Undefined if it shows neither yet. */
export function isStepLog(head: string, final: boolean): boolean | undefined {
  // A point is what a hex dump's text column shows for SOH.
  const first = /8=FIXT?\.\d\.\d([^.\r\n].{0,7}?)9=\d{1,9}\1/.exec(head);
  if (!first) return undefined;
  if (first[1] !== SOH) return true;
  const trailer = head.indexOf(`${SOH}10=`, first.index);
  const after = trailer < 0 ? "" : head.slice(trailer + 7, trailer + 7 + PREFIX).replace(SOH, "");
  if (after.startsWith("8=")) return false;
  if (/[\r\n]/.test(after.split(SOH)[0]!)) return true;
  if (!final && after.length < PREFIX - 1) return undefined;
  return first.index > 0 && !head.slice(0, first.index).includes(SOH);
}

/** A time without a zone is taken as exchange time, and so is shown as it was written. */
function timeIn(prefix: string): number | undefined {
  const [, year, month, day, clock, fraction = "", zone] = TIME.exec(prefix) ?? [];
  if (!year) return undefined;
  const at = Date.parse(`${year}-${month}-${day}T${clock}.${fraction.padEnd(3, "0")}${zone ?? "Z"}`);
  return Number.isNaN(at) ? undefined : at - (zone ? 0 : EXCHANGE_UTC_OFFSET_MS);
}

/** A stand-in that no tag follows is part of a value. */
function withSoh(text: string, standIn: string): string {
  if (standIn === SOH) return text;
  const parts = text.split(standIn);
  return parts.reduce((frame, part) => frame + (/^\d+=/.test(part) ? SOH : standIn) + part);
}

export class StepLogReader implements FormatReader {
  private text = "";
  /** In `text`: where the search for a frame goes on, and the start and end of the line in hand. */
  private position = 0;
  private lineStart = 0;
  private lineEnd = 0;
  private line = 1;

  constructor(private readonly sink: Sink) {}

  push(chunk: Buffer): void {
    this.text += chunk.toString("latin1");
    this.scan(false);
  }

  end(damaged: boolean): void {
    this.scan(true);
    if (damaged) this.sink(holeInAll("damaged", this.line));
  }

  private scan(final: boolean): void {
    this.findLineEnd(this.lineStart);
    for (;;) {
      const start = this.text.indexOf(BEGIN, this.position);
      this.moveTo(start < 0 ? Math.max(this.position, this.text.length - BEGIN.length) : start);
      const end = start < 0 ? undefined : this.readFrame(start, final);
      if (end === undefined) break;
      this.position = end;
    }
    const dropped = Math.max(this.lineStart, this.position - PREFIX);
    this.text = this.text.slice(dropped);
    this.position -= dropped;
    this.lineStart = 0;
    refuseLongLine(this.text.length - 2 * PREFIX - limits.head, this.line);
  }

  private moveTo(position: number): void {
    this.position = position;
    for (; this.lineEnd < position; this.line++) this.findLineEnd((this.lineStart = this.lineEnd + 1));
  }

  private findLineEnd(from: number): void {
    LINE_END.lastIndex = from;
    this.lineEnd = LINE_END.exec(this.text)?.index ?? Infinity;
  }

  /** Returns where the frame ends; undefined if more must come first. */
  private readFrame(start: number, final: boolean): number | undefined {
    const { text } = this;
    const next = text.indexOf(BEGIN, start + 1);
    const limit = Math.min(this.lineEnd, next < 0 ? Infinity : next);
    if (limit === Infinity && !final) return undefined;

    const rest = text.slice(start, limit);
    const [opening = "", before9, length, beforeOther] = OPENING.exec(rest) ?? [];
    const standIn = before9 ?? beforeOther;
    const trailer = standIn === undefined ? -1 : rest.indexOf(`${standIn}10=`);
    if (standIn === SOH && length && Number(length) < limits.line) {
      // Data may hold line ends, and anything else, so the length has the first word.
      const end = start + opening.length + Number(length) + 7;
      if (end > text.length && !final && (trailer < 0 || rest.includes(`${SOH}95=`))) return undefined;
      if (text.startsWith(`${SOH}10=`, end - 7) && /^\d{3}$/.test(text.slice(end - 3, end))) {
        return this.emit(start, end, SOH);
      }
    }
    const sum = trailer < 0 ? null : /^10=\d{1,9}/.exec(rest.slice(trailer + standIn!.length));
    if (sum) return this.emit(start, start + trailer + standIn!.length + sum[0].length, standIn!);
    if (standIn !== undefined || /^8=FIX[T.\d]{0,5}\s*$/.test(rest)) this.sink(holeInAll("lost", this.line));
    return start + 1;
  }

  /** `end` is before the last SOH, which a log may leave out. */
  private emit(start: number, end: number, standIn: string): number {
    const bytes = Buffer.from(withSoh(this.text.slice(start, end), standIn) + SOH, "latin1");
    const prefix = this.text.slice(Math.max(this.lineStart, start - PREFIX), start);
    // What follows another frame on its line has that frame's SendingTime in front.
    const at = prefix.includes(`${standIn}10=`) ? undefined : timeIn(prefix);
    this.sink({ kind: "logged", flow: undefined, place: this.line, at, bytes });
    return end;
  }
}
