import { formatMoment } from "../../wire/formats.ts";

/** A LocalTimeStamp. */
export function stamp(now: number): bigint {
  return BigInt(formatMoment("YYYYMMDDHHMMSSsss", now));
}
