import type { Wording } from "../../base/wording.ts";
import type { Step } from "./steps.ts";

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
