/** What surrounds a message: BeginString and BodyLength in front, and CheckSum behind. */
import { phrase, say, verbatim, type Wording } from "../../base/wording.ts";
import { byteSum, type Finding, type FindingCode } from "../codec.ts";
import { C, N, required } from "./fields.ts";
import { quoted } from "./scanner.ts";
import { SOH } from "./syntax.ts";
import { isAscii } from "./text.ts";

export const framing = {
  BeginString: required(8, C(16, "ascii")),
  BodyLength: required(9, N(9)),
  MsgType: required(35, C(16)),
  CheckSum: required(10, C(3)),
};

/** `10=000` and SOH. */
export const TRAILER_SIZE = 7;
/** Of a value that opens a frame. Past it, SOH is no longer awaited. */
const LONGEST = 16;

/** A framing field's value, and where it lies in its frame. */
export interface Part {
  readonly text: string;
  readonly offset: number;
}

export interface Head {
  readonly begin: Part;
  readonly length: Part;
  readonly bodyStart: number;
}

export function finding(
  code: FindingCode,
  field: keyof typeof framing,
  offset: number,
  value: Wording,
  wanted: Wording,
  hint?: Wording,
): Finding {
  return { code, field, tag: framing[field].tag, offset, value, wanted, hint };
}

/** The first two fields. Undefined until they have arrived. No finding depends on how much more has. */
export function readHead(bytes: Buffer, start: number): Head | Finding | undefined {
  const text = bytes.toString("latin1", start, start + 2 * (LONGEST + 3));
  const begin = leading(text, 0, "BeginString", "8=");
  if (!begin || "code" in begin) return begin;
  const length = leading(text, endOf(begin), "BodyLength", "9=");
  if (!length || "code" in length) return length;
  return { begin, length, bodyStart: endOf(length) };
}

export function endOf({ text, offset }: Part): number {
  return offset + text.length + 1;
}

function leading(text: string, at: number, field: keyof typeof framing, opening: string): Part | Finding | undefined {
  const offset = at + opening.length;
  for (let index = at; index < offset && index < text.length; index++) {
    if (text[index] === opening[index - at]) continue;
    const hint =
      index === 0 && text[0] === "\0"
        ? say("This is a binary frame, not STEP text", "这是 Binary 消息，不是 STEP 文本")
        : undefined;
    return finding(
      "framing",
      field,
      at,
      quoted(text.slice(at, index + 1)),
      say(`"${opening}" here`, `此处为 "${opening}"`),
      hint,
    );
  }
  const stop = text.indexOf(SOH, offset);
  if (stop >= 0 && stop <= offset + LONGEST) return { text: text.slice(offset, stop), offset };
  if (text.length <= offset + LONGEST) return undefined;
  const value = text.slice(offset, offset + LONGEST + 1);
  const hint = /\||\^A|<SOH>/.test(value)
    ? say("Fields end with the byte 0x01, not with a sign for it", "字段以字节 0x01 结束，不能用其他符号代替")
    : undefined;
  return finding(
    "framing",
    field,
    offset,
    quoted(value),
    say(`SOH within ${LONGEST} bytes`, `${LONGEST} 字节内出现 SOH`),
    hint,
  );
}

/** The body's length as the head gives it, if a frame may be that long. */
export function claimedLength({ length: { text, offset }, bodyStart }: Head, maxFrame: number): number | Finding {
  if (!/^\d+$/.test(text))
    return finding("framing", "BodyLength", offset, quoted(text), say("a number of bytes", "字节数"));
  const room = maxFrame - bodyStart - TRAILER_SIZE;
  if (Number(text) <= room) return Number(text);
  return finding(
    "oversize",
    "BodyLength",
    offset,
    verbatim(text),
    say(`at most ${room}, for a frame of ${maxFrame} bytes`, `不大于 ${room}（消息总长上限 ${maxFrame} 字节）`),
  );
}

/** Whether SOH and `10=` meet at this offset. */
export function trailerAt(bytes: Buffer, at: number): boolean {
  return bytes[at - 1] === 0x01 && bytes[at] === 0x31 && bytes[at + 1] === 0x30 && bytes[at + 2] === 0x3d;
}

/** Where the last field starts, if it is a CheckSum. */
export function findTrailer(frame: Buffer): number | undefined {
  if (frame[frame.length - 1] !== 0x01) return undefined;
  let at = frame.length - 1;
  while (at > 0 && frame[at - 1] !== 0x01) at--;
  return trailerAt(frame, at) ? at : undefined;
}

/** For a BodyLength that does not lead to the CheckSum. `bodyEnd` is where the body really ends, if that is known. */
export function wrongLength(frame: Buffer, { length, bodyStart }: Head, bodyEnd: number | undefined): Finding {
  const actual = bodyEnd === undefined ? undefined : bodyEnd - bodyStart;
  const excess = Number(length.text) - (actual ?? Infinity);
  const mistakes: readonly (readonly [boolean, Wording])[] = [
    [excess === TRAILER_SIZE, say("It counts the CheckSum field", "把 CheckSum 字段计算在内了")],
    [
      excess === bodyStart || excess === bodyStart + TRAILER_SIZE,
      say("It counts from the start of the frame", "是从消息开头算起的"),
    ],
    [
      excess < 0 && !isAscii(frame.toString("latin1")),
      say("Was it counted in characters? It counts bytes", "是否按字符计数了？应按字节计数"),
    ],
    [
      trailerAt(frame, bodyStart + Number(length.text) + 1),
      say("It leaves out the SOH before CheckSum", "漏算了 CheckSum 之前的 SOH"),
    ],
  ];
  const known = actual === undefined ? "" : say(`${actual}, `, `${actual}，即`);
  const wanted = phrase(
    "{0}the number of bytes from here to CheckSum (10=)",
    "{0}从此处到 CheckSum（10=）的字节数",
    known,
  );
  return finding(
    "framing",
    "BodyLength",
    length.offset,
    verbatim(length.text),
    wanted,
    mistakes.find(([made]) => made)?.[1],
  );
}

export function spellSum(sum: number): string {
  return String(sum).padStart(3, "0");
}

export function checkSum(frame: Buffer, { bodyStart }: Head, bodyEnd: number): Finding | undefined {
  const right = byteSum(frame, 0, bodyEnd);
  const sent = frame.toString("latin1", bodyEnd + 3, frame.length - 1);
  if (sent === spellSum(right)) return undefined;
  const mistakes: readonly (readonly [boolean, Wording])[] = [
    [
      /^\d\d?$/.test(sent) && Number(sent) === right,
      say("It needs zeros in front, to three digits", "须在左侧补 0 至三位"),
    ],
    [Number(sent) % 256 === right, say("The sum was not taken modulo 256", "求和后未对 256 取模")],
    [
      sent === spellSum(byteSum(frame, 0, bodyEnd - 1)),
      say("The sum leaves out the SOH before CheckSum", "求和时漏算了 CheckSum 之前的 SOH"),
    ],
    [
      sent === spellSum(byteSum(frame, bodyStart, bodyEnd)),
      say("The sum leaves out BeginString and BodyLength", "求和时漏算了 BeginString 和 BodyLength"),
    ],
  ];
  const hint = mistakes.find(([made]) => made)?.[1];
  return finding("checksum", "CheckSum", bodyEnd + 3, quoted(sent), verbatim(spellSum(right)), hint);
}
