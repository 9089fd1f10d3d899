/** `gatecert vectors`: runs the golden vectors against a codec, or writes them out. */
import { join } from "node:path";
import { SetupError } from "../base/errors.ts";
import { version } from "../base/package.ts";
import { printable } from "../base/printable.ts";
import { vectorsPlan } from "../fuzz/plans.ts";
import { chosenCases, openCodec, runPlan, type CodecRunPlan } from "../fuzz/run.ts";
import { exportedVectors } from "../fuzz/vectors/exported.ts";
import { VECTOR_FORMAT } from "../fuzz/vectors/vectors.ts";
import { say, type Language } from "../base/wording.ts";
import type { WireProtocol } from "../protocols/wire-protocol.ts";
import { editionTag } from "../protocols/edition-label.ts";
import { loadWire } from "../protocols/protocols.ts";
import { replaceFile } from "../report/files.ts";
import { Progress } from "../report/progress.ts";
import type { Breach } from "../rules/breach.ts";
import { because } from "../scenario/reason.ts";
import type { CaseResult, RunResult } from "../scenario/result.ts";
import { Tail } from "../sut/tail.ts";

export interface CodecOptions {
  readonly protocol: string;
  readonly edition?: string;
  readonly codec?: string;
  readonly out: string;
  readonly only?: readonly string[];
  readonly baseline?: readonly string[];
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
    const [count, path] = [plan.cases.length, printable(exportVectors(wire, options.export))];
    const wrote = say(`Wrote ${count} vectors to ${path}`, `已将 ${count} 个测试向量写入 ${path}`);
    process.stdout.write(`${wrote[options.lang]}\n`);
    if (options.codec === undefined) return undefined;
  }
  return runWithProgress(plan, options);
}

/** One file, with each frame as plain hex, so that a test in any language needs only a JSON parser. */
function exportVectors(wire: WireProtocol, folder: string): string {
  const content = {
    format: VECTOR_FORMAT,
    gatecert: version,
    protocol: wire.name,
    ...editionTag(wire),
    vectors: exportedVectors(wire),
  };
  const path = join(folder, `${wire.name}.json`);
  replaceFile(path, `${JSON.stringify(content, null, 2)}\n`, '"gatecert":');
  return path;
}

/** For its line of progress, a case that passed says how much it tried. */
function withInputs(result: CaseResult): CaseResult {
  const { status, inputs } = result;
  if (status !== "passed" || inputs === undefined) return result;
  return { ...result, ...because(say(`${inputs} inputs`, `${inputs} 个输入`)) };
}

export async function runWithProgress(plan: CodecRunPlan, { out, signal }: CodecOptions): Promise<RunResult> {
  const total = chosenCases(plan).length;
  const log = new Tail();
  const keepLog = (): void => replaceFile(join(out, LOG), `${LOG_MARK}\n${log.text()}`, LOG_MARK);
  const tested = await openCodec(plan, log, signal).catch((error: unknown) => {
    if (!(error instanceof SetupError) || log.text() === "") throw error;
    keepLog();
    const [{ en, zh }, path] = [error.wording, join(out, LOG)];
    throw new SetupError(say(`${en}\nAll that it printed is in ${path}`, `${zh}\n它的全部输出见 ${path}`));
  });
  const progress = new Progress(`${plan.wire.name} ${plan.command}`, total, process.stdout, plan.lang);
  const run = await runPlan(tested, plan, (result) => progress.done(withInputs(result))).finally(() => {
    progress.end();
    return tested.adapter.stop();
  });
  if (log.text() === "") return run;
  keepLog();
  const crashed = (breaches: readonly Breach[]): boolean =>
    breaches.some(({ requirement }) => requirement === "codec.survive");
  return { ...run, cases: run.cases.map((result) => (crashed(result.breaches) ? { ...result, log: LOG } : result)) };
}
