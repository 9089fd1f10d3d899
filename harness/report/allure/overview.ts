/** What a report opens with: each run's verdict, its findings, and what it did and did not test. It needs no script. */
import { printable } from "../../base/printable.ts";
import { markup, type Content, type Markup } from "../markup.ts";
import { reasonIn } from "../reasons.ts";
import { tally, type Outcome } from "../tally.ts";
import type { Say, Word } from "../words.ts";
import { causes } from "./causes.ts";
import { caseTables, requirementTables } from "./coverage.ts";
import { facts, reach, signatures } from "./facts.ts";
import type { ShownRun } from "./shown-run.ts";

export function overview(runs: readonly ShownRun[], say: Say): Markup {
  const index = runs.map(
    ({ run, name }) => markup`<li class="${run.verdict}"><b class="badge">${say(run.verdict)}</b> ${name}</li>`,
  );
  return markup`<a id="gatecert-back" href="#">← ${say("back")}</a>
<section id="gatecert"><h1>${say("title")}</h1><p class="faint">${say("disclaimer")}</p>
${runs.length > 1 && markup`<ul class="index">${index}</ul>`}
${runs.map((shown) => card(shown, say))}${signatures(runs, say)}
<div class="on-screen"><h2>${say("evidence")}</h2><p class="faint">${say("legend")}</p></div></section>`;
}

function card(shown: ShownRun, say: Say): Markup {
  const { run } = shown;
  const stale = run.staleBaseline ?? [];
  return markup`<article class="${run.verdict}">
${run.label && markup`<p class="label">${say(run.label)}</p>`}
<header><b class="badge">${say(run.verdict)}</b><h2>${shown.name}</h2></header>
${run.reason && markup`<p class="reason">${printable(reasonIn(run, say.language))}</p>`}
${stale.length > 0 && markup`<p class="reason">${say("stale")}: ${stale.join(", ")}</p>`}
${facts(shown, say)}
${shown.chart}<div class="meters">${meter("requirements", run.requirements, say)}${meter("cases", run.cases, say)}</div>
${causes(shown, say)}${reach(shown, say)}${caseTables(shown, say)}${requirementTables(shown, say)}</article>`;
}

function meter(title: Word, items: readonly { readonly status: Outcome }[], say: Say): Content {
  if (items.length === 0) return undefined;
  const counts = tally(items);
  return markup`<div><h3>${say(title)} <span class="faint">${items.length}</span></h3>
<div class="bar">${counts.map(([status, count]) => markup`<i class="${status}" style="flex:${count}"></i>`)}</div>
${counts.map(([status, count]) => markup`<span class="count ${status}">${count} ${say(status)}</span> `)}</div>`;
}
