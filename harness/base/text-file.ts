import { readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import type Iconv from "iconv-lite";
import { phrase, say, WordedError, type Wording } from "./wording.ts";
import { causeWording, SetupError } from "./errors.ts";

export type TextEncoding = "utf-8" | "utf-16le" | "utf-16be" | "utf-32le" | "utf-32be" | "gb18030";

const marks: readonly (readonly [TextEncoding, string])[] = [
  ["utf-32le", "fffe0000"],
  ["utf-32be", "0000feff"],
  ["utf-8", "efbbbf"],
  ["utf-16le", "fffe"],
  ["utf-16be", "feff"],
];

/** The encoding that the first bytes of a text file show: by its mark, by where its NULs fall, else UTF-8 or GBK. */
export function encodingOf(head: Buffer): TextEncoding {
  const start = head.toString("hex", 0, 4);
  const marked = marks.find(([, mark]) => start.startsWith(mark));
  if (marked) return marked[0];

  const sample = head.subarray(0, 512);
  const [even = 0, odd = 0] = [0, 1].map((parity) => sample.filter((byte, at) => !byte && at % 2 === parity).length);
  if (odd > sample.length / 8 && even < odd / 4) return "utf-16le";
  if (even > sample.length / 8 && odd < even / 4) return "utf-16be";
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(head, { stream: true });
    return "utf-8";
  } catch {
    return isDamagedUtf8(head.toString()) ? "utf-8" : "gb18030";
  }
}

/** One stray byte must not turn a file's Chinese into other characters. GBK, read as UTF-8, is mostly broken. */
function isDamagedUtf8(text: string): boolean {
  const count = (pattern: RegExp): number => text.length - text.replace(pattern, "").length;
  return count(/[\u4e00-\u9fff]+/g) > count(/\ufffd+/g);
}

/** A text file's content as if it had been saved in UTF-8 with LF line ends. */
export function decodeText(bytes: Buffer): string {
  const encoding = encodingOf(bytes);
  // Loaded only when it is needed, as start-up time counts.
  const iconv = (): typeof Iconv => createRequire(import.meta.url)("iconv-lite") as typeof Iconv;
  const text = encoding === "utf-8" ? bytes.toString() : iconv().decode(bytes, encoding);
  return text.replace(/^\ufeff+/, "").replace(/\r+\n?/g, "\n");
}

/** Reads a settings file, however it was saved. `what` names it in errors. */
export function readTextFile(path: string, what: Wording, limitBytes = 16 * 2 ** 20): string {
  try {
    const file = statSync(path);
    if (file.isCharacterDevice()) throw new WordedError(say("it is a device", "这是设备文件"));
    if (file.size > limitBytes)
      throw new WordedError(
        say(`it is larger than ${limitBytes / 2 ** 20} MiB`, `文件大于 ${limitBytes / 2 ** 20} MiB`),
      );
    return decodeText(readFileSync(path));
  } catch (error) {
    throw new SetupError(
      phrase("Cannot read the {0} {1}: {2}.", "无法读取 {0} {1}：{2}。", what, path, causeWording(error)),
    );
  }
}
