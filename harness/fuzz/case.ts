/** A case for a codec, and its result. */
import { messageOf } from "../base/errors.ts";
import { say, type Wording } from "../base/wording.ts";
import type { Breach } from "../rules/breach.ts";
import { because } from "../scenario/reason.ts";
import type { CaseResult, Status } from "../scenario/result.ts";
import { breachOf, type Found } from "./check/flaw.ts";
import type { CodecRequirement } from "./requirements.ts";
import type { CodecUnderTest } from "./under-test.ts";

export interface Ending {
  /** Absent if the case was tried, so that what was `found` decides. */
  readonly untried?: { readonly status: Status; readonly reason: Wording };
  /** Of those with one cause, the first is shown. */
  readonly found?: readonly Found[];
  /** What became of the inputs that were found. */
  readonly note?: Wording;
  readonly citation?: string;
  /** How many generated inputs showed something. */
  readonly inputs?: number;
  /** What the case put to the test, if not just its own requirement. */
  readonly exercised?: readonly CodecRequirement[];
  /** What a replay needs besides the command's own flags. */
  readonly flags?: readonly string[];
}

export interface CodecCase {
  readonly id: string;
  readonly requirement: CodecRequirement;
  /** A further requirement that it tests, if the codec declares that direction. */
  readonly also?: CodecRequirement;
  readonly citation: string;
  run(tested: CodecUnderTest): Promise<Ending>;
}

/** A case that has run. Later cases may still change what its flaws are put down to. */
export interface Played extends Ending {
  readonly planned: CodecCase;
  readonly startedAt: number;
  readonly durationMs: number;
}

const untried = (status: Status, reason: Wording): Ending => ({ untried: { status, reason } });

export const UNDECLARED = untried(
  "not-applicable",
  say("The codec declares no message or direction that this applies to.", "编解码器未声明本用例适用的消息或方向。"),
);
export const UNSPLIT = untried(
  "not-run",
  say('The codec does not declare "split": true.', '编解码器未声明 "split": true。'),
);

export function unproven({ halted }: CodecUnderTest): Ending {
  const refusing = say(
    "The codec does not take the valid message, so this would prove nothing.",
    "编解码器不接受对应的合法消息，本用例因此无法证明任何结论。",
  );
  return untried("not-run", halted ?? refusing);
}

export async function play(tested: CodecUnderTest, planned: CodecCase): Promise<Played> {
  const startedAt = Date.now();
  const failed = (error: unknown): Ending =>
    untried("error", say(`gatecert itself failed: ${messageOf(error)}`, `gatecert 自身出错：${messageOf(error)}`));
  const ending = tested.halted ? unproven(tested) : await planned.run(tested).catch(failed);
  return { ...ending, planned, startedAt, durationMs: Date.now() - startedAt };
}

/** One for each bug, gravest first. */
function breachesOf({ wire, causes }: CodecUnderTest, found: readonly Found[]): Breach[] {
  const byCause = new Map<string, Breach>();
  for (const each of found) {
    const ids = causes.causesOf(each.flaw);
    const key = `${each.flaw.level} ${ids.join()}`;
    if (!byCause.has(key)) byCause.set(key, { ...breachOf(wire, each, causes.mistakeOf(each.flaw)), causes: ids });
  }
  return [...byCause.values()].sort((a, b) => a.level.localeCompare(b.level));
}

function reasonOf([first, ...others]: readonly Breach[], note?: Wording): Wording | undefined {
  if (!first) return undefined;
  const zh = first.zh ?? first;
  const told = say(
    `Expected ${first.expected}; received ${first.received}`,
    `预期 ${zh.expected}；实际 ${zh.received}`,
  );
  const notes = [
    ...(others.length > 0 ? [say(`and ${others.length} more`, `另有 ${others.length} 个问题`)] : []),
    ...(note ? [note] : []),
  ];
  return notes.reduce((text, { en, zh }) => say(`${text.en} (${en})`, `${text.zh}（${zh}）`), told);
}

export function resultOf(tested: CodecUnderTest, played: Played, rerun: string): CaseResult {
  const { planned, found = [], citation = planned.citation, exercised = [planned.requirement], untried } = played;
  const breaches = breachesOf(tested, found);
  const [gravest] = breaches;
  const reason = untried?.reason ?? reasonOf(breaches, played.note);
  return {
    id: planned.id,
    level: "must",
    status: untried?.status ?? (!gravest ? "passed" : gravest.level === "must" ? "failed" : "warned"),
    ...because(reason),
    requirement: exercised.find((id) => id === gravest?.requirement) ?? exercised[0] ?? planned.requirement,
    citation,
    breaches,
    exercised: untried ? [] : exercised,
    inputs: played.inputs,
    startedAt: played.startedAt,
    durationMs: played.durationMs,
    rerun,
  };
}

export function isChosen(id: string, only: readonly string[] = []): boolean {
  return only.length === 0 || only.some((start) => id.startsWith(start));
}
