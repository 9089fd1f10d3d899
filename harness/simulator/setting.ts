import type { Clock } from "../link/clock.ts";
import type { MessageLink } from "../link/connection.ts";
import type { Happening } from "../link/transcript.ts";
import type { Profile } from "../protocols/profile.ts";
import type { Protocol } from "../protocols/protocol.ts";
import type { Role } from "../wire/schema.ts";
import type { Lfixt } from "./lfixt.ts";

/** What every reference peer is given. Each class adds the parts that it is built from. */
export interface PeerSetting {
  readonly protocol: Protocol;
  readonly profile: Profile;
  readonly clock: Clock;
  readonly Lfixt: typeof Lfixt;
  /** Stands between a session and its connection. */
  readonly wrap: (link: MessageLink) => MessageLink;
  /** Told of all traffic. */
  readonly log?: (from: Role, happening: Happening) => void;
}
