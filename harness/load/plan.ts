/** What a load run is asked to do, and what it stands on. */
import { performance } from "node:perf_hooks";
import type { Clock } from "../link/clock.ts";
import type { Address, Network } from "../link/network.ts";
import type { Profile } from "../protocols/profile.ts";
import type { Protocol } from "../protocols/protocol.ts";

export interface LoadPlan {
  /** Orders a second. */
  readonly rate: number;
  readonly orders: number;
  readonly dropEvery?: number;
}

export const DEFAULT_RATE = 1000;
export const DEFAULT_SECONDS = 10;
export const MOST_RATE = 1_000_000;
export const MOST_ORDERS = 5_000_000;
export const MOST_SECONDS = 86_400;

/** The rules keep every order, and its cancel if it does not fill. No protocol takes more heap for that than this. */
export function heapPerOrder({ capabilities }: Profile): number {
  return capabilities.crossingOrdersFill ? 2000 : 2800;
}

/** How long this process has been at work, in all: on a processor, and with its event loop not idle. */
export interface Effort {
  readonly cpuMs: number;
  readonly busyMs: number;
}

export interface LoadEnvironment {
  readonly protocol: Protocol;
  readonly profile: Profile;
  readonly clock: Clock;
  readonly network: Network;
  readonly address: Address;
  readonly effort: () => Effort;
  /** Ends the sending. What was sent is still accounted for, and cancelled. */
  readonly signal?: AbortSignal;
}

export function processEffort(): Effort {
  const { user, system } = process.cpuUsage();
  return { cpuMs: (user + system) / 1000, busyMs: performance.eventLoopUtilization().active };
}
