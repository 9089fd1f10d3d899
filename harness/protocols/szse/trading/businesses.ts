/**
 * The businesses of table 3-3, each with a valid request. `extension` has what STEP's tables 4-3 and 4.6.1 demand of it.
 * 042 has no row, since nothing says what answers it; nor has 220, which no member may send. Each has a case of its own.
 */
import type { Business } from "../../protocol.ts";
import { CASH_AUCTION, CONNECT, onPlatform } from "./business.ts";
import { derivatives } from "./platforms/derivatives.ts";
import { fixedIncome } from "./platforms/fixed-income.ts";
import { general } from "./platforms/general.ts";
import { nonTrading } from "./platforms/non-trading.ts";

const hongKongShare = { id: "00700", price: "380", tick: "0.2", lot: "100" };

export const businesses: readonly Business[] = [
  ...onPlatform(CASH_AUCTION, [["010", "cash-auction", "book"]]),
  ...fixedIncome,
  ...derivatives,
  ...nonTrading,
  ...general,
  ...onPlatform(CONNECT, [["630", "hong-kong", "later", { sample: hongKongShare, terms: { LotType: "2" } }]]),
];
