/** SZSE Data File Exchange Interface 1.42, 3.1. */
import type { Fields, FileLayout, Group } from "../layout.ts";
import { written } from "../product.ts";
import { codeFields, nameFields, no, staticFile, yes } from "./common.ts";

const tenderers: Group = {
  each: "Tenderer",
  fields: {
    TendererID: "C6",
    TendererName: ["U50", written.name],
    OfferingPrice: "N13(4)",
    BeginDate: "N8",
    EndDate: "N8",
  },
};

const putback: Fields = {
  PutbackFlag: no,
  PutbackBeginDate: "N8",
  PutbackEndDate: "N8",
  PutbackCancelFlag: no,
  PutbackCancelBeginDate: "N8",
  PutbackCancelEndDate: "N8",
  PutbackResellFlag: no,
  PutbackResellBeginDate: "N8",
  PutbackResellEndDate: "N8",
};

export const securities: FileLayout = staticFile("securities", "Securities", {
  ...codeFields,
  ...nameFields,
  ISIN: "C12",
  UnderlyingSecurityID: "C8",
  UnderlyingSecurityIDSource: "C4",
  ListDate: ["N8", written.listed],
  SecurityType: "N4",
  Currency: ["C4", "CNY"],
  QtyUnit: ["N15(2)", "1"],
  DayTrading: no,
  PrevClosePx: "N13(4)",
  SecurityStatus: { bare: true, fields: { Status: "N2" } },
  OutstandingShare: ["N18(2)", written.outstanding],
  PublicFloatShareQuantity: ["N18(2)", written.outstanding],
  ParValue: ["N13(4)", "1"],
  GageFlag: no,
  GageRatio: "N5(2)",
  CrdBuyUnderlying: no,
  CrdSellUnderlying: no,
  PriceCheckMode: "N2",
  PledgeFlag: no,
  ContractMultiplier: "N5(4)",
  RegularShare: "C8",
  QualificationFlag: no,
  QualificationClass: "N2",
  StockParams: {
    types: [1, 2, 3, 4, 36, 37],
    fields: {
      IndustryClassification: ["C4", "S90"],
      PreviousYearProfitPerShare: "N10(4)",
      CurrentYearProfitPerShare: "N10(4)",
      OfferingFlag: no,
      TendererList: tenderers,
      Attribute: "N2",
      NoProfit: no,
      WeightedVotingRights: no,
      IsRegistration: no,
      IsVIE: no,
    },
  },
  FundParams: { types: [14, 15, 16, 17, 18, 19, 20, 22, 23, 24, 25, 26, 40, 41], fields: { NAV: ["N13(4)", "1"] } },
  BondParams: {
    types: [5, 6, 7, 8, 9, 10, 11, 34, 35, 39],
    fields: {
      CouponRate: ["N8(4)", "2.5"],
      IssuePrice: ["N13(4)", "100"],
      Interest: "N12(8)",
      InterestAccrualDate: ["N8", written.listed],
      MaturityDate: ["N8", "20600104"],
      OfferingFlag: no,
      SwapFlag: no,
      ...putback,
      PurposeType: "N2",
      PricingMethod: ["N2", "1"],
    },
  },
  WarrantParams: {
    types: [28],
    fields: {
      ExercisePrice: "N13(4)",
      ExerciseRatio: ["N10(4)", "1"],
      ExerciseBeginDate: "N8",
      ExerciseEndDate: "N8",
      CallOrPut: ["C1", "C"],
      DeliveryType: ["C1", "S"],
      ClearingPrice: "N13(4)",
      ExerciseType: ["C1", "A"],
      LastTradeDay: "N8",
    },
  },
  RepoParams: { types: [12], fields: { ExpirationDays: ["N4", "1"] } },
  OptionParams: {
    types: [29, 30],
    fields: {
      CallOrPut: "C1",
      ListType: ["N2", "1"],
      DeliveryDay: "N8",
      DeliveryMonth: "N6",
      DeliveryType: ["C1", "S"],
      ExerciseBeginDate: "N8",
      ExerciseEndDate: "N8",
      ExercisePrice: "N13(4)",
      ExerciseType: ["C1", "E"],
      LastTradeDay: "N8",
      AdjustTimes: "N2",
      ContractUnit: ["N15(2)", "10000"],
      PrevClearingPrice: "N13(4)",
      ContractPosition: "N18(2)",
      CombinationStrategy: { each: "Strategy", fields: { StrategyID: "C8", AutoSplitDay: "N8" } },
    },
  },
  PreferredStockParams: { types: [33], fields: { Interest: "N8(4)", OfferingFlag: no } },
  ReitsParams: {
    types: [13, 38],
    fields: {
      MaturityDate: ["N8", "20600104"],
      ...putback,
      PricingMethod: "N2",
      CouponRate: "N8(4)",
      Interest: "N12(8)",
      InterestAccrualDate: "N8",
      OfferingFlag: no,
      TendererList: tenderers,
    },
  },
});

/** 3.17. */
export const securityswitch = staticFile("securityswitch", "SecuritySwitches", {
  ...codeFields,
  SecuritySwitch: { each: "Item", fields: { Switch: "N2", Status: yes } },
});
