/** Text to bytes and back, with nothing replaced on the way. */
import { createRequire } from "node:module";
import type Iconv from "iconv-lite";

export type TextEncoding = "ascii" | "gbk" | "utf-8";

let iconv: typeof Iconv | undefined;

/** Loaded on first use: it would slow every start, and few messages leave ASCII. */
function gbk(): typeof Iconv {
  iconv ??= createRequire(import.meta.url)("iconv-lite") as typeof Iconv;
  return iconv;
}

export function isAscii(text: string): boolean {
  return !/[\u0080-\uffff]/.test(text);
}

/** Bytes that spell nothing become U+FFFD. ASCII is read as Latin-1, so that `inspect` can name a byte outside it. */
export function decodeText(bytes: Buffer, encoding: TextEncoding): string {
  if (encoding === "gbk") return gbk().decode(bytes, "gbk");
  return bytes.toString(encoding === "ascii" ? "latin1" : "utf8");
}

/** Undefined if the encoding lacks one of the characters, which the encoders would replace without a word. */
export function encodeText(text: string, encoding: TextEncoding): Buffer | undefined {
  if (encoding === "ascii") return isAscii(text) ? Buffer.from(text) : undefined;
  const bytes = encoding === "gbk" ? gbk().encode(text, "gbk") : Buffer.from(text);
  return decodeText(bytes, encoding) === text ? bytes : undefined;
}
