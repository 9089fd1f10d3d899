/** The overview's tables: what was left out, and every requirement beside its cases. */
import { printable } from "../../base/printable.ts";
import type { CaseResult, RequirementResult, Status } from "../../scenario/result.ts";
import { isUsers } from "../../scenario/user-case.ts";
import { markup, type Content, type Markup } from "../markup.ts";
import { reasonIn } from "../reasons.ts";
import { groupBy, showTally } from "../tally.ts";
import type { Say, Word } from "../words.ts";
import { fold, links, row, type ShownRun } from "./shown-run.ts";

/** A longer list starts folded. */
const OPEN_ROWS = 12;

const sections: readonly (readonly [RequirementResult["status"], Word])[] = [
  ["failed", "violated"],
  ["warned", "advice"],
  ["not-run", "unproven"],
  ["not-applicable", "outOfScope"],
  ["unobservable", "unseen"],
  ["passed", "held"],
];

/** A requirement may hold for one business while the cases for the rest are left out, so cases are told too. */
export function caseTables(shown: ShownRun, say: Say): Content {
  const { cases, verdict } = shown.run;
  const byReason = (status: Status, title: Word, results: readonly CaseResult[], wanted: boolean): Content => {
    const groups = [...groupBy(results, (result) => reasonIn(result, say.language))];
    const rows = groups.map(([reason, group]) => row(printable(reason), links(group, shown, say)));
    return fold(status, say(title), rows, wanted && rows.length <= OPEN_ROWS, results.length);
  };
  const having = (status: Status): CaseResult[] => cases.filter((result) => result.status === status);
  const untold = [...having("error"), ...having("failed").filter(({ breaches }) => breaches.length === 0)];
  const unspoilt = verdict === "certified" || verdict === "incomplete";
  const replayed = cases.flatMap((result) => {
    const seemed = (say.language === "zh" && result.setAsideZh) || result.setAside;
    return seemed ? row(printable(seemed.join(" ")), links([result], shown, say)) : [];
  });
  const users = cases
    .filter(isUsers)
    .map((result) => row(printable(result.citation), [links([result], shown, say), say(result.status)]));
  return [
    byReason("error", "troubled", untold, true),
    byReason("not-run", "unplayed", having("not-run"), unspoilt),
    byReason("not-applicable", "excluded", having("not-applicable"), unspoilt),
    fold("warned", say("replayed"), replayed, false),
    fold("unobservable", say("usersCases"), users, users.length <= OPEN_ROWS),
  ];
}

export function requirementTables(shown: ShownRun, say: Say): Content {
  const { requirements, cases } = shown.run;
  if (requirements.length === 0) return undefined;
  const byStatus = groupBy(requirements, ({ status }) => status);
  const ours = cases.filter((result) => !isUsers(result));
  const tables = sections.map(([status, title]) => {
    const rows = (byStatus.get(status) ?? []).map((requirement) => requirementRow(requirement, ours, shown, say));
    return fold(status, say(title), rows, false);
  });
  return markup`<h3>${say("byRequirement")}</h3>${tables}`;
}

function requirementRow(
  requirement: RequirementResult,
  ours: readonly CaseResult[],
  shown: ShownRun,
  say: Say,
): Markup {
  const { id, level, wording, citation, basis } = requirement;
  const written = ours.filter((result) => requirement.cases.includes(result.id));
  const breaking = shown.run.cases.filter(({ breaches }) => breaches.some((breach) => breach.requirement === id));
  const notes = notesOn(requirement, written, ours, say).map(
    (note) => markup`<div class="faint">${printable(note)}</div>`,
  );
  const others = breaking.filter((result) => !written.includes(result));
  return row(
    markup`${say(wording)}<div class="faint">${say(level)} · ${say(citation)} · ${id}${basis && ` · ${say(basis)}`}</div>`,
    [links(written, shown, say, Infinity), links(others, shown, say), notes],
  );
}

/** What the status rests on, and what it leaves open. */
function notesOn(
  requirement: RequirementResult,
  written: readonly CaseResult[],
  ours: readonly CaseResult[],
  say: Say,
): string[] {
  const { id, status, why, cases } = requirement;
  if (why) return [say(why)];
  const watching = ours.filter(({ exercised }) => exercised.includes(id)).length;
  const unplayed = written.filter((result) => result.status === "not-run" || result.status === "not-applicable");
  const notes = [...new Set(unplayed.map((result) => reasonIn(result, say.language)))];
  if (written.some((result) => result.status !== "passed")) notes.unshift(showTally(written, say));
  if (written.length < cases.length) notes.push(say("notChosen", cases.length - written.length));
  if (cases.length === 0 && watching > 0) notes.push(say("watchedIn", watching));
  return notes.length === 0 && status === "not-run" ? [say("untested")] : notes;
}
