/** One line of hex: typed or pasted from code, or dumped by xxd, hexdump -C, tcpdump -X, Wireshark or Netty. */
import { SetupError } from "../../base/errors.ts";
import { printable } from "../../base/printable.ts";
import { say } from "../../base/wording.ts";

export interface DumpLine {
  readonly offset: number;
  readonly bytes: Buffer;
  readonly prefix: string;
  /** Wireshark's Follow TCP Stream indents what the second side sent, and tshark's does so with a tab. */
  readonly indented: boolean;
}

const OFFSET = String.raw`([\da-f]{3,11}0|[\da-f]{8})`;
const PAIRS = String.raw`((?:[\da-f]{2}(?: {1,2}| ?- ?)){0,63}[\da-f]{2})(?=[\s|]|$)`;
/** Each gives an offset and digits. With a colon, as xxd has it, two spaces end the bytes. Without, three do. */
const ROWS = [
  String.raw`(?:0x)?([\da-f]{4,12})h?:[ \t]{1,2}((?:[\da-f]{2,512} ){0,255}[\da-f]{2,512}(?:  (?:[\da-f]{2} ){0,7}[\da-f]{2}(?= {2}|$))?)(?= {2}|\t| [|;]|$)`,
  String.raw`(?:0x)?${OFFSET}(?::? {2,3}|\t|: | - )${PAIRS}`,
  String.raw`\|?${OFFSET} ?\| ${PAIRS}`,
  String.raw`((?:[\da-f]{2}){1,3}[\da-f]0) ${PAIRS}`,
];
const ROW = ROWS.map((row) => new RegExp(String.raw`^([ \t]{0,99})${row}`, "i"));
/** A logger may put its prefix in front of every row. */
const PREFIXED_ROW = ROWS.slice(0, -1).map((row) => new RegExp(String.raw`^(.{1,200}?[\s\]])(?=\|?0)${row}`, "i"));
/** The first line from hexdump without -C, or from od. Neither says what its base or byte order is. */
const WORDS = /^0{6,7}(( [\da-f]{4}){8}|( [\da-f]{2}){16}|( [0-7]{6}){8})$/i;
/** The fewest digits that a frame has. */
export const FRAME_DIGITS = 24;
/** An array of bytes as Java, Go, Rust and Python print it. Hex has no number of one digit. */
export const DECIMAL_BYTES = /\[(?=[^\]]{0,80}\b\d\b)(-?\d{1,3}(?:,? -?\d{1,3}|,-?\d{1,3}){11,})\]/;

/** `width`: the most bytes that a row has, so that a text column which spells hex is not read. */
export function dumpLine(text: string, width = Infinity): DumpLine | undefined {
  for (const pattern of [...ROW, ...PREFIXED_ROW]) {
    const [, prefix = "", offset = "", digits] = pattern.exec(text) ?? [];
    if (!digits) continue;
    const bytes = Buffer.from(digits.replace(/[ -]/g, ""), "hex").subarray(0, width);
    return { offset: parseInt(offset, 16), bytes, prefix, indented: /^( {4,}|\t+)$/.test(prefix) };
  }
  return undefined;
}

/** The digits of a line that has nothing but hex, punctuation and comments. Undefined for any other. */
export function typedDigits(line: string, number: number): string | undefined {
  if (WORDS.test(line)) {
    throw new SetupError(
      say(
        `Line ${number} is from od or plain hexdump, which may swap bytes. Use hexdump -C or xxd.`,
        `第 ${number} 行来自 od 或不带参数的 hexdump，字节顺序可能被调换。请改用 hexdump -C 或 xxd。`,
      ),
    );
  }
  if (/^\W*(\d{4}-\d\d-\d\d\b(?!-)|\d\d:\d\d:\d\d\b(?!:))/.test(line) || DECIMAL_BYTES.test(line)) return undefined;
  const text = line
    .replace(/\/\*.{0,200}?\*\/|#.*|\/\/.*/g, " ")
    .replace(/(?:\b0|\\)x([\da-f])\b/gi, " 0$1")
    .replace(/\b0x|\\x|\bb(?=["'])|[,;"'`{}[\]]/gi, " ");
  // Chinese in front of digits is a label, and may have a number of its own. Elsewhere it is a comment or a space.
  const bare = /[\x80-\xff]{4}.*[\da-f]{2}/i.test(text) ? text : text.replace(/[\x80-\xff]/g, " ");
  const joined = /\b[\da-f]{3,}[:-]|[:-][\da-f]{3}/i.test(bare) ? bare : bare.replace(/[:-]/g, "");
  const digits = joined.replace(/\s/g, "");
  const slips = digits.replace(/[\da-f]/gi, "");
  if (slips === "") return digits;
  const labelled = /[:=>\]\x80-\xff]/.test(bare) || /^\s*[g-z]/i.test(bare);
  if (slips.length <= 2 && digits.length >= FRAME_DIGITS && !labelled) throw slipOn(number, slips.charAt(0));
  return undefined;
}

export function slipOn(line: number, character: string): SetupError {
  const shown = printable(character);
  return new SetupError(
    say(`Line ${line} has "${shown}" among its hex digits.`, `第 ${line} 行的十六进制数字中混有“${shown}”。`),
  );
}
