/** What ties a business to the records that describe its securities. */
import type { Band } from "../protocols/profile.ts";
import { formatDecimal, parseDecimal, units } from "../wire/decimal.ts";
import { textOf, type FileLayout, type Row } from "./layout.ts";

/** Prices and quantities here have this many places, which is the most that any file has. */
export const PLACES = 8;
export const ONE = units("1", PLACES);

/** Files with the same records. The first that is there is read, and all are written. */
export type Alternatives = readonly [FileLayout, ...FileLayout[]];

export interface Product {
  /** By name. */
  readonly businesses: readonly string[];
  /** The first lists the securities. The others have more of their fields, under the same code. */
  readonly files: readonly [Alternatives, ...Alternatives[]];
  /** The same, but they are read only if they are there. */
  readonly optional?: readonly Alternatives[];
  /** Undefined for a record of another product. Absent where the files do not say what an order needs. */
  readonly read?: (row: Row, day: string) => Listing | undefined;
  /** One row, from which each file takes its fields. */
  readonly write: (security: Described, day: string) => Row;
  /** They are option contracts, which the legs of other businesses name. */
  readonly contracts?: boolean;
}

/** A security as the files have it. What they leave out is the business's sample's. */
export interface Listing {
  readonly price?: bigint;
  readonly tick?: bigint;
  readonly lot: bigint;
  readonly band?: Band;
  readonly multiplier?: bigint;
  readonly cancellable?: boolean;
  /** It is suspended, or outside its dates. */
  readonly closed?: boolean;
  /** Not every account may trade it, or rules of its own apply today. */
  readonly special?: boolean;
}

/** A test security, to be written. */
export interface Described {
  readonly id: string;
  readonly price: bigint;
  readonly tick: bigint;
  readonly lot: bigint;
  readonly band: Band;
  readonly multiplier: bigint;
  readonly cancellable: boolean;
  /** For a contract that is only a later leg of a combination, or of a combined exercise. */
  readonly leg?: "call" | "put";
}

/** The reader has checked that it is a number. A blank is 0. */
export function numberOf(row: Row, name: string): bigint {
  return parseDecimal(textOf(row, name), PLACES) ?? 0n;
}

/** With no zeros at the end. */
export function decimal(value: bigint): string {
  return formatDecimal(value, PLACES).replace(/\.?0+$/, "");
}

/** Undefined where the upper limit is blank or 0. */
export function bandOf(row: Row, lower: string, upper: string): Band | undefined {
  const band = { lower: numberOf(row, lower), upper: numberOf(row, upper) };
  return band.upper > 0n ? band : undefined;
}

/** The least quantity that is a multiple of the larger unit, and no less than any of the minimums. */
export function lotOf(row: Row, unitFields: readonly string[], minimumFields: readonly string[] = []): bigint {
  const largest = (names: readonly string[]): bigint =>
    names.map((name) => numberOf(row, name)).reduce((most, value) => (value > most ? value : most), ONE);
  const unit = largest(unitFields);
  return ((largest(minimumFields) + unit - 1n) / unit) * unit;
}

/** Half a tick rounds up, as both exchanges' trading rules have it. */
export function toTick(price: bigint, tick: bigint): bigint {
  return ((2n * price + tick) / (2n * tick)) * tick;
}

export function isOutside(day: string, first: string, last: string): boolean {
  return Number(day) < Number(first) || (Number(last) > 0 && Number(day) > Number(last));
}

/** What is written for a test security, which no file should stop from being ordered. */
export const written = {
  name: "测试证券",
  englishName: "GATECERT",
  listed: "20100104",
  mostQuantity: "999999999",
  outstanding: "10000000000",
} as const;

/** The same day of a later year, or the 28th if that is earlier. */
function yearsAfter(day: string, years: number): string {
  return `${Number(day.slice(0, 4)) + years}${day.slice(4, 6)}${day.slice(6) > "28" ? "28" : day.slice(6)}`;
}

/** The contract that options are written as. A later leg has a higher strike, as a bull spread and a combined exercise need. */
export function contractOf({ leg }: Described, day: string): { right: "C" | "P"; strike: string; expiry: string } {
  return { right: leg === "put" ? "P" : "C", strike: leg ? "2.6" : "2.5", expiry: yearsAfter(day, 1) };
}
