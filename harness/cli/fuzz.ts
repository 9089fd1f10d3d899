/** `gatecert fuzz`: tries the inputs that failed before on a codec, then draws new ones. */
import { join } from "node:path";
import { SetupError } from "../base/errors.ts";
import { fuzzCases, type Effort } from "../fuzz/fuzz-cases.ts";
import { vectorCase } from "../fuzz/vector-cases.ts";
import { loadVectors } from "../fuzz/vectors.ts";
import { loadWire } from "../protocols/wires.ts";
import type { RunResult } from "../scenario/result.ts";
import { runWithProgress, type CodecOptions } from "./vectors.ts";

export async function fuzz(options: CodecOptions & Effort): Promise<RunResult> {
  if (options.runs !== undefined && options.time !== undefined)
    throw new SetupError("Give --runs or --time, not both.");
  for (const flag of ["runs", "time"] as const) {
    const value = options[flag] ?? 1;
    if (!(value > 0 && Number.isFinite(value))) throw new SetupError(`--${flag} must be a number above zero.`);
  }
  const wire = await loadWire(options.protocol);
  const corpus = options.corpus ?? join("gatecert-corpus", wire.name);
  const found = loadVectors(wire, corpus).map((vector) =>
    vectorCase(wire, vector, "found", options.codec === undefined),
  );
  const cases = [...found, ...fuzzCases(wire, { ...options, corpus })];
  return runWithProgress({ ...options, command: "fuzz", wire, cases }, options);
}
