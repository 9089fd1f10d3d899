import type { Readable } from "node:stream";
import { printable, shorten } from "../base/printable.ts";
import { decodeText } from "../base/text-file.ts";
import { say, type Wording } from "../base/wording.ts";
import type { JsonTerms } from "../protocols/terms-json.ts";

const LINE_LIMIT = 2 ** 20;

/** Reads one JSON object a line, passing over blank lines. It stops at the first line that is anything else. */
export function readJsonLines(input: Readable, take: (object: JsonTerms) => void, fail: (why: Wording) => void): void {
  let held: Buffer[] = [];
  let size = 0;
  const stop = (why: Wording): void => {
    input.off("data", read).resume();
    fail(why);
  };
  function read(chunk: Buffer): void {
    let start = 0;
    for (let end = chunk.indexOf("\n"); end >= 0; end = chunk.indexOf("\n", start)) {
      const line = Buffer.concat([...held, chunk.subarray(start, end)]);
      start = end + 1;
      [held, size] = [[], 0];
      const text = line.toString().trim();
      if (text === "") continue;
      const object = parse(text);
      if (!object)
        return stop(
          say(
            `a line that is not a JSON object: "${printable(shorten(decodeText(line).trim()))}"`,
            `一行不是 JSON 对象的内容："${printable(shorten(decodeText(line).trim()))}"`,
          ),
        );
      take(object);
    }
    held.push(chunk.subarray(start));
    size += chunk.length - start;
    if (size > LINE_LIMIT)
      stop(say(`a line of more than ${LINE_LIMIT / 2 ** 20} MiB`, `超过 ${LINE_LIMIT / 2 ** 20} MiB 的一行`));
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
