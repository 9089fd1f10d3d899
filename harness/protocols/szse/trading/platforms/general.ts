/** The businesses of the general financial services platform. */
import { SELL, type Terms } from "../../../message.ts";
import type { Business } from "../../../protocol.ts";
import { amount, sample, share, onPlatform, GENERAL } from "../business.ts";
import { HANDLING } from "../families.ts";
import { fixed, REPURCHASE_DATE, capture, maturing, step, hit } from "./shared.ts";

const lending = { Side: "F", ExpirationDays: 7, ExpirationType: 1, ShareProperty: "00" };
/** One report for both parties. It is settled by its acknowledgement, and cannot be cancelled (table 3-5). */
function twoParty(Side: string, extension: Terms): Partial<Business> {
  const parties = { CounterpartyAccountID: "0899000001", ConfirmID: undefined };
  return {
    sides: [Side],
    terms: capture(HANDLING.twoParty, { Side }),
    extension: { ...parties, ...extension },
    ...fixed,
  };
}

export const general: readonly Business[] = onPlatform(GENERAL, [
  ["051", "negotiated-offer", "later"],
  ["050", "interest", "never"],
  ["052", "negotiated-hit", "later", { terms: { ConfirmID: "B0000002" }, ...fixed }],
  ["053", "negotiated-pair", "paired", { terms: capture(HANDLING.matching) }],
  [
    "055",
    "negotiated-inquiry",
    "negotiated",
    step("request", { QuoteType: 1, PrivateQuote: 0, CounterpartyPBUs: [{ CounterpartyPBUID: sample.pbu }] }, "056"),
  ],
  [
    "056",
    "negotiated-quote",
    "negotiated",
    step("quote", { QuoteType: 1, PrivateQuote: 0, CounterpartyPBUID: sample.pbu }, "057"),
  ],
  ["057", "negotiated-quote-hit", "negotiated", step("response", hit)],
  ["060", "block-at-close", "later"],
  ["061", "block-at-average", "later"],
  ["070", "lending", "later", { sides: ["F", "G"], terms: lending, adds: maturing }],
  [
    "071",
    "agreed-lending",
    "paired",
    { sides: ["F", "G"], terms: capture(HANDLING.matching, lending), adds: maturing },
  ],
  [
    "080",
    "asset-management",
    "never",
    twoParty("1", { PriceType: 3, CounterpartyPBUID: sample.pbu, CounterpartyBranchID: "BB" }),
  ],
  [
    "090",
    "stock-pledge",
    "never",
    twoParty(SELL, {
      TrdType: 1001,
      CounterpartyPBUID: sample.pbu,
      CashOrderQty: amount("1000"),
      ShareProperty: "00",
      MaturityDate: REPURCHASE_DATE,
      PledgeeType: 1,
      InvestmentType: "01",
      AlertRatio: 16000n,
      SettlementRatio: 14000n,
    }),
  ],
  [
    "100",
    "agreed-repurchase",
    "never",
    twoParty(SELL, {
      TrdType: 1011,
      CounterpartyPBUID: "",
      CashOrderQty: amount("1000"),
      MaturityDate: REPURCHASE_DATE,
    }),
  ],
  [
    "110",
    "quoted-repo",
    "never",
    twoParty("1", {
      TrdType: 1021,
      CounterpartyPBUID: "",
      PriceType: 1,
      ExpirationExecInst: 2,
      ExpirationDays: 7,
      MaturityDate: REPURCHASE_DATE,
    }),
  ],
  ["370", "after-hours", "later", { sample: { ...share, id: "300001" } }],
]);
