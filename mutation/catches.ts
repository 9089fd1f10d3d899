import { appendFileSync, existsSync, mkdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";

/** The mutants that have been caught. With a file, they are kept as they come, and a later run tries only the rest. */
export class Catches {
  private readonly reasons = new Map<string, string>();

  constructor(private readonly path?: string) {
    if (path === undefined) return;
    mkdirSync(dirname(path), { recursive: true });
    const lines = existsSync(path) ? readFileSync(path, "utf8").split("\n").slice(0, -1) : [];
    for (const line of lines) this.reasons.set(...(JSON.parse(line) as [string, string]));
  }

  has(name: string): boolean {
    return this.reasons.has(name);
  }

  add(name: string, reason: string): void {
    this.reasons.set(name, reason);
    if (this.path !== undefined) appendFileSync(this.path, `${JSON.stringify([name, reason])}\n`);
  }
}
