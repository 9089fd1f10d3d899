/** The guide gives no widths or lists of values, so its fields have Binary's. */
import { named, oneOf, uint16 } from "../../../wire/fields.ts";
import { binary } from "../../szse/dictionary/layouts.ts";
import { cashMargins, execTypes, ordStatuses, quoteStatuses } from "../../szse/dictionary/values.ts";
import { trdAckStatuses, trdRptStatuses } from "../../szse/dictionary/values.ts";
import { ascii } from "../../szse/types.ts";

export const {
  ClOrdID: clientId,
  OrdRejReason: refusal,
  PlatformState: platformState,
  PlatformID: platformId,
  OwnerType: ownerType,
  CashMargin: cashMargin,
  TimeInForce: timeInForce,
  IOITransType: ioiTransType,
  TradeReportType: tradeReportType,
  TradeReportTransType: tradeReportTransType,
  TradeHandlingInstr: tradeHandlingInstr,
  DesignationInstruction: designationInstruction,
  DesignationTransType: designationTransType,
  VotingPreference: votingPreference,
} = binary(
  "ClOrdID OrdRejReason PlatformState PlatformID OwnerType CashMargin TimeInForce IOITransType TradeReportType",
  "TradeReportTransType TradeHandlingInstr DesignationInstruction DesignationTransType VotingPreference",
);

export const accountId = ascii(12);
export const applId = ascii(3);
/** Given by the exchange: OrderID, ExecID, TradeID. */
export const exchangeId = ascii(16);
/** 4.2.8 lists them all, but for the cash auction alone. */
export const auctionCashMargin = oneOf(ascii(), cashMargins);

export const execType = named(ascii(), execTypes);
export const ordStatus = named(ascii(), ordStatuses);
export const quoteStatus = named(uint16, quoteStatuses);
export const trdAckStatus = named(uint16, trdAckStatuses);
export const trdRptStatus = named(uint16, trdRptStatuses);
