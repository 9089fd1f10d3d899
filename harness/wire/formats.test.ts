import { expect, test } from "vitest";
import { formatMoment, spells } from "./formats.ts";

// It is still the day before in UTC.
const moment = Date.parse("2025-01-01T07:05:09.023+08:00");

test.each([
  ["YYYYMMDD", "20250101"],
  ["HHMMSSsssnnnn", "0705090230000"],
  ["HH:MM:SS.sss", "07:05:09.023"],
  ["YYYYMMDDHHMMSSsss", "20250101070509023"],
  ["YYYYMMDD-HH:MM:SS.sss", "20250101-07:05:09.023"],
  ["YYYYMMDD-HH:MM:SS[.sss]", "20250101-07:05:09.023"],
])("%s is written in exchange time", (format, text) => {
  expect(formatMoment(format, moment)).toBe(text);
  expect(spells(format, text)).toBe(true);
});

test("the same moment may then be written in UTC", () => {
  expect(formatMoment("YYYYMMDD", moment)).toBe("20250101");
  expect(formatMoment("YYYYMMDD", moment, 0)).toBe("20241231");
});

// The ranges of ntime are those of SSE TDGW Binary (auction) 0.57, 4.1.
test.each([
  ["HHMMSSsssnnnn", 0n],
  ["HHMMSSsssnnnn", 930_000_000_000n],
  ["HHMMSSsssnnnn", 2_359_599_999_999n],
  ["YYYYMMDD", 20_240_229],
  ["YYYYMMDDHHMMSSsss", 20_250_101_120_000_123n],
  ["YYYYMMDD-HH:MM:SS[.sss]", "20250101-12:00:00"],
])("%s allows %s", (format, value) => expect(spells(format, value)).toBe(true));

test.each([
  ["HHMMSSsssnnnn", 2_400_000_000_000n],
  ["HHMMSSsssnnnn", 960_000_000_000n],
  ["HHMMSSsssnnnn", 930_600_000_000n],
  ["HHMMSSsssnnnn", -1n],
  ["HHMMSSsssnnnn", "930000000000"],
  ["YYYYMMDD", 0],
  ["YYYYMMDD", 20_251_301],
  ["YYYYMMDD", 20_250_132],
  ["YYYYMMDD", "2025-01-01"],
  ["YYYYMMDD", "20250101\n"],
  ["YYYYMMDDHHMMSSsss", 1_735_704_000_123n],
  ["HH:MM:SS.sss", "9:30:00.000"],
  ["YYYYMMDD-HH:MM:SS.sss", "20250101-12:00:00"],
  ["YYYYMMDD-HH:MM:SS[.sss]", "20250101-12:00:00.1"],
])("%s refuses %s", (format, value) => expect(spells(format, value)).toBe(false));
