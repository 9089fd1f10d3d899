/** Picks STEP frames out of a log, whatever stands for SOH and whatever surrounds them. Bytes are kept as Latin-1. */
import { SOH } from "../../wire/tag-value/syntax.ts";
import type { HoleCause } from "../events.ts";
import { limits } from "../limits.ts";
import { holeInAll, type FormatReader, type Sink } from "../pieces.ts";
import type { Copies } from "./copies.ts";
import { LINE_END, refuseLongLine } from "./lines.ts";
import { LogClock, sendingTimeOf, timeIn } from "./log-time.ts";
import { asSent, hasRightLength } from "./logged-frame.ts";
import { VERSION, WITHOUT_SEPARATORS, type StepLayout } from "./step-layout.ts";

/** Where a frame begins; or MsgType and the next header field, where a frame has lost its beginning. */
const BEGIN =
  /8=FIX|(?<!\d)8=[^=\r\n]{1,24}?9=\d{1,9}[^=\r\n]{0,8}?35=|(?<!\d)35=\w{1,4}[^=\r\n]{1,8}?(?:34|49|52|56)=/g;
const NEXT_BEGIN = /(?<!\D5)8=FIX|(?<!\d)8=STEP/g;
/** No match of BEGIN is longer. */
const LONGEST_BEGIN = 64;
/** The stand-in for SOH follows BodyLength's digits, and is also in front of that field. */
const OPENING = /^8=[^=]{0,24}?(\D.{0,7}?)9=(\d{1,9})(?=\1)/;
/** Where BodyLength is missing or is no number. */
const ODD_OPENING = new RegExp(String.raw`^8=${VERSION}([^.\d].{0,7}?)(?:9|35|34|49)=`);
/** The fields that make two lines the same frame, even if one logger masked or reordered others. */
// eslint-disable-next-line no-control-regex
const IDENTITY = /(?<=\x01)(?:10|34|35|49|52|56)=[^\x01]*/g;
/** Of what precedes a frame on its line, how much is kept. */
const PREFIX = 256;

function search(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.exec(text)?.index ?? Infinity;
}

/** Where CheckSum's digits end. A value may spell that field too, but then another field follows it. */
function trailerEnd(text: string, standIn: string): number | undefined {
  let first: number | undefined;
  for (let at = text.indexOf(`${standIn}10=`); at >= 0; at = text.indexOf(`${standIn}10=`, at + 1)) {
    const digits = /^\d{1,9}/.exec(text.slice(at + standIn.length + 3, at + standIn.length + 12))?.[0];
    if (digits === undefined) continue;
    const end = at + standIn.length + 3 + digits.length;
    const withinCharacter = text.charCodeAt(at - 1) > 0x80 && text.includes(`${standIn}10=`, end);
    if (!withinCharacter) return end;
    first ??= end;
  }
  return first;
}

export class StepLogReader implements FormatReader {
  private text = "";
  /** In `text`: where the search for a frame goes on, and the start and end of the line in hand. */
  private position = 0;
  private lineStart = 0;
  private lineEnd = 0;
  private line = 1;
  /** What precedes the first frame of a line stands for its later frames too. */
  private prefix = { line: 0, text: "" };
  private readonly clock = new LogClock();

  constructor(
    private readonly sink: Sink,
    private readonly copies: Copies,
    private readonly layout: StepLayout,
  ) {}

  push(chunk: Buffer): void {
    this.text += chunk.toString("latin1");
    if (this.layout.equals !== "=") this.text = this.text.replaceAll(this.layout.equals, "=");
    this.scan(false);
  }

  end(damaged: boolean): void {
    this.scan(true);
    if (damaged) this.hole("damaged");
  }

  private scan(final: boolean): void {
    this.lineEnd = search(LINE_END, this.text, this.lineStart);
    for (;;) {
      const start = search(BEGIN, this.text, this.position);
      this.moveTo(start === Infinity ? Math.max(this.position, this.text.length - LONGEST_BEGIN) : start);
      const end = start === Infinity ? undefined : this.readFrame(start, final);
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
    for (; this.lineEnd < position; this.line++) {
      this.lineStart = this.lineEnd + 1;
      this.lineEnd = search(LINE_END, this.text, this.lineStart);
    }
  }

  /** Returns where the frame ends; undefined if more must come first. */
  private readFrame(start: number, final: boolean): number | undefined {
    const { text } = this;
    const line = text.slice(start, this.lineEnd);
    const limit = Math.min(this.lineEnd, start + search(NEXT_BEGIN, line, 1));
    if (limit === Infinity && !final) return undefined;

    const rest = text.slice(start, limit);
    if (WITHOUT_SEPARATORS.exec(rest)?.index === 0) return this.skip("no-separators", start, rest);
    const [opening = "", standIn, length] = OPENING.exec(rest) ?? ODD_OPENING.exec(rest) ?? [];
    if (standIn === undefined) {
      // A session's name, such as FIXT.1.1:A->B, is no frame.
      return /^8=FIX[T.\d]{0,5}\s*$|35=/.test(rest) ? this.skip("lost", start, rest) : start + 1;
    }
    const trailer = trailerEnd(rest, standIn);
    if (standIn === SOH && length && Number(length) < limits.line) {
      // Data may hold line ends, and anything else, so the length is tried first.
      const end = start + opening.length + Number(length) + 7;
      if (end > text.length && !final && (trailer === undefined || rest.includes(`${SOH}95=`))) return undefined;
      if (text.startsWith(`${SOH}10=`, end - 7) && /^\d{3}$/.test(text.slice(end - 3, end))) {
        return this.emit(start, end, asSent(text.slice(start, end), SOH));
      }
    }
    if (trailer !== undefined) return this.emit(start, start + trailer, asSent(rest.slice(0, trailer), standIn));

    // A logger may leave out CheckSum. BodyLength then shows whether the rest is whole.
    const body = asSent(rest.slice(0, rest.lastIndexOf(standIn)), standIn);
    const whole = [body, asSent(rest.trimEnd(), standIn)].find(hasRightLength);
    return whole ? this.emit(start, start + rest.length, whole) : this.skip("lost", start, rest);
  }

  private skip(cause: HoleCause, start: number, rest: string): number {
    this.hole(cause);
    return start + rest.length;
  }

  private hole(cause: HoleCause): void {
    this.sink(holeInAll(cause, this.line));
  }

  private emit(start: number, end: number, bytes: Buffer): number {
    const first = this.prefix.line !== this.line;
    if (first)
      this.prefix = { line: this.line, text: this.text.slice(Math.max(this.lineStart, start - PREFIX), start) };
    const prefix = this.prefix.text;
    const fields = bytes.toString("latin1").match(IDENTITY) ?? [];
    const identity = fields.toSorted().join();
    if ((first && this.copies.repeatsLine(identity, prefix)) || this.copies.isCopy(identity, prefix)) return end;

    const sentAt = sendingTimeOf(fields.find((field) => field.startsWith("52=")));
    const at = this.clock.timeOf(timeIn(prefix), sentAt);
    this.sink({ kind: "logged", flow: undefined, place: this.line, at, bytes });
    return end;
  }
}
