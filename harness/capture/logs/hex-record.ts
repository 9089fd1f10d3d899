/** Finds the traffic on a line of an application's log, among its times, lengths, ids and other numbers. */
import { byteSum } from "../../wire/codec.ts";
import { DECIMAL_BYTES, FRAME_DIGITS, slipOn } from "./hex-line.ts";

export interface HexRecord {
  /** What precedes the bytes. */
  readonly label: string;
  readonly bytes: Buffer;
  /** The logger marked it as cut short. */
  readonly cut: boolean;
  /** It is written as a trace id or a digest is, and does not open as a frame does. */
  readonly mayBeId: boolean;
}

/** Words of hex digits with one kind of separator, as `00 28`, `00-28`, `0x00, 0x28`, `\x00\x28`, `0000 0028` or `0028`. */
const RUN = new RegExp(
  [
    String.raw`(?:(?:0x|\\x)[\da-f]{1,2}(?![\da-f]),? ?){2,}`,
    ...[" {1,2}", "-", ":", ", ?"].map((gap) => String.raw`(?<![\w.])[\da-f]{2}(?:${gap}[\da-f]{2}(?!\w)){3,}`),
    ...[4, 8].map(
      (n) => String.raw`(?<![\w.])[\da-f]{${n}}(?: [\da-f]{${n}}(?!\w)){2,}(?: (?:[\da-f]{2}){1,3}(?!\w))?`,
    ),
    String.raw`(?<![\w.])(?:0x)?[\da-f]{${FRAME_DIGITS},}`,
  ].join("|"),
  "gi",
);
/** What is left of a frame that came in parts. */
const SHORT_RUN = /(?<=[\s:=])[\da-f]{2}(?:[ -]?[\da-f]{2}){0,11}$/i;
const DATE_OR_TIME = /(?<![\w:-])(?:\d{4}-\d\d-\d\d(?![\w-])|\d\d:\d\d:\d\d(?:[.,]\d+)?(?![\w:]))|T\d\d:\d\d:\d\d/g;
const BEFORE_LENGTH = /(len|length|size|\xe9\x95\xbf\xe5\xba\xa6|\xb3\xa4\xb6\xc8)\W*$/i;
/** With the Chinese for each, in UTF-8 and in GBK. */
const DIRECTIONS = {
  sent: /(?<![a-z])(tx|sen[dt]|snd|writ|out(?![a-z])|outgoing|outbound)|>>|\xe5\x8f\x91|\xb7\xa2\xcb\xcd/i,
  received:
    /(?<![a-z])(rx|rec[ve]|rcv|read(?!y)|in(?![a-z])|incoming|inbound)|<<|\xe6\x94\xb6|\xbd\xd3\xca\xd5|\xca\xd5\xb5\xbd/i,
};
/** Where a binary header has the body's length: at SZSE, and at SSE. */
const LENGTH_OFFSETS = [4, 12];
/** How many numbers between a label and its bytes may be mistaken for bytes. */
const STRAY_NUMBERS = 2;

export function directionIn(label: string): string | undefined {
  const sent = DIRECTIONS.sent.test(label);
  if (sent === DIRECTIONS.received.test(label)) return undefined;
  // Netty names the connection too.
  return (sent ? "sent" : "received") + (/\[id: (0x[\da-f]{8})/.exec(label)?.[1] ?? "");
}

/** With a message type, which is a small number, or with BeginString. */
export function opensLikeFrame(bytes: Buffer): boolean {
  const type = bytes.length < 4 ? 0 : bytes.readUInt32BE(0);
  return (type > 0 && type < 2 ** 20) || bytes.toString("latin1", 0, 2) === "8=";
}

/** Whether a whole frame comes first: by its checksum, or by a length that accounts for every byte. */
function opensWithWholeFrame(bytes: Buffer): boolean {
  if (bytes.toString("latin1", 0, 5) === "8=FIX") return true;
  return LENGTH_OFFSETS.some((offset) => {
    const end = bytes.length < offset + 8 ? Infinity : offset + 4 + bytes.readUInt32BE(offset);
    if (!opensLikeFrame(bytes) || end + 4 > bytes.length) return false;
    return end + 4 === bytes.length || bytes.readUInt32BE(end) === byteSum(bytes, 0, end);
  });
}

function bytesOf(run: string): Buffer {
  const padded = run.replace(/(?:0x|\\x)([\da-f])(?![\da-f])/gi, "0$1");
  return Buffer.from(padded.replace(/0x|\\x|[^\da-f]/gi, ""), "hex");
}

/** A number of two digits beside spaced bytes looks like one of them. */
function withoutNumbers(bytes: Buffer, before: string, after: string): Buffer {
  const counts = (at: number): boolean => bytes.toString("hex", at, at + 1) === String(bytes.length - 1);
  if (BEFORE_LENGTH.test(before) && counts(0)) return bytes.subarray(1);
  if (/^ ?(b\b|byte)/i.test(after) && counts(bytes.length - 1)) return bytes.subarray(0, -1);
  for (let count = 0; count <= STRAY_NUMBERS; count++) {
    if (!/^([1-9]\d)*$/.test(bytes.toString("hex", 0, count))) break;
    if (opensWithWholeFrame(bytes.subarray(count))) return bytes.subarray(count);
  }
  return bytes;
}

export function loggedHex(line: string, number: number): HexRecord | undefined {
  const decimal = DECIMAL_BYTES.exec(line);
  if (decimal) {
    const bytes = Buffer.from(decimal[0].match(/-?\d+/g)?.map(Number) ?? []);
    return { label: line.slice(0, decimal.index), bytes, cut: false, mayBeId: false };
  }
  const text = line.replace(DATE_OR_TIME, (time) => "~".repeat(time.length));
  const runs = [...text.matchAll(RUN)].sort((a, b) => b[0].length - a[0].length);
  const run = runs.find(([digits]) => opensLikeFrame(bytesOf(digits))) ?? runs[0] ?? SHORT_RUN.exec(text);
  if (!run) return undefined;

  const label = line.slice(0, run.index);
  const after = text.slice(run.index + run[0].length);
  const unbroken = /^(0x)?[\da-f]+$/i.test(run[0]);
  const all = bytesOf(run[0]);
  const bytes = unbroken ? all : withoutNumbers(all, label, after);
  const cut = /^\s*(\.{3}(?![.\w])|\xe2\x80\xa6|\W*truncated)/i.test(after);
  const slip = /^[ :-]?[\da-f]?([g-z])[\da-f]?(?:[ :-]?[\da-f]{2}){4}/i.exec(after)?.[1];
  if (slip && opensLikeFrame(bytes)) throw slipOn(number, slip);
  return { label, bytes, cut, mayBeId: unbroken && [16, 20, 32].includes(bytes.length) && !opensLikeFrame(bytes) };
}
