/**
 * The businesses of table 3-3, each with a valid request. `extension` has what STEP's tables 4-3 and 4.6.1 demand of it.
 * 042 has no row, since nothing says what answers it; nor has 220, which only the Shanghai Gold Exchange may send.
 */
import { SELL, type AnyFields, type AnyMessage, type Terms } from "../../message.ts";
import type { Business } from "../../protocol.ts";
import { amount, bond, contractAccount, counterparty, daysAfter, instruction, investor } from "./business.ts";
import { CASH_AUCTION, CONNECT, DERIVATIVES, FIXED_INCOME, GENERAL, NON_TRADING } from "./business.ts";
import { onPlatform, option, price, pricedInstruction, quantity, sample, settlement, share } from "./business.ts";
import { HANDLING } from "./families.ts";
import { limitFillOrKill } from "./order-types.ts";

const fixed = { cancellable: false } as const;
const creation = { sides: ["D", "E"], terms: { Side: "D" }, ...fixed };
const lending = { Side: "F", ExpirationDays: 7, ExpirationType: 1, ShareProperty: "00" };
const unrestricted = { terms: { ShareProperty: "00" } };

/** A far day on which a repurchase is due. */
const REPURCHASE_DATE = 20301231;

function capture(TradeHandlingInstr: string, terms?: Terms): Terms {
  return { TradeReportType: 0, TradeHandlingInstr, ConfirmID: "B0000001", ...terms };
}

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

function passThrough(extension: Terms, rest?: Partial<Business>): Partial<Business> {
  return { negotiation: "capture", sample: bond, terms: capture(HANDLING.passThrough), extension, ...rest };
}

function maturing({ kind, TradeDate = 0, ExpirationDays = 1 }: AnyMessage): AnyFields | undefined {
  return kind === "trade" ? { MaturityDate: daysAfter(TradeDate, ExpirationDays) } : undefined;
}

function whenAccepted(added: AnyFields): Business["adds"] {
  return ({ kind }) => (kind === "accepted" ? added : undefined);
}

type Component = { UnderlyingSecurityID: string; UnderlyingSecurityIDSource: string; DeliveryQty: bigint };
type Leg = { LegSecurityID: string; LegSecurityIDSource: string; LegOrderQty: bigint };

const component = (UnderlyingSecurityID: string, delivered: string): Component => ({
  UnderlyingSecurityID,
  UnderlyingSecurityIDSource: "102",
  DeliveryQty: quantity(delivered),
});
/** The example of the guide's 4.2.7: one component delivered, one in part for cash, and one wholly for cash. */
const basket = [
  { ...component("000001", "1500"), SubstCash: 0n },
  { ...component("000002", "700"), SubstCash: amount("6037.5") },
  { ...component("000004", "0"), SubstCash: amount("51357.136") },
];
const subFunds = {
  ...fixed,
  adds: whenAccepted({ Securities: [component("150018", "50"), component("150019", "50")] }),
};
const margins = ["1000000", "2500000", "0", "0"].map((sum, at) => ({ MarginItem: at + 1, MarginAmount: amount(sum) }));

const leg = (LegSecurityID: string): Leg => ({ LegSecurityID, LegSecurityIDSource: "102", LegOrderQty: quantity("1") });
const underlying = { sample: { ...option, id: "159919" } };
const spread: Terms = {
  ...contractAccount,
  SecurityType: "MLEG",
  SecuritySubType: "CNSJC",
  Legs: [
    { ...leg("90000001"), LegSide: "1" },
    { ...leg("90000002"), LegSide: "2" },
  ],
};
const conversion = instruction(option.id, { sample: option, extension: contractAccount, ...fixed });

const disposal = instruction(share.id, { extension: { DisposalPBU: "000200", DisposalAccountID: "0899000001" } });
const loan = instruction(share.id, { extension: { LenderPBU: "000200", LenderAccountID: "0899000001" } });
const deduction = instruction(share.id, {
  extension: { Account: undefined, DeductionPBU: "000200", DeductionAccountID: "0899000001" },
});
const tender = instruction(share.id, { extension: { Tenderer: "990001" } });
const password = instruction("369999", { terms: { ValidationCode: "123456" }, ...fixed });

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

