import type { Message } from "../protocols/message.ts";
import type { Profile } from "../protocols/profile.ts";
import type { Protocol } from "../protocols/protocol.ts";
import type { Evidence } from "../rules/rule.ts";
import type { Fields } from "../wire/schema.ts";
import { playDays, type DaysPlayed } from "./days/days.ts";
import type { DayPlan, Player } from "./days/steps.ts";
import type { Values } from "./expectations.ts";
import { Market } from "./market.ts";
import type { CaseRuntime } from "./runtime.ts";
import { DriverClient } from "./driver-client.ts";

/** What every case is given, whichever side it tests. */
export interface Context {
  readonly protocol: Protocol;
  readonly profile: Profile;
  readonly market: Market;
  readonly driver: DriverClient;
  /** The times that the document states, in milliseconds, at the shortest heartbeat interval. */
  readonly stated: { readonly grace: number; readonly interval: number; readonly silence: number };
  readonly pause: (ms: number) => Promise<void>;
  readonly playDays: <P extends Player>(plan: DayPlan<P>) => Promise<DaysPlayed<P>>;
  /** Holds a received message to these values. */
  readonly check: <M extends Fields>(message: M, values: NoInfer<Values<M>>) => void;
  /** Fails the case unless this holds. */
  readonly demand: (holds: boolean, evidence: Evidence, about?: Message) => void;
}

export function contextOf(runtime: CaseRuntime): Context {
  const { protocol, profile } = runtime;
  const { graceSeconds, heartbeatSeconds, silentIntervals } = protocol.session;
  const interval = heartbeatSeconds.min * 1000;
  return {
    protocol,
    profile,
    market: new Market(runtime),
    driver: new DriverClient(runtime),
    stated: { grace: graceSeconds * 1000, interval, silence: silentIntervals * interval },
    pause: (ms) => runtime.pause(ms),
    playDays: (plan) => playDays(runtime, plan),
    check: (message, values) => runtime.check(message, values),
    demand: (holds, evidence, about) => {
      if (!holds) runtime.fail(evidence, about && runtime.sources.get(about));
    },
  };
}
