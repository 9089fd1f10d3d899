/** 7.1.4: trade capture. The guide calls ExecID RptExecID. */
import { uint16 } from "../../wire/fields.ts";
import { message, type Basis, type Layout, type Schema } from "../../wire/schema.ts";
import { forBusiness, type Business } from "../szse/businesses.ts";
import { ONE, restingOn, TWO, UNCONFIRMED } from "../szse/guide.ts";
import * as trading from "../szse/trading-types.ts";
import { amount, ascii, date, price, quantity, side } from "../szse/types.ts";
import { lendingFill } from "./extensions.ts";
import { report, request } from "./prefixes.ts";

const { accountId, branchId, byte, cashMargin, clientId, exchangeId, pbuId, refusal } = trading;

const head = {
  TradeReportID: clientId,
  TradeReportType: trading.tradeReportType,
  TradeReportTransType: trading.tradeReportTransType,
  TradeHandlingInstr: trading.tradeHandlingInstr,
};
const terms = { LastPx: price, LastQty: quantity, TrdType: uint16, TrdSubType: uint16, ConfirmID: ascii(8) };
const parties = {
  Side: side,
  PBUID: pbuId,
  AccountID: accountId,
  BranchID: branchId,
  CounterpartyPBUID: pbuId,
  CounterpartyAccountID: accountId,
  CounterpartyBranchID: branchId,
};

const tradeCaptureReport = { ...request, ...head, TradeReportRefID: clientId, ...terms, ...parties };

const tradeCaptureAck = {
  ...report,
  TradeID: exchangeId,
  ...head,
  TradeReportRefID: clientId,
  TrdAckStatus: trading.trdAckStatus,
  // One source gives it one byte, which would move every later field.
  TrdRptStatus: restingOn(UNCONFIRMED, trading.trdRptStatus),
  TradeReportRejectReason: refusal,
  ...terms,
  ExecID: exchangeId,
  ...parties,
};

const tradeConfirmation = { ...report, TradeID: exchangeId, ...head, ...terms, ExecID: exchangeId, ...parties };

const original = {
  OrigTradeID: exchangeId,
  OrigSubmittingPBUID: pbuId,
  OrigTradeReportID: clientId,
  OrigTradeDate: date,
};

/** Each extension is known from the acknowledgement, which is said to repeat the request's. 053's is not known at all. */
const extensions: readonly (readonly [Business, request: number, ack: number, Layout])[] = [
  ["NegotiatedPair", 100503, 200504, {}],
  ["AssetManagement", 100803, 200804, { PriceType: byte }],
  [
    "StockPledgeRepo",
    100903,
    200904,
    { CashOrderQty: amount, ShareProperty: ascii(2), MaturityDate: date, PledgeeType: uint16, ...original },
  ],
  ["AgreedRepurchase", 101003, 201004, { CashOrderQty: amount, MaturityDate: date, ...original }],
  [
    "QuotedRepo",
    101103,
    201104,
    { PriceType: byte, ExpirationExecInst: byte, ExpirationDays: uint16, MaturityDate: date, ...original },
  ],
];

const confirmations: readonly (readonly [Business, msgType: number, Basis, Layout])[] = [
  ["NegotiatedPair", 200503, TWO, { CashMargin: restingOn(ONE, cashMargin) }],
  ["AgreedLending", 200703, ONE, lendingFill],
];

export const tradeCaptureMessages: readonly Schema[] = [
  ...extensions.flatMap(([business, requestType, ackType, extension]): Schema[] => [
    {
      ...forBusiness("TradeCaptureReport", business),
      msgType: String(requestType),
      from: "oms",
      section: "7.1.4.1",
      basis: UNCONFIRMED,
      layout: { ...tradeCaptureReport, ...extension },
    },
    {
      ...forBusiness("TradeCaptureAck", business),
      msgType: String(ackType),
      from: "gateway",
      section: "7.1.4.2",
      basis: UNCONFIRMED,
      layout: { ...tradeCaptureAck, ...extension },
    },
  ]),
  ...confirmations.map(([business, type, basis, extension]) =>
    message(
      {
        ...forBusiness("TradeConfirmation", business),
        msgType: String(type),
        from: "gateway",
        section: "7.1.4.3",
        basis,
      },
      { ...tradeConfirmation, ...extension },
    ),
  ),
];
