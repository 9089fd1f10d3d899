import { say } from "../base/wording.ts";
import type { Codec, Finding } from "./codec.ts";

const NOTHING = Buffer.alloc(0);
/** A STEP frame whose CheckSum lacks digits ends up to this many bytes sooner than its header says. */
const SLACK = 3;

/** Cuts a byte stream into frames, wherever its chunks end. It holds at most one frame's worth of bytes. */
export class Framer {
  /** Of the next frame, in bytes from the start of the stream. */
  offset = 0;
  /** Why the stream cannot be framed from `offset` on. Later bytes are dropped. */
  failure: Finding | undefined;
  private chunks: Buffer[] = [];
  private held = 0;
  private needed = 0;

  constructor(private readonly codec: Codec) {}

  /** The bytes of the unfinished or unframeable frame. */
  get rest(): Buffer {
    return this.held === 0 ? NOTHING : Buffer.concat(this.chunks);
  }

  /** The frames that this chunk completes. They share its memory. */
  push(chunk: Buffer): Buffer[] {
    if (this.failure) return [];
    this.chunks.push(chunk);
    this.held += chunk.length;
    if (this.held < this.needed - SLACK) return [];

    const bytes = this.chunks.length === 1 ? chunk : Buffer.concat(this.chunks);
    const frames: Buffer[] = [];
    let start = 0;
    this.needed = 0;
    while (start < bytes.length) {
      const length = this.codec.measure(bytes, start);
      if (typeof length === "object") this.failure = length;
      if (typeof length !== "number") break;
      if (start + length > bytes.length) {
        this.needed = length;
        break;
      }
      frames.push(bytes.subarray(start, start + length));
      start += length;
    }
    this.offset += start;
    this.held = bytes.length - start;
    this.chunks = this.held === 0 ? [] : [bytes.subarray(start)];
    return frames;
  }

  /** At the end of the stream: what is wrong with the bytes left over, if there are any. */
  end(): Finding | undefined {
    if (this.failure || this.held === 0) return this.failure;
    const wanted =
      this.needed > 0 ? say(`${this.needed} bytes`, `${this.needed} 字节`) : say("a whole header", "完整的消息头");
    return {
      code: "framing",
      offset: 0,
      value: say(`cut short after ${this.held} bytes`, `仅 ${this.held} 字节即中断`),
      wanted,
    };
  }
}
