/** Runs cases against one codec, from its start to the run's result. */
import { SetupError } from "../base/errors.ts";
import { nearest } from "../base/nearest.ts";
import { version } from "../base/package.ts";
import { printable, shellWord } from "../base/printable.ts";
import { say, type Language } from "../base/wording.ts";
import { editionTag } from "../protocols/edition-label.ts";
import type { WireProtocol } from "../protocols/wire-protocol.ts";
import { because } from "../scenario/reason.ts";
import { RESULT_FORMAT, type CaseResult, type RequirementResult, type RunResult } from "../scenario/result.ts";
import { conclude } from "../scenario/verdict.ts";
import { CodecProcess } from "../sut/codec-process.ts";
import type { Tail } from "../sut/tail.ts";
import { CodecUnderTest } from "./under-test.ts";
import { excuse } from "./baseline.ts";
import { isChosen, play, resultOf, type CodecCase, type Played } from "./case.ts";
import { inProcess, ownAnswer } from "./own-codec.ts";
import { bases, chapters, requirements } from "./requirements.ts";
import { describeScope } from "./scope.ts";

export interface CodecRunPlan {
  readonly command: "vectors" | "fuzz";
  readonly wire: WireProtocol;
  /** The command that starts the codec. Without one, ours is tested. */
  readonly codec?: string;
  readonly cases: readonly CodecCase[];
  readonly seed?: number;
  readonly only?: readonly string[];
  /** As it was given. */
  readonly corpus?: string;
  /** Causes and case ids. */
  readonly baseline?: readonly string[];
  readonly lang: Language;
}

/** Stop its adapter when done. The codec's standard error goes to `log`. */
export async function openCodec(
  { wire, codec }: Pick<CodecRunPlan, "wire" | "codec">,
  log: Tail,
  signal?: AbortSignal,
): Promise<CodecUnderTest> {
  if (codec === undefined)
    return new CodecUnderTest(
      wire,
      inProcess((request) => ownAnswer(wire.codec, request)),
      signal,
    );
  const adapter = new CodecProcess(codec, wire, log);
  signal?.addEventListener("abort", () => void adapter.stop(), { once: true });
  await adapter.start();
  try {
    return new CodecUnderTest(wire, adapter, signal);
  } catch (error) {
    await adapter.stop();
    throw error;
  }
}

/** The cases of the corpus, of which there may be none. */
const FOUND = "codec.found";

export function chosenCases({ command, cases, only }: CodecRunPlan): CodecCase[] {
  const ids = cases.map(({ id }) => id);
  const known = command === "fuzz" ? [...ids, `${FOUND}.`] : ids;
  const unmatched = only?.find((start) => !known.some((id) => id.startsWith(start)));
  if (unmatched !== undefined) {
    const [typed, guesses] = [printable(unmatched), nearest(unmatched, ids).join(", ")];
    throw new SetupError(
      say(
        `No case starts with "${typed}". The nearest are ${guesses}.`,
        `没有以 "${typed}" 开头的用例。最接近的是 ${guesses}。`,
      ),
    );
  }
  return cases.filter(({ id }) => isChosen(id, only));
}

function resultIn(
  tested: CodecUnderTest,
  { command, wire, codec, seed, corpus }: CodecRunPlan,
  played: Played,
): CaseResult {
  const given = {
    protocol: wire.name,
    // To name the edition would leave out the earlier messages that this run has too.
    edition: wire.earlier ? undefined : wire.edition,
    codec,
    seed,
    corpus,
    only: played.planned.id,
  };
  const words = Object.entries(given).flatMap(([flag, value]) =>
    value === undefined ? [] : [`--${flag}`, String(value)],
  );
  return resultOf(tested, played, ["gatecert", command, ...words, ...(played.flags ?? [])].map(shellWord).join(" "));
}

export async function runPlanned(tested: CodecUnderTest, plan: CodecRunPlan, planned: CodecCase): Promise<CaseResult> {
  return resultIn(tested, plan, await play(tested, planned));
}

export async function runPlan(
  tested: CodecUnderTest,
  plan: CodecRunPlan,
  done?: (result: CaseResult) => void,
): Promise<RunResult> {
  const startedAt = new Date();
  const played: Played[] = [];
  for (const planned of chosenCases(plan)) {
    const ended = await play(tested, planned);
    played.push(ended);
    done?.(resultIn(tested, plan, ended));
  }
  const cases = played.map((each) => resultIn(tested, plan, each));
  const omitted = plan.cases.length - cases.length;
  const run: RunResult = {
    format: RESULT_FORMAT,
    ...(cases.length > 0
      ? conclude(cases, omitted)
      : { verdict: "incomplete", ...because(say("The corpus is empty.", "语料库为空。")) }),
    command: plan.command,
    protocol: plan.wire.name,
    ...editionTag(plan.wire),
    role: "codec",
    target: plan.codec ?? "gatecert",
    label: describeScope(plan.wire, tested.scope),
    gatecert: version,
    language: plan.lang,
    seed: plan.seed ?? 0,
    strict: false,
    startedAt: startedAt.toISOString(),
    durationMs: Date.now() - startedAt.getTime(),
    cases,
    requirements: requirementResults(plan, cases),
  };
  if (!plan.baseline) return run;
  const finished = tested.halted ? played.filter(({ untried }) => !untried) : played;
  return excuse(run, plan.baseline, {
    causes: tested.causes,
    played: finished,
    suiteIds: plan.cases.map(({ id }) => id),
  });
}

/** Those that the plan has a case for, or that were broken. */
export function requirementResults(
  { wire, cases: planned }: CodecRunPlan,
  results: readonly CaseResult[],
): RequirementResult[] {
  const byCase = new Map(results.map((result) => [result.id, result]));
  return Object.entries(requirements).flatMap(([id, wording]) => {
    const cases = planned.filter(({ requirement, also }) => requirement === id || also === id).map((each) => each.id);
    const levels = results
      .flatMap(({ breaches }) => breaches.filter(({ requirement }) => requirement === id))
      .map(({ level }) => level);
    if (cases.length + levels.length === 0) return [];
    const applicable = cases
      .map((each) => byCase.get(each))
      .filter(
        (result) =>
          result?.status !== "not-applicable" && (result?.status !== "passed" || result.exercised.includes(id)),
      );
    const proven =
      applicable.length === 0
        ? "not-applicable"
        : applicable.every((result) => result?.status === "passed")
          ? "passed"
          : "not-run";
    const status = levels.includes("must") ? "failed" : levels.length > 0 ? "warned" : proven;
    return [{ id, level: "must", wording, citation: chapters(wire), basis: bases[id], status, cases }];
  });
}
