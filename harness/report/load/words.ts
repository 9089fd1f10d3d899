/** The figures of a load run in words, for the console and the page alike. */
import type { Figures } from "../../load/figures.ts";
import type { Language } from "../../base/wording.ts";

const words = {
  throughput: ["Throughput", "吞吐量"],
  latency: ["Latency", "延迟"],
  orders: ["Orders", "申报"],
  reports: ["Reports", "执行报告"],
  link: ["Link", "连接"],
  own: ["gatecert", "gatecert"],
  overTime: ["Orders a second", "每秒申报笔数"],
  latencyOverTime: ["Latency, by when the order was due", "延迟（按计划发送时刻）"],
  byPercentile: ["Latency by percentile", "延迟百分位分布"],
  asked: ["asked for", "指定速率"],
  sent: ["sent", "已发送"],
  answered: ["answered", "已回报"],
  max: ["max", "最大"],
  lag: ["gatecert's own lag", "gatecert 自身滞后"],
  bottleneck: [
    "gatecert itself was the bottleneck, so these figures do not measure the gateway.",
    "gatecert 自身是瓶颈，以下数据不代表交易网关的性能。",
  ],
} as const;

export type LoadWord = keyof typeof words;

export function loadWord(word: LoadWord, language: Language): string {
  return words[word][language === "en" ? 0 : 1];
}

export function showCount(count: number): string {
  return Math.round(count).toLocaleString("en-US");
}

export function showMs(ms: number): string {
  const digits = (value: number): number => Number(value.toPrecision(3));
  return ms < 1000 ? `${digits(ms)} ms` : `${digits(ms / 1000)} s`;
}

/** A heading, and its figures in a line. */
export function figureRows(figures: Figures, language: Language): [string, string][] {
  const { plan, orders, reports, link, own, latencyMs: latency } = figures;
  const list = (...items: (readonly [value: number | string, en: string, zh: string])[]): string =>
    items
      .map(([value, en, zh]) =>
        (language === "en" ? en : zh).replace("#", typeof value === "number" ? showCount(value) : value),
      )
      .join(language === "en" ? ", " : "，");
  const percent = (share: number): string => `${Math.round(share * 100)}%`;
  const rows: Partial<Record<LoadWord, string>> = {
    throughput: list(
      [figures.throughput, "# answers a second", "每秒 # 笔回报"],
      [plan.rate, "# asked for", "指定 # 笔"],
      [showMs(figures.durationMs), "over #", "历时 #"],
    ),
    latency:
      latency &&
      list(
        [showMs(latency.p50), "p50 #", "p50 #"],
        [showMs(latency.p90), "p90 #", "p90 #"],
        [showMs(latency.p99), "p99 #", "p99 #"],
        [showMs(latency.p999), "p99.9 #", "p99.9 #"],
        [showMs(latency.max), "max #", "最大 #"],
      ),
    orders: list(
      [orders.sent, "# sent", "发送 #"],
      [orders.accepted, "# accepted", "接受 #"],
      [orders.rejected, "# rejected", "拒绝 #"],
      [orders.unanswered, "# unanswered", "无回报 #"],
      [orders.answeredTwice, "# answered twice", "重复回报 #"],
    ),
    reports: list(
      [reports.received, "# received", "收到 #"],
      [reports.missing, "# missing", "缺失 #"],
      [reports.repeated, "# repeated", "重复 #"],
      [orders.filled, "# orders filled", "成交 #"],
      [orders.cancelled, "# cancelled", "撤销 #"],
    ),
    link:
      link.resets + link.disconnects === 0
        ? undefined
        : list(
            [link.resets, "# resets", "主动断开 # 次"],
            [link.disconnects, "# disconnects", "被断开 # 次"],
            [showMs(link.recoveryMs), "# in recovery", "恢复用时 #"],
            [orders.resent, "# orders sent again", "重新申报 #"],
            [orders.duplicates, "# refused as duplicates", "作为重单拒绝 #"],
          ),
    own: list(
      [showMs(own.maxLagMs), "lag up to #", "最大滞后 #"],
      [showMs(own.stalledMs), "stalled #", "停顿 #"],
      [percent(own.busy), "busy #", "繁忙 #"],
      [percent(own.cpu), "CPU #", "CPU #"],
    ),
  };
  return Object.entries(rows).flatMap(([word, text]) => (text ? [[loadWord(word as LoadWord, language), text]] : []));
}
