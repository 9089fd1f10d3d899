import type { Readable } from "node:stream";
import { printable, shorten } from "../base/printable.ts";
import { decodeText } from "../base/text-file.ts";
import type { JsonTerms } from "../protocols/terms-json.ts";

const LINE_LIMIT = 2 ** 20;

/** Reads one JSON object a line, passing over blank lines. It stops at the first line that is anything else. */
export function readJsonLines(input: Readable, take: (object: JsonTerms) => void, fail: (why: string) => void): void {
  let held: Buffer[] = [];
  let size = 0;
  const stop = (why: string): void => {
    input.off("data", read).resume();
    fail(why);
  };
  function read(chunk: Buffer): void {
    let start = 0;
    for (let end; (end = chunk.indexOf("\n", start)) >= 0; start = end + 1) {
      const line = Buffer.concat([...held, chunk.subarray(start, end)]);
      [held, size] = [[], 0];
      const text = line.toString().trim();
      if (text === "") continue;
      const object = parse(text);
      if (!object) return stop(`a line that is not a JSON object: "${printable(shorten(decodeText(line).trim()))}"`);
      take(object);
    }
    held.push(chunk.subarray(start));
    if ((size += chunk.length - start) > LINE_LIMIT) stop(`a line of more than ${LINE_LIMIT / 2 ** 20} MiB`);
  }
  input.on("data", read);
}

function parse(text: string): JsonTerms | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return value && typeof value === "object" && !Array.isArray(value) ? (value as JsonTerms) : undefined;
  } catch {
    return undefined;
  }
}
