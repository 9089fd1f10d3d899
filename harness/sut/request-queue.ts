/**
 * Hands a driver its requests one at a time, each once the last is answered. It stands in the launcher, so that a run
 * of requests does not wait, after each answer, for the thread that plays every case.
 */
import type { Started } from "./child.ts";

/** Answers are passed on when no request is left, or after this long, or at this size. */
const [HOLD_MS, HOLD_BYTES] = [50, 2 ** 16];

export class RequestQueue {
  private readonly requests: string[] = [];
  private unanswered = false;
  /** The line being printed is not blank so far. */
  private lineHasText = false;
  private held: Buffer[] = [];
  private heldBytes = 0;
  private timer: NodeJS.Timeout | undefined;

  /** `pass` calls back once it can take more. */
  constructor(
    private readonly child: Pick<Started, "stdin" | "stdout">,
    private readonly pass: (output: Buffer, taken: () => void) => void,
  ) {
    child.stdout.on("data", (bytes: Buffer) => this.read(bytes));
  }

  add(requests: readonly string[]): void {
    this.requests.push(...requests);
    if (!this.unanswered) this.writeNext();
  }

  /** No faster than gatecert reads, so that a driver that prints without end cannot fill memory. */
  flush(): void {
    const { stdout } = this.child;
    const output = Buffer.concat(this.held);
    clearTimeout(this.timer);
    this.timer = undefined;
    this.held = [];
    this.heldBytes = 0;
    if (output.length === 0) return;
    stdout.pause();
    this.pass(output, () => stdout.resume());
  }

  private writeNext(): void {
    const request = this.requests.shift();
    this.unanswered = request !== undefined;
    if (request !== undefined) this.child.stdin.write(request);
  }

  private read(bytes: Buffer): void {
    this.held.push(bytes);
    this.heldBytes += bytes.length;
    if (this.endsLine(bytes)) this.writeNext();
    if (!this.unanswered || this.heldBytes >= HOLD_BYTES) this.flush();
    else this.timer ??= setTimeout(() => this.flush(), HOLD_MS);
  }

  /** A blank line is no answer. */
  private endsLine(bytes: Buffer): boolean {
    const lines = bytes.toString().split("\n");
    const hasText = lines.map((line, at) => line.trim() !== "" || (at === 0 && this.lineHasText));
    this.lineHasText = hasText.pop() ?? false;
    return hasText.includes(true);
  }
}
