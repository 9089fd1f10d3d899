/** Whether some text holds STEP frames, and whether as a log or as the bytes that were sent. */
import { SOH } from "../../wire/tag-value/syntax.ts";

export interface StepLayout {
  /** How the log spells the equals sign, which some JSON, URL and HTML writers escape. */
  readonly equals: string;
}

/** Any BeginString, since a wrong one must be judged too. */
export const VERSION = String.raw`[A-Za-z]{3,8}(?:\.?\d{1,2}(?:\.\d{1,2}){0,2}?(?:_[A-Z]{2}_\d\.\d\d)?)?`;

const ESCAPED_EQUALS = /8(\\{1,4}u003d|\\{1,4}x3d|%3d|&#61;|&#x3d;)FIX/i;
const OPENING = new RegExp(String.raw`8=${VERSION}([^.\r\n].{0,7}?)(?:9=\d{1,9}\1|35=\w{1,4}\1)`);
/** A point stands for SOH in Wireshark's Follow TCP Stream, but also in the text column of a hex dump. */
const WITH_POINTS = new RegExp(String.raw`8=${VERSION}\.9=\d{1,9}\.35=.{20,4096}?\.10=\d{3}`);
export const WITHOUT_SEPARATORS = new RegExp(String.raw`8=${VERSION}9=\d{1,9}35=\w`);
const HEX_BYTES = /(?:[\da-f]{2} ?){24}/i;
/** How far past a frame the next one, or a line's end, is looked for. */
const GAP = 256;

/** Undefined if it shows neither yet. `final`: no more text will be looked at. */
export function stepLayout(text: string, final: boolean): StepLayout | "raw" | undefined {
  const equals = ESCAPED_EQUALS.exec(text)?.[1];
  if (equals) return { equals };
  const log = { equals: "=" };
  const first = OPENING.exec(text);
  if (!first) {
    const other = WITH_POINTS.exec(text) ?? WITHOUT_SEPARATORS.exec(text);
    const lineStart = other ? text.lastIndexOf("\n", other.index) + 1 : 0;
    return other && !HEX_BYTES.test(text.slice(lineStart, other.index)) ? log : undefined;
  }
  if (first[1] !== SOH) return log;
  const trailer = text.indexOf(`${SOH}10=`, first.index);
  const after = trailer < 0 ? "" : text.slice(trailer + 7, trailer + 7 + GAP).replace(SOH, "");
  if (after.startsWith("8=")) return "raw";
  if (/[\r\n]/.test(after.split(SOH, 1).join())) return log;
  if (!final && after.length < GAP - 1) return undefined;
  return first.index > 0 && !text.slice(0, first.index).includes(SOH) ? log : "raw";
}
