import type { Wording } from "../../base/wording.ts";

export interface SavedDay {
  /** The name of its `DayPlan`. */
  readonly plan: string;
  readonly steps: readonly Step[];
}

export interface DaySetting {
  /** Tried first. */
  readonly saved?: readonly SavedDay[];
  /** Keeps a day that failed, and returns where. */
  readonly save?: (day: SavedDay, story: readonly Wording[]) => string;
  /** How long each plan goes on with fresh seeds. */
  readonly exploreMs?: number;
  /** The most days that are played to shrink a failure. */
  readonly shrinkTries?: number;
}

export type Choice = string | number | boolean;

/** Plain data, so that a day can be shrunk, saved and played again: `{ do: "order", side: "sell" }`. */
export interface Step {
  readonly do: string;
  readonly [feature: string]: Choice;
}
