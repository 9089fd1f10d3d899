/** Cuts one recorded stream into frames. Unlike a live `Framer`, it finds its way back after a hole or a bad frame. */
import { say } from "../../base/wording.ts";
import type { Codec, Finding } from "../../wire/codec.ts";
import { BoundaryFinder } from "./boundary.ts";
import type { HoleCause, Occurrence, Stamp } from "../events.ts";

/** Of unframeable bytes, how many are handed on: enough for a Logon, whose password must be learnt. */
const EXCERPT = 512;

/** `unsure`: at the start of a recording, which may be inside a frame. `lost`: looking for the next frame. */
type State = "unsure" | "framing" | "lost";

type Garbage = Extract<Occurrence, { event: "garbage" }>;

export class Cutter {
  /** Bytes of the unfinished frame. */
  held = 0;
  private chunks: Buffer[] = [];
  private needed = 0;
  private state: State;
  /** Where the unfinished frame began. */
  private origin = 0;
  private at: number | undefined;
  /** A start that made no sense: a hole if a frame follows, and garbage if none does. */
  private doubt: { readonly place: number; readonly garbage: Garbage } | undefined;
  /** How many bytes were passed over in search of a frame. */
  private skipped = 0;

  constructor(
    private readonly codec: Codec,
    started: boolean,
    /** Whether places count bytes. */
    private readonly byOffset: boolean,
    private readonly emit: (place: number, at: number | undefined, occurrence: Occurrence) => void,
  ) {
    this.state = started ? "framing" : "unsure";
  }

  push(chunk: Buffer, { place, at }: Stamp): void {
    this.at = at;
    const before = this.held;
    if (before === 0) this.origin = place;
    if (before === 0 && this.state === "framing" && this.codec.measure(chunk, 0) === chunk.length) {
      // Most packets are one whole frame.
      this.emit(place, at, { event: "frame", bytes: chunk });
    } else if (before + chunk.length >= this.needed) {
      this.cut(before === 0 ? chunk : Buffer.concat([...this.chunks, chunk]), before, place, false);
    } else {
      this.chunks.push(Buffer.from(chunk));
      this.held += chunk.length;
    }
  }

  /** The next bytes do not follow on from the last. */
  hole(cause: HoleCause, { place, at }: Stamp): void {
    this.drain();
    this.admitHole();
    this.state = "lost";
    this.emit(place, at, { event: "hole", cause });
  }

  /** `closed`: the sender itself ended the stream, so an unfinished frame is its own doing. */
  end(closed: boolean): void {
    const rest = this.drain();
    if (this.doubt) this.emit(this.doubt.place, this.at, this.doubt.garbage);
    else if (rest.length > 0) {
      const hole = { event: "hole", cause: "cut-short" } as const;
      this.emit(this.origin, this.at, closed ? this.garbage(rest, 0) : hole);
    }
    this.doubt = undefined;
    this.state = "lost";
  }

  /** Takes what frames the held bytes still have, and returns the rest. */
  private drain(): Buffer {
    if (this.held > 0) this.cut(Buffer.concat(this.chunks), this.held, this.origin, true);
    const rest = Buffer.concat(this.chunks);
    this.chunks = [];
    this.held = 0;
    this.needed = 0;
    return rest;
  }

  /** The first `before` bytes were held over; the others are at `place`. */
  private cut(bytes: Buffer, before: number, place: number, final: boolean): void {
    const { codec, origin, byOffset } = this;
    const placeOf = (offset: number): number => (byOffset ? origin + offset : offset < before ? origin : place);
    const finder = new BoundaryFinder(codec, bytes);
    let start = 0;
    this.needed = 0;
    if (this.state === "unsure") this.judgeStart(finder, bytes, final);
    while (start < bytes.length && this.state !== "unsure") {
      if (this.state === "lost") {
        const { offset, found } = finder.next(start, final);
        this.skipped += offset - start;
        start = offset;
        if (!found) break;
        this.admitHole();
        this.state = "framing";
      }
      const length = codec.measure(bytes, start);
      if (length === undefined) break;
      if (typeof length === "object") {
        this.emit(placeOf(start), this.at, this.garbage(bytes, start, length));
        start++;
        this.state = "lost";
      } else if (start + length <= bytes.length) {
        this.emit(placeOf(start), this.at, { event: "frame", bytes: bytes.subarray(start, start + length) });
        start += length;
      } else if (final && finder.next(start + 1, true).found) {
        // Whole frames lie where its length says that it goes on, so the length is wrong.
        this.emit(placeOf(start), this.at, this.garbage(bytes.subarray(start), 0));
        start++;
        this.state = "lost";
      } else {
        this.needed = length;
        break;
      }
    }
    this.origin = placeOf(start);
    this.held = bytes.length - start;
    // A copy, so that a quiet connection does not keep a whole chunk of the file alive.
    this.chunks = this.held === 0 ? [] : [Buffer.from(bytes.subarray(start))];
  }

  private judgeStart(finder: BoundaryFinder, bytes: Buffer, final: boolean): void {
    const opens = finder.opensWithFrame();
    if (opens === undefined && !(final && finder.next(0, true).found)) {
      const length = this.codec.measure(bytes, 0);
      if (typeof length === "number") this.needed = length;
      return;
    }
    this.state = opens ? "framing" : "lost";
    if (!opens) this.doubt = { place: this.origin, garbage: this.garbage(bytes, 0) };
  }

  private admitHole(): void {
    if (!this.doubt) return;
    const longest = this.codec.maxGatewayFrame ?? this.codec.maxFrame;
    this.emit(this.doubt.place, this.at, { event: "hole", cause: this.skipped > longest ? "foreign" : "mid-stream" });
    this.doubt = undefined;
  }

  private garbage(bytes: Buffer, start: number, finding = this.explain(bytes)): Garbage {
    return { event: "garbage", finding, bytes: Buffer.from(bytes.subarray(start, start + EXCERPT)) };
  }

  private explain(bytes: Buffer): Finding {
    const length = this.codec.measure(bytes, 0);
    if (typeof length === "object") return length;
    const whole = length !== undefined && length <= bytes.length;
    const finding = whole ? this.codec.decode(bytes.subarray(0, length)).findings.at(-1) : undefined;
    const wanted =
      length === undefined ? say("a whole header", "完整的消息头") : say(`${length} bytes`, `${length} 字节`);
    return (
      finding ?? {
        code: "framing",
        offset: 0,
        value: say(`cut short after ${bytes.length} bytes`, `仅 ${bytes.length} 字节即中断`),
        wanted,
      }
    );
  }
}
