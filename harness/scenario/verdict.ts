/** From the results of cases to the verdict, the coverage and the exit code. */
import type { Requirement } from "../rules/requirements.ts";
import type { CaseResult, RequirementResult, RunResult, Status, Verdict } from "./result.ts";

export interface Conclusion {
  readonly verdict: Verdict;
  readonly reason?: string;
}

const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? "" : "s"}`;

export function mustsNotRun(cases: readonly CaseResult[]): number {
  return cases.filter(({ level, status }) => level === "must" && status === "not-run").length;
}

/** `omitted` is how many `must` cases of the whole suite were filtered out. */
export function conclude(cases: readonly CaseResult[], omitted = 0): Conclusion {
  const having = (status: Status): CaseResult[] => cases.filter((result) => result.status === status);
  const [failed, errors] = [having("failed"), having("error")];
  if (failed.length > 0) return { verdict: "failed", reason: `${count(failed.length, "case")} failed.` };
  if (errors.length > 0) return { verdict: "error", reason: errors[0]!.reason };
  if (having("passed").length + having("warned").length === 0) {
    return { verdict: "error", reason: `No case ran. ${cases[0]?.reason ?? ""}`.trim() };
  }
  const notRun = mustsNotRun(cases);
  const gaps = [
    ...(notRun > 0 ? [`${count(notRun, "must case")} did not run`] : []),
    ...(omitted > 0 ? [`${count(omitted, "must case")} ${omitted === 1 ? "was" : "were"} filtered out`] : []),
  ];
  return gaps.length > 0 ? { verdict: "incomplete", reason: `${gaps.join(", and ")}.` } : { verdict: "certified" };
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
