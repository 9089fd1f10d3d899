/** Exact decimals, held as a bigint count of the last place. No value passes through a float. */

/** 1234000n with five places is "12.34000". */
export function formatDecimal(units: bigint, places: number): string {
  if (places === 0) return units.toString();
  const digits = (units < 0n ? -units : units).toString().padStart(places + 1, "0");
  return `${units < 0n ? "-" : ""}${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

/** "12.34" with five places is 1234000n. Undefined if the text is no decimal, or would lose a digit. */
export function parseDecimal(text: string, places: number): bigint | undefined {
  const [, whole, fraction = ""] = /^([+-]?\d{1,40})(?:\.(\d{0,40}))?$/.exec(text) ?? [];
  if (whole === undefined || /[1-9]/.test(fraction.slice(places))) return undefined;
  return BigInt(whole + fraction.slice(0, places).padEnd(places, "0"));
}

/** A decimal that is written in our own source, and so known to fit. */
export function units(text: string, places: number): bigint {
  const value = parseDecimal(text, places);
  if (value === undefined) throw new RangeError(`${text} is not a decimal with at most ${places} places`);
  return value;
}

/** The same value with another number of places, rounded half away from zero. */
export function rescale(value: bigint, from: number, to: number): bigint {
  if (to >= from) return value * 10n ** BigInt(to - from);
  const divisor = 10n ** BigInt(from - to);
  return (value + (value < 0n ? -divisor : divisor) / 2n) / divisor;
}

export function least(a: bigint, b: bigint): bigint {
  return a < b ? a : b;
}
