/** The frame in hand, for the compiled paths. A loop is quickest over memory that never moves, so it is copied here. */

/** Longer frames take the plain paths. */
export const ROOM = 4096;
/** The bytes past ROOM are for a reader that looks ahead. */
export const scratch = new Uint8Array(ROOM + 16);
export const view = new DataView(scratch.buffer);
/** The same frame as one string, which text is sliced from. */
export let latin1 = "";

/** False if the frame is too long. */
export function load(frame: Buffer): boolean {
  if (frame.length > ROOM) return false;
  scratch.set(frame);
  latin1 = frame.toString("latin1");
  return true;
}

const starts: Uint8Array[] = [];

/** The first bytes, as a frame of their own. */
export function copyTo(end: number): Buffer {
  const frame = Buffer.allocUnsafe(end);
  starts[end] ??= scratch.subarray(0, end);
  frame.set(starts[end]);
  return frame;
}

const words = new Int32Array(scratch.buffer);
const LANES = 0xff00ff;

function paired(index: number): number {
  const word = words[index]!;
  return (word & LANES) + ((word >> 8) & LANES);
}

/** The checksum of the first bytes. It adds sixteen at a time, in two lanes of 16 bits. */
export function sumTo(end: number): number {
  let lanes = 0;
  let at = 0;
  for (let word = 0; at + 16 <= end; at += 16) {
    lanes = (lanes + paired(word) + paired(word + 1) + paired(word + 2) + paired(word + 3)) & LANES;
    word += 4;
  }
  for (; at < end; at++) lanes += scratch[at]!;
  return (lanes + (lanes >> 16)) & 0xff;
}

/** Runs generated source, which sees `scope`. Only our own schemas are compiled, never anything from a peer. */
export function evaluate<T>(source: string, scope: Readonly<Record<string, unknown>>): T {
  // eslint-disable-next-line @typescript-eslint/no-implied-eval
  return (new Function(...Object.keys(scope), source) as (...all: unknown[]) => T)(...Object.values(scope));
}
