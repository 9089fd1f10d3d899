/** The band of a share or a fund, which `cashauctionparams` gives as a rule about the previous close (3.4). */
import type { Band } from "../../protocols/profile.ts";
import { listOf, textOf, type Row } from "../layout.ts";
import { decimal, numberOf, ONE, toTick, type Described } from "../product.ts";

const [BY_RATE, BY_AMOUNT] = ["1", "2"];
const [OPENING, CONTINUOUS, CLOSING] = ["O", "T", "C"];

/** That of continuous trading. */
export function bandIn(row: Row): Band | undefined {
  const setting = listOf(row, "PriceLimitSetting").find((one) => textOf(one, "Type") === CONTINUOUS);
  const tick = numberOf(row, "PriceTick");
  if (!setting || textOf(setting, "HasPriceLimit") !== "Y" || tick <= 0n) return undefined;
  return bandUnder(setting, numberOf(row, "PrevClosePx"), tick);
}

function bandUnder(setting: Row, close: bigint, tick: bigint): Band {
  const move = (rate: string, amount: string): bigint =>
    textOf(setting, "LimitType") === BY_RATE ? (close * numberOf(setting, rate)) / ONE : numberOf(setting, amount);
  const lower = toTick(close - move("LimitDownRate", "LimitDownAbsolute"), tick);
  return { lower: lower > tick ? lower : tick, upper: toTick(close + move("LimitUpRate", "LimitUpAbsolute"), tick) };
}

/** By one of the usual rates if that gives this very band, and otherwise by amount. */
export function settingsFor({ price, tick, band }: Described): Row[] {
  const byRate = ["0.1", "0.2", "0.05"]
    .map((rate) => ({ LimitType: BY_RATE, LimitUpRate: rate, LimitDownRate: rate }))
    .find((setting) => {
      const { lower, upper } = bandUnder(setting, price, tick);
      return lower === band.lower && upper === band.upper;
    });
  const byAmount = {
    LimitType: BY_AMOUNT,
    LimitUpAbsolute: decimal(band.upper - price),
    LimitDownAbsolute: decimal(price - band.lower),
  };
  return [OPENING, CONTINUOUS, CLOSING].map((Type) => ({ Type, ...(byRate ?? byAmount) }));
}
