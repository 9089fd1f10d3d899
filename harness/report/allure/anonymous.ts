import { createRequire } from "node:module";
import { dirname, sep } from "node:path";

const installed = dirname(createRequire(import.meta.url).resolve("gatecert/package.json")) + sep;

/** A report is passed around, so it does not say where gatecert and Node are installed. */
export function anonymous(text: string): string {
  return text.replaceAll(installed, `…${sep}`).replaceAll(process.execPath, "node");
}
