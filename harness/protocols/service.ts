import type { Protocol } from "./protocol.ts";

/** One of a thing for each service that a gateway can give. The session layer is common to both. */
export interface ByService<T> {
  readonly trading: T;
  readonly marketData: T;
}

/** The one place that chooses between trading and market data. */
export function forService<T>({ marketData }: Protocol, choices: ByService<T>): T {
  return marketData ? choices.marketData : choices.trading;
}
