/** The files of a zip archive (PKWARE APPNOTE 6.3, section 4.3): stored or deflated, and not encrypted. */
import { open, type FileHandle } from "node:fs/promises";
import { createReadStream } from "node:fs";
import { pipeline } from "node:stream";
import { createInflateRaw } from "node:zlib";
import { SetupError } from "../../base/errors.ts";
import { decodeText } from "../../base/text-file.ts";
import { say } from "../../base/wording.ts";
import { limits } from "../limits.ts";
import type { Entry } from "./entry.ts";

const END = { mark: "PK\x05\x06", size: 22, longestComment: 0xffff };
const LISTED = { mark: 0x02014b50, size: 46 };
const LOCAL_SIZE = 30;
const methods = { stored: 0, deflated: 8 };
const ENCRYPTED = 1;
/** Stands for a number that only the 64-bit extension holds. */
const TOO_LARGE = 0xffffffff;

async function bytesAt(file: FileHandle, position: number, length: number): Promise<Buffer> {
  const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, position);
  return buffer.subarray(0, bytesRead);
}

/** Undefined if there is none, or if it does not list the whole archive, as when two were joined. */
async function directoryOf(file: FileHandle): Promise<Buffer | undefined> {
  const { size } = await file.stat();
  const tailStart = Math.max(0, size - END.size - END.longestComment);
  const tail = await bytesAt(file, tailStart, size - tailStart);
  const end = tail.lastIndexOf(END.mark, -END.size, "latin1");
  if (end < 0) return undefined;
  const length = tail.readUInt32LE(end + 12);
  const start = tail.readUInt32LE(end + 16);
  return length <= limits.line && start + length === tailStart + end ? bytesAt(file, start, length) : undefined;
}

async function* contentOf(path: string, start: number, listing: Buffer, refusal: Error): AsyncGenerator<Buffer> {
  const packedSize = listing.readUInt32LE(20);
  if (packedSize === 0) return;
  const packed = createReadStream(path, { start, end: start + packedSize - 1 });
  const stored = listing.readUInt16LE(10) === methods.stored;
  const chunks: AsyncIterable<Buffer> = stored ? packed : pipeline(packed, createInflateRaw(), () => {});
  let size = 0;
  try {
    for await (const chunk of chunks) {
      size += chunk.length;
      yield chunk;
    }
  } catch {
    throw refusal;
  }
  if (size !== listing.readUInt32LE(24)) throw refusal;
}

export async function* zipEntries(path: string, name: string): AsyncGenerator<Entry> {
  const refusal = new SetupError(
    say(
      `${name} is packed with zip, and is damaged, encrypted, over 4 GiB or not deflated. Unpack it first.`,
      `${name} 是 zip 压缩包，但已损坏、已加密、超过 4 GiB 或不是 deflate 压缩，请先解压。`,
    ),
  );
  const file = await open(path);
  try {
    let rest = await directoryOf(file);
    if (!rest) throw refusal;
    while (rest.length > 0) {
      if (rest.length < LISTED.size || rest.readUInt32LE(0) !== LISTED.mark) throw refusal;
      const readable = !(rest.readUInt16LE(8) & ENCRYPTED) && Object.values(methods).includes(rest.readUInt16LE(10));
      const offset = rest.readUInt32LE(42);
      const local = await bytesAt(file, offset, LOCAL_SIZE);
      if (!readable || local.length < LOCAL_SIZE || rest.readUInt32LE(20) === TOO_LARGE) throw refusal;

      const nameEnd = LISTED.size + rest.readUInt16LE(28);
      const entryName = decodeText(rest.subarray(LISTED.size, nameEnd));
      const start = offset + LOCAL_SIZE + local.readUInt16LE(26) + local.readUInt16LE(28);
      if (!entryName.endsWith("/")) yield { name: entryName, content: contentOf(path, start, rest, refusal) };
      rest = rest.subarray(nameEnd + rest.readUInt16LE(30) + rest.readUInt16LE(32));
    }
  } finally {
    await file.close();
  }
}
