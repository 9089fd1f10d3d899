import { sep } from "node:path";
import { packageRoot } from "../../base/package.ts";

/** A report is passed around, so it does not say where gatecert and Node are installed. */
export function anonymous(text: string): string {
  return text.replaceAll(packageRoot + sep, `…${sep}`).replaceAll(process.execPath, "node");
}
