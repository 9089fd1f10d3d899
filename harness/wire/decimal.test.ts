import { expect, test } from "vitest";
import { formatDecimal, parseDecimal, rescale, units } from "./decimal.ts";

// SSE's price is N13(5), its quantity N15(3) and its amount N18(5). SZSE's price has four places.
test.each([
  ["19.99000", 5, 1_999_000n],
  ["9999.99999", 5, 999_999_999n],
  ["0.00001", 5, 1n],
  ["0.000", 3, 0n],
  ["999999999999.999", 3, 999_999_999_999_999n],
  ["9999999999999.99999", 5, 999_999_999_999_999_999n],
  ["17.4800", 4, 174_800n],
  ["-0.00001", 5, -1n],
  ["90071992547.40993", 5, 2n ** 53n + 1n],
  ["9223372036854775807", 0, 2n ** 63n - 1n],
  ["-92233720368547.75808", 5, -(2n ** 63n)],
])("%s is exact both ways", (text, places, value) => {
  expect(parseDecimal(text, places)).toBe(value);
  expect(formatDecimal(value, places)).toBe(text);
});

test.each([
  ["19.99", 1_999_000n],
  ["19.9900000", 1_999_000n],
  ["+019.", 1_900_000n],
  ["-0.5", -50_000n],
])("%s may have fewer places, or more that are zeros", (text, value) => expect(parseDecimal(text, 5)).toBe(value));

test.each(["", " 1", "1\n", "-", ".", "1e3", "0x10", "1,000", "1.0.0", "１", "1.000001", "9".repeat(41)])(
  "%j is no decimal of five places",
  (text) => expect(parseDecimal(text, 5)).toBeUndefined(),
);

test("a constant that would lose a digit is an error", () => {
  expect(() => units("0.005", 2)).toThrow("0.005 is not a decimal with at most 2 places");
});

test.each([
  [1999n, 2, 5, 1_999_000n],
  [1999n, 2, 2, 1999n],
  [12_344n, 3, 2, 1234n],
  [12_345n, 3, 2, 1235n],
  [-12_344n, 3, 2, -1234n],
  [-12_345n, 3, 2, -1235n],
  // 19.99 times 700 shares is 13,993.
  [1_999_000n * 700_000n, 8, 5, 1_399_300_000n],
])("%i, from %i places to %i, is %i", (value, from, to, wanted) => expect(rescale(value, from, to)).toBe(wanted));
