/** What a load run measured: the content of `load.json`. Times are in milliseconds, and shares from 0 to 1. */
import type { OrderCounts } from "./accounts.ts";
import type { LoadPlan } from "./plan.ts";

export const LOAD_FORMAT = 1;

export interface Latency {
  readonly min: number;
  readonly p50: number;
  readonly p90: number;
  readonly p99: number;
  readonly p999: number;
  readonly max: number;
}

export interface Second {
  /** Orders sent, and answers received, in this second. */
  readonly sent: number;
  readonly answered: number;
  /** The longest that gatecert itself kept an order waiting. */
  readonly lagMs: number;
  /** Of the orders that were due in this second. Absent if none was answered. */
  readonly latencyMs?: Latency;
}

/** How well gatecert itself kept up. */
export interface Own {
  readonly maxLagMs: number;
  /** The share of orders that it sent late. */
  readonly late: number;
  readonly stalledMs: number;
  /** The share of the time that its event loop was not idle, and its use of one core. */
  readonly busy: number;
  readonly cpu: number;
}

export interface Measures {
  /** From the first order until the last was due, or the last answer came. */
  readonly durationMs: number;
  /** Answers a second, over that time. */
  readonly throughput: number;
  /** From an order's place in the schedule to its answer. Absent if none was answered. */
  readonly latencyMs?: Latency;
  /** How much longer the quickest of the last orders took than the quickest of all: a queue that never cleared. */
  readonly behindMs: number;
  readonly own: Own;
  readonly percentiles: readonly { readonly percentile: number; readonly latencyMs: number }[];
  readonly seconds: readonly Second[];
}

export interface Figures extends Measures {
  readonly format: typeof LOAD_FORMAT;
  readonly kind: "gatecert-load";
  readonly protocol: string;
  readonly plan: LoadPlan;
  readonly orders: Readonly<OrderCounts> & { readonly unanswered: number; readonly resting: number };
  readonly reports: { readonly received: number; readonly repeated: number; readonly missing: number };
  /** Resets of our own, disconnects by the gateway, and the time that recovery from both took. */
  readonly link: { readonly resets: number; readonly disconnects: number; readonly recoveryMs: number };
  /** Why gatecert itself was the bottleneck, if it was. */
  readonly bottleneck?: string;
  readonly bottleneckZh?: string;
}
