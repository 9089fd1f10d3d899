/** The table that the benchmarks print. */

export interface Row {
  readonly work: string;
  readonly ours: string;
  readonly peer?: string;
  /** Ours divided by the peer's. */
  readonly ratio?: number;
  readonly target?: string;
  /** Undefined beside a target if it could not be measured. */
  readonly met?: boolean;
}

type Judged = Pick<Row, "ratio" | "target" | "met">;

export const HEAD = "| Work | gatecert | Peer | Ratio | Target | Result |\n| --- | --- | --- | --- | --- | --- |";

export function line({ work, ours, peer = "", ratio, target, met }: Row): string {
  const result = target === undefined ? "" : met === undefined ? "not measured" : met ? "met" : "missed";
  return `| ${[work, ours, peer, ratio === undefined ? "" : `${figure(ratio)}x`, target ?? "", result].join(" | ")} |`;
}

export function atLeast(least: number, ratio: number | undefined): Judged {
  return { ratio, target: `${least}x or more`, met: ratio === undefined ? undefined : ratio >= least };
}

export function atMost(most: number, ratio: number): Judged {
  return { ratio, target: `${most}x or less`, met: ratio <= most };
}

/** For work that has no peer. */
export function rateOfAtLeast(least: number, rate: number): Omit<Row, "work"> {
  return { ours: perSecond(rate), target: `${perSecond(least)} or more`, met: rate >= least };
}

export function figure(value: number): string {
  return value.toLocaleString("en", { maximumSignificantDigits: 3 });
}

export function perSecond(rate: number): string {
  return `${figure(rate)}/s`;
}
