import type { Message } from "../protocols/message.ts";
import type { Profile } from "../protocols/profile.ts";
import type { Protocol } from "../protocols/protocol.ts";
import type { Evidence } from "../rules/rule.ts";
import type { Fields } from "../wire/schema.ts";
import { Market } from "./market.ts";
import { explore, type Exploration } from "./sequences.ts";
import type { Stage } from "./stage.ts";
import { Steering } from "./steering.ts";

/** What every case is given, whichever side it tests. */
export interface Context {
  readonly protocol: Protocol;
  readonly profile: Profile;
  readonly market: Market;
  readonly driver: Steering;
  /** The times that the document states, in milliseconds, at the shortest heartbeat interval. */
  readonly stated: { readonly grace: number; readonly interval: number; readonly silence: number };
  readonly pause: (ms: number) => Promise<void>;
  readonly explore: (exploration: Exploration) => Promise<void>;
  /** Holds a received message to these values. */
  readonly check: (message: Fields, values: Fields) => void;
  /** Fails the case unless this holds. */
  readonly demand: (holds: boolean, evidence: Evidence, about?: Message) => void;
}

export function contextOf(stage: Stage): Context {
  const { protocol, profile } = stage;
  const { graceSeconds, heartbeatSeconds, silentIntervals } = protocol.session;
  const interval = heartbeatSeconds.min * 1000;
  return {
    protocol,
    profile,
    market: new Market(stage),
    driver: new Steering(stage),
    stated: { grace: graceSeconds * 1000, interval, silence: silentIntervals * interval },
    pause: (ms) => stage.pause(ms),
    explore: (exploration) => explore(stage, exploration),
    check: (message, values) => stage.check(message, values),
    demand: (holds, evidence, about) => void (holds || stage.fail(evidence, about && stage.sources.get(about))),
  };
}
