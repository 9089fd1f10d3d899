/** Holds a codec's run to a baseline of causes, or of case ids. */
import type { RunResult } from "../scenario/result.ts";
import { applyBaseline } from "../settings/baseline.ts";
import type { Played } from "./case.ts";
import { CAUSE_PREFIX, causeId, type Causes } from "./causes/causes.ts";
import type { Flaw } from "./check/flaw.ts";

/** `suiteIds` are those of every case, chosen or not. */
export function excuse(
  run: RunResult,
  baseline: readonly string[],
  { causes, played, suiteIds }: { causes: Causes; played: readonly Played[]; suiteIds: readonly string[] },
): RunResult {
  const isCause = (entry: string): boolean => entry.startsWith(CAUSE_PREFIX);
  const listed = baseline.filter(isCause);
  // A run of few inputs may not tell a flaw's suspects apart, so any of them that is listed will do.
  const entriesFor = (flaw: Flaw): string[] => {
    const mistakes = [causes.mistakeOf(flaw), ...(flaw.suspects ?? [])];
    const ids = mistakes.map((mistake) => `${causeId(mistake, flaw.op, flaw.place)}.`.toLowerCase());
    return listed.filter((entry) => ids.some((id) => id.startsWith(`${entry.toLowerCase()}.`)));
  };
  const failures = new Map(
    played.map(({ planned, found = [] }) => [
      planned.id,
      found.flatMap(({ flaw }) => (flaw.level === "must" ? flaw : [])),
    ]),
  );

  const byId = applyBaseline(
    run,
    baseline.filter((entry) => !isCause(entry)),
    suiteIds,
  );
  const cases = byId.cases.map((result) => {
    const flaws = failures.get(result.id) ?? [];
    const unknown = new Set(
      flaws.filter((flaw) => entriesFor(flaw).length === 0).map((flaw) => causes.causesOf(flaw).join()),
    );
    if (result.status !== "failed" || result.known) return result;
    const breaches = result.breaches.map((breach) =>
      breach.level === "must" && !unknown.has(breach.causes?.join() ?? "") ? { ...breach, known: true } : breach,
    );
    return { ...result, breaches, known: unknown.size === 0 || undefined };
  });

  const used = new Set([...failures.values()].flat().flatMap(entriesFor));
  const isWhole = played.length === suiteIds.length && !played.some(({ untried }) => untried?.status === "error");
  const stale = isWhole ? listed.filter((entry) => !used.has(entry)) : [];
  return { ...byId, cases, staleBaseline: [...(byId.staleBaseline ?? []), ...stale] };
}
