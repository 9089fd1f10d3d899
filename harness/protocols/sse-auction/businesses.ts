/** SSE TDGW Binary (auction): the tables of 2.2, 3.2.1 and 4.3.1, note 1. */
import { BUY, SELL } from "../message.ts";
import type { Business, Hours } from "../protocol.ts";

export const afterTheCall: readonly Hours[] = [
  ["09:30", "11:30"],
  ["13:00", "15:00"],
];

/** OrdType is not in use outside spot trading (4.3.1, note 3). */
export const nonTrading = { partitions: ["991"], terms: { OrdType: "" } } as const;

function rights(id: string, name: string, security: string, subscriptionPrice: string): Business {
  const sample = { id: security, price: subscriptionPrice, tick: "0.01", lot: "100" };
  return { ...nonTrading, id, name, trades: "confirmed", cancellable: false, fixed: { Side: SELL }, sample };
}

export const businesses: readonly Business[] = [
  {
    id: "100010",
    name: "spot",
    trades: "book",
    cancellable: true,
    partitions: ["1", "2", "3", "4", "5", "6", "20"],
    sample: { id: "600000", price: "10", tick: "0.01", lot: "100" },
    fineSample: { id: "510300", price: "3.456", tick: "0.001" },
  },
  {
    ...nonTrading,
    id: "300010",
    name: "issue",
    trades: "never",
    // Only ETF subscriptions (3.2.1, note 1).
    cancellable: "some",
    fixed: { Side: BUY },
    hours: afterTheCall,
    sample: { id: "730001", price: "10", tick: "0.01", lot: "1000" },
  },
  rights("300020", "rights", "700001", "8"),
  rights("300021", "convertible-rights", "704001", "100"),
];
