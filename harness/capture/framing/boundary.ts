/** Finds where a frame begins, in bytes that may start anywhere. */
import type { Codec } from "../../wire/codec.ts";
import type { Role } from "../../wire/schema.ts";
import { claimedLength, readHead, TRAILER_SIZE, trailerAt } from "../../wire/tag-value/frame.ts";
import { limits } from "../limits.ts";

const BEGIN = Buffer.from("8=FIX");
/** A wrong BeginString still opens a frame, which is then judged for it. */
const ANY_BEGIN = /^8=(FIX|STE|IMI)/i;
const SHORTEST = 12;
const senders = new WeakMap<Codec, Map<number, Role | "both">>();

/** Who sends each message type of a binary protocol. Every such frame opens with its type. */
export function binaryTypes(codec: Codec): ReadonlyMap<number, Role | "both"> {
  let types = senders.get(codec);
  if (types) return types;
  types = new Map<number, Role | "both">();
  senders.set(codec, types);
  for (const { msgType, from } of codec.schemas) {
    types.set(Number(msgType), (types.get(Number(msgType)) ?? from) === from ? from : "both");
  }
  return types;
}

export interface Boundary {
  /** No frame begins before this. */
  readonly offset: number;
  /** False if it takes more bytes to tell whether one begins here. */
  readonly found: boolean;
}

export class BoundaryFinder {
  /** Running sums, so that many false starts cost no more than one pass. */
  private sums: Uint8Array | undefined;

  constructor(
    private readonly codec: Codec,
    private readonly bytes: Buffer,
  ) {}

  /** The first frame with a known type, a plausible length and a right checksum. `final`: no more bytes will come. */
  next(start: number, final: boolean): Boundary {
    const { bytes, codec } = this;
    const types = codec.syntax === "binary" ? binaryTypes(codec) : undefined;
    const last = bytes.length - BEGIN.length;
    for (let offset = start; offset <= last; offset++) {
      if (types ? !types.has(bytes.readInt32BE(offset)) : bytes[offset] !== BEGIN[0]) continue;
      const found = types ? !this.isFluke(offset) && this.sealedBinary(offset) : this.sealedText(offset);
      if (found || (found === undefined && !final)) return { offset, found: found ?? false };
    }
    return { offset: final ? bytes.length : Math.max(start, last + 1), found: false };
  }

  /**
   * Whether the bytes open with a frame, even a faulty one: a known type with a body that fits, or a right checksum.
   * Undefined if it takes more bytes to tell.
   */
  opensWithFrame(): boolean | undefined {
    const { bytes, codec } = this;
    if (codec.syntax === "tag=value") {
      return bytes.length < BEGIN.length ? undefined : ANY_BEGIN.test(bytes.toString("latin1", 0, BEGIN.length));
    }
    const length = codec.measure(bytes, 0);
    if (length === undefined) return undefined;
    if (typeof length === "object") return false;
    if (length > bytes.length)
      return length <= limits.foundFrame || binaryTypes(codec).has(bytes.readInt32BE(0)) ? undefined : false;
    // A run of zeros has a right checksum too.
    return (
      codec.decode(bytes.subarray(0, length)).fields !== undefined ||
      (bytes.readInt32BE(0) !== 0 && !!this.sealedBinary(0))
    );
  }

  /** A frame with no body is three small integers, which another frame's fields may spell. A real one has a successor. */
  private isFluke(start: number): boolean {
    const { bytes, codec } = this;
    if (codec.measure(bytes, start) !== SHORTEST || start + SHORTEST + 4 > bytes.length) return false;
    return !binaryTypes(codec).has(bytes.readInt32BE(start + SHORTEST));
  }

  private sealedBinary(start: number): boolean | undefined {
    const length = this.codec.measure(this.bytes, start);
    if (length === undefined) return undefined;
    if (typeof length === "object" || length > limits.foundFrame) return false;
    const end = start + length - 4;
    return end + 4 > this.bytes.length ? undefined : this.bytes.readUInt32BE(end) === this.sum(start, end);
  }

  private sealedText(start: number): boolean | undefined {
    const { bytes } = this;
    if (BEGIN.compare(bytes, start, start + BEGIN.length) !== 0) return false;
    const head = readHead(bytes, start);
    if (!head) return undefined;
    const length = "code" in head ? head : claimedLength(head, limits.foundFrame);
    if ("code" in head || typeof length === "object") return false;
    const end = start + head.bodyStart + length;
    if (end + TRAILER_SIZE > bytes.length) return undefined;
    return trailerAt(bytes, end) && Number(bytes.toString("latin1", end + 3, end + 6)) === this.sum(start, end);
  }

  private sum(start: number, end: number): number {
    if (!this.sums) {
      this.sums = new Uint8Array(this.bytes.length + 1);
      for (let at = 0; at < this.bytes.length; at++) this.sums[at + 1] = this.sums[at]! + this.bytes[at]!;
    }
    return (this.sums[end]! - this.sums[start]!) & 0xff;
  }
}
