/** Which of SZSE's records serve which business. Where two give one code, the earlier one's values are written. */
import { listOf, textOf, type FileLayout, type Row } from "../layout.ts";
import { bandOf, contractOf, decimal, isOutside, lotOf, numberOf, ONE, written } from "../product.ts";
import type { Described, Listing, Product } from "../product.ts";
import { bothIssues } from "./common.ts";
import * as parameters from "./parameters.ts";
import { bandIn, settingsFor } from "./price-limits.ts";
import { securities, securityswitch } from "./securities.ts";

const listed = bothIssues(securities);
const optional = [bothIssues(securityswitch)];
const UNITS = ["BuyQtyUnit", "SellQtyUnit"];

/** Suspended, and the states in which rules of their own apply (3.1, Status). */
const SUSPENDED = "1";
const SPECIAL = ["4", "5", "6", "8", "10", "13", "16", "17", "18"];
/** Main-board A shares, government bonds, repo and ETF options (table 3-2). */
const ORDINARY_TYPES = ["1", "5", "12", "30"];
/** The term that our lending orders have. */
const LENDING_DAYS = "7";

function standing(row: Row): Pick<Listing, "closed" | "special"> {
  const states = listOf(row, "SecurityStatus").map((state) => textOf(state, "Status"));
  const restricted = numberOf(row, "QualificationClass") > 0n || !ORDINARY_TYPES.includes(textOf(row, "SecurityType"));
  return { closed: states.includes(SUSPENDED), special: restricted || states.some((state) => SPECIAL.includes(state)) };
}

/** `terms` holds the parameters, where they are not the record's own fields. */
function traded(row: Row, terms: Row = row): Listing {
  return {
    price: numberOf(row, "PrevClearingPrice") || numberOf(row, "PrevClosePx"),
    tick: numberOf(terms, "PriceTick") || undefined,
    lot: lotOf(terms, UNITS, ["QtyLowerLimit", "BuyQtyLowerLimit", "SellQtyLowerLimit"]),
    band: bandOf(terms, "PriceLowerLimit", "PriceUpperLimit"),
    ...standing(row),
  };
}

function termsOf({ id, price, tick, lot, band }: Described): Row {
  const unit = decimal(lot);
  return {
    SecurityID: id,
    PrevClosePx: decimal(price),
    PriceTick: decimal(tick),
    PriceUpperLimit: decimal(band.upper),
    PriceLowerLimit: decimal(band.lower),
    BuyQtyUnit: unit,
    SellQtyUnit: unit,
    QtyLowerLimit: unit,
    BuyQtyLowerLimit: unit,
    SellQtyLowerLimit: unit,
  };
}

/** Those of table 3-14-1 that are open. */
function switches(...codes: number[]): Row {
  return { SecuritySwitch: codes.map((code) => ({ Switch: `${code}` })) };
}

function share(security: Described): Row {
  const { id, lot } = security;
  const kind = id.startsWith("15") ? "14" : id.startsWith("30") ? "3" : "1";
  const margin = { GageFlag: "Y", GageRatio: "65", CrdBuyUnderlying: "Y", CrdSellUnderlying: "Y", ...switches(1, 2) };
  return {
    ...termsOf(security),
    ...margin,
    SecurityType: kind,
    MarketBuyQtyUnit: decimal(lot),
    MarketSellQtyUnit: decimal(lot),
  };
}

const bond: Row = { SecurityType: "5", ParValue: "100", PrevClosePx: "100", DayTrading: "Y" };
const UNDERLYING = "159919";

function contract(row: Row): Listing {
  return { ...traded(row), multiplier: numberOf(row, "ContractUnit") / ONE };
}

function option(security: Described, day: string): Row {
  const { right, strike, expiry } = contractOf(security, day);
  return {
    ...termsOf(security),
    ...switches(8, 10, 11, 26, 27, 32, 33),
    SecurityType: "30",
    DayTrading: "Y",
    UnderlyingSecurityID: UNDERLYING,
    UnderlyingSecurityIDSource: "102",
    CallOrPut: right,
    ExercisePrice: strike,
    DeliveryDay: expiry,
    DeliveryMonth: expiry.slice(0, 6),
    ExerciseBeginDate: expiry,
    ExerciseEndDate: expiry,
    LastTradeDay: expiry,
    PrevClearingPrice: decimal(security.price),
    CombinationStrategy: [{ StrategyID: "CNSJC", AutoSplitDay: expiry }],
  };
}

