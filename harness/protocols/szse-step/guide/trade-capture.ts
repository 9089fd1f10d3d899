/** 6.1.4: trade capture. The request and the confirmation are both MsgType AE. */
import { message, type Basis, type Layout, type Schema } from "../../../wire/schema.ts";
import { optional, required } from "../../../wire/tag-value/fields.ts";
import { forBusiness, type Business } from "./businesses.ts";
import { DOCUMENT, UNCONFIRMED } from "../../szse/guide.ts";
import * as trading from "./types.ts";
import { amount, ascii, price, quantity, side } from "../../szse/types.ts";
import { ApplID, ExecID, OwnerType, Parties, partyId, partyIdSource, partyRole, Text, TransactTime } from "./fields.ts";
import { character, confirmId, date, exchangeId, inferred, number, numeric } from "./fields.ts";
import { refusal, repeating, report, security, shown } from "./fields.ts";
import { lendingFill } from "./orders.ts";

const { cashMargin, clientId } = trading;

const TradeID = shown(1003, exchangeId);
const TradeReportRefID = inferred(572, clientId);

const head = {
  TradeReportID: required(571, clientId),
  OwnerType,
  TradeReportType: shown(856, numeric(trading.tradeReportType)),
  TradeReportTransType: required(487, numeric(trading.tradeReportTransType)),
  TradeHandlingInstr: shown(1123, character(trading.tradeHandlingInstr)),
};

const subject = {
  TransactTime,
  ...security,
  RootParties: shown(
    1116,
    repeating("NoRootPartyIDs", {
      RootPartyID: required(1117, partyId),
      RootPartyIDSource: shown(1118, partyIdSource),
      RootPartyRole: required(1119, partyRole),
    }),
  ),
  Sides: shown(552, repeating("NoSides", { Side: required(54, side), Parties })),
};

const terms = {
  LastPx: shown(31, price),
  LastQty: shown(32, quantity),
  TrdType: inferred(828, number),
  TrdSubType: inferred(829, number),
  ConfirmID: optional(664, confirmId),
  Text,
};

const tradeCaptureReport = { ApplID, ...head, TradeReportRefID, ...subject, ...terms };

const tradeCaptureAck = {
  ...report,
  TradeID,
  ...head,
  TradeReportRefID,
  TrdAckStatus: required(8912, numeric(trading.trdAckStatus)),
  TrdRptStatus: required(939, numeric(trading.trdRptStatus)),
  TradeReportRejectReason: inferred(751, refusal),
  ...subject,
  ExecID,
  ...terms,
};

const tradeConfirmation = { ...report, TradeID, ...head, ...subject, ExecID, ...terms };

const margin = { CashMargin: inferred(544, cashMargin) };
const CashOrderQty = inferred(152, amount);
const PriceType = inferred(423, number);
const repo = {
  MaturityDate: inferred(541, date),
  OrigTradeID: inferred(1126, exchangeId),
  OrigTradeReportID: inferred(10182, clientId),
  OrigTradeDate: inferred(1125, date),
};

type Extensions = readonly (readonly [Business, Basis, Layout])[];

const extensions: Extensions = [
  ["NegotiatedPair", DOCUMENT, margin],
  ["AssetManagement", UNCONFIRMED, { PriceType }],
  [
    "StockPledgeRepo",
    UNCONFIRMED,
    { CashOrderQty, ShareProperty: inferred(8908, ascii(2)), PledgeeType: inferred(10183, number), ...repo },
  ],
  ["AgreedRepurchase", UNCONFIRMED, { CashOrderQty, ...repo }],
  [
    "QuotedRepo",
    UNCONFIRMED,
    { PriceType, ExpirationExecInst: inferred(8907, number), ExpirationDays: inferred(8911, number), ...repo },
  ],
];

const confirmations: Extensions = [
  ["NegotiatedPair", DOCUMENT, margin],
  ["AgreedLending", UNCONFIRMED, lendingFill],
];

export const tradeCaptureMessages: readonly Schema[] = [
  ...extensions.flatMap(([business, basis, extension]): Schema[] => [
    message(
      { ...forBusiness("TradeCaptureReport", business), msgType: "AE", from: "oms", section: "6.1.4.1", basis },
      { ...tradeCaptureReport, ...extension },
    ),
    message(
      { ...forBusiness("TradeCaptureAck", business), msgType: "AR", from: "gateway", section: "6.1.4.2", basis },
      { ...tradeCaptureAck, ...extension },
    ),
  ]),
  ...confirmations.map(([business, basis, extension]) =>
    message(
      { ...forBusiness("TradeConfirmation", business), msgType: "AE", from: "gateway", section: "6.1.4.3", basis },
      { ...tradeConfirmation, ...extension },
    ),
  ),
];
