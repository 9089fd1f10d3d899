/** What the console says during a load run, and of its figures. */
import type { Figures } from "../../load/figures.ts";
import type { LoadRun } from "../../load/run.ts";
import { say, type Language } from "../../base/wording.ts";
import { figureRows, showCount } from "./words.ts";
import { canRedraw, CLEAR_LINE, columnsOf } from "../terminal.ts";

export function showFigures(figures: Figures, language: Language): string {
  return figureRows(figures, language)
    .map(([heading, text]) => `  ${heading}${" ".repeat(14 - columnsOf(heading))}${text}\n`)
    .join("");
}

/** A redrawn line on a terminal, and a line every ten seconds in a pipe. Returns what ends it. */
export function showProgress(
  { accounts, plan }: LoadRun,
  language: Language,
  out: NodeJS.WriteStream = process.stdout,
): () => void {
  const live = canRedraw(out);
  const show = (): void => {
    const { counts, waiting, resting } = accounts;
    const sent = `${showCount(counts.sent)}/${showCount(plan.orders)}`;
    const [owed, open] = [showCount(waiting.size), showCount(resting.size)];
    const line = say(
      `${sent} sent, ${owed} unanswered, ${open} resting`,
      `已发送 ${sent}，待回报 ${owed}，挂单 ${open}`,
    )[language];
    out.write(live ? CLEAR_LINE + line : `${line}\n`);
  };
  const timer = setInterval(show, live ? 250 : 10_000);
  return () => {
    clearInterval(timer);
    if (live) out.write(CLEAR_LINE);
  };
}
