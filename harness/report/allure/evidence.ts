/** A case's transcript and log, read from its run's folder and cut to fit a page. */
import { readFileSync, realpathSync, statSync } from "node:fs";
import { resolve, sep } from "node:path";
import { z } from "zod";
import { printableLines } from "../../base/printable.ts";
import { decodeText } from "../../base/text-file.ts";
import { say as worded, WordedError } from "../../base/wording.ts";
import { TRANSCRIPT_FORMAT, type StoredEntry } from "../../link/transcript-format.ts";
import { readPart } from "../files.ts";
import type { Say } from "../words.ts";

const TRANSCRIPT_MIB = 128;
const LOG_BYTES = 32 * 2 ** 10;

const head = z.object({ kind: z.literal("gatecert-transcript"), format: z.literal(TRANSCRIPT_FORMAT) });

/** A result may come from elsewhere, and must not pull other files into a report. */
export function locate(dir: string, name: string): { path: string; size: number } {
  const path = realpathSync(resolve(dir, name));
  const file = statSync(path);
  if (!path.startsWith(realpathSync(dir) + sep) || !file.isFile())
    throw new WordedError(worded("it is not a file of that run", "该文件不属于本次运行"));
  return { path, size: file.size };
}

export function readTranscript(dir: string, name: string): StoredEntry[] {
  const { path, size } = locate(dir, name);
  if (size > TRANSCRIPT_MIB * 2 ** 20)
    throw new WordedError(worded(`it is larger than ${TRANSCRIPT_MIB} MiB`, `文件大于 ${TRANSCRIPT_MIB} MiB`));
  const lines = decodeText(readFileSync(path)).split("\n");
  const [first, ...entries] = lines.filter((line) => line.trim()).map((line): unknown => JSON.parse(line));
  if (!head.safeParse(first).success)
    throw new WordedError(
      worded(`it is not a transcript in format ${TRANSCRIPT_FORMAT}`, `不是格式版本 ${TRANSCRIPT_FORMAT} 的报文记录`),
    );
  return entries as StoredEntry[];
}

/** The end of the log, where the trouble usually is. */
export function readLog(dir: string, name: string, say: Say): string {
  const { path, size } = locate(dir, name);
  const tail = readPart(path, Math.max(0, size - LOG_BYTES), LOG_BYTES);
  const cut = size > LOG_BYTES;
  // Starting at a line keeps a character from being cut in two.
  const text = decodeText(cut ? tail.subarray(tail.subarray(0, -1).indexOf("\n") + 1) : tail);
  return printableLines((cut ? `${say("shortened", name)}\n\n` : "") + text.replaceAll("\t", "    "));
}

/** Keeps both ends, and what surrounds the first entries at fault: `limit` entries at most, and a mark for each gap. */
export function abridge(entries: readonly StoredEntry[], faulty: ReadonlySet<number>, limit: number): StoredEntry[] {
  if (entries.length <= limit) return [...entries];
  const third = Math.floor(limit / 3);
  const inMiddle = (index: number): boolean => index >= third && index < entries.length - third;
  const around = entries.flatMap(({ n }, at) => (faulty.has(n) ? [at - 3, at - 2, at - 1, at, at + 1] : []));
  const near = new Set(around.filter(inMiddle).slice(0, third));
  const kept: StoredEntry[] = [];
  entries.forEach((entry, index) => {
    if (entry.event !== "omitted" && (!inMiddle(index) || near.has(index))) return void kept.push(entry);
    // Entries are numbered without gaps, so the next number tells how many this one stands for.
    const count = (entries[index + 1]?.n ?? entry.n + 1) - entry.n;
    const last = kept.at(-1);
    if (last?.event === "omitted") kept[kept.length - 1] = { ...last, count: last.count + count };
    else kept.push({ event: "omitted", n: entry.n, at: entry.at, count });
  });
  return kept;
}
