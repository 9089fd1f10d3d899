/** The exchanges fix each file's encoding, and SSE's widths count its bytes, so a converted file is refused. */
import { isAscii, isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { encodingOf, type TextEncoding } from "../../base/text-file.ts";
import { say } from "../../base/wording.ts";
import type { FileLayout } from "../layout.ts";
import { BadContent } from "../problems.ts";

const BYTE_ORDER_MARK = Buffer.from("\ufeff");
/** Zip and gzip. SSE sends the bond file in a zip. */
const ARCHIVE = /^(504b0304|1f8b)/;

/** The content, less any byte-order mark. */
export function checkEncoding(bytes: Buffer, { encoding }: FileLayout): Buffer {
  if (ARCHIVE.test(bytes.toString("hex", 0, 4)))
    throw new BadContent(say("it is compressed. Unpack it first", "这是压缩文件，请先解压"));
  const content = bytes.subarray(0, 3).equals(BYTE_ORDER_MARK) ? bytes.subarray(3) : bytes;
  const found = encodingOf(content);
  if (found === encoding || (found === "utf-8" && !hasUtf8Chinese(content))) return content;
  const [is, wanted] = [nameOf(found), nameOf(encoding)];
  throw new BadContent(
    say(
      `its encoding is ${is}, and the exchange's is ${wanted}. Use the file as the exchange sent it`,
      `文件编码为 ${is}，而交易所规定为 ${wanted}，请使用交易所下发的原始文件`,
    ),
  );
}

/** A few characters of GBK can happen to be valid UTF-8, but not as Chinese. */
function hasUtf8Chinese(bytes: Buffer): boolean {
  return !isAscii(bytes) && isUtf8(bytes) && /[\u4e00-\u9fff]/.test(bytes.toString());
}

function nameOf(encoding: TextEncoding): string {
  return encoding === "gb18030" ? "GBK (GB18030)" : encoding.toUpperCase();
}

export function decode(bytes: Buffer, { encoding }: FileLayout): string {
  return encoding === "utf-8" || isAscii(bytes) ? bytes.toString() : iconv.decode(bytes, encoding);
}

export function encode(text: string, { encoding }: FileLayout): Buffer {
  return encoding === "utf-8" || /^[ -~]*$/.test(text) ? Buffer.from(text) : iconv.encode(text, encoding);
}
