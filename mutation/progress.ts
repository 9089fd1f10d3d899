import { rmSync } from "node:fs";
import { appendLine, readLines } from "./lines.ts";

/** What a case does on the peer as it is. */
export interface CleanRun {
  readonly reached: ReadonlySet<string>;
  /** Those of them that would have changed nothing. */
  readonly idle: ReadonlySet<string>;
  /** Orders and reports, as a measure of cost that is the same on every machine. */
  readonly size: number;
  /** How many switches the peer passed. */
  readonly calls: number;
}

/** A mutant is named once, and is then known by its number. */
type Line =
  | { readonly build: string }
  | { readonly name: string }
  | { readonly key: string; readonly passed: number[] }
  | { readonly key: string; readonly reached: number[]; readonly idle: number[]; size: number; calls: number };

/**
 * The clean runs, and which mutants have passed which case, so that a run that was stopped goes on where it was.
 * Any change to the code may turn a pass into a catch, so the file serves only the build that wrote it.
 */
export class Progress {
  private readonly cleanRuns = new Map<string, CleanRun>();
  private readonly passes = new Map<string, Set<string>>();
  private readonly names: string[] = [];
  private readonly numbers = new Map<string, number>();

  constructor(private readonly file?: { readonly path: string; readonly build: string }) {
    if (!file) return;
    const { path, build } = file;
    const [first, ...lines] = readLines<Line>(path);
    if (first && "build" in first && first.build === build) {
      for (const line of lines) this.apply(line);
    } else {
      rmSync(path, { force: true });
      this.keep({ build });
    }
  }

  cleanRunOf(key: string): CleanRun | undefined {
    return this.cleanRuns.get(key);
  }

  addCleanRun(key: string, { reached, idle, size, calls }: CleanRun): void {
    this.keep({ key, reached: this.numbersOf(reached), idle: this.numbersOf(idle), size, calls });
  }

  hasPassed(key: string, name: string): boolean {
    return this.passes.get(key)?.has(name) ?? false;
  }

  addPasses(key: string, names: readonly string[]): void {
    this.keep({ key, passed: this.numbersOf(names) });
  }

  forgetPasses(): void {
    this.passes.clear();
  }

  private numbersOf(names: Iterable<string>): number[] {
    for (const name of names) if (!this.numbers.has(name)) this.keep({ name });
    return [...names].flatMap((name) => this.numbers.get(name) ?? []);
  }

  private keep(line: Line): void {
    if (this.file) appendLine(this.file.path, line);
    this.apply(line);
  }

  private apply(line: Line): void {
    const named = (numbers: number[]): string[] => numbers.flatMap((number) => this.names[number] ?? []);
    if ("name" in line) {
      this.numbers.set(line.name, this.names.length);
      this.names.push(line.name);
    } else if ("passed" in line) {
      this.passes.set(line.key, new Set([...(this.passes.get(line.key) ?? []), ...named(line.passed)]));
    } else if ("reached" in line) {
      this.cleanRuns.set(line.key, { ...line, reached: new Set(named(line.reached)), idle: new Set(named(line.idle)) });
    }
  }
}
