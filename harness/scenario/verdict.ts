/** From the results of cases to the verdict, the coverage and the exit code. */
import { say, sentences, type Wording } from "../base/wording.ts";
import type { Requirement } from "../rules/requirements.ts";
import { because, reasonOf, type Reasoned } from "./reason.ts";
import type { CaseResult, RequirementResult, RunResult, Status, Verdict } from "./result.ts";

export interface Conclusion extends Reasoned {
  readonly verdict: Verdict;
}

const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? "" : "s"}`;

export function mustsNotRun(cases: readonly CaseResult[]): number {
  return cases.filter(({ level, status }) => level === "must" && status === "not-run").length;
}

/** `omitted` is how many `must` cases of the whole suite were filtered out. */
export function conclude(cases: readonly CaseResult[], omitted = 0): Conclusion {
  const having = (status: Status): CaseResult[] => cases.filter((result) => result.status === status);
  const [failed, errors] = [having("failed"), having("error")];
  const ending = (verdict: Verdict, reason?: Wording): Conclusion => ({ verdict, ...because(reason) });
  if (failed.length > 0)
    return ending("failed", say(`${count(failed.length, "case")} failed.`, `${failed.length} 个用例未通过。`));
  if (errors[0]) return ending("error", reasonOf(errors[0]));
  if (having("passed").length + having("warned").length === 0) {
    return ending("error", sentences(say("No case ran.", "没有执行任何用例。"), cases[0] && reasonOf(cases[0])));
  }
  const notRun = mustsNotRun(cases);
  const gaps: Wording[] = [];
  if (notRun > 0) gaps.push(say(`${count(notRun, "must case")} did not run`, `${notRun} 个必测用例未执行`));
  if (omitted > 0) {
    gaps.push(
      say(
        `${count(omitted, "must case")} ${omitted === 1 ? "was" : "were"} filtered out`,
        `${omitted} 个必测用例未被选中`,
      ),
    );
  }
  if (gaps.length === 0) return ending("certified");
  return ending(
    "incomplete",
    say(`${gaps.map(({ en }) => en).join(", and ")}.`, `${gaps.map(({ zh }) => zh).join("，另有 ")}。`),
  );
}

/** `planned` is the whole suite, so that a requirement whose cases were filtered out does not count as proven. */
export function coverage(
  requirements: readonly Requirement[],
  planned: readonly { readonly id: string; readonly requirement: Pick<Requirement, "id"> }[],
  results: readonly CaseResult[],
  strict: boolean,
): RequirementResult[] {
  const statuses = new Map(results.map(({ id, status }) => [id, status]));
  const exercised = new Set(results.flatMap((result) => result.exercised));
  const breaches = results.flatMap((result) => result.breaches);

  function statusOf({ id, unobservable }: Requirement, cases: readonly string[]): RequirementResult["status"] {
    const broken = breaches.filter(({ requirement }) => requirement === id);
    if (broken.length > 0) return strict || broken.some(({ level }) => level === "must") ? "failed" : "warned";
    if (unobservable) return "unobservable";
    if (cases.length === 0) return exercised.has(id) ? "passed" : "not-run";
    const applicable = cases.map((name) => statuses.get(name)).filter((status) => status !== "not-applicable");
    if (applicable.length === 0) return "not-applicable";
    return applicable.every((status) => status === "passed") ? "passed" : "not-run";
  }

  return requirements.map((requirement) => {
    const { id, level, wording, citation, basis, unobservable: why } = requirement;
    const cases = planned.filter((one) => one.requirement.id === id).map((one) => one.id);
    return { id, level, wording, citation, basis, status: statusOf(requirement, cases), cases, why };
  });
}

export function exitCode({ verdict, cases, staleBaseline = [] }: RunResult, requireComplete: boolean): number {
  if (verdict === "error") return 2;
  const unexpected = cases.some(({ status, known }) => status === "failed" && !known);
  if (unexpected || staleBaseline.length > 0) return 1;
  // Every failure is a known one, so the rest is judged as if those had passed.
  if (cases.some(({ status }) => status === "error")) return 2;
  const missing = verdict === "incomplete" || mustsNotRun(cases) > 0;
  return requireComplete && missing ? 1 : 0;
}
