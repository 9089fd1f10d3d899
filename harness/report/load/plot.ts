/** A line chart as inline SVG. It needs no script, and takes its text colour from the page. */
import { markup, type Content, type Markup } from "../markup.ts";

export interface Axis {
  /** From 0 at its start to 1 at its end. */
  place(value: number): number;
  readonly ticks: readonly number[];
  label(value: number): string;
}

export interface Curve {
  readonly name: string;
  readonly colour: string;
  readonly dashed?: boolean;
  /** The line breaks at a point without a value. */
  readonly points: readonly (readonly [x: number, y: number | undefined])[];
}

const [WIDTH, HEIGHT] = [960, 240];
/** A curve of no more points than this has each marked. */
const MOST_MARKED = 30;
const [LEFT, RIGHT, TOP, BOTTOM] = [64, WIDTH - 32, 12, HEIGHT - 28];

/** From zero, in round steps. */
export function linearAxis(most: number, steps: number, label: Axis["label"]): Axis {
  const least = Math.max(most / steps, 1);
  const step = [1, 2, 5, 10].map((lead) => lead * 10 ** Math.floor(Math.log10(least))).find((size) => size >= least)!;
  const count = Math.max(1, Math.ceil(most / step));
  const ticks = Array.from({ length: count + 1 }, (_, at) => at * step);
  return { place: (value) => value / (count * step), ticks, label };
}

/** In whole powers of ten. A value below its start is drawn there. */
export function logAxis(least: number, most: number, label: Axis["label"]): Axis {
  const first = Math.floor(Math.log10(least));
  const count = Math.max(1, Math.ceil(Math.log10(most)) - first);
  const ticks = Array.from({ length: count + 1 }, (_, at) => 10 ** (first + at));
  return { place: (value) => Math.min(Math.max((Math.log10(value) - first) / count, 0), 1), ticks, label };
}

export function plot(title: string, across: Axis, up: Axis, curves: readonly Curve[]): Markup {
  const x = (value: number): string => (LEFT + across.place(value) * (RIGHT - LEFT)).toFixed(1);
  const y = (value: number): string => (BOTTOM - up.place(value) * (BOTTOM - TOP)).toFixed(1);
  // Each stretch starts with a step of no length, so that a point on its own shows as a dot.
  const path = ({ points }: Curve): string[] =>
    points.map(([at, value], index) => {
      if (value === undefined) return "";
      return points[index - 1]?.[1] === undefined ? `M${x(at)} ${y(value)}h0` : `L${x(at)} ${y(value)}`;
    });
  const stroke = ({ colour, dashed }: Curve): Markup =>
    markup`fill="none" stroke="${colour}" stroke-width="${dashed ? 1.25 : 2}" stroke-dasharray="${dashed ? "4 4" : "none"}"`;
  const marks = ({ points, colour, dashed }: Curve): Content =>
    !dashed &&
    points.length <= MOST_MARKED &&
    points.map(
      ([at, value]) => value !== undefined && markup`<circle cx="${x(at)}" cy="${y(value)}" r="3" fill="${colour}"/>`,
    );
  const key = (curve: Curve): Markup =>
    markup`<span><svg width="20" height="8" aria-hidden="true"><path d="M0 4h20" ${stroke(curve)}/></svg> ${curve.name}</span>`;
  const grid = [
    ...up.ticks.map((tick) => `M${LEFT} ${y(tick)}H${RIGHT}`),
    ...across.ticks.map((tick) => `M${x(tick)} ${TOP}V${BOTTOM}`),
  ];
  return markup`<figure><figcaption><b>${title}</b>${curves.length > 1 && curves.map(key)}</figcaption>
<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${title}" stroke-linecap="round" stroke-linejoin="round">
<path d="${grid}" stroke="currentColor" opacity=".12"/><g fill="currentColor" opacity=".7" font-size="12">
${up.ticks.map((tick) => markup`<text x="${LEFT - 8}" y="${y(tick)}" dy="4" text-anchor="end">${up.label(tick)}</text>`)}
${across.ticks.map((tick) => markup`<text x="${x(tick)}" y="${BOTTOM + 20}" text-anchor="middle">${across.label(tick)}</text>`)}
</g>${curves.map((curve) => markup`<path d="${path(curve)}" ${stroke(curve)}/>${marks(curve)}`)}</svg></figure>`;
}
