/** What a snapshot must say of the trades that it counts. */
import { say } from "../../base/wording.ts";
import { ENTRY, ENTRY_UNITS, entryPrice, type Snapshot, type TickTrade } from "../../protocols/szse-md/messages.ts";
import { entryPrice as priceField } from "../../protocols/szse-md/types.ts";
import { quantity } from "../../protocols/szse/types.ts";
import { formatDecimal } from "../../wire/decimal.ts";
import type { Flaw } from "./answers.ts";

/** `trades` are the security's, from the first of the day. The snapshot may be older than the last of them. */
export function flawInTotals(snapshot: Snapshot, trades: readonly TickTrade[]): Flaw | undefined {
  if (trades.length < snapshot.NumTrades) {
    const expected = say(`NumTrades ${trades.length} at most`, `NumTrades 至多为 ${trades.length}`);
    return { item: snapshot, expected, field: "NumTrades" };
  }
  const counted = trades.slice(0, Number(snapshot.NumTrades));
  const volume = counted.reduce((sum, { LastQty }) => sum + LastQty, 0n);
  if (snapshot.TotalVolumeTrade === volume) return flawInPrices(snapshot, counted);
  const shown = formatDecimal(volume, quantity.places);
  const expected = say(`TotalVolumeTrade ${shown}, by the ticks`, `TotalVolumeTrade 为逐笔成交之和 ${shown}`);
  return { item: snapshot, expected, field: "TotalVolumeTrade" };
}

function flawInPrices(snapshot: Snapshot, counted: readonly TickTrade[]): Flaw | undefined {
  const prices = counted.map(({ LastPx }) => LastPx * ENTRY_UNITS);
  const rising = prices.toSorted((a, b) => Number(a - b));
  const wanted = [
    [ENTRY.open, prices[0]],
    [ENTRY.low, rising[0]],
    [ENTRY.high, rising.at(-1)],
    // Once a security has closed, this entry is its closing price.
    [ENTRY.last, snapshot.TradingPhaseCode.startsWith("T") ? prices.at(-1) : undefined],
  ] as const;
  for (const [type, price] of wanted) {
    if (price === undefined || (entryPrice(snapshot, type) ?? price) === price) continue;
    const shown = formatDecimal(price, priceField.places);
    const expected = say(`${shown} in entry ${type}, by the ticks`, `按逐笔成交，行情条目 ${type} 的价格为 ${shown}`);
    return { item: snapshot, expected, field: "MDEntries" };
  }
  return undefined;
}
