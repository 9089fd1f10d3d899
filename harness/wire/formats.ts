/** Dates and times as the documents spell them. */
import { getOrMake } from "../base/maps.ts";
import { rememberingLast } from "../base/remembering.ts";
import type { Format, Value } from "./schema.ts";

const ZERO = 0x30;
const date = "\\d{4}(0[1-9]|1[0-2])(0[1-9]|[12]\\d|3[01])";
const time = (separator: string): string => `([01]\\d|2[0-3])${separator}[0-5]\\d${separator}[0-5]\\d`;

const patterns: Readonly<Record<Format, RegExp>> = {
  YYYYMMDD: new RegExp(`^${date}$`),
  HHMMSSsssnnnn: new RegExp(`^${time("")}\\d{7}$`),
  "HH:MM:SS.sss": new RegExp(`^${time(":")}\\.\\d{3}$`),
  YYYYMMDDHHMMSSsss: new RegExp(`^${date}${time("")}\\d{3}$`),
  "YYYYMMDD-HH:MM:SS.sss": new RegExp(`^${date}-${time(":")}\\.\\d{3}$`),
  "YYYYMMDD-HH:MM:SS[.sss]": new RegExp(`^${date}-${time(":")}(\\.\\d{3})?$`),
};

/** Undefined if it is not of the format. An integer drops its leading zeros, so 9:30 in HHMMSSsssnnnn has twelve digits. */
const spelling = rememberingLast((format: Format, value: string | number | bigint): string | undefined => {
  const text = typeof value === "string" ? value : value.toString().padStart(format.length, "0");
  return patterns[format].test(text) ? text : undefined;
});

export function spells(format: Format, value: string | number | bigint): boolean {
  return spelling(format, value) !== undefined;
}

/** Both exchanges keep China Standard Time, all year. */
export const EXCHANGE_UTC_OFFSET_MS = 8 * 3_600_000;

interface Moment {
  readonly ms: number;
  readonly text: string;
  number?: bigint;
}

/** A busy peer spells the same millisecond many times. */
const latest = new Map<Format, Moment>();

/** A moment, in milliseconds since 1970, as a format spells it: in exchange time unless another offset is given. */
export function formatMoment(format: Format, epochMs: number, offsetMs = EXCHANGE_UTC_OFFSET_MS): string {
  return momentAt(format, epochMs + offsetMs).text;
}

/** The same, for a format of digits alone. */
export function momentNumber(format: Format, epochMs: number): bigint {
  const moment = momentAt(format, epochMs + EXCHANGE_UTC_OFFSET_MS);
  moment.number ??= BigInt(moment.text);
  return moment.number;
}

function momentAt(format: Format, ms: number): Moment {
  const known = latest.get(format);
  if (known?.ms === ms) return known;
  const moment = { ms, text: spell(format, new Date(ms).toISOString()), number: undefined };
  latest.set(format, moment);
  return moment;
}

function spell(format: Format, iso: string): string {
  const day = iso.slice(0, 10).replaceAll("-", "");
  const clock = iso.slice(11, 23);
  switch (format) {
    case "YYYYMMDD":
      return day;
    case "HH:MM:SS.sss":
      return clock;
    case "HHMMSSsssnnnn":
      return `${clock.replace(/\D/g, "")}0000`;
    case "YYYYMMDDHHMMSSsss":
      return day + clock.replace(/\D/g, "");
    default:
      return `${day}-${clock}`;
  }
}

/** The time of day that a value spells, in milliseconds. Undefined if it is not of the format. */
export function timeOfDayIn(format: Format, value: Value): number | undefined {
  const text = typeof value === "object" || format === "YYYYMMDD" ? undefined : spelling(format, value);
  if (text === undefined) return undefined;
  const { hours, minutes, seconds, milliseconds } = getOrMake(places, format, () => placesIn(format));
  const wholeSeconds = (numberAt(text, hours, 2) * 60 + numberAt(text, minutes, 2)) * 60 + numberAt(text, seconds, 2);
  return wholeSeconds * 1000 + numberAt(text, milliseconds, 3);
}

type Places = Readonly<Record<"hours" | "minutes" | "seconds" | "milliseconds", number>>;

const places = new Map<Format, Places>();

function placesIn(format: Format): Places {
  const placeOf = (letters: string): number => format.replace("[", "").lastIndexOf(letters);
  return { hours: placeOf("HH"), minutes: placeOf("MM"), seconds: placeOf("SS"), milliseconds: placeOf("sss") };
}

/** 0 if the text ends before it. */
function numberAt(text: string, start: number, digits: number): number {
  let number = 0;
  for (let at = start; at < start + digits && at < text.length; at++) number = 10 * number + text.charCodeAt(at) - ZERO;
  return number;
}
