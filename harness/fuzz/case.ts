/** A case for a codec, and its result. */
import { messageOf } from "../base/errors.ts";
import type { CaseResult, Status } from "../scenario/result.ts";
import type { CodecUnderTest } from "./under-test.ts";
import { breachOf } from "./check/flaw.ts";
import type { CodecRequirement } from "./requirements.ts";
import type { Found } from "./search/search.ts";

export interface Ending {
  /** Absent if the case was tried, so that what was `found` decides. */
  readonly status?: Status;
  readonly reason?: string;
  readonly found?: Found;
  /** What became of the input that was found. */
  readonly note?: string;
  readonly citation?: string;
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

export const UNDECLARED: Ending = {
  status: "not-applicable",
  reason: "The codec declares no message or direction that this applies to.",
};
export const UNSPLIT: Ending = { status: "not-run", reason: 'The codec does not declare "split": true.' };

export function unproven({ halted }: CodecUnderTest): Ending {
  return {
    status: "not-run",
    reason: halted ?? "The codec does not take the valid message, so this would prove nothing.",
  };
}

export async function runCase(
  tested: CodecUnderTest,
  planned: CodecCase,
  rerun: (flags: readonly string[]) => string,
): Promise<CaseResult> {
  const startedAt = Date.now();
  const failed = (error: unknown): Ending => ({
    status: "error",
    reason: `gatecert itself failed: ${messageOf(error)}`,
  });
  const {
    found,
    flags = [],
    citation = planned.citation,
    exercised = [planned.requirement],
    ...ending
  } = tested.halted ? unproven(tested) : await planned.run(tested).catch(failed);
  const status = ending.status ?? (!found ? "passed" : found.flaw.level === "must" ? "failed" : "warned");
  const told = found && `Expected ${found.flaw.expected}; received ${found.flaw.received}`;
  return {
    id: planned.id,
    level: "must",
    status,
    reason: ending.reason ?? (ending.note ? `${told} (${ending.note})` : told),
    requirement: exercised.find((id) => id === found?.flaw.requirement) ?? exercised[0]!,
    citation,
    breaches: found ? [breachOf(tested.wire, found.probe, found.flaw)] : [],
    exercised: ending.status ? [] : exercised,
    startedAt,
    durationMs: Date.now() - startedAt,
    rerun: rerun(flags),
  };
}

export function isChosen(id: string, only: readonly string[] = []): boolean {
  return only.length === 0 || only.some((start) => id.startsWith(start));
}
