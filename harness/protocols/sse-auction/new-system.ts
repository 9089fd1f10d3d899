/** What SSE's new auction system changes (the 0.58 drafts), over Binary and STEP alike. */
import { say } from "../../base/wording.ts";
import type { Protocol } from "../protocol.ts";
import { QUANTITY_LIMIT } from "./checks.ts";
import { AMOUNT_LIMIT } from "./trading.ts";

const guide = {
  title: say("SSE guide to the new auction system", "上海证券交易所新竞价新综业若干技术调整市场参与人技术实施指南"),
  version: "1.2",
};

/** No business has fixed partitions any longer, so the reference gateway keeps to none of the old ones. */
const PARTITIONS = { book: ["31", "32", "33", "34"], other: ["61", "62"] };

export function newAuctionSystem(base: Protocol): Protocol {
  const {
    "order.quantity-limit": quantityLimit,
    "trade.overflow": overflow,
    "stream.business": table,
    ...citations
  } = base.citations;
  const { amountLimit, businesses, checks, ...trading } = base.trading;
  return {
    ...base,
    trading: {
      ...trading,
      businesses: businesses.map((business) => {
        return { ...business, partitions: business.trades === "book" ? PARTITIONS.book : PARTITIONS.other };
      }),
      checks: checks.filter(({ requirement }) => requirement !== "order.quantity-limit"),
      liftedLimits: { amount: AMOUNT_LIMIT, quantity: QUANTITY_LIMIT },
    },
    citations: {
      ...citations,
      "stream.any-partition": "3.2.5",
      "trade.large-amount": { document: guide, section: "4.4" },
      "order.large-quantity": { document: guide, section: "4.5" },
      "trade.id-scope": { document: guide, section: "6 (3)" },
    },
  };
}
