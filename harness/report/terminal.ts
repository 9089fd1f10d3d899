import type { Status, Verdict } from "../scenario/result.ts";

const codes = {
  passed: 32,
  certified: 32,
  failed: 31,
  error: 35,
  warned: 33,
  incomplete: 33,
  "not-run": 36,
  "not-applicable": 2,
  strong: 1,
  faint: 2,
} satisfies Record<Status | Verdict | "strong" | "faint", number>;

export const CLEAR_LINE = "\r\x1b[2K";

export type Paint = (style: keyof typeof codes, text: string) => string;

export function painter(colour: boolean): Paint {
  return (style, text) => (colour ? `\x1b[${codes[style]}m${text}\x1b[0m` : text);
}

function isTerminal(out: NodeJS.WriteStream): boolean {
  return Boolean(out.isTTY) && process.env["TERM"] !== "dumb";
}

/** Whether progress may be shown as one line that is drawn again and again. */
export function canRedraw(out: NodeJS.WriteStream): boolean {
  return isTerminal(out) && !process.env["CI"];
}

export function wantsColour(out: NodeJS.WriteStream = process.stdout): boolean {
  return isTerminal(out) && !process.env["NO_COLOR"];
}

/** The same in every language, so that a script can look for them. */
export const TAGS: Readonly<Record<Status, string>> = {
  passed: "PASS",
  failed: "FAIL",
  warned: "WARN",
  error: "ERROR",
  "not-run": "SKIP",
  "not-applicable": "N/A",
};

/** A Chinese character takes two columns. */
export function columnsOf(text: string): number {
  return text.length + (text.match(/[\u2e80-\ud7a3\uff00-\uff60]/g)?.length ?? 0);
}
