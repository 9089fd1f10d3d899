/** Steps that make every pair of features meet: two values in one step, and two kinds one after the other. */
import fc from "fast-check";
import { isDue, type StepKind, type StepKinds } from "./steps.ts";
import type { Step, Choice } from "./setting.ts";

/** A pair that none of this many random steps can hold is taken to be impossible. */
const POOL = 300;
/** Of these many steps that hold a pair, the one that holds the most new pairs is taken. */
const CANDIDATES = 12;
/** After this many steps in a row that meet nothing new, what is left is taken to be out of reach. */
const MOST_IDLE = 30;

type Value = readonly [feature: string, value: Choice];

export function arbitraryStep(name: string, { features }: StepKind): fc.Arbitrary<Step> {
  const values = Object.entries(features).map(([feature, all]) => [feature, fc.constantFrom(...all)] as const);
  return fc.record(Object.fromEntries(values)).map((chosen) => ({ do: name, ...chosen }));
}

function twoAtATime<T>(items: readonly T[]): [T, T][] {
  return items.flatMap((first, at) => items.slice(at + 1).map((second): [T, T] => [first, second]));
}

function labelOf([feature, value]: Value): string {
  return `${feature}=${value}`;
}

function nameOf(kind: string, ...values: Value[]): string {
  return `${kind}: ${values.map(labelOf).join(" with ")}`;
}

/** A kind counts as a feature of its own, so that a lone value, and a kind with no features, have a pair too. */
function pairsIn(one: Step, { features }: StepKind): string[] {
  const labels = Object.keys(features).map((feature) => labelOf([feature, one[feature] ?? ""]));
  const names = [nameOf(one.do)];
  for (const [at, first] of labels.entries()) {
    const alone = `${one.do}: ${first}`;
    names.push(alone);
    for (const second of labels.slice(at + 1)) names.push(`${alone} with ${second}`);
  }
  return names;
}

/** For each pair that a kind allows, a way to make some steps that hold it. */
function possiblePairs(name: string, kind: StepKind, seed: number): Map<string, (count: number) => Step[]> {
  const pool = fc.sample(arbitraryStep(name, kind), { seed, numRuns: POOL, unbiased: true });
  const columns = Object.entries(kind.features).map(([feature, all]) => all.map((value): Value => [feature, value]));
  const pairs = twoAtATime(columns).flatMap(([left, right]) => left.flatMap((a) => right.map((b) => [a, b])));
  let drawn = 0;
  const holding = (values: readonly Value[], count: number): Step[] => {
    const steps: Step[] = [];
    const held = { ...Object.fromEntries(values), do: name };
    for (let tries = 0; tries < POOL && steps.length < count; tries++) {
      const candidate = { ...pool[drawn++ % POOL], ...held };
      if (kind.allows?.(candidate) ?? true) steps.push(candidate);
    }
    return steps;
  };
  const wanted = [...pairs, ...columns.flat().map((value) => [value]), []];
  const possible = wanted.filter((values) => holding(values, 1).length > 0);
  return new Map(possible.map((values) => [nameOf(name, ...values), (count) => holding(values, count)]));
}

function coveringSteps(name: string, kind: StepKind, seed: number): Step[] {
  const unmet = possiblePairs(name, kind, seed);
  const steps: Step[] = [];
  for (const holding of unmet.values()) {
    const scored = holding(CANDIDATES).map((one) => ({ one, met: pairsIn(one, kind).filter((p) => unmet.has(p)) }));
    for (const { one, met } of scored.sort((a, b) => b.met.length - a.met.length).slice(0, 1)) {
      steps.push(one);
      for (const pair of met) unmet.delete(pair);
    }
  }
  return steps;
}

function succession(first: string | undefined, second: string): string {
  return `${first} then ${second}`;
}

function successions(kinds: StepKinds): string[] {
  const names = Object.keys(kinds).filter((name) => !kinds[name]?.costly);
  return names.flatMap((first) => names.map((second) => succession(first, second)));
}

/** Deals steps one at a time, since what is due depends on how the day has gone. */
export class PairDealer {
  private readonly all: readonly Step[];
  private readonly waiting: Set<Step>;
  private readonly successions: Set<string>;
  private idle = 0;
  private turn = 0;

  constructor(
    private readonly kinds: StepKinds,
    seed: number,
  ) {
    const covering = Object.entries(kinds).flatMap(([name, kind]) => coveringSteps(name, kind, seed));
    const order = fc.shuffledSubarray(covering, { minLength: covering.length });
    this.all = fc.sample(order, { seed, numRuns: 1 }).flat();
    this.waiting = new Set(this.all);
    this.successions = new Set(successions(kinds));
  }

  get done(): boolean {
    return this.waiting.size + this.successions.size === 0 || this.idle >= MOST_IDLE;
  }

  *day(length: number): Generator<Step> {
    let last: string | undefined;
    for (let dealt = 0; dealt < length && !this.done; dealt++) {
      const next = this.choose(last);
      const met = next ? [this.waiting.delete(next), this.successions.delete(succession(last, next.do))] : [];
      this.idle = met.includes(true) ? 0 : this.idle + 1;
      last = next?.do;
      if (next) yield next;
    }
  }

  private choose(last: string | undefined): Step | undefined {
    const { kinds, successions } = this;
    const follows = (one: Step): boolean => successions.has(succession(last, one.do));
    const leads = (one: Step): boolean => Object.keys(kinds).some((next) => successions.has(succession(one.do, next)));
    const due = (one: Step): boolean => isDue(kinds, one);
    const waiting = [...this.waiting];
    const from = ++this.turn % this.all.length;
    const again = [...this.all.slice(from), ...this.all.slice(0, from)].filter((one) => !kinds[one.do]?.costly);
    return (
      waiting.filter(follows).find(due) ??
      again.filter(follows).find(due) ??
      waiting.find(due) ??
      again.filter(leads).find(due) ??
      again.find(due)
    );
  }
}

/** The pairs that could meet, and did not in these days. */
export function unmetPairs(kinds: StepKinds, days: readonly (readonly Step[])[], seed: number): string[] {
  const within = Object.entries(kinds).flatMap(([name, kind]) => [...possiblePairs(name, kind, seed).keys()]);
  const unmet = new Set([...within, ...successions(kinds)]);
  for (const day of days) {
    for (const [at, one] of day.entries()) {
      const kind = kinds[one.do];
      for (const pair of kind ? pairsIn(one, kind) : []) unmet.delete(pair);
      unmet.delete(succession(day[at - 1]?.do, one.do));
    }
  }
  return [...unmet];
}
