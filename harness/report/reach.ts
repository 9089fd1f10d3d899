/** How far a run went, so that a pass is not read as more than it is. */
import type { CaseResult, RunResult } from "../scenario/result.ts";
import { showCount } from "./load/words.ts";
import type { Word } from "./words.ts";

/** Each figure under its name. There are none for a run whose cases do not count them. */
export function reachOf({ cases, role }: Pick<RunResult, "cases" | "role">): [Word, string][] {
  const counted = cases.filter(({ depth, status }) => depth && status !== "error");
  if (counted.length === 0) return [];
  const total = (figure: (result: CaseResult) => number | undefined): string =>
    showCount(counted.reduce((sum, result) => sum + (figure(result) ?? 0), 0));
  const most = (figure: (result: CaseResult) => number | undefined): number =>
    counted.reduce((largest, result) => Math.max(largest, figure(result) ?? 0), 0);
  const trading: [Word, string][] = [
    ["orders", total(({ depth }) => depth?.orders)],
    ["reports", total(({ depth }) => depth?.reports)],
  ];
  const figures: [Word, string][] = [
    ...(trading.some(([, count]) => count !== "0") ? trading : []),
    ["reconnects", total(({ depth }) => depth?.reconnects)],
    ["restarts", total(({ depth }) => depth?.restarts)],
    ["fieldsJudged", total(({ fieldsJudged }) => fieldsJudged)],
  ];
  if (role === "oms") figures.push(["idle", `${Math.floor(most(({ depth }) => depth?.idleMs) / 1000)} s`]);
  return figures;
}

/** How many of the suite's cases `--only` or `--shard` left out. */
export function notChosen({ cases, requirements }: RunResult): number {
  const present = new Set(cases.map(({ id }) => id));
  return new Set(requirements.flatMap((requirement) => requirement.cases).filter((id) => !present.has(id))).size;
}
