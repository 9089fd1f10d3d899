/** The part of a report that shows a load run: its figures, and their charts. */
import type { Figures, Second } from "../../load/figures.ts";
import type { Language } from "../../base/wording.ts";
import { linearAxis, logAxis, plot, type Curve } from "./plot.ts";
import { figureRows, loadWord, showCount, showMs, type LoadWord } from "./words.ts";
import { Markup, markup } from "../markup.ts";

/** A longer run is drawn with several seconds to a point. */
const MOST_POINTS = 400;
/** Told apart with any colour vision, on a light or a dark page. */
const [BLUE, ORANGE, RED, GREY] = ["#2f81d6", "#e69f00", "#d1495b", "#8b949e"];

const STYLE = new Markup(`<style>
#gatecert .load { margin: 20px 0; font-variant-numeric: tabular-nums }
#gatecert .load p:not(.label) { display: flex; margin: 4px 0 }
#gatecert .load p b { flex: 0 0 112px }
#gatecert .load figure { margin: 24px 0 0; break-inside: avoid }
#gatecert .load figure > svg { display: block; width: 100% }
#gatecert .load figcaption { display: flex; flex-wrap: wrap; gap: 4px 18px; margin-bottom: 4px }
#gatecert .load figcaption b { margin-right: auto }
#gatecert .load figcaption svg { display: inline; vertical-align: middle }
</style>`);

export function loadChart(figures: Figures, language: Language): Markup {
  const say = (word: LoadWord): string => loadWord(word, language);
  const rows = figureRows(figures, language).map(([heading, text]) => markup`<p><b>${heading}</b>${text}</p>`);
  const warning = figures.bottleneck && markup`<p class="label">${say("bottleneck")}</p>`;
  return markup`<div class="load">${STYLE}${warning}${rows}${charts(figures, say)}</div>`;
}

function charts(figures: Figures, say: (word: LoadWord) => string): Markup[] {
  const { plan, seconds, latencyMs, percentiles, durationMs, own } = figures;
  if (!latencyMs) return [];
  // A last second that was hardly begun would be drawn as a collapse.
  const whole = seconds.slice(0, Math.max(1, Math.floor(durationMs / 1000)));
  const size = Math.ceil(seconds.length / MOST_POINTS);
  const over = (series: readonly Second[], value: (some: Second[]) => number | undefined): Curve["points"] =>
    Array.from({ length: Math.ceil(series.length / size) }, (_, at) => {
      const some = series.slice(at * size, (at + 1) * size);
      return [at * size + some.length / 2, value(some)];
    });
  const mean = (name: "sent" | "answered"): Curve["points"] =>
    over(whole, (some) => some.reduce((sum, second) => sum + second[name], 0) / some.length);
  const scheduled = seconds.slice(0, seconds.findLastIndex((second) => second.latencyMs) + 1);
  const worst = (pick: (second: Second) => number | undefined): Curve["points"] =>
    over(scheduled, (some) => {
      const values = some.flatMap((second) => pick(second) ?? []);
      return values.length > 0 ? Math.max(...values) : undefined;
    });

  const [sent, answered] = [mean("sent"), mean("answered")];
  const time = linearAxis(Math.max(whole.length, scheduled.length), 12, (at) => `${showCount(at)} s`);
  const peak = Math.max(plan.rate, ...[...sent, ...answered].map(([, count]) => count ?? 0));
  const latency = logAxis(latencyMs.min, Math.max(latencyMs.max, own.maxLagMs), showMs);
  // One order in so many is slower, which spreads the tail out.
  const oneIn = (percentile: number): number => 100 / (100 - percentile);
  const nines = logAxis(
    1,
    oneIn(percentiles.at(-1)!.percentile) * 0.99,
    (n) => `${Number((100 - 100 / n).toFixed(6))}%`,
  );
  return [
    plot(say("overTime"), time, linearAxis(peak * 1.05, 5, showCount), [
      { name: say("asked"), colour: GREY, dashed: true, points: [0, time.ticks.at(-1)!].map((at) => [at, plan.rate]) },
      { name: say("sent"), colour: ORANGE, points: sent },
      { name: say("answered"), colour: BLUE, points: answered },
    ]),
    plot(say("latencyOverTime"), time, latency, [
      { name: say("lag"), colour: GREY, dashed: true, points: worst((second) => second.lagMs) },
      { name: say("max"), colour: RED, points: worst((second) => second.latencyMs?.max) },
      { name: "p99", colour: ORANGE, points: worst((second) => second.latencyMs?.p99) },
      { name: "p50", colour: BLUE, points: worst((second) => second.latencyMs?.p50) },
    ]),
    plot(say("byPercentile"), nines, latency, [
      { name: say("latency"), colour: BLUE, points: percentiles.map((at) => [oneIn(at.percentile), at.latencyMs]) },
    ]),
  ];
}
