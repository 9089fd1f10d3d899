/** What the console says when a run ends. The verdict comes last, where the eye is. */
import { printable, shorten } from "../base/printable.ts";
import { editionLabel } from "../protocols/edition-label.ts";
import type { Breach } from "../rules/breach.ts";
import type { CaseResult, RunResult, Status } from "../scenario/result.ts";
import { breachRows, ruleRows, showRows, type Row } from "./explain.ts";
import { reasonIn } from "./reasons.ts";
import { groupBy, showTally } from "./tally.ts";
import { painter, TAGS, wantsColour, type Paint } from "./terminal.ts";
import { speaker, type Say } from "./words.ts";

const NAMED = 4;

interface Telling {
  readonly run: RunResult;
  readonly say: Say;
  readonly paint: Paint;
}

export function summary(run: RunResult, colour = wantsColour()): string {
  const telling = { run, say: speaker(run.language), paint: painter(colour) };
  const blocks = [
    ...byReason(telling, "not-run"),
    ...byBreach(telling, "warned"),
    ...byReason(telling, "warned"),
    ...byReason(telling, "error"),
    ...byBreach(telling, "failed"),
    ...byReason(telling, "failed"),
    staleBaseline(telling),
    closing(telling),
  ];
  return `${blocks.flatMap((lines) => (lines.length > 0 ? [lines.join("\n")] : [])).join("\n\n")}\n`;
}

function gravity({ level }: Breach, { strict }: RunResult): Status {
  return level === "must" || strict ? "failed" : "warned";
}

/** Order ids, indexes and times differ from case to case, while the fault is the same. */
function faultOf({ requirement, side, field, expected, causes }: Breach): string {
  if (causes) return causes.join();
  const pattern = `${field?.path} ${expected}`.replace(/\w+/g, (word) => (/\d/.test(word) ? "#" : word));
  return `${requirement} ${side} ${pattern}`;
}

function byBreach(telling: Telling, status: Status): string[][] {
  const { run, say, paint } = telling;
  const found = run.cases.flatMap((result) =>
    result.breaches.filter((breach) => gravity(breach, run) === status).map((breach) => ({ result, breach })),
  );
  return [...groupBy(found, ({ breach }) => faultOf(breach)).values()].map((group) => {
    // The case that was written for the requirement shows it best.
    const { result, breach } = group.find((each) => each.result.requirement === each.breach.requirement) ?? group[0];
    const results = [...new Set([result, ...group.map((each) => each.result)])];
    const cited = result.requirement === breach.requirement ? result.citation : undefined;
    const rows = ruleRows(breach.requirement, run.requirements, say, cited);
    if (run.role === "both") rows.push(["side", say(breach.side)]);
    rows.push(...breachRows(breach, say), ...caseRows(results, say));
    return [
      heading(
        telling,
        status,
        breach.level,
        results,
        group.every((each) => each.breach.known),
      ),
      ...showRows(rows, say, breach, paint),
    ];
  });
}

/** The cases of a status that no breach accounts for. */
function byReason(telling: Telling, status: Status): string[][] {
  const { run, say, paint } = telling;
  const untold = run.cases.filter(
    (result) => result.status === status && !result.breaches.some((breach) => gravity(breach, run) === status),
  );
  return [...groupBy(untold, (result) => reasonIn(result, run.language))].map(([reason, results]) => {
    const rows: Row[] = [["reason", shorten(reason, 1000)], ...caseRows(results, say)];
    const shown = status === "not-run" ? rows.filter(([word]) => word !== "rerun") : rows;
    const level = results.some((result) => result.level === "must") ? "must" : "should";
    return [heading(telling, status, level, results), ...showRows(shown, say, undefined, paint)];
  });
}

function heading(
  { say, paint }: Telling,
  status: Status,
  level: Breach["level"],
  results: CaseResult[],
  isKnown = false,
): string {
  const notes = [
    ...(results.length > 1 ? [say("inCases", results.length)] : []),
    ...(isKnown || results.every(({ known }) => known) ? [say("known")] : []),
  ];
  const title = `${paint(status, TAGS[status])} ${say(level)}  ${paint("strong", printable(results[0]!.id))}`;
  return notes.length > 0 ? `${title}  (${notes.join(", ")})` : title;
}

function caseRows(results: readonly CaseResult[], say: Say): Row[] {
  const rows: Row[] = [];
  const rest = results.length > NAMED ? [say("more", results.length - NAMED)] : [];
  if (results.length > 1) rows.push(["cases", ...results.slice(0, NAMED).map(({ id }) => id), ...rest]);
  if (results[0]?.rerun) rows.push(["rerun", results[0].rerun]);
  return rows;
}

function staleBaseline({ run: { staleBaseline = [] }, say, paint }: Telling): string[] {
  if (staleBaseline.length === 0) return [];
  return [`${paint("failed", TAGS.failed)} ${say("stale")}`, ...staleBaseline.map((id) => `  ${printable(id)}`)];
}

function closing({ run, say, paint }: Telling): string[] {
  const label = run.label ? `  ${paint("warned", `[${printable(say(run.label))}]`)}` : "";
  const known = run.cases.filter((result) => result.known && result.status === "failed").length;
  const line = (word: "edition" | "cases" | "requirements" | "verdict", text: string): string =>
    `  ${say(word).padEnd(run.language === "en" ? 14 : 10 - say(word).length)}${text}`;
  const verdict = paint("strong", paint(run.verdict, say(run.verdict).toUpperCase()));
  const told = run.cases.some(({ status, reason }) => status === "error" && reason === run.reason);
  return [
    `${paint("strong", `${printable(run.protocol)} ${say(run.role)}`)}  ${printable(run.target)}${label}`,
    ...(run.edition ? [line("edition", printable(editionLabel(run, run.language)))] : []),
    line("cases", showTally(run.cases, say) + (known > 0 ? ` (${say("known")}: ${known})` : "")),
    ...(run.requirements.length > 0 ? [line("requirements", showTally(run.requirements, say))] : []),
    line("verdict", run.reason && !told ? `${verdict}  ${printable(reasonIn(run, run.language))}` : verdict),
  ];
}
