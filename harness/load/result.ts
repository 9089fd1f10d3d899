/** From a load run to a result of the usual shape. */
import { inBothLanguages } from "../rules/judge.ts";
import { version } from "../base/package.ts";
import { showAddress } from "../link/network.ts";
import { editionTag } from "../protocols/edition-label.ts";
import { say, type Language, type Wording } from "../base/wording.ts";
import { sentenceOf, type Breach } from "../rules/breach.ts";
import { requirementsOf } from "../rules/requirements.ts";
import { explainResult } from "../scenario/code-meanings.ts";
import { because, reasonOf, type Reasoned } from "../scenario/reason.ts";
import { RESULT_FORMAT, type CaseResult, type RequirementResult, type RunResult } from "../scenario/result.ts";
import { conclude, coverage, type Conclusion } from "../scenario/verdict.ts";
import { checks, otherRules, type Check, type Finding } from "./checks.ts";
import type { Figures } from "./figures.ts";
import type { LoadRun } from "./run.ts";

const UNCITED: Wording = { en: "A term of the load run, and not of the document", zh: "压力测试的要求，并非文档规定" };

export function loadResult(run: LoadRun, figures: Figures, language: Language): RunResult {
  const { protocol, clock, address } = run.environment;
  const { startedAt } = run;
  const durationMs = clock.wall() - startedAt;
  const catalogue = requirementsOf(protocol, "gateway");
  const ownerOf = ({ requirement }: Breach): Check =>
    checks.find(({ under }) => under.some((id) => id === requirement)) ?? otherRules;

  const judged = [...checks, otherRules].map((check) => {
    const { id, level, wording, under } = check;
    const citation = catalogue.find((requirement) => requirement.id === under[0])?.citation ?? UNCITED;
    const ruled = run.judge.breaches.filter((breach) => ownerOf(breach) === check);
    const outcome = outcomeOf(check, check.find(figures, run), ruled);
    const exercised = check === otherRules ? run.judge.exercised("gateway") : [];
    const head = { id, level, requirement: id, citation: citation[language] };
    const result: CaseResult = { ...head, ...outcome, exercised, startedAt, durationMs };
    const requirement: RequirementResult = { id, level, wording, citation, status: outcome.status, cases: [id] };
    return { result, requirement };
  });
  const cases = judged.map(({ result }) => explainResult(protocol, result));
  const rules = coverage(catalogue, [], cases, false).filter(({ status }) => /passed|failed|warned/.test(status));
  return {
    format: RESULT_FORMAT,
    ...verdictOf(cases),
    command: "load",
    protocol: protocol.name,
    ...editionTag(protocol),
    role: "gateway",
    target: showAddress(address),
    gatecert: version,
    language,
    seed: 1,
    strict: false,
    startedAt: new Date(startedAt).toISOString(),
    durationMs,
    cases,
    requirements: [...judged.map(({ requirement }) => requirement), ...rules],
  };
}

type Outcome = Pick<CaseResult, "breaches"> & Reasoned & { readonly status: Exclude<CaseResult["status"], "error"> };

function outcomeOf({ id, level }: Check, finding: Finding, ruled: readonly Breach[]): Outcome {
  const grave = (breach: Breach): boolean => breach.level === "must";
  // A rule's account of the same fault is the better one, since it has the bytes.
  const own: Breach[] =
    finding && "expected" in finding && !ruled.some(grave)
      ? [{ ...inBothLanguages(finding), requirement: id, level, side: "gateway", count: 1 }]
      : [];
  const breaches = [...own, ...ruled.filter(grave), ...ruled.filter((breach) => !grave(breach))];
  const worst = breaches.find(grave) ?? own[0];
  if (worst) return { status: grave(worst) ? "failed" : "warned", ...because(sentenceOf(worst)), breaches };
  if (finding && "status" in finding) return { status: finding.status, ...because(finding.why), breaches };
  return { status: "passed", breaches };
}

/** Never `certified`, which speaks for the whole suite. */
function verdictOf(cases: readonly CaseResult[]): Conclusion {
  const conclusion = conclude(cases);
  if (conclusion.verdict === "failed") return conclusion;
  const gap = cases.find(({ status, level }) => status === "not-run" && level === "must");
  const held = say(
    "The gateway held its rate and lost nothing. Only `gatecert certify` can certify it.",
    "交易网关保持了指定速率，且无丢失。认证结论只能由 `gatecert certify` 给出。",
  );
  return { verdict: conclusion.verdict === "error" ? "error" : "incomplete", ...because(gap ? reasonOf(gap) : held) };
}
