/** One line of hex: typed or pasted from code, or dumped by xxd, hexdump -C, tcpdump -X or Wireshark. */
import { SetupError } from "../../base/errors.ts";
import { printable } from "../../base/printable.ts";

export interface DumpLine {
  readonly offset: number;
  readonly bytes: Buffer;
  /** Wireshark's Follow TCP Stream indents what the second side sent, and tshark's does so with a tab. */
  readonly indented: boolean;
}

/** With a colon, as xxd has it, two spaces end the bytes. Without, three do, and a line has at most sixteen. */
const GROUPED =
  /^([ \t]{0,99})(?:0x)?([\da-f]{4,12}):[ \t]{1,2}((?:[\da-f]{2,512} ){0,255}[\da-f]{2,512})(?= {2}|\t|$)/i;
const SPACED = /^([ \t]{0,99})([\da-f]{3,11}0|[\da-f]{8})(?: {2,3}|\t)((?:[\da-f]{2} {1,2}){0,15}[\da-f]{2})(?=\s|$)/i;
/** The first line from hexdump without -C, or from od. Neither says what its base or byte order is. */
const WORDS = /^0{6,7}(( [\da-f]{4}){8}|( [\da-f]{2}){16}|( [0-7]{6}){8})$/i;
/** The fewest digits that a frame has. */
const FRAME_DIGITS = 24;

export function dumpLine(text: string): DumpLine | undefined {
  const [, indent, offset, digits] = GROUPED.exec(text) ?? SPACED.exec(text) ?? [];
  if (!digits) return undefined;
  const bytes = Buffer.from(digits.replaceAll(" ", ""), "hex");
  return { offset: parseInt(offset!, 16), bytes, indented: / {4}|\t/.test(indent!) };
}

/** A line's hex digits; none for a title or a comment. One that is hex but for a slip is refused. */
export function typedDigits(line: string, number: number): string {
  if (WORDS.test(line)) {
    throw new SetupError(`Line ${number} is from od or plain hexdump, which may swap bytes. Use hexdump -C or xxd.`);
  }
  const text = line
    .replace(/\/\*.{0,200}?\*\/|#.*|\/\/.*/g, " ")
    .replace(/(?:\b0|\\)x([\da-f])\b/gi, " 0$1")
    .replace(/\b0x|\\x|\bb(?=["'])|[,;"'`{}[\]\x80-\xff]/gi, " ");
  const joined = /\b[\da-f]{3,}[:-]|[:-][\da-f]{3}/i.test(text) ? text : text.replace(/[:-]/g, "");
  const digits = joined.replace(/\s/g, "");
  const slip = /[^\da-f]/i.exec(digits);
  if (!slip) return digits;

  // A label or a log's prefix in front.
  const words = text.split(/[\s=>]|:(?=\s|[\da-f]{24})/i).filter(Boolean);
  const label = words.findLastIndex((word) => word.length % 2 === 1 || /[^\da-f]/i.test(word)) + 1;
  const mostlyHex = (part: string): boolean => part.length >= FRAME_DIGITS && part.replace(/[\da-f]/gi, "").length <= 2;
  const tail = words.slice(label).join("");
  const labelled = /[:=>\]]/.test(line) && !mostlyHex(words.slice(0, label).join(""));
  if (labelled && tail.length >= FRAME_DIGITS) return tail;
  if (!mostlyHex(digits) && tail.length < FRAME_DIGITS && !words.some(mostlyHex)) return "";
  throw new SetupError(`Line ${number} has "${printable(slip[0])}" among its hex digits.`);
}
