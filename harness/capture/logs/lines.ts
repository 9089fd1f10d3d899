/** Cuts a text file into lines, whatever ends them. Bytes are kept as Latin-1. */
import { SetupError } from "../../base/errors.ts";
import { say } from "../../base/wording.ts";
import { limits } from "../limits.ts";
import type { FormatReader } from "../pieces.ts";

/** Matches once for each of LF, CRLF, CR and CR CR LF. */
export const LINE_END = /\n|\r(?![\r\n])/g;

export function refuseLongLine(length: number, line: number): void {
  if (length <= limits.line) return;
  const most = `${limits.line / 2 ** 20} MiB`;
  throw new SetupError(say(`Line ${line} is longer than ${most}.`, `第 ${line} 行超过 ${most}。`));
}

export abstract class LineReader implements FormatReader {
  /** Of the line in hand, from 1. */
  protected number = 0;
  private rest = "";
  private returned = false;

  /** Without its end or trailing spaces. */
  protected abstract line(text: string): void;
  protected abstract finish(damaged: boolean): void;

  push(chunk: Buffer): void {
    let text = (this.returned ? "\r" : "") + chunk.toString("latin1");
    // Whether a CR ends a line depends on the next byte.
    this.returned = text.endsWith("\r");
    if (this.returned) text = text.slice(0, -1);
    const lines = text.split(LINE_END);
    lines[0] = this.rest + lines[0]!;
    refuseLongLine(lines[0].length, this.number + 1);
    this.rest = lines.pop()!;
    for (const line of lines) this.next(line);
  }

  end(damaged: boolean): void {
    if (!damaged) this.next(this.rest);
    this.finish(damaged);
  }

  private next(line: string): void {
    this.number++;
    this.line(line.trimEnd());
  }
}
