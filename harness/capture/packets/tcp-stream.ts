/** One direction of a TCP connection, put back in order. Where segments overlap, the first one captured counts. */
import type { HoleCause, Stamp } from "../events.ts";
import { limits } from "../limits.ts";
import type { Content, Flow, Sink } from "../pieces.ts";
import { flags, type Segment } from "./segment.ts";

/** A capture may show an acknowledgement a little before its data. After this many later segments, the data is lost. */
const PATIENCE = 32;

/** No stream is taken to have more than this in flight. */
const WINDOW = limits.waitingBytes / 4;

type Part = Stamp & Pick<Segment, "sequence" | "payload" | "length" | "flags">;

/** How far `a` is past `b`, among sequence numbers that wrap at 2^32. */
function past(a: number, b: number): number {
  return (a - b) | 0;
}

export class TcpStream {
  /** The sequence number of the next byte. Undefined until a segment shows it. */
  next: number | undefined;
  /** That of its first byte, if its SYN was recorded. */
  first: number | undefined;
  closed = false;
  /** Segments that came early, in order of sequence. */
  private readonly waiting: Part[] = [];
  /** The most that the other side has acknowledged. */
  private acknowledged: number | undefined;
  private at: number | undefined;

  constructor(
    readonly flow: Flow,
    private readonly sink: Sink,
    /** Shared by all streams. */
    private readonly budget: { waitingBytes: number },
  ) {}

  /** Whether a segment's data cannot be part of this stream, and so is of another connection on the same ports. */
  disowns({ sequence, length }: Segment): boolean {
    // A keep-alive repeats one byte.
    if (length <= 1 || this.next === undefined) return false;
    if (Math.abs(past(sequence, this.next)) > WINDOW) return true;
    if (this.closed && past(sequence + length, this.next) > 0) return true;
    const early = past(this.first ?? sequence, sequence);
    return early > 0 && Math.abs(past(this.next, this.first ?? sequence)) < WINDOW;
  }

  /** RFC 5961, 3.2: a reset counts at the very next sequence number, is in doubt within the window, and else is void. */
  weighReset({ sequence }: Segment): "exact" | "in-window" | "stray" {
    if (this.next === undefined || sequence === this.acknowledged) return "exact";
    const ahead = past(sequence, this.next);
    // A FIN takes a number too.
    if (ahead === 0 || (this.closed && ahead === 1)) return "exact";
    return ahead < WINDOW && past(sequence, this.acknowledged ?? this.next) > 0 ? "in-window" : "stray";
  }

  add({ sequence, payload, length, flags: set }: Segment, { place, at }: Stamp): void {
    if (this.closed || (length === 0 && !(set & flags.fin))) return;
    const part = { sequence: set & flags.syn ? (sequence + 1) | 0 : sequence, payload, length, flags: set, place, at };
    if (this.next === undefined) {
      if (this.flow.conversation.started) this.hole("lost", part);
      this.next = part.sequence;
    }
    if (past(part.sequence, this.next) <= 0) {
      this.deliver(part);
      if (this.waiting.length > 0) this.skipTo(this.next, part);
      return;
    }
    const index = this.waiting.findLastIndex((other) => past(other.sequence, part.sequence) <= 0) + 1;
    this.waiting.splice(index, 0, { ...part, payload: Buffer.from(payload) });
    this.budget.waitingBytes += payload.length;
    if (this.waiting.length > limits.waitingSegments || this.budget.waitingBytes > limits.waitingBytes)
      this.flush(part);
    else if (this.waiting.length > PATIENCE) this.catchUp(part);
  }

  acknowledge(sequence: number): void {
    if (past(sequence, this.acknowledged ?? sequence) >= 0) this.acknowledged = sequence;
  }

  /** Stops waiting for what the other side has acknowledged: it arrived there, so it will not be sent again. */
  catchUp(stamp: Stamp): void {
    if (this.acknowledged !== undefined && this.flow.heard) this.skipTo(this.acknowledged, stamp);
  }

  /** Stops waiting for anything. */
  flush(stamp: Stamp): void {
    const last = this.waiting.at(-1);
    if (last) this.skipTo(last.sequence, stamp);
    this.catchUp(stamp);
  }

  /** A reset shows how far both sides had got, and so whether their last segments were recorded. */
  reset({ sequence }: Segment, other: TcpStream, stamp: Stamp): void {
    this.acknowledge(sequence);
    other.flush(stamp);
    this.flush(stamp);
    if (!this.closed) this.emit(stamp, { kind: "close", how: "reset" });
    this.closed = true;
  }

  end(stamp: Stamp): void {
    this.flush(stamp);
    this.emit(stamp, { kind: "end" });
  }

  /** Delivers all that waits before `target` or follows on from it, with a hole for each gap. */
  private skipTo(target: number, stamp: Stamp): void {
    if (this.next === undefined) return;
    let count = 0;
    for (const part of this.waiting) {
      if (past(part.sequence, this.next) > 0) {
        if (past(target, this.next) <= 0 || past(part.sequence, target) > 0) break;
        this.hole("lost", part);
        this.next = part.sequence;
      }
      this.deliver(part);
      this.budget.waitingBytes -= part.payload.length;
      count++;
    }
    if (count > 0) this.waiting.splice(0, count);
    if (past(target, this.next) <= 0) return;
    this.hole("lost", stamp);
    this.next = target;
  }

  private deliver(part: Part): void {
    const seen = past(this.next!, part.sequence);
    if (this.closed || seen > part.length) return;
    const bytes = seen === 0 ? part.payload : part.payload.subarray(seen);
    if (bytes.length > 0)
      this.sink({ kind: "bytes", flow: this.flow, place: part.place, at: this.timeOf(part.at), bytes });
    if (part.length > Math.max(seen, part.payload.length)) this.hole("snap-length", part);
    this.next = (part.sequence + part.length) | 0;
    if (!(part.flags & flags.fin)) return;
    this.emit(part, { kind: "close", how: "fin" });
    this.closed = true;
  }

  private hole(cause: HoleCause, stamp: Stamp): void {
    if (!this.closed) this.emit(stamp, { kind: "hole", cause });
  }

  private emit({ place, at }: Stamp, content: Content): void {
    this.sink({ flow: this.flow, place, at: this.timeOf(at), ...content });
  }

  /** Bytes that came early could not be read until those before them had come. */
  private timeOf(at: number | undefined): number | undefined {
    const early = this.waiting.length > 0 && at !== undefined;
    this.at = early ? Math.max(at, this.at ?? at) : at;
    return this.at;
  }
}
