/** What a report opens with: each run's verdict, and what it did and did not prove. It needs no script. */
import { printable } from "../../base/printable.ts";
import { findingsOf } from "../../rules/breach.ts";
import type { CaseResult, RequirementResult, RunResult } from "../../scenario/result.ts";
import { markup, type Content, type Markup } from "../markup.ts";
import { reasonIn } from "../reasons.ts";
import { groupBy, tally, type Outcome } from "../tally.ts";
import type { Say, Word } from "../words.ts";

export interface ShownRun {
  readonly run: RunResult;
  readonly name: string;
  /** Absent for a protocol that this gatecert does not know. */
  readonly document?: string;
  /** Each case's place in the page, by its id. */
  readonly anchors: ReadonlyMap<string, string>;
  readonly chart?: Markup;
}

const LINKS = 6;
/** A longer list starts folded, unless it is of failures. */
const OPEN_ROWS = 12;

const sections: readonly (readonly [RequirementResult["status"], Word])[] = [
  ["failed", "violated"],
  ["warned", "advice"],
  ["not-run", "unproven"],
  ["not-applicable", "outOfScope"],
  ["unobservable", "unseen"],
  ["passed", "proven"],
];

export function overview(runs: readonly ShownRun[], say: Say): Markup {
  const index = runs.map(
    ({ run, name }) => markup`<li class="${run.verdict}"><b class="badge">${say(run.verdict)}</b> ${name}</li>`,
  );
  return markup`<a id="gatecert-back" href="#">← ${say("back")}</a>
<section id="gatecert"><h1>${say("title")}</h1><p class="faint">${say("disclaimer")}</p>
${runs.length > 1 && markup`<ul class="index">${index}</ul>`}
${runs.map((shown) => card(shown, say))}
<h2>${say("evidence")}</h2><p class="faint">${say("legend")}</p></section>`;
}

function card(shown: ShownRun, say: Say): Markup {
  const { run } = shown;
  const troubled = run.cases.filter(({ status }) => status === "failed" || status === "error");
  const stale = run.staleBaseline ?? [];
  const byStatus = groupBy(run.requirements, ({ status }) => status);
  const coverage = sections.map(([status, title]) => {
    const rows = (byStatus.get(status) ?? []).map((requirement) => requirementRow(requirement, shown, say));
    const wanted = status === "not-run" && run.verdict === "incomplete" && rows.length <= OPEN_ROWS;
    return fold(status, say(title), rows, status === "failed" || wanted);
  });
  const troubledRows = troubled.map(
    (result) => markup`<tr><td>${links([result], shown, say)}</td>
<td>${result.known && `(${say("known")}) `}${printable(reasonIn(result, say.language))}</td></tr>`,
  );
  const replayedRows = run.cases.flatMap((result) =>
    result.setAside
      ? markup`<tr><td>${links([result], shown, say)}</td><td>${printable(((say.language === "zh" && result.setAsideZh) || result.setAside).join(" "))}</td></tr>`
      : [],
  );
  return markup`<article class="${run.verdict}">
${run.label && markup`<p class="label">${say(run.label)}</p>`}
<header><b class="badge">${say(run.verdict)}</b><h2>${shown.name}</h2></header>
${run.reason && markup`<p class="reason">${printable(reasonIn(run, say.language))}</p>`}
${stale.length > 0 && markup`<p class="reason">${say("stale")}: ${stale.join(", ")}</p>`}
<dl>${facts(shown, say).map(([word, value]) => markup`<div><dt>${say(word)}</dt><dd>${printable(value)}</dd></div>`)}</dl>
${shown.chart}<div class="meters">${meter("requirements", run.requirements, say)}${meter("cases", run.cases, say)}</div>
${coverage}${fold("failed", say("troubled"), troubledRows, !byStatus.has("failed"))}
${leftOut("not-run", "unplayed", shown, say)}${leftOut("not-applicable", "excluded", shown, say)}
${fold("warned", say("replayed"), replayedRows, false)}</article>`;
}

/** A requirement may be proven for one business while the cases for the rest are left out, so cases are told too. */
function leftOut(status: Outcome, title: Word, shown: ShownRun, say: Say): Content {
  const { cases, verdict } = shown.run;
  const results = cases.filter((result) => result.status === status);
  const rows = [...groupBy(results, (result) => reasonIn(result, say.language))].map(
    ([reason, group]) => markup`<tr><td>${printable(reason)}</td><td>${links(group, shown, say)}</td></tr>`,
  );
  const open = (verdict === "certified" || verdict === "incomplete") && rows.length <= OPEN_ROWS;
  return fold(status, say(title), rows, open, results.length);
}

function facts({ run, document }: ShownRun, say: Say): [Word, string][] {
  return [
    ["target", run.target],
    ["document", document ?? run.protocol],
    ["tool", `gatecert ${run.gatecert} ${run.command}${run.strict ? " --strict" : ""}`],
    ["started", run.startedAt.replace(/T([\d:]+)(\.\d+)?Z$/, " $1 UTC")],
    ["duration", `${(run.durationMs / 1000).toFixed(1)} s`],
    ["seed", String(run.seed)],
  ];
}

function meter(title: Word, items: readonly { readonly status: Outcome }[], say: Say): Content {
  if (items.length === 0) return undefined;
  const counts = tally(items);
  return markup`<div><h3>${say(title)} <span class="faint">${items.length}</span></h3>
<div class="bar">${counts.map(([status, count]) => markup`<i class="${status}" style="flex:${count}"></i>`)}</div>
${counts.map(([status, count]) => markup`<span class="count ${status}">${count} ${say(status)}</span> `)}</div>`;
}

function fold(status: Outcome, title: string, rows: readonly Markup[], open: boolean, count = rows.length): Content {
  if (rows.length === 0) return undefined;
  return markup`<details class="${status}"${open && " open"}><summary>${title} <b>${count}</b></summary><table>${rows}</table></details>`;
}

function requirementRow(requirement: RequirementResult, shown: ShownRun, say: Say): Markup {
  const { id, level, wording, citation, basis } = requirement;
  const breaking = shown.run.cases.filter(({ breaches }) => breaches.some((breach) => breach.requirement === id));
  const written = shown.run.cases.filter((result) => requirement.cases.includes(result.id));
  return markup`<tr><td>${say(wording)}<div class="faint">${say(level)} · ${say(citation)} · ${id}${basis && ` · ${say(basis)}`}</div></td>
<td>${reasons(requirement, breaking, written, say).map((reason) => markup`<div>${printable(reason)}</div>`)}
${links(breaking.length > 0 ? breaking : written, shown, say)}</td></tr>`;
}

function reasons(
  { id, status, why }: RequirementResult,
  breaking: CaseResult[],
  written: CaseResult[],
  say: Say,
): string[] {
  if (status === "passed") return [];
  if (why) return [say(why)];
  const breach = breaking[0]?.breaches.find(({ requirement }) => requirement === id);
  if (breach)
    return [
      `${say("expected")}: ${say(findingsOf(breach).expected)}`,
      `${say("received")}: ${say(findingsOf(breach).received)}`,
    ];
  const given = new Set(written.flatMap((result) => reasonIn(result, say.language) || []));
  return given.size === 0 && status === "not-run" ? [say("untested")] : [...given];
}

function links(results: readonly CaseResult[], { anchors }: ShownRun, say: Say): Content {
  return [
    results.slice(0, LINKS).map(({ id }) => markup`<a href="#${anchors.get(id)}">${id}</a> `),
    results.length > LINKS && say("more", results.length - LINKS),
  ];
}
