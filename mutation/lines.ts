/** Files of JSON lines, which a run may leave at any moment. */
import { appendFileSync, existsSync, mkdirSync, readFileSync, truncateSync } from "node:fs";
import { dirname } from "node:path";

/** Also makes the file ready for `appendLine`: a line that was cut off is dropped. */
export function readLines<Line>(path: string): Line[] {
  mkdirSync(dirname(path), { recursive: true });
  if (!existsSync(path)) return [];
  const bytes = readFileSync(path);
  truncateSync(path, bytes.lastIndexOf("\n") + 1);
  const lines = bytes.toString().split("\n").slice(0, -1);
  return lines.map((line) => JSON.parse(line) as Line);
}

export function appendLine(path: string, line: unknown): void {
  appendFileSync(path, `${JSON.stringify(line)}\n`);
}
