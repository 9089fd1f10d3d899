/** The cases that only other editions have. `--only` and a baseline may name them, and they do not apply. */
import { say, type Language } from "../base/wording.ts";
import type { Protocol } from "../protocols/protocol.ts";
import { editionNamed, editionsOf, loadProtocol } from "../protocols/protocols.ts";
import type { PlannedCase, Suite } from "../scenario/case.ts";
import { because } from "../scenario/reason.ts";
import type { CaseResult } from "../scenario/result.ts";

export interface OtherCase {
  readonly planned: PlannedCase;
  readonly edition: string;
}

export async function otherCases(suite: Suite, protocol: Protocol): Promise<OtherCase[]> {
  const seen = new Set(suite(protocol).map(({ id }) => id));
  const found: OtherCase[] = [];
  for (const { name: edition } of editionsOf(protocol.name).filter(({ name }) => name !== protocol.edition)) {
    const unseen = suite(await loadProtocol(protocol.name, edition)).filter(({ id }) => !seen.has(id));
    for (const planned of unseen) {
      seen.add(planned.id);
      found.push({ planned, edition });
    }
  }
  return found;
}

/** A whole run that names no edition lists the cases of the earlier one whose messages it also reads. */
export function isAlsoRead({ name, edition }: Protocol, other: OtherCase): boolean {
  return editionNamed(name, edition).alsoReads?.edition === other.edition;
}

export function notApplicable({ planned, edition }: OtherCase, language: Language): CaseResult {
  const { id, level, requirement } = planned;
  const reason = say(`The case is for edition ${edition}.`, `该用例仅适用于 ${edition} 版。`);
  return {
    id,
    level,
    status: "not-applicable",
    ...because(reason),
    requirement: requirement.id,
    citation: requirement.citation[language],
    breaches: [],
    exercised: [],
    startedAt: 0,
    durationMs: 0,
  };
}
