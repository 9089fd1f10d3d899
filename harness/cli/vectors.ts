/** `gatecert vectors`: runs the golden vectors against a codec, or writes them out. */
import { join } from "node:path";
import { SetupError } from "../base/errors.ts";
import { printable } from "../base/printable.ts";
import { chosenCases, openBench, runPlan, version, type Plan } from "../fuzz/run.ts";
import { mustRefuse, vectorCase } from "../fuzz/vector-cases.ts";
import { goldenFolder, loadVectors, VECTOR_FORMAT, type Vector } from "../fuzz/vectors.ts";
import type { Language, WireProtocol } from "../protocols/wire-protocol.ts";
import { loadWire } from "../protocols/wires.ts";
import { replaceFile } from "../report/files.ts";
import { Progress } from "../report/progress.ts";
import type { Breach } from "../rules/breach.ts";
import type { RunResult } from "../scenario/result.ts";
import { Tail } from "../sut/tail.ts";

export interface CodecOptions {
  readonly protocol: string;
  readonly codec?: string;
  readonly out: string;
  readonly lang: Language;
  readonly signal?: AbortSignal;
}

const LOG = "codec.log";
const LOG_MARK = "# gatecert: the codec's standard error";

/** Undefined after an export with no codec to test. */
export async function vectors(options: CodecOptions & { readonly export?: string }): Promise<RunResult | undefined> {
  const { codec, lang } = options;
  const wire = await loadWire(options.protocol);
  const golden = loadVectors(wire);
  if (golden.length === 0) throw new SetupError(`There are no vectors in ${goldenFolder(wire)}.`);
  if (options.export !== undefined) {
    const path = exportVectors(wire, golden, options.export);
    process.stdout.write(`Wrote ${golden.length} vectors to ${printable(path)}\n`);
    if (codec === undefined) return undefined;
  }
  const cases = golden.map((vector) => vectorCase(wire, vector, "vector", codec === undefined));
  return runWithProgress({ command: "vectors", wire, codec, cases, lang }, options);
}

/** One file, with each frame as plain hex, so that a test in any language needs only a JSON parser. */
function exportVectors(wire: WireProtocol, golden: readonly Vector[], folder: string): string {
  const entries = golden.map((vector) => {
    const { frame, schema, ...entry } = vector;
    return { ...entry, hex: frame.toString("hex"), refuse: mustRefuse(wire, vector) };
  });
  const content = { format: VECTOR_FORMAT, gatecert: version, protocol: wire.name, vectors: entries };
  const path = join(folder, `${wire.name}.json`);
  replaceFile(path, `${JSON.stringify(content, null, 2)}\n`, '"gatecert":');
  return path;
}

export async function runWithProgress(plan: Plan, { out, signal }: CodecOptions): Promise<RunResult> {
  const total = chosenCases(plan).length;
  const log = new Tail();
  const bench = await openBench(plan, log, signal);
  const progress = new Progress(`${plan.wire.name} ${plan.command}`, total);
  const run = await runPlan(bench, plan, (result) => progress.done(result)).finally(() => {
    progress.end();
    return bench.adapter.stop();
  });
  if (log.text() === "") return run;
  replaceFile(join(out, LOG), `${LOG_MARK}\n${log.text()}`, LOG_MARK);
  const crashed = (breaches: readonly Breach[]): boolean =>
    breaches.some(({ requirement }) => requirement === "codec.survive");
  return { ...run, cases: run.cases.map((result) => (crashed(result.breaches) ? { ...result, log: LOG } : result)) };
}
