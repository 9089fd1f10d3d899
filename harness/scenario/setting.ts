import type { Clock } from "../link/clock.ts";
import type { Profile } from "../protocols/profile.ts";
import type { Protocol } from "../protocols/protocol.ts";
import type { Target } from "../sut/system.ts";
import type { Role } from "../wire/schema.ts";
import type { DaySetting } from "./days/setting.ts";

/** What every case of a run shares. */
export interface Setting {
  readonly protocol: Protocol;
  /** Of the system under test. */
  readonly role: Role;
  readonly profile: Profile;
  readonly clock: Clock;
  readonly target: Target;
  readonly seed: number;
  readonly days?: DaySetting;
}
