/** The data types that trading and market data share. */
import { say } from "../../base/wording.ts";
import { char, decimal, int64, named, shaped, uint32 } from "../../wire/fields.ts";
import type { IntegerField, LongField, TextField } from "../../wire/schema.ts";

// 4.1.2 gives the places of a price and a quantity.
export const price = decimal(13, 4);
export const quantity = decimal(15, 2);
export const amount = decimal(18, 4);
export const date: IntegerField = { ...uint32, format: "YYYYMMDD" };
export const timestamp: LongField = { ...int64, format: "YYYYMMDDHHMMSSsss" };

/** A code or an identifier. */
export function ascii(width = 1): TextField {
  return char(width, "ascii");
}

/** Free text, in UTF-8. */
export function text(width: number): TextField {
  return char(width, "any");
}

/** 5.1. The guide's own examples still have the two zeros in front that it struck out. */
export const securityId = shaped(
  ascii(8),
  /^([ -~]{0,7} *|[ -/1-~][ -~]{7} *|0[ -/1-~][ -~]{6} *)$/,
  say("a code that is padded with spaces behind, not zeros in front", "右补空格而非左补 0 的代码"),
);
export const securityIdSource = named(ascii(4), { 102: "SZSE", 103: "HKEX" });
export const side = named(ascii(), { 1: "buy", 2: "sell", G: "borrow", F: "lend", D: "subscribe", E: "redeem" });
export const ordType = named(ascii(), { 1: "market", 2: "limit", U: "own best" });