function withParameters(
  layout: FileLayout,
  businesses: readonly string[],
  read: Product["read"],
  write: Product["write"],
): Product {
  return { businesses, files: [bothIssues(layout), listed], optional, read, write };
}

/** One of the ways in which bonds trade (3.26). */
function bondTrading(layout: FileLayout, TradingType: string, businesses: readonly string[], kind = bond): Product {
  const read = (row: Row): Listing | undefined => {
    const terms = listOf(row, "TradingParams").find((one) => textOf(one, "TradingType") === TradingType);
    return terms && traded(row, terms);
  };
  return withParameters(layout, businesses, read, (security) => {
    const terms = termsOf(security);
    return { ...kind, ...terms, TradingParams: [{ TradingType, ...terms }] };
  });
}

function subscribed(row: Row, day: string): Listing {
  return {
    price: numberOf(row, "Price") || numberOf(row, "PriceUpperLimit") || undefined,
    lot: lotOf(row, ["Unit"], ["QtyLowerLimit"]),
    closed: isOutside(day, textOf(row, "StartDate"), textOf(row, "EndDate")),
    special: textOf(row, "CancelPermit") === "N",
  };
}

function subscription({ id, price, lot }: Described, day: string): Row {
  const [Price, Unit] = [decimal(price), decimal(lot)];
  return {
    SecurityID: id,
    Price,
    PriceUpperLimit: Price,
    PriceLowerLimit: Price,
    Unit,
    QtyLowerLimit: Unit,
    StartDate: day,
    EndDate: day,
  };
}

/** Its codes are temporary, and are not among the securities (3.1). */
function temporary(layout: FileLayout, business: string, more: (id: string) => Row): Product {
  const write: Product["write"] = (security, day) => ({ ...subscription(security, day), ...more(security.id) });
  return { businesses: [business], files: [bothIssues(layout)], optional, read: subscribed, write };
}

function offering(business: string, AOAPType: string): Product {
  const read = (row: Row, day: string): Listing | undefined => {
    const terms = listOf(row, "TradingParams").find((one) => textOf(one, "AOAPType") === AOAPType);
    return terms && subscribed(terms, day);
  };
  return withParameters(parameters.additionalofferingparams, [business], read, (security, day) => ({
    ...termsOf(security),
    ...switches(5),
    SecurityType: "38",
    TradingParams: [{ AOAPType, ...subscription(security, day) }],
  }));
}

/** It has no file of parameters. It is read only where a `flag` says that a security is open to it. */
function instruction(businesses: readonly string[], kind: Row, flag?: string): Product {
  const read = (row: Row): Listing | undefined =>
    flag && textOf(row, flag) === "Y" ? { lot: lotOf(row, ["QtyUnit"]) } : undefined;
  const write = ({ id }: Described): Row => ({
    SecurityID: id,
    PrevClosePx: "2.5",
    ...kind,
    ...(flag && { [flag]: "Y" }),
  });
  return { businesses, files: [listed], optional, read: flag ? read : undefined, write };
}

const tenderer: Row = { TendererID: "990001", OfferingPrice: "20", BeginDate: written.listed, EndDate: "20991231" };
const convertible = { ...bond, SecurityType: "8" };

