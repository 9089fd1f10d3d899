/** SZSE Data File Exchange Interface 1.42: the files of each business's parameters. */
import type { Field, Fields, FileLayout } from "../layout.ts";
import { written } from "../product.ts";
import { codeFields, nameFields, no, staticFile, yes } from "./common.ts";

const most: Field = ["N15(2)", written.mostQuantity];
const total: Field = ["N18(2)", written.outstanding];
const upperLimits: Fields = { BuyQtyUpperLimit: most, SellQtyUpperLimit: most };
const quantityUnits: Fields = { BuyQtyUnit: "N15(2)", SellQtyUnit: "N15(2)" };
const priceLimits: Fields = { PriceUpperLimit: "N13(4)", PriceLowerLimit: "N13(4)" };
const underlying: Fields = { UnderlyingSecurityID: "C8", UnderlyingSecurityIDSource: ["C4", "102"] };
const subscription: Fields = {
  ...priceLimits,
  Unit: "N15(2)",
  QtyUpperLimit: most,
  QtyLowerLimit: "N15(2)",
  StartDate: "N8",
  EndDate: "N8",
  CancelPermit: yes,
  ReApplyPermit: yes,
};

/** 3.4. */
export const cashauctionparams = staticFile("cashauctionparams", "AuctionParams", {
  ...codeFields,
  ...upperLimits,
  ...quantityUnits,
  MarketBuyQtyUpperLimit: most,
  MarketSellQtyUpperLimit: most,
  MarketBuyQtyUnit: "N15(2)",
  MarketSellQtyUnit: "N15(2)",
  PriceTick: "N13(4)",
  PriceLimitSetting: {
    each: "Setting",
    fields: {
      Type: "C1",
      HasPriceLimit: yes,
      ReferPriceType: ["C1", "1"],
      LimitType: "C1",
      LimitUpRate: "N10(3)",
      LimitDownRate: "N10(3)",
      LimitUpAbsolute: "N10(4)",
      LimitDownAbsolute: "N10(4)",
      HasAuctionLimit: no,
      AuctionLimitType: ["C1", "1"],
      AuctionReferPriceType: ["C1", "1"],
      AuctionUpDownRate: "N10(3)",
      AuctionUpDownAbsolute: "N10(4)",
    },
  },
  MarketMakerFlag: no,
});

/** 3.5. */
export const derivativeauctionparams = staticFile("derivativeauctionparams", "AuctionParams", {
  ...codeFields,
  ...upperLimits,
  MarketOrderBuyQtyUpperLimit: most,
  MarketOrderSellQtyUpperLimit: most,
  QuoteOrderBuyQtyUpperLimit: most,
  QuoteOrderSellQtyUpperLimit: most,
  ...quantityUnits,
  PriceTick: "N13(4)",
  ...priceLimits,
  LastSellMargin: ["N18(4)", "5000"],
  SellMargin: ["N18(4)", "5000"],
  MarginRatioParam1: ["N4(2)", "12"],
  MarginRatioParam2: ["N4(2)", "7"],
  MarketMakerFlag: yes,
});

/** 3.6. */
export const negotiationparams = staticFile("negotiationparams", "NegotiationParams", {
  ...codeFields,
  ...quantityUnits,
  QtyLowerLimit: "N15(2)",
  AmtLowerLimit: "N18(4)",
  ...priceLimits,
  PriceTick: "N13(4)",
  MarketMakerFlag: no,
});

/** 3.7. */
export const afterhoursparams = staticFile("afterhoursparams", "AfterHoursParams", { ...codeFields, ...quantityUnits });

/** 3.8. */
export const securitylendingparams: FileLayout = {
  ...staticFile("securitylendingparams", "SecurityLendingParams", {
    ...codeFields,
    ExpirationType: ["C1", "1"],
    ExpirationDays: "N4",
    Rate: "N13(4)",
    TcrOrderSellQtyUpperLimit: most,
    TcrOrderSellQtyLowerLimit: "N15(2)",
    TcrOrderSellQtyUnit: "N15(2)",
    SellQtyUpperLimit: most,
    SellQtyLowerLimit: "N15(2)",
    SellQtyUnit: "N15(2)",
    MarketizationFlag: yes,
    RestrictedShareLendingFlag: no,
  }),
  also: "ExpirationDays",
};

/** 3.10. */
export const issueparams = staticFile("issueparams", "IssueParams", {
  ...codeFields,
  ...nameFields,
  IssueType: ["N4", "2"],
  UnderlyingSecurityID: "C8",
  OutStandingShare: total,
  SecurityType: ["N4", "1"],
  ...subscription,
  Attribute: "N2",
  NoProfit: no,
  WeightedVotingRights: no,
  IsRegistration: no,
  IsVIE: no,
});

/** 3.11. */
export const bonddistributionparams = staticFile("bonddistributionparams", "BondDistributionParams", {
  ...codeFields,
  ...nameFields,
  ...underlying,
  SecurityType: ["N4", "5"],
  QtyUpperLimit: most,
  Unit: "N15(2)",
  ProxyListQty: total,
  SelfListQty: total,
  StartDate: "N8",
  EndDate: "N8",
  BrokerPBU: ["C6", "000200"],
  QualificationClass: "N2",
});

/** 3.12. */
export const rightsissueparams = staticFile("rightsissueparams", "RightsIssueParams", {
  ...codeFields,
  ...nameFields,
  ...underlying,
  Price: "N13(4)",
  Unit: "N15(2)",
});

/** 3.22. */
export const fixedpriceparams = staticFile("fixedpriceparams", "FixedPriceParams", {
  ...codeFields,
  ...upperLimits,
  ...quantityUnits,
});

const bondFields: Fields = {
  ...codeFields,
  TradingParams: {
    each: "TradingParam",
    fields: {
      TradingType: "N2",
      PriceTick: "N13(4)",
      ...priceLimits,
      ...upperLimits,
      BuyQtyLowerLimit: "N15(2)",
      SellQtyLowerLimit: "N15(2)",
      ...quantityUnits,
    },
  },
};

/** 3.26. */
export const bondtradingparams = staticFile("bondtradingparams", "BondTradingParams", bondFields);

/** 3.27. */
export const bondrepoparams = staticFile("bondrepoparams", "BondRepoParams", bondFields);

/** 3.29. */
export const additionalofferingparams = staticFile("additionalofferingparams", "AdditionalOfferingParams", {
  ...codeFields,
  TradingParams: { each: "TradingParam", fields: { AOAPType: "N1", ...subscription } },
});
