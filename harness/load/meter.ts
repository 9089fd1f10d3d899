/** Keeps the schedule, and times the gateway and gatecert itself against it. */
import { build, type Histogram } from "hdr-histogram-js";
import { say, type Wording } from "../base/wording.ts";
import { seconds } from "../rules/rule.ts";
import type { Latency, Measures, Own } from "./figures.ts";
import type { Effort, LoadPlan, LoadEnvironment } from "./plan.ts";

/** The histogram counts microseconds. */
const PER_MS = 1000;
/** An order that we kept waiting for longer than this was sent late. */
const LATE_MS = 50;
/** The share of the orders, at the end, that shows whether a queue had built up. */
const LAST_SHARE = 0.02;
const POINTS_PER_NINE = 16;

type Reading = Effort & { readonly at: number; readonly stalledMs: number };

export class Meter {
  private readonly start: Reading;
  private end: Reading | undefined;
  private readonly histogram = build({ numberOfSignificantValueDigits: 3 });
  /** By each order's number. NaN until it is answered. */
  private readonly latencies: Float64Array;
  private readonly series: { sent: number; answered: number; lagMs: number }[] = [];
  private sentCount = 0;
  private lateCount = 0;
  private lastAnswer = 0;

  constructor(
    private readonly environment: LoadEnvironment,
    private readonly plan: LoadPlan,
  ) {
    this.latencies = new Float64Array(plan.orders).fill(NaN);
    this.start = this.read();
  }

  dueAt(number: number): number {
    return this.start.at + (number * 1000) / this.plan.rate;
  }

  /** `lagMs` is the part of its wait in which nothing but gatecert itself held it back. */
  sent(lagMs: number): void {
    const second = this.secondAt(this.environment.clock.now());
    second.sent++;
    second.lagMs = Math.max(second.lagMs, lagMs);
    this.sentCount++;
    if (lagMs > LATE_MS) this.lateCount++;
  }

  /** Timed from when the order was due, and not from when it went, so that a stall cannot hide. */
  answered(number: number): void {
    if (this.end) return;
    this.lastAnswer = this.environment.clock.now();
    this.secondAt(this.lastAnswer).answered++;
    const latency = this.lastAnswer - this.dueAt(number);
    this.latencies[number] = latency;
    record(this.histogram, latency);
  }

  stop(): void {
    this.end ??= this.read();
  }

  /** HdrHistogram's standard table, in milliseconds. */
  distribution(): string {
    return this.histogram.outputPercentileDistribution(5, PER_MS);
  }

  measures(): Measures {
    const { histogram, latencies, sentCount, plan } = this;
    const durationMs = Math.max(this.lastAnswer, this.dueAt(sentCount)) - this.start.at;
    const scratch = build({ numberOfSignificantValueDigits: 3 });
    const between = (from: number, to: number): Latency | undefined => {
      scratch.reset();
      for (const ms of latencies.subarray(from, to)) if (!Number.isNaN(ms)) record(scratch, ms);
      return latencyOf(scratch);
    };
    const latencyMs = latencyOf(histogram);
    const last = between(Math.floor(sentCount * (1 - LAST_SHARE)), sentCount);
    return {
      durationMs: rounded(durationMs),
      throughput: durationMs > 0 ? rounded((histogram.totalCount * 1000) / durationMs) : 0,
      latencyMs,
      behindMs: last && latencyMs ? rounded(last.min - latencyMs.min) : 0,
      own: this.own(),
      percentiles: percentilesOf(histogram),
      seconds: this.series.map((second, at) => {
        return { ...second, lagMs: rounded(second.lagMs), latencyMs: between(at * plan.rate, (at + 1) * plan.rate) };
      }),
    };
  }

  private own(): Own {
    const end = this.end ?? this.read();
    const spent = (name: keyof Reading): number => end[name] - this.start[name];
    const elapsed = Math.max(spent("at"), 1);
    return {
      maxLagMs: rounded(this.series.reduce((most, { lagMs }) => Math.max(most, lagMs), 0)),
      late: rounded(this.lateCount / Math.max(this.sentCount, 1)),
      stalledMs: rounded(spent("stalledMs")),
      busy: rounded(spent("busyMs") / elapsed),
      cpu: rounded(spent("cpuMs") / elapsed),
    };
  }

  private read(): Reading {
    const { clock, effort } = this.environment;
    return { ...effort(), at: clock.now(), stalledMs: clock.stalled() };
  }

  private secondAt(time: number): Meter["series"][number] {
    const at = Math.floor((time - this.start.at) / 1000);
    while (this.series.length <= at) this.series.push({ sent: 0, answered: 0, lagMs: 0 });
    return this.series[at]!;
  }
}

/** Why the figures say more about gatecert than about the gateway, if they do. */
export function bottleneckOf({ own, durationMs }: Measures): Wording | undefined {
  const percent = (share: number): string => `${(share * 100).toFixed(1)}%`;
  if (own.busy > 0.9) return say(`it was busy ${percent(own.busy)} of the time`, `忙碌时间占 ${percent(own.busy)}`);
  if (own.maxLagMs > 1000)
    return say(`it fell ${seconds(own.maxLagMs)} behind its own schedule`, `比发送计划落后 ${seconds(own.maxLagMs)}`);
  if (own.late > 0.01)
    return say(
      `it sent ${percent(own.late)} of the orders more than ${LATE_MS} ms late`,
      `${percent(own.late)} 的订单晚发了 ${LATE_MS} ms 以上`,
    );
  if (own.stalledMs > 0.05 * durationMs)
    return say(`its event loop stalled for ${seconds(own.stalledMs)}`, `事件循环停顿了 ${seconds(own.stalledMs)}`);
  return undefined;
}

function rounded(value: number): number {
  return Math.round(value * 1000) / 1000;
}

function record(histogram: Histogram, ms: number): void {
  histogram.recordValue(Math.max(1, Math.round(ms * PER_MS)));
}

function latencyOf(histogram: Histogram): Latency | undefined {
  if (histogram.totalCount === 0) return undefined;
  const at = (percentile: number): number => histogram.getValueAtPercentile(percentile) / PER_MS;
  return { min: at(0), p50: at(50), p90: at(90), p99: at(99), p999: at(99.9), max: at(100) };
}

/** Evenly spaced in nines (90, 99, 99.9), as far as the count of answers can tell them apart. */
function percentilesOf(histogram: Histogram): Measures["percentiles"] {
  if (histogram.totalCount === 0) return [];
  const length = Math.ceil(Math.log10(histogram.totalCount) * POINTS_PER_NINE) + 1;
  return Array.from({ length }, (_, at) => {
    const percentile = Number((100 - 100 / 10 ** (at / POINTS_PER_NINE)).toFixed(6));
    return { percentile, latencyMs: histogram.getValueAtPercentile(percentile) / PER_MS };
  });
}
