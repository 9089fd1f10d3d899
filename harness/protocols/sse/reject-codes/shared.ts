/** SSE's table of error codes (IS111) 3.28, in our own words: what its auction and new options sheets both have. */
import { say, type Wording } from "../../../base/wording.ts";

export type Meaning = readonly [code: number, en: string, zh: string];

export function meanings(rows: readonly Meaning[]): Readonly<Record<number, Wording>> {
  return Object.fromEntries(rows.map(([code, en, zh]) => [code, say(en, zh)]));
}

export const shared: readonly Meaning[] = [[11270, "the order id was already used today", "订单编号当日已用过"]];
