/** The files of a tar archive (POSIX ustar and pax, and GNU's long names). */
import { SetupError } from "../../base/errors.ts";
import { say } from "../../base/wording.ts";
import type { Entry } from "./entry.ts";
import type { Input } from "./input.ts";

const BLOCK = 512;
const SUM = { start: 148, end: 156 };
/** Of a header that extends the next one. */
const LONGEST_EXTENSION = 2 ** 20;
const REGULAR = /[\0 07]/;
/** Links, devices, folders and archive-wide headers. */
const WITHOUT_CONTENT = /[1-6gKV]/;

function textAt(block: Buffer, start: number, end: number): string {
  return block.toString("utf8", start, end).replace(/\0.*/s, "");
}

/** By its checksum, since the oldest form has no mark. */
export function isTarHeader(block: Buffer): boolean {
  if (block.length < BLOCK) return false;
  const summed = Buffer.from(block.subarray(0, BLOCK)).fill(" ", SUM.start, SUM.end);
  return parseInt(textAt(block, SUM.start, SUM.end), 8) === summed.reduce((sum, byte) => sum + byte, 0);
}

function sizeIn(header: Buffer): number {
  // From 8 GiB, GNU tar writes it in binary.
  return header[124] === 0x80 ? header.readUIntBE(130, 6) : parseInt(textAt(header, 124, 136), 8) || 0;
}

function nameIn(header: Buffer): string {
  const prefix = textAt(header, 257, 263) === "ustar" ? textAt(header, 345, 500) : "";
  return (prefix && `${prefix}/`) + textAt(header, 0, 100);
}

export async function* tarEntries(input: Input): AsyncGenerator<Entry> {
  const damaged = new SetupError(
    say(`${input.name} is a tar archive that is cut short or damaged.`, `${input.name} 是不完整或已损坏的 tar 包。`),
  );
  let extension = "";
  let ended = false;
  for (let header = await input.next(BLOCK); header.length > 0; header = await input.next(BLOCK)) {
    ended = header.every((byte) => byte === 0);
    if (ended) continue;
    if (!isTarHeader(header)) throw damaged;
    const type = header.toString("latin1", 156, 157);
    const extending = type === "x" || type === "L";
    const size = Number(/ size=(\d+)\n/.exec(extension)?.[1] ?? sizeIn(header));
    if (extending && size <= LONGEST_EXTENSION) {
      const body = (await input.next(size)).toString();
      extension = type === "L" ? ` path=${body.replace(/\0.*/s, "")}\n` : body;
    } else if (REGULAR.test(type)) {
      yield { name: / path=(.*)\n/.exec(extension)?.[1] ?? nameIn(header), content: input.part(size) };
    } else if (WITHOUT_CONTENT.test(type)) {
      await input.next(Math.min(size, LONGEST_EXTENSION));
    } else {
      throw damaged;
    }
    if (!extending) extension = "";
    await input.next((BLOCK - (size % BLOCK)) % BLOCK);
  }
  if (!ended || input.damaged) throw damaged;
}
