/** `gatecert fuzz`: tries the inputs that failed before on a codec, then draws new ones. */
import { printable } from "../base/printable.ts";
import { say } from "../base/wording.ts";
import type { Effort } from "../fuzz/search/cases.ts";
import { corpusFolder, fuzzPlan } from "../fuzz/plans.ts";
import { vectorFiles } from "../fuzz/vectors/vectors.ts";
import { loadWire } from "../protocols/protocols.ts";
import type { RunResult } from "../scenario/result.ts";
import { runWithProgress, type CodecOptions } from "./vectors.ts";

export async function fuzz(options: CodecOptions & Effort): Promise<RunResult> {
  const wire = await loadWire(options.protocol, options.edition);
  const plan = fuzzPlan(wire, options);
  const corpus = corpusFolder(wire, options);
  const known = new Set(vectorFiles(corpus));
  const run = await runWithProgress(plan, options);
  const saved = vectorFiles(corpus).filter((path) => !known.has(path));
  for (const path of saved.map(printable))
    process.stdout.write(`${say(`Saved ${path}`, `已保存 ${path}`)[options.lang]}\n`);
  return run;
}
