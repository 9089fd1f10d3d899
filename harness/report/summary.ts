/** What the console says when a run ends. The verdict comes last, where the eye is. */
import { printable, shorten } from "../base/printable.ts";
import { editionLabel } from "../protocols/edition-label.ts";
import type { Breach } from "../rules/breach.ts";
import { STOPPED } from "../scenario/reason.ts";
import type { CaseResult, RunResult, Status } from "../scenario/result.ts";
import { isUsers } from "../scenario/user-case.ts";
import { findingsIn, type Finding } from "./findings.ts";
import { reachOf } from "./reach.ts";
import { breachRows, consequenceLine, ruleRows, showRows, type Row } from "./explain.ts";
import { reasonIn } from "./reasons.ts";
import { groupBy, showTally } from "./tally.ts";
import { painter, TAGS, wantsColour, type Paint } from "./terminal.ts";
import { speaker, type Say, type Word } from "./words.ts";

const NAMED = 4;
const CONSEQUENCES = 5;

interface Telling {
  readonly run: RunResult;
  readonly findings: readonly Finding[];
  readonly say: Say;
  readonly paint: Paint;
}

export function summary(run: RunResult, colour = wantsColour()): string {
  const telling = { run, findings: findingsIn(run), say: speaker(run.language), paint: painter(colour) };
  const blocks = [
    ...byReason(telling, "not-run"),
    ...byFinding(telling, "warned"),
    ...byReason(telling, "warned"),
    ...byReason(telling, "error"),
    ...byFinding(telling, "failed"),
    ...byReason(telling, "failed"),
    staleBaseline(telling),
    closing(telling),
  ];
  return `${blocks.flatMap((lines) => (lines.length > 0 ? [lines.join("\n")] : [])).join("\n\n")}\n`;
}

function byFinding(telling: Telling, status: Status): string[][] {
  const { run, findings, say, paint } = telling;
  return findings
    .filter((finding) => finding.status === status)
    .map(({ cause, consequences, cases, stopped, known }) => {
      const { result, breach } = cause;
      const cited = result.requirement === breach.requirement ? result.citation : undefined;
      const rows = ruleRows(breach.requirement, run.requirements, say, cited);
      if (run.role === "both") rows.push(["side", say(breach.side)]);
      rows.push(...breachRows(breach, say));
      const following = consequences.map((each) => consequenceLine(each.breach, say));
      if (following.length > 0) rows.push(["also", ...firstOf(following, CONSEQUENCES, say)]);
      if (stopped.length > 0)
        rows.push(["stopped", say("caseCount", stopped.length), ...prefaces(stopped, result, say)]);
      rows.push(...caseRows(cases, say));
      return [heading(telling, status, breach.level, cases, known), ...showRows(rows, say, breach, paint)];
    });
}

/** What the reasons of stopped cases add to the cause's own, such as that there was no session. */
function prefaces(stopped: readonly CaseResult[], cause: CaseResult, say: Say): string[] {
  const told = reasonIn(cause, say.language);
  const reasons = new Set(stopped.map((result) => reasonIn(result, say.language).replace(told, "").trim()));
  return [...reasons]
    .filter(Boolean)
    .slice(0, NAMED)
    .map((reason) => shorten(reason));
}

function firstOf(lines: readonly string[], most: number, say: Say): string[] {
  return lines.length > most ? [...lines.slice(0, most), say("more", lines.length - most)] : [...lines];
}

/** The cases of a status that no finding accounts for. */
function byReason(telling: Telling, status: Status): string[][] {
  const { run, findings, say, paint } = telling;
  const told = new Set(findings.flatMap((finding) => (finding.status === status ? finding.cases : finding.stopped)));
  // The error that stopped a run is told, and the tally counts the cases that it left.
  const untold = run.cases.filter(
    (result) => result.status === status && !told.has(result) && result.reason !== STOPPED.en,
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
  results: readonly CaseResult[],
  isKnown = false,
): string {
  const notes = [
    ...(results.length > 1 ? [say("inCases", results.length)] : []),
    ...(isKnown || results.every(({ known }) => known) ? [say("known")] : []),
    ...(results.every(isUsers) ? [say("usersOwn")] : []),
  ];
  const title = `${paint(status, TAGS[status])} ${say(level)}  ${paint("strong", printable(results[0]!.id))}`;
  return notes.length > 0 ? `${title}  (${notes.join(", ")})` : title;
}

function caseRows(results: readonly CaseResult[], say: Say): Row[] {
  const rows: Row[] = [];
  if (results.length > 1)
    rows.push([
      "cases",
      ...firstOf(
        results.map(({ id }) => id),
        NAMED,
        say,
      ),
    ]);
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
  const line = (word: Word, text: string): string =>
    `  ${say(word).padEnd(run.language === "en" ? 14 : 10 - say(word).length)}${text}`;
  const verdict = paint("strong", paint(run.verdict, say(run.verdict).toUpperCase()));
  const users = run.cases.filter(isUsers).length;
  const notes = [known > 0 && `${say("known")}: ${known}`, users > 0 && `${say("usersOwn")}: ${users}`].filter(Boolean);
  const figures = reachOf(run).map(([word, figure]) => `${say(word)} ${figure}`);
  const told = run.cases.some(({ status, reason }) => status === "error" && reason === run.reason);
  return [
    `${paint("strong", `${printable(run.protocol)} ${say(run.role)}`)}  ${printable(run.target)}${label}`,
    ...(run.edition ? [line("edition", printable(editionLabel(run, run.language)))] : []),
    line("cases", showTally(run.cases, say) + (notes.length > 0 ? ` (${notes.join(", ")})` : "")),
    ...(run.requirements.length > 0 ? [line("requirements", showTally(run.requirements, say))] : []),
    ...(figures.length > 0 ? [line("tested", figures.join(run.language === "en" ? ", " : "，"))] : []),
    line("verdict", run.reason && !told ? `${verdict}  ${printable(reasonIn(run, run.language))}` : verdict),
  ];
}
