import type { RequirementResult, Status } from "../scenario/result.ts";
import type { Say } from "./words.ts";

export type Outcome = Status | RequirementResult["status"];

const order: readonly Outcome[] = ["passed", "failed", "error", "warned", "not-run", "not-applicable", "unobservable"];

/** How many have each status that occurs. */
export function tally(items: readonly { readonly status: Outcome }[]): [Outcome, number][] {
  const groups = groupBy(items, ({ status }) => status);
  return order.filter((status) => groups.has(status)).map((status) => [status, groups.get(status)!.length]);
}

/** "12 passed, 1 failed" */
export function showTally(items: readonly { readonly status: Outcome }[], say: Say): string {
  const counts = tally(items).map(([status, count]) => `${count} ${say(status)}`);
  return counts.join(say.language === "en" ? ", " : "，") || say("none");
}

export function groupBy<T, K>(items: readonly T[], keyOf: (item: T) => K): Map<K, [T, ...T[]]> {
  const groups = new Map<K, [T, ...T[]]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}
