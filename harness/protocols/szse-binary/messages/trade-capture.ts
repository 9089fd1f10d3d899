/** 4.9: trade capture. */
import type { Schema } from "../../../wire/schema.ts";
import { binary, binaryGroup } from "../../szse/dictionary/layouts.ts";
import { counterparty, forms, investor, report, request } from "./forms.ts";

const kind = binary("TradeReportID TradeReportType TradeReportTransType TradeHandlingInstr");
const terms = binary("LastPx LastQty TrdType TrdSubType ConfirmID");
const sides = binary("Side PBUID AccountID BranchID CounterpartyPBUID CounterpartyAccountID CounterpartyBranchID");
const reported = { ...report, ...binary("TradeID"), ...kind };
const executed = { ...terms, ...binary("ExecID"), ...sides };

const margin = binary("CashMargin");
const lending = binary("ExpirationDays ExpirationType ShareProperty");
const opening = binary("OrigTradeID OrigSubmittingPBUID OrigTradeReportID OrigTradeDate");
const assetManagement = binary("PriceType ExecutingTrader CounterpartyExecutingTrader");
const stockPledge = {
  ...binary("CashOrderQty ShareProperty MaturityDate PledgeeType"),
  ...opening,
  ...binary("InvestmentType AlertRatio SettlementRatio"),
};
const agreedRepurchase = { ...binary("CashOrderQty MaturityDate"), ...opening };
const quotedRepo = { ...binary("PriceType ExpirationExecInst ExpirationDays MaturityDate"), ...opening };

const members = { ...investor, ...counterparty };
const submitter = binary(
  "SubmittingMemberID SubmittingInvestorType SubmittingInvestorID SubmittingInvestorName SubmittingTraderCode",
);
const contract = binary("TrdMatchID ExpirationDays CashOrderQty");
const settled = binary("SettlCurrAmt");
const pledge = binary("UnderlyingSecurityID UnderlyingSecurityIDSource DeliveryQty DeliverySide");
const repoPledges = {
  Securities: binaryGroup("NoSecurity", { ...pledge, ...binary("UnderlyingShareProperty") }),
  ...binary("GracePeriod DisposalFlag MemoEx"),
};
const triPartyPledges = {
  Baskets: binaryGroup("NoBaskets", binary("BasketID")),
  Securities: binaryGroup("NoSecurity", pledge),
};
const loan = {
  ...members,
  ...contract,
  ...binary("SubstCash AllocSettlCurrAmt AccruedInterestAmt SettlCurrAmt GracePeriod SupplementaryAgreement"),
};
const loanPledges = {
  Securities: binaryGroup("NoSecurity", { ...pledge, ...binary("UnderlyingShareProperty UnderlyingCashOrderQty") }),
};

const negotiatedRepo = { ...members, ...contract, ...repoPledges };
const triPartyRepo = { ...contract, ...triPartyPledges };
const bondLending = { ...loan, ...loanPledges };
const bond = {
  ...submitter,
  ...members,
  ...binary(
    "SettlType SettlPeriod CounterpartyLastPx CashMargin Memo CounterpartyMemo CounterpartyConfirmID",
    "CounterpartyLastQty OrigTradeDate SecondaryExecID",
  ),
};
const resale = { ...submitter, ...members, ...binary("SettlType SettlPeriod LastParPx CashMargin Memo") };

const reports = forms(
  { name: "TradeCaptureReport", from: "oms", section: "4.9.1" },
  { ...request, ...kind, ...binary("TradeReportRefID"), ...terms, ...sides },
  [
    ["NegotiatedPair", 100503, "053", margin],
    ["AgreedLending", 100703, "071", lending],
    ["AssetManagement", 100803, "080", assetManagement],
    ["StockPledgeRepo", 100903, "090", stockPledge],
    ["AgreedRepurchase", 101003, "100", agreedRepurchase],
    ["QuotedRepo", 101103, "110", quotedRepo],
    ["300", 103003, "300", negotiatedRepo],
    ["320", 103203, "320", triPartyRepo],
    ["411", 104103, "411 419 41A", bond],
    ["420", 104203, "420", bondLending],
    ["430", 104303, "430", resale],
  ],
);

const acks = forms(
  { name: "TradeCaptureAck", from: "gateway", section: "4.9.2" },
  { ...reported, ...binary("TradeReportRefID TrdAckStatus TrdRptStatus TradeReportRejectReason"), ...executed },
  [
    ["NegotiatedPair", 200504, "053", margin],
    ["AgreedLending", 200704, "071", lending],
    ["AssetManagement", 200804, "080", assetManagement],
    ["StockPledgeRepo", 200904, "090", stockPledge],
    ["AgreedRepurchase", 201004, "100", agreedRepurchase],
    ["QuotedRepo", 201104, "110", quotedRepo],
    ["300", 203004, "300", negotiatedRepo],
    ["320", 203204, "320", triPartyRepo],
    ["411", 204104, "411 419 41A", bond],
    ["420", 204204, "420", { ...binary("TradeReportRejectText"), ...bondLending }],
    ["430", 204304, "430", resale],
  ],
);

const bondTrade = { ...members, ...binary("SettlType SettlPeriod CashMargin Memo") };
const undone = binary("OrigTradeDate SecondaryExecID");

const forwarded = forms(
  { name: "ForwardedTradeCapture", from: "gateway", section: "4.9.3" },
  { ...reported, ...binary("TradeReportRefID"), ...executed },
  [
    ["300", 203020, "300", { ...members, ...contract, ...settled, ...repoPledges }],
    ["320", 203220, "320", { ...contract, ...settled, ...triPartyPledges }],
    ["411", 204120, "411 419 41A", { ...bondTrade, ...undone }],
    ["420", 204220, "420", bondLending],
    ["430", 204320, "430", bondTrade],
  ],
);

const maturity = binary("MaturityDate");
const triPartyTrade = binary("TrdMatchID OrigTradeDate MaturityDate ExpirationDays CashOrderQty SettlCurrAmt");
const otherSide = binary("CounterpartyMemo CounterpartyConfirmID CounterpartyLastPx CounterpartyLastQty");

const confirmations = forms(
  { name: "TradeConfirmation", from: "gateway", section: "4.9.4" },
  { ...reported, ...executed },
  [
    ["NegotiatedPair", 200503, "053", margin],
    ["AgreedLending", 200703, "071", binary("ExpirationDays ExpirationType MaturityDate ShareProperty")],
    ["300", 203003, "300", { ...members, ...contract, ...maturity, ...settled, ...repoPledges }],
    ["320", 203203, "320", { ...triPartyTrade, ...triPartyPledges }],
    ["411", 204103, "411 419 41A", { ...bondTrade, ...submitter, ...otherSide, ...undone }],
    ["420", 204203, "420", { ...loan, ...maturity, ...loanPledges }],
    ["430", 204303, "430", bondTrade],
  ],
);

export const tradeCaptureMessages: readonly Schema[] = [...reports, ...acks, ...forwarded, ...confirmations];