/** A step of a negotiation. Each is withdrawn by another of its own kind, and not by a cancel. */
function step(negotiation: Business["negotiation"], extension: Terms, answeredBy?: string): Partial<Business> {
  return { negotiation, extension, answeredBy, ...fixed };
}
const onBond = (row: Partial<Business>): Partial<Business> => ({ ...row, sample: bond });
const hit: Terms = { QuoteRespType: 1, QuoteType: 1 };

export const businesses: readonly Business[] = [
  ...onPlatform(CASH_AUCTION, [["010", "cash-auction", "book"]]),
  ...onPlatform(FIXED_INCOME, [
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
  ]),
  ...onPlatform(DERIVATIVES, [
    [
      "040",
      "option",
      "book",
      {
        sample: option,
        terms: { PositionEffect: "O", CoveredOrUncovered: 1 },
        extension: contractAccount,
        orderTypes: [limitFillOrKill],
      },
    ],
    [
      "041",
      "quote",
      "quote",
      {
        sample: option,
        terms: { OwnerType: 105, QuoteType: 1, BidPositionEffect: "O", OfferPositionEffect: "O" },
        extension: contractAccount,
        ...fixed,
      },
    ],
    ["340", "combination", "never", instruction("", { ...underlying, extension: spread, ...fixed })],
    [
      "341",
      "combination-split",
      "never",
      instruction("", {
        ...underlying,
        extension: { ...contractAccount, SecondaryOrderID: "0000000000000001" },
        ...fixed,
      }),
    ],
    ["350", "to-covered", "never", conversion],
    ["351", "to-uncovered", "never", conversion],
  ]),
  ...onPlatform(NON_TRADING, [
    [
      "120",
      "etf-creation",
      "never",
      instruction("159901", { ...creation, adds: whenAccepted({ Securities: basket }) }),
    ],
    ["130", "issue", "never", pricedInstruction("001301")],
    ["131", "fund-placing", "never", pricedInstruction("180101")],
    ["132", "fund-offering", "never", pricedInstruction("180101")],
    ["140", "rights", "never", pricedInstruction("080001")],
    ["150", "conversion", "never", instruction("127001", unrestricted)],
    ["151", "put-back", "never", instruction("127001", unrestricted)],
    ["152", "put-back-withdrawal", "never", instruction("127001", unrestricted)],
    ["160", "option-exercise", "never", pricedInstruction(option.id, { sample: option, extension: contractAccount })],
    [
      "161",
      "combined-exercise",
      "never",
      instruction("", { ...underlying, extension: { ...contractAccount, Legs: [leg("90000001"), leg("90000003")] } }),
    ],
    ["170", "fund", "never", instruction("160105", { sides: creation.sides, terms: { Side: "E" } })],
    ["180", "tender", "never", tender],
    ["181", "tender-withdrawal", "never", tender],
    [
      "200",
      "custody-transfer",
      "never",
      instruction(share.id, {
        terms: { DesignationInstruction: "3", TransfereePBUID: "000200" },
        securityOptional: true,
      }),
    ],
    ["210", "vote", "never", instruction("369501", { terms: { VotingProposal: 1, VotingPreference: "1" }, ...fixed })],
    ["230", "warrant-exercise", "never", pricedInstruction("031001")],
    ["240", "password", "never", password],
    ["241", "password-reset", "never", password],
    [
      "250",
      "margin-query",
      "never",
      instruction(share.id, {
        terms: { SecurityID: "" },
        extension: { FundPBUID: "123456" },
        securityOptional: true,
        adds: whenAccepted({ MarginItems: margins }),
        ...fixed,
      }),
    ],
    ["270", "disposal", "never", disposal],
    ["271", "disposal-return", "never", disposal],
    ["280", "advance", "never", loan],
    ["281", "advance-return", "never", loan],
    ["290", "deduction-from-client", "never", deduction],
    ["291", "deduction-from-house", "never", deduction],
    ["310", "fund-split", "never", instruction("161812", subFunds)],
    ["311", "fund-merge", "never", instruction("161812", subFunds)],
    [
      "470",
      "interbank-etf",
      "never",
      instruction("159972", { ...creation, extension: { SecondaryOrderID: "CCDC0001" } }),
    ],
  ]),
  ...onPlatform(GENERAL, [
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
  ]),
  ...onPlatform(CONNECT, [
    [
      "630",
      "hong-kong",
      "later",
      { sample: { id: "00700", price: "380", tick: "0.2", lot: "100" }, terms: { LotType: "2" } },
    ],
  ]),
];