export const szseProducts: readonly Product[] = [
  withParameters(
    parameters.cashauctionparams,
    ["cash-auction"],
    (row) => ({ ...traded(row), band: bandIn(row) }),
    (security) => ({ ...share(security), PriceLimitSetting: settingsFor(security) }),
  ),
  { ...withParameters(parameters.derivativeauctionparams, ["option", "quote"], contract, option), contracts: true },
  bondTrading(parameters.bondrepoparams, "1", ["repo"], { ...bond, SecurityType: "12" }),
  bondTrading(parameters.bondtradingparams, "1", ["bond-matching"]),
  bondTrading(parameters.bondtradingparams, "2", ["bond-negotiated", "bond-undo", "bond-combined"]),
  bondTrading(parameters.bondtradingparams, "3", ["bond-click-quote", "bond-click-hit"]),
  bondTrading(parameters.bondtradingparams, "4", ["bond-inquiry", "bond-inquiry-quote", "bond-inquiry-hit"]),
  bondTrading(parameters.bondtradingparams, "5", ["bond-bidding"]),
  withParameters(
    parameters.negotiationparams,
    [
      "interest",
      "negotiated-offer",
      "negotiated-hit",
      "negotiated-pair",
      "negotiated-inquiry",
      "negotiated-quote",
      "negotiated-quote-hit",
    ],
    (row) => traded(row),
    share,
  ),
  withParameters(parameters.afterhoursparams, ["block-at-close", "block-at-average"], (row) => traded(row), share),
  withParameters(parameters.fixedpriceparams, ["after-hours"], (row) => traded(row), share),
  withParameters(
    parameters.securitylendingparams,
    ["lending", "agreed-lending"],
    (row) => {
      const lot = lotOf(
        row,
        ["SellQtyUnit", "TcrOrderSellQtyUnit"],
        ["SellQtyLowerLimit", "TcrOrderSellQtyLowerLimit"],
      );
      return textOf(row, "ExpirationDays") === LENDING_DAYS
        ? { price: numberOf(row, "Rate"), lot, ...standing(row) }
        : undefined;
    },
    (security) => {
      const lot = decimal(security.lot);
      const terms = {
        ExpirationDays: LENDING_DAYS,
        Rate: decimal(security.price),
        TcrOrderSellQtyLowerLimit: lot,
        TcrOrderSellQtyUnit: lot,
      };
      return { ...share(security), ...terms, ...switches(35) };
    },
  ),
  temporary(parameters.issueparams, "issue", () => switches(5)),
  temporary(parameters.rightsissueparams, "rights", (id) => ({ UnderlyingSecurityID: `00${id.slice(2)}` })),
  temporary(parameters.bonddistributionparams, "bond-distribution", (id) => ({ UnderlyingSecurityID: id })),
  offering("fund-placing", "1"),
  offering("fund-offering", "2"),
  instruction(["conversion"], { ...convertible, ...switches(6) }, "SwapFlag"),
  instruction(["put-back"], { ...convertible, ...switches(7) }, "PutbackFlag"),
  instruction(["put-back-withdrawal"], { ...convertible, ...switches(34) }, "PutbackCancelFlag"),
  instruction(["pledge", "pledge-release"], { ...bond, ContractMultiplier: "1", ...switches(20, 21) }, "PledgeFlag"),
  instruction(["bond-resale"], { ...bond, PutbackResellFlag: "Y", ...switches(36) }),
  instruction(["negotiated-repo", "tri-party-repo", "tri-party-deposit", "tri-party-withdrawal", "bond-lending"], bond),
  instruction(["etf-creation", "combination", "combination-split", "combined-exercise"], {
    SecurityType: "14",
    ...switches(3, 4),
  }),
  instruction(["interbank-etf"], { SecurityType: "40", ...switches(3, 4) }),
  instruction(["fund", "fund-split", "fund-merge"], { SecurityType: "23", ...switches(3, 4) }),
  instruction(["warrant-exercise"], { SecurityType: "28", ExercisePrice: "1", ...switches(8) }),
  instruction(["tender", "tender-withdrawal"], {
    SecurityType: "1",
    OfferingFlag: "Y",
    TendererList: [tenderer],
    ...switches(14, 15),
  }),
  instruction(["stock-pledge"], { SecurityType: "1", ...switches(23) }),
  instruction(
    [
      "custody-transfer",
      "asset-management",
      "agreed-repurchase",
      "quoted-repo",
      "disposal",
      "disposal-return",
      "advance",
      "advance-return",
      "deduction-from-client",
      "deduction-from-house",
    ],
    { SecurityType: "1" },
  ),
  { businesses: ["option-exercise", "to-covered", "to-uncovered"], files: [listed], optional, write: option },
];
