import { shorten } from "../base/printable.ts";
import { Tail } from "./tail.ts";

/** A frame of a stack trace, in Java, .NET, Node, Python, Go, Rust or C++, or the lines around one. */
const STACK_LINE =
  /^\s+\S|^(Traceback|goroutine \d|stack backtrace|note: run with|Node\.js v|#\d+ |exit status|\S+\(.*\)$|\S+:\d+$)/;
const TOLD_LINES = 3;

/** What one process printed, which is also added to the log of the whole run. */
export class LastWords extends Tail {
  constructor(private readonly log: Tail) {
    super(32 * 1024);
  }

  override add(bytes: Buffer): void {
    super.add(bytes);
    this.log.add(bytes);
  }

  /** Why it died. A stack trace may come after its reason, and so its frames are left out. */
  reason(): string {
    const lines = this.text()
      .split(/\r?\n/)
      .filter((line) => line.trim() !== "");
    const prose = lines.filter((line) => !STACK_LINE.test(line) || /^\s*what\(\)|^\S*(Error|Exception)\b/.test(line));
    const errors = prose.filter((line) => /error|exception|panic|fatal/i.test(line));
    const from = errors.length > 0 ? prose.lastIndexOf(errors.at(-1) ?? "") : -TOLD_LINES;
    const told = prose.length > 0 ? prose.slice(from).slice(0, TOLD_LINES) : lines.slice(-TOLD_LINES);
    return shorten(told.map((line) => line.trim()).join(" / "), 400);
  }
}
