import { printable } from "../base/printable.ts";
import { say, type Language, type Wording } from "../base/wording.ts";
import type { CaseResult } from "../scenario/result.ts";
import { reasonIn } from "./reasons.ts";
import { showTally } from "./tally.ts";
import { canRedraw, CLEAR_LINE, painter, TAGS, wantsColour, type Paint } from "./terminal.ts";
import { speaker } from "./words.ts";

// A line that wrapped could not be cleared.
const unwrapped = (line: string): string => `\x1b[?7l${line}\x1b[?7h`;
const BAR = 20;
const REASON_CHARACTERS = 120;
/** A pace is worth telling after this long. */
const PACE_MS = 20_000;

/** At the pace so far. The slow cases come first, so it errs on the long side. */
export function timeLeft(elapsedMs: number, done: number, total: number): Wording | undefined {
  if (elapsedMs < PACE_MS || done === 0 || done >= total) return undefined;
  const minutes = Math.ceil(((elapsedMs / done) * (total - done)) / 60_000);
  return say(`about ${minutes} min left`, `约剩 ${minutes} 分钟`);
}

/** The runs in progress on each terminal. They share its last line. */
const running = new WeakMap<NodeJS.WriteStream, Set<Progress>>();

/** Live progress: a redrawn line on a terminal, a line for each case in a pipe or in CI. */
export class Progress {
  private readonly results: CaseResult[] = [];
  private readonly title: string;
  private readonly paint: Paint;
  private readonly sharing?: Set<Progress>;
  private readonly startedAt = performance.now();
  private ended = false;

  constructor(
    title: string,
    private total: number,
    private readonly out: NodeJS.WriteStream = process.stdout,
    private readonly language: Language = "en",
  ) {
    this.title = printable(title);
    this.paint = painter(wantsColour(out));
    if (!canRedraw(out)) return;
    this.sharing = (running.get(out) ?? new Set<Progress>()).add(this);
    running.set(out, this.sharing);
    this.write("");
  }

  done(result: CaseResult): void {
    if (this.ended) return;
    this.results.push(result);
    // The opening case counts if it stops the run, even if it was not chosen.
    this.total = Math.max(this.total, this.results.length);
    const { id, status } = result;
    const reason = reasonIn(result, this.language);
    const brief = reason.length > REASON_CHARACTERS ? `${reason.slice(0, REASON_CHARACTERS)}…` : reason;
    // An error in the set-up ends the run, and the summary then tells it whole.
    const why = brief && status !== "error" ? `  ${this.paint("faint", printable(brief))}` : "";
    const line = `${this.paint(status, TAGS[status].padEnd(5))} ${printable(id)}${why}${this.sharing ? "" : this.left()}\n`;
    // Cases that were not played are told in the summary, by reason. A line for each would bury what stopped them.
    if (!this.sharing)
      this.write(status === "not-run" || status === "not-applicable" ? "" : `${this.title} ${this.count()} ${line}`);
    else this.write(status === "failed" || status === "error" ? `${this.title}  ${line}` : "");
  }

  end(): void {
    if (this.ended) return;
    this.ended = true;
    this.sharing?.delete(this);
    this.write(`${this.title} ${this.count()} ${showTally(this.results, speaker(this.language))}\n`);
  }

  /** Ends without a tally, for a run that starts again. */
  withdraw(): void {
    if (this.ended) return;
    this.ended = true;
    this.sharing?.delete(this);
    this.write("");
  }

  private count(): string {
    return `${String(this.results.length).padStart(String(this.total).length)}/${this.total}`;
  }

  private left(): string {
    const left = timeLeft(performance.now() - this.startedAt, this.results.length, this.total);
    return left ? `  (${left[this.language]})` : "";
  }

  private write(lines: string): void {
    this.out.write(this.sharing ? CLEAR_LINE + lines + unwrapped(this.liveLine([...this.sharing])) : lines);
  }

  private liveLine(runs: readonly Progress[]): string {
    if (runs.length === 0) return "";
    const done = runs.reduce((sum, run) => sum + run.results.length, 0);
    const total = runs.reduce((sum, run) => sum + run.total, 0);
    const filled = Math.min(BAR, Math.floor((BAR * done) / Math.max(total, 1)));
    const bar = "━".repeat(filled) + this.paint("faint", "─".repeat(BAR - filled));
    return `${bar} ${runs.map((run) => `${run.title} ${run.count()}${run.left()}`).join(" · ")}`;
  }
}
