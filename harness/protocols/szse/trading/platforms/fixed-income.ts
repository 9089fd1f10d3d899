/** The businesses of the fixed-income platform. */
import { SELL, type Terms } from "../../../message.ts";
import type { Business } from "../../../protocol.ts";
import { price, quantity, amount, sample, bond, investor, counterparty, settlement } from "../business.ts";
import { onPlatform, instruction, FIXED_INCOME } from "../business.ts";
import { HANDLING } from "../families.ts";
import { fixed, REPURCHASE_DATE, capture, maturing, component, step, hit } from "./shared.ts";

function passThrough(extension: Terms, rest?: Partial<Business>): Partial<Business> {
  return { negotiation: "capture", sample: bond, terms: capture(HANDLING.passThrough), extension, ...rest };
}

/** Price is a yearly rate in these. */
const rated = { sample: { ...bond, price: "2.5", tick: "0.01" }, adds: maturing };
const members: Terms = { ...investor, ...counterparty, CounterpartyPBUID: "" };
const pledge = { ...component(bond.id, "1000"), DeliverySide: "1" };
const term = { Side: SELL, ExpirationDays: 7, CashOrderQty: amount("100000") };
const bondTerms: Terms = { ...investor, ...settlement, QuoteType: 1 };
const claim: Terms = {
  ...members,
  ...settlement,
  TradeHandlingInstr: HANDLING.claim,
  PBUID: "",
  SubmittingMemberID: "000001",
  SubmittingInvestorType: "01",
  SubmittingInvestorID: "3000000009",
  SubmittingTraderCode: "A0000009",
  CounterpartyLastPx: price(bond.price),
  CounterpartyLastQty: quantity(bond.lot),
};

const onBond = (row: Partial<Business>): Partial<Business> => ({ ...row, sample: bond });

export const fixedIncome: readonly Business[] = onPlatform(FIXED_INCOME, [
  ["020", "repo", "book", { sample: { id: "131810", price: "2", tick: "0.005", lot: "10" }, adds: maturing }],
  ["410", "bond-matching", "book", { sample: bond }],
  ["030", "bond-distribution", "later", { sample: bond }],
  ["190", "pledge", "never", instruction("101901", fixed)],
  ["191", "pledge-release", "never", instruction("101901", fixed)],
  ["330", "tri-party-deposit", "never", instruction(bond.id)],
  ["331", "tri-party-withdrawal", "never", instruction(bond.id)],
  [
    "300",
    "negotiated-repo",
    "negotiated",
    passThrough(
      { ...members, ...term, TrdType: 1031, Securities: [{ ...pledge, UnderlyingShareProperty: "00" }] },
      { ...rated, further: { TrdType: 1032, TradeHandlingInstr: HANDLING.twoParty, Securities: [] } },
    ),
  ],
  [
    "320",
    "tri-party-repo",
    "negotiated",
    passThrough(
      { ...term, TrdType: 1041, CounterpartyPBUID: sample.pbu, Baskets: [{ BasketID: 1 }], Securities: [pledge] },
      { ...rated, further: { TrdType: 1045, TradeHandlingInstr: HANDLING.twoParty, Baskets: [] } },
    ),
  ],
  ["411", "bond-negotiated", "negotiated", passThrough({ ...members, ...settlement })],
  [
    "419",
    "bond-undo",
    "negotiated",
    passThrough({ ...members, ...settlement, OrigTradeDate: 20250102, SecondaryExecID: "0000000000000001" }),
  ],
  ["41A", "bond-combined", "negotiated", passThrough(claim)],
  ["412", "bond-click-quote", "negotiated", onBond(step("quote", { ...bondTerms, PrivateQuote: 1 }, "413"))],
  ["413", "bond-click-hit", "negotiated", onBond(step("response", { ...bondTerms, ...hit }))],
  [
    "414",
    "bond-inquiry",
    "negotiated",
    onBond(step("request", { ...bondTerms, PrivateQuote: 0, Counterparties: [counterparty] }, "415")),
  ],
  [
    "415",
    "bond-inquiry-quote",
    "negotiated",
    onBond(step("quote", { ...bondTerms, PrivateQuote: 0, Counterparties: [counterparty] }, "416")),
  ],
  ["416", "bond-inquiry-hit", "negotiated", onBond(step("response", { ...bondTerms, ...hit }))],
  [
    "417",
    "bond-bidding",
    "later",
    {
      sample: bond,
      extension: {
        ...investor,
        ...settlement,
        Side: SELL,
        Price: undefined,
        BidTransType: 1,
        BidExecInstType: 1,
        LowLimitPrice: price("99"),
        HighLimitPrice: price("101"),
        MinQty: quantity(bond.lot),
        BidDate: REPURCHASE_DATE,
        PreTradeAnonymity: 0,
      },
    },
  ],
  [
    "420",
    "bond-lending",
    "negotiated",
    passThrough(
      {
        ...members,
        ...term,
        TrdType: 1061,
        Securities: [{ ...pledge, UnderlyingShareProperty: "00", UnderlyingCashOrderQty: amount("100000") }],
      },
      rated,
    ),
  ],
  ["430", "bond-resale", "negotiated", passThrough({ Side: SELL, CounterpartyPBUID: sample.pbu })],
]);
