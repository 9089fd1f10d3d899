/** What generated days are made of. A role declares its kinds of step, and the engine deals them. */
import type { CaseRuntime } from "../runtime.ts";
import type { Choice, Step } from "./setting.ts";

/** Each feature with its values, the plainest first. */
export type Features = Readonly<Record<string, readonly Choice[]>>;

export type Chosen<F extends Features> = { readonly [Name in keyof F]: F[Name][number] };

interface Declared<F extends Features, Values> {
  /** Every two values of two features meet in one step of a default run. */
  readonly features: F;
  /** How often it comes in a random day. The default is 1. */
  readonly weight?: number;
  /** It is slow, so a default run plays it only to cover its own features, and not next to every other kind. */
  readonly costly?: boolean;
  /** Whether these values can ever go together. */
  allows?(chosen: Values): boolean;
  /** Whether the day has come far enough for it. A step that is not due is passed over. */
  when?(chosen: Values): boolean;
  /** Fails by `runtime.fail`, or by traffic that breaks an always-on rule. */
  run(chosen: Values): Promise<void> | void;
}

export type StepKind = Declared<Features, Chosen<Features>>;
export type StepKinds = Readonly<Record<string, StepKind>>;

/** Gives `run` the types of its features' values. */
export function step<const F extends Features>(declared: Declared<F, Chosen<F>>): StepKind {
  return declared;
}

/** Plays days against one system, and keeps its model from each day to the next. */
export interface Player {
  /** Only those that the protocol, the profile and the driver allow. */
  readonly steps: StepKinds;
  /** After a failure, the steps most likely to show it by themselves. They are tried first when it is shrunk. */
  readonly suspects?: readonly Step[];
  /** Starts from a new session. The day before may have failed at any point. */
  begin(): Promise<void>;
  /** The checks at the end of a day. */
  end(): Promise<void>;
}

export interface DayPlan<P extends Player = Player> {
  /** Names the saved days, and so is frozen: `gateway-trading`. */
  readonly name: string;
  /** The most steps in a day. */
  readonly length: number;
  /** How many random days follow those that cover the pairs. */
  readonly randomDays: number;
  /** Called once for the case, and again for each fresh process on which a failure is shrunk. Use only this runtime. */
  open(runtime: CaseRuntime): Promise<P> | P;
}

/** Whether a step can be played now. One from a saved day may be of a kind, or have a value, that this run lacks. */
export function isDue(kinds: StepKinds, one: Step): boolean {
  const kind = Object.hasOwn(kinds, one.do) ? kinds[one.do] : undefined;
  if (!kind) return false;
  const known = Object.entries(kind.features).every(([name, values]) => values.some((value) => value === one[name]));
  return known && (kind.allows?.(one) ?? true) && (kind.when?.(one) ?? true);
}

/** Gives the plainest value to each feature that a step leaves out, as one saved before that feature does. */
export function completed(kinds: StepKinds, one: Step): Step {
  const features = Object.entries(kinds[one.do]?.features ?? {});
  return { ...Object.fromEntries(features.map(([name, [plainest = ""]]) => [name, plainest])), ...one };
}

/** Leaves out each feature that has its plainest value. */
export function abridged(kinds: StepKinds, one: Step): Step {
  const features = kinds[one.do]?.features ?? {};
  const telling = Object.entries(one).filter(([name, value]) => features[name]?.[0] !== value);
  return { do: one.do, ...Object.fromEntries(telling) };
}

/** `order(side=sell, lots=3)` */
export function showStep({ do: name, ...chosen }: Step): string {
  const values = Object.entries(chosen).map(([feature, value]) => `${feature}=${value}`);
  return values.length > 0 ? `${name}(${values.join(", ")})` : name;
}
