/** 4.6: trade capture. */
import { message, type Schema } from "../../../wire/schema.ts";
import { optionalGroup, step, stepGroup } from "../../szse/dictionary/layouts.ts";
import { instrument, PartiesWithSubIds, report, RootParties } from "./components.ts";

const kind = step(
  "TradeReportID OwnerType TrdType? TrdSubType? TradeReportType TradeReportTransType TradeHandlingInstr?",
);
const subject = { ...step("TransactTime?"), ...instrument, RootParties };
const Sides = stepGroup(552, "NoSides", {
  ...step("Side SideLastQty? SideClearingTradePrice? SideMemo? SideConfirmID?"),
  Parties: PartiesWithSubIds,
});
const terms = step(
  "LastPx LastQty CashOrderQty? ConfirmID? ExpirationDays? ExpirationType? ShareProperty? MaturityDate?",
  "ExpirationExecInst? PriceType? PledgeeType? OrigTradeID? OrigTradeReportID? OrigTradeDate? CashMargin? TrdMatchID?",
  "InvestmentType? AlertRatio? SettlementRatio? Memo? SettlType? SettlPeriod? LastParPx? AllocSettlCurrAmt?",
  "SubstCash? AccruedInterestAmt? SettlCurrAmt? GracePeriod? SupplementaryAgreement?",
);
const pledges = {
  ...step("SecondaryExecID? MemoEx? DisposalFlag?"),
  Baskets: optionalGroup(10193, "NoBaskets", step("BasketID")),
  Securities: optionalGroup(
    8902,
    "NoSecurity",
    step(
      "UnderlyingSecurityID UnderlyingSecurityIDSource DeliveryQty DeliverySide UnderlyingShareProperty?",
      "UnderlyingCashOrderQty?",
    ),
  ),
  ...step("Text?"),
};

const TradeCaptureReport = message(
  { name: "TradeCaptureReport", msgType: "AE", from: "oms", section: "4.6.1" },
  { ...step("ApplID"), ...kind, ...step("TradeReportRefID?"), ...subject, Sides, ...terms, ...pledges },
);

const TradeCaptureAck = message(
  { name: "TradeCaptureAck", msgType: "AR", from: "gateway", section: "4.6.2" },
  {
    ...report,
    ...step("TradeID"),
    ...kind,
    ...step("TradeReportRefID? TrdAckStatus TrdRptStatus? TradeReportRejectReason? RejectText?"),
    ...subject,
    Sides,
    ...step("ExecID"),
    ...terms,
    ...step("TradeReportRejectText?"),
    ...pledges,
  },
);

const ForwardedTradeCapture = message(
  { name: "ForwardedTradeCapture", msgType: "AE", from: "gateway", section: "4.6.3" },
  {
    ...report,
    ...step("TradeID?"),
    ...kind,
    ...step("TradeReportRefID?"),
    ...subject,
    Sides: stepGroup(552, "NoSides", { ...step("Side"), Parties: PartiesWithSubIds }),
    ...step(
      "ExecID LastPx LastQty CashOrderQty? SettlCurrAmt? ConfirmID? ExpirationDays? TrdMatchID? Memo? SettlType?",
      "SettlPeriod? CashMargin? AllocSettlCurrAmt? SubstCash? AccruedInterestAmt? GracePeriod?",
      "SupplementaryAgreement? OrigTradeDate?",
    ),
    ...pledges,
  },
);

const TradeConfirmation = message(
  { name: "TradeConfirmation", msgType: "AE", from: "gateway", section: "4.6.4", when: { TradeReportTransType: [2] } },
  {
    ...report,
    ...step(
      "TradeID TradeReportID OwnerType TrdType TrdSubType? TradeReportType TradeReportTransType TradeHandlingInstr?",
    ),
    ...subject,
    Sides,
    ...step(
      "ExecID LastPx LastQty CashOrderQty? ConfirmID? ExpirationDays? ExpirationType? ShareProperty? MaturityDate?",
      "ExpirationExecInst? PriceType? CashMargin? OrigTradeDate? TrdMatchID? SettlCurrAmt? Memo? SettlType?",
      "SettlPeriod? AllocSettlCurrAmt? SubstCash? AccruedInterestAmt? GracePeriod? SupplementaryAgreement?",
    ),
    ...pledges,
  },
);

export const tradeCaptureMessages: readonly Schema[] = [
  TradeCaptureReport,
  TradeCaptureAck,
  ForwardedTradeCapture,
  TradeConfirmation,
];
