/** Each business's ApplIDs. A schema's name ends in its business: `NewOrder.CashAuction`. */
import type { Schema } from "../../../wire/schema.ts";

const applIds = {
  // Table 4.2.1. 132 and 152 came later.
  CashAuction: ["010"],
  EtfCreation: ["120"],
  Issue: ["130", "131", "132"],
  Rights: ["140"],
  Conversion: ["150", "151", "152"],
  Exercise: ["160"],
  Fund: ["170"],
  Tender: ["180", "181"],
  Pledge: ["190", "191"],
  // Table 4.2.2
  Negotiated: ["051", "052"],
  NegotiatedPair: ["053"],
  AfterHoursBlock: ["060", "061"],
  Lending: ["070"],
  AgreedLending: ["071"],
  AssetManagement: ["080"],
  StockPledgeRepo: ["090"],
  AgreedRepurchase: ["100"],
  QuotedRepo: ["110"],
  // 029 is a repo's maturity (4.2.6), and 041 an option quote (6.1.2).
  Repo: ["020", "029"],
  Option: ["040", "041"],
  // The guide does not name the rest, so they go by their first ApplID.
  "030": ["030"],
  "220": ["220"],
  "230": ["230"],
  "270": ["270", "271"],
  "280": ["280", "281"],
  "290": ["290", "291"],
  "310": ["310", "311"],
  "330": ["330", "331"],
  "350": ["350", "351"],
  "370": ["370"],
  "410": ["410"],
  "417": ["417"],
  "470": ["470"],
  "630": ["630"],
} as const;

export type Business = keyof typeof applIds;

/** These two come only on fills: nobody places an order with them. */
const FILLS_ONLY: readonly string[] = ["029", "041"];

/** The name and ApplIDs of one business's form of a message. */
export function forBusiness(kind: string, business: Business): Pick<Schema, "name" | "when"> {
  const ApplID = applIds[business].filter((id) => kind === "TradeReport" || !FILLS_ONLY.includes(id));
  return { name: `${kind}.${business}`, when: { ApplID } };
}
