import { printable } from "../base/printable.ts";
import { verbatim, type Wording } from "../base/wording.ts";
import { editionLabel } from "../protocols/edition-label.ts";
import type { CaseResult, RunResult } from "../scenario/result.ts";
import { because, reasonOf } from "../scenario/reason.ts";
import { breachRows, ruleRows, showRows } from "./explain.ts";
import { markup, type Content, type Markup } from "./markup.ts";
import { reasonIn } from "./reasons.ts";
import { speaker } from "./words.ts";

export const JUNIT_MARK = '<testsuites name="gatecert"';

const seconds = (ms: number): string => (ms / 1000).toFixed(3);

export function junit(run: RunResult): string {
  const suite = `${run.protocol}.${run.role}`;
  const cases = [...run.cases, ...runFaults(run)];
  const count = (...statuses: string[]): number => cases.filter(({ status }) => statuses.includes(status)).length;
  // Jenkins xUnit's schema has `skipped` on a testsuite, and not on testsuites.
  const totals = markup`tests="${cases.length}" failures="${count("failed")}" errors="${count("error")}" time="${seconds(run.durationMs)}"`;
  const { verdict, target, gatecert, seed } = run;
  const edition = run.edition && editionLabel(run, run.language);
  const properties = Object.entries({
    verdict,
    reason: reasonIn(run, run.language) || undefined,
    target,
    edition,
    label: run.label?.[run.language],
    gatecert,
    seed,
    ...run.certificate,
  }).map(([name, value]) => value !== undefined && markup`      <property name="${name}" value="${value}"/>\n`);
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="gatecert" ${totals}>
  <testsuite name="${suite}" ${totals} skipped="${count("not-run", "not-applicable")}" timestamp="${run.startedAt}">
    <properties>
${properties}    </properties>
${cases.map((result) => testCase(result, suite, run))}  </testsuite>
</testsuites>
`.source;
}

/** What spoils a run without being in any case. A CI server that reads only this file must not show green. */
function runFaults(run: RunResult): CaseResult[] {
  const blank = { level: "must", requirement: "", citation: "", breaches: [], exercised: [] } as const;
  const fault = (id: string, status: "failed" | "error", reason?: Wording): CaseResult[] => [
    { ...blank, id, status, ...because(reason), startedAt: 0, durationMs: 0 },
  ];
  const { verdict, staleBaseline: stale = [] } = run;
  if (stale.length > 0)
    return fault("run.baseline", "failed", verbatim(`${speaker(run.language)("stale")}: ${stale.join(" ")}`));
  const spoilt = verdict === "failed" || verdict === "error";
  return spoilt && !run.cases.some(({ status }) => status === verdict)
    ? fault("run.verdict", verdict, reasonOf(run))
    : [];
}

function testCase(result: CaseResult, suite: string, run: RunResult): Markup {
  // A CI server would take the same case of two gathered runs for one, and a pass could hide a failure.
  const own = result.protocol ? `${result.protocol}.${result.role}` : suite;
  const name = markup`classname="${own}.${result.id.split(".")[0]}" name="${result.id}"`;
  return markup`    <testcase ${name} time="${seconds(result.durationMs)}">${outcome(result, run)}</testcase>\n`;
}

function outcome(result: CaseResult, run: RunResult): Content {
  const { status, breaches, rerun } = result;
  const say = speaker(run.language);
  const message = printable(reasonIn(result, run.language));
  const details = [
    ...breaches.flatMap((breach) =>
      showRows([...ruleRows(breach.requirement, run.requirements, say), ...breachRows(breach, say)], say, breach),
    ),
    ...(rerun ? showRows([["rerun", rerun]], say) : []),
  ].join("\n");
  switch (status) {
    case "failed":
      return markup`<failure message="${message}">${details}</failure>`;
    case "error":
      return markup`<error message="${message}">${details}</error>`;
    case "not-run":
    case "not-applicable":
      return markup`<skipped message="${say(status)}: ${message}"/>`;
    default:
      return (
        (status === "warned" || breaches.length > 0) &&
        markup`<system-out>${say("warned")}: ${message}\n${details}</system-out>`
      );
  }
}
