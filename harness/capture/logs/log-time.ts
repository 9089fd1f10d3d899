/** The time that a logger put on a line. */
import { EXCHANGE_UTC_OFFSET_MS } from "../../wire/formats.ts";

const TIME =
  /(20\d\d)[-/.]?(\d\d)[-/.]?(\d\d)[ T_-](\d\d:\d\d:\d\d)(?:[.,:](\d{1,3})\d{0,6})?(?: ?([+-]\d\d:?\d\d)(?!\d)|(Z| ?UTC| ?GMT)(?![+\w]))?/;
/** A stamp this close to a SendingTime is in the same zone. */
const NEAR_MS = 30 * 60_000;

export interface LogTime {
  /** In milliseconds since 1970. Without a zone it is taken as exchange time. */
  readonly at: number;
  readonly zoned: boolean;
}

export function timeIn(text: string): LogTime | undefined {
  const [, year, month, day, clock, fraction = "", offset, utc] = TIME.exec(text) ?? [];
  if (!year) return undefined;
  const at = Date.parse(`${year}-${month}-${day}T${clock}.${fraction.padEnd(3, "0")}${offset ?? "Z"}`);
  if (Number.isNaN(at)) return undefined;
  const zoned = (offset ?? utc) !== undefined;
  return { at: zoned ? at : at - EXCHANGE_UTC_OFFSET_MS, zoned };
}

/** A STEP header's SendingTime, which is in UTC. */
export function sendingTimeOf(value: unknown): number | undefined {
  return typeof value === "string" ? timeIn(`${value}Z`)?.at : undefined;
}

/** FIX engines stamp their logs in UTC and do not say so. That shows when a stamp agrees with its frame's SendingTime. */
export class LogClock {
  private utc = false;

  timeOf(stamp: LogTime | undefined, sentAt: number | undefined): number | undefined {
    if (!stamp || stamp.zoned) return stamp?.at;
    const asUtc = stamp.at + EXCHANGE_UTC_OFFSET_MS;
    if (sentAt !== undefined && Math.abs(asUtc - sentAt) < NEAR_MS) this.utc = true;
    if (sentAt !== undefined && Math.abs(stamp.at - sentAt) < NEAR_MS) this.utc = false;
    return this.utc ? asUtc : stamp.at;
  }
}
