import { appendLine, readLines } from "./lines.ts";

/** The mutants that have been caught. With a file, they are kept as they come, and a later run tries only the rest. */
export class Catches {
  private readonly reasons: Map<string, string>;

  constructor(private readonly path?: string) {
    this.reasons = new Map(path === undefined ? [] : readLines<[string, string]>(path));
  }

  has(name: string): boolean {
    return this.reasons.has(name);
  }

  add(name: string, reason: string): void {
    this.reasons.set(name, reason);
    if (this.path !== undefined) appendLine(this.path, [name, reason]);
  }
}
