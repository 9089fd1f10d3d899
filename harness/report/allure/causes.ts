/** A run's findings on the page: each cause, with its consequences folded under it. */
import { printable } from "../../base/printable.ts";
import { breachRows, consequenceLine, ruleRows, type Row } from "../explain.ts";
import { findingsIn, type Finding } from "../findings.ts";
import { markup, type Content, type Markup } from "../markup.ts";
import type { Say } from "../words.ts";
import { fold, links, row, type ShownRun } from "./shown-run.ts";

export function causes(shown: ShownRun, say: Say): Content {
  const findings = findingsIn(shown.run);
  if (findings.length === 0) return undefined;
  return markup`<h3>${say("findings")} <span class="faint">${findings.length}</span></h3>
${findings.map((finding) => block(finding, shown, say))}`;
}

function block({ status, cause, consequences, cases, stopped, known }: Finding, shown: ShownRun, say: Say): Markup {
  const { result, breach } = cause;
  const cited = result.requirement === breach.requirement ? result.citation : undefined;
  const rows: Row[] = ruleRows(breach.requirement, shown.run.requirements, say, cited);
  if (shown.run.role === "both") rows.push(["side", say(breach.side)]);
  // The bytes and a day's story are on the case's own page.
  rows.push(...breachRows({ ...breach, frame: undefined, story: undefined }, say));
  if (stopped.length > 0) rows.push(["stopped", say("caseCount", stopped.length)]);
  const cells = rows.map(
    ([word, ...lines]) =>
      markup`<dt>${say(word)}</dt><dd>${lines.map((line) => markup`<div>${printable(line)}</div>`)}</dd>`,
  );
  const following = consequences.map((each) =>
    row(printable(consequenceLine(each.breach, say)), links([each.result], shown, say)),
  );
  return markup`<div class="finding ${status}"><h4>${breach.requirement} <span class="faint">${say(breach.level)} · ${say(status)}${known && ` · ${say("known")}`}</span></h4>
<dl>${cells}<dt>${say("cases")}</dt><dd>${links(cases, shown, say)}</dd></dl>${fold(status, say("consequences"), following, false)}</div>`;
}
