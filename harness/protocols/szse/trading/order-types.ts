/** Binary's table 4-7, and STEP's tables 4-4 and 4-5. */
import type { Terms } from "../../message.ts";
import type { OrderType } from "../../protocol.ts";

export function combination(TimeInForce: string, OrdType: string, MaxPriceLevels: number): Terms {
  return { TimeInForce, OrdType, MaxPriceLevels, MinQty: 0n };
}

export const limit: OrderType = { name: "limit", terms: combination("0", "2", 0), price: "limit", remainder: "rests" };

export const orderTypes: readonly OrderType[] = [
  limit,
  { name: "immediate-or-cancel", terms: combination("3", "1", 0), price: "market", remainder: "cancelled" },
  { name: "best-five-cancel", terms: combination("3", "1", 5), price: "market", levels: 5, remainder: "cancelled" },
  {
    name: "fill-or-kill",
    terms: { TimeInForce: "3", OrdType: "1", MaxPriceLevels: 0 },
    price: "market",
    remainder: "cancelled",
    whole: "MinQty",
  },
  { name: "own-best", terms: combination("0", "U", 0), price: "own-best", remainder: "rests" },
  { name: "counterparty-best", terms: combination("0", "1", 1), price: "counterparty-best", remainder: "rests" },
];

/** Only options have it. */
export const limitFillOrKill: OrderType = {
  name: "limit-fill-or-kill",
  terms: { TimeInForce: "3", OrdType: "2", MaxPriceLevels: 0 },
  price: "limit",
  remainder: "cancelled",
  whole: "MinQty",
};
