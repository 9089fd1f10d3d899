/** A run as the overview shows it, and the pieces that its parts share. */
import type { CaseResult, RunResult } from "../../scenario/result.ts";
import { markup, type Content, type Markup } from "../markup.ts";
import type { Outcome } from "../tally.ts";
import type { Say } from "../words.ts";

export interface ShownRun {
  readonly run: RunResult;
  readonly name: string;
  /** Absent for a protocol that this gatecert does not know. */
  readonly document?: string;
  /** Each case's place in the page, by its id. */
  readonly anchors: ReadonlyMap<string, string>;
  readonly chart?: Markup;
}

/** Each is marked with its status. */
export function links(results: readonly CaseResult[], { anchors }: ShownRun, say: Say, most = 6): Content {
  const link = ({ id, status }: CaseResult): Markup =>
    markup`<a class="${status}" title="${say(status)}" href="#${anchors.get(id)}">${id}</a> `;
  return [results.slice(0, most).map(link), results.length > most && say("more", results.length - most)];
}

export function row(left: Content, right: Content): Markup {
  return markup`<tr><td>${left}</td><td>${right}</td></tr>`;
}

export function fold(
  status: Outcome,
  title: string,
  rows: readonly Markup[],
  open: boolean,
  count = rows.length,
): Content {
  if (rows.length === 0) return undefined;
  return markup`<details class="${status}"${open && " open"}><summary>${title} <b>${count}</b></summary><table>${rows}</table></details>`;
}
