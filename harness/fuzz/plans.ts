/** The cases that each command runs. */
import { join } from "node:path";
import { SetupError } from "../base/errors.ts";
import { say } from "../base/wording.ts";
import type { WireProtocol } from "../protocols/wire-protocol.ts";
import { fuzzCases, type Effort } from "./search/cases.ts";
import type { CodecRunPlan } from "./run.ts";
import { vectorCase } from "./vectors/cases.ts";
import { allVectors } from "./vectors/derived.ts";
import { goldenFolder, loadVectors } from "./vectors/vectors.ts";

type Subject = Pick<CodecRunPlan, "codec" | "lang" | "only" | "baseline">;

export function vectorsPlan(wire: WireProtocol, { codec, lang, only, baseline }: Subject): CodecRunPlan {
  const cases = allVectors(wire).map((vector) => vectorCase(wire, vector, "vector", codec === undefined));
  const folder = goldenFolder(wire);
  if (cases.length === 0) throw new SetupError(say(`There are no vectors in ${folder}.`, `${folder} 中没有测试向量。`));
  return { command: "vectors", wire, codec, lang, only, baseline, cases };
}

export function corpusFolder({ name }: WireProtocol, { corpus }: Effort): string {
  return corpus ?? join("gatecert-corpus", name);
}

/** What failed before is tried first. */
export function fuzzPlan(wire: WireProtocol, options: Subject & Effort): CodecRunPlan {
  const corpus = corpusFolder(wire, options);
  const found = loadVectors(wire, corpus).map((vector) =>
    vectorCase(wire, vector, "found", options.codec === undefined),
  );
  return { ...options, command: "fuzz", wire, cases: [...found, ...fuzzCases(wire, { ...options, corpus })] };
}
