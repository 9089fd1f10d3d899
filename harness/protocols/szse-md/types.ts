/** The fields that Binary and STEP market data share. A client must skip entry and switch types that it does not know. */
import { decimal, named, oneOf } from "../../wire/fields.ts";
import { ascii } from "../szse/types.ts";

/** Six places, unlike every other price. */
export const entryPrice = decimal(18, 6);
export const streamId = ascii(3);
export const newsId = ascii(8);
export const tradingPhaseCode = ascii(8);
export const tickExecType = oneOf(ascii(), { F: "trade", 4: "cancelled" });
export const tickSide = oneOf(ascii(), { 1: "buy", 2: "sell", G: "borrow", F: "lend" });
export const amountStatus = named(ascii(), { 1: "quota unavailable", 2: "quota available", 3: "quota ample" });
export const investorType = named(ascii(2), {
  "01": "proprietary",
  "02": "asset management",
  "03": "institutional brokerage",
  "04": "retail brokerage",
});
export const versionCode = named(ascii(16), { "01": "on-site gateway", "02": "network gateway" });

export const entryType = named(ascii(2), {
  0: "bid",
  1: "offer",
  2: "last",
  3: "index",
  4: "open",
  5: "close",
  7: "high",
  8: "low",
  9: "weighted average",
  x1: "change on the previous close",
  x2: "change on the previous trade",
  x3: "all bids",
  x4: "all offers",
  x5: "price to earnings",
  x6: "second price to earnings",
  x7: "net asset value",
  x8: "indicative net asset value",
  x9: "warrant premium",
  xa: "index previous close",
  xb: "index open",
  xc: "index high",
  xd: "index low",
  xe: "upper limit",
  xf: "lower limit",
  xg: "open interest",
  xh: "nominal price",
  xi: "reference price",
  xj: "weighted average's change",
  xk: "weighted average's previous close",
  xl: "index close",
  xm: "second index close",
  xn: "third index close",
  xr: "upper limit of bids",
  xs: "lower limit of bids",
  xt: "upper limit of offers",
  xu: "lower limit of offers",
  xv: "last matched price",
  xw: "ETF creations",
  xx: "ETF redemptions",
});

export const resendTypes = { 1: "ticks", 2: "announcement" };
export const resendStatuses = { 1: "complete", 2: "partly complete", 3: "no permission", 4: "data unavailable" };
export const tradingTypes = { 1: "matching", 2: "negotiation", 3: "click", 4: "inquiry", 5: "bidding" };
export const settlTypes = { 103: "multilateral net", 104: "gross" };
export const bidTransTypes = { 1: "reservation", 2: "opening", 3: "bid" };
export const bidExecInstTypes = { 1: "one winner", 2: "several, at one price", 3: "several, at their own prices" };

/** 1.05 struck 18, 19, 24 and 25. */
export const switchTypes = {
  1: "margin buy",
  2: "short sell",
  3: "creation",
  4: "redemption",
  5: "subscription",
  6: "conversion",
  7: "put-back",
  8: "exercise",
  10: "buy to open",
  11: "sell to open",
  12: "gold ETF creation in kind",
  13: "gold ETF redemption in kind",
  14: "accept tender",
  15: "withdraw from tender",
  18: "cancel conversion",
  19: "cancel put-back",
  20: "pledge",
  21: "release",
  22: "voting",
  23: "stock pledge repo",
  24: "split",
  25: "merge",
  26: "covered open",
  27: "market making",
  28: "Hong Kong board-lot buy",
  29: "Hong Kong board-lot sell",
  30: "Hong Kong odd-lot buy",
  31: "Hong Kong odd-lot sell",
  32: "convert to covered",
  33: "convert from covered",
  34: "withdraw put-back",
  35: "lending",
  36: "resale after put-back",
};
