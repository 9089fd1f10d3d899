/** `gatecert vectors`: runs the golden vectors against a codec, or writes them out. */
import { join } from "node:path";
import { version } from "../base/package.ts";
import { printable } from "../base/printable.ts";
import { vectorsPlan } from "../fuzz/plans.ts";
import { chosenCases, openCodec, runPlan, type CodecRunPlan } from "../fuzz/run.ts";
import { mustRefuse } from "../fuzz/vectors/cases.ts";
import { loadVectors, VECTOR_FORMAT } from "../fuzz/vectors/vectors.ts";
import type { Language } from "../base/wording.ts";
import type { WireProtocol } from "../protocols/wire-protocol.ts";
import { editionTag } from "../protocols/edition-label.ts";
import { loadWire } from "../protocols/protocols.ts";
import { replaceFile } from "../report/files.ts";
import { Progress } from "../report/progress.ts";
import type { Breach } from "../rules/breach.ts";
import type { RunResult } from "../scenario/result.ts";
import { Tail } from "../sut/tail.ts";

export interface CodecOptions {
  readonly protocol: string;
  readonly edition?: string;
  readonly codec?: string;
  readonly out: string;
  readonly lang: Language;
  readonly signal?: AbortSignal;
}

const LOG = "codec.log";
const LOG_MARK = "# gatecert: the codec's standard error";

/** Undefined after an export with no codec to test. */
export async function vectors(options: CodecOptions & { readonly export?: string }): Promise<RunResult | undefined> {
  const wire = await loadWire(options.protocol, options.edition);
  const plan = vectorsPlan(wire, options);
  if (options.export !== undefined) {
    process.stdout.write(`Wrote ${plan.cases.length} vectors to ${printable(exportVectors(wire, options.export))}\n`);
    if (options.codec === undefined) return undefined;
  }
  return runWithProgress(plan, options);
}

/** One file, with each frame as plain hex, so that a test in any language needs only a JSON parser. */
function exportVectors(wire: WireProtocol, folder: string): string {
  const entries = loadVectors(wire).map((vector) => {
    const { frame, schema, ...entry } = vector;
    return { ...entry, hex: frame.toString("hex"), refuse: mustRefuse(wire, vector) };
  });
  const content = {
    format: VECTOR_FORMAT,
    gatecert: version,
    protocol: wire.name,
    ...editionTag(wire),
    vectors: entries,
  };
  const path = join(folder, `${wire.name}.json`);
  replaceFile(path, `${JSON.stringify(content, null, 2)}\n`, '"gatecert":');
  return path;
}

export async function runWithProgress(plan: CodecRunPlan, { out, signal }: CodecOptions): Promise<RunResult> {
  const total = chosenCases(plan).length;
  const log = new Tail();
  const tested = await openCodec(plan, log, signal);
  const progress = new Progress(`${plan.wire.name} ${plan.command}`, total);
  const run = await runPlan(tested, plan, (result) => progress.done(result)).finally(() => {
    progress.end();
    return tested.adapter.stop();
  });
  if (log.text() === "") return run;
  replaceFile(join(out, LOG), `${LOG_MARK}\n${log.text()}`, LOG_MARK);
  const crashed = (breaches: readonly Breach[]): boolean =>
    breaches.some(({ requirement }) => requirement === "codec.survive");
  return { ...run, cases: run.cases.map((result) => (crashed(result.breaches) ? { ...result, log: LOG } : result)) };
}
