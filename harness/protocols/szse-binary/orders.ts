/** 7.1.1: orders, cancels and their reports. OrderRestrictions came after the guide. */
import { message, type Schema } from "../../wire/schema.ts";
import { forBusiness } from "../szse/businesses.ts";
import { TWO } from "../szse/guide.ts";
import { accountId, branchId, clientId, exchangeId, execType, ordStatus, refusal } from "../szse/trading-types.ts";
import { ascii, ordType, price, quantity, side, text } from "../szse/types.ts";
import { fillExtensions, orderExtensions } from "./extensions.ts";
import { report, request } from "./prefixes.ts";

const newOrder = {
  ...request,
  ClOrdID: clientId,
  AccountID: accountId,
  BranchID: branchId,
  OrderRestrictions: ascii(4),
  Side: side,
  OrdType: ordType,
  OrderQty: quantity,
  Price: price,
};

/** It also reports a cancel that succeeded (7.1.1.6). */
const orderResponse = {
  ...report,
  OrderID: exchangeId,
  ClOrdID: clientId,
  OrigClOrdID: clientId,
  ExecID: exchangeId,
  ExecType: execType,
  OrdStatus: ordStatus,
  OrdRejReason: refusal,
  LeavesQty: quantity,
  CumQty: quantity,
  Side: side,
  OrdType: ordType,
  OrderQty: quantity,
  Price: price,
  AccountID: accountId,
  BranchID: branchId,
  OrderRestrictions: ascii(4),
};

const tradeReport = {
  ...report,
  OrderID: exchangeId,
  ClOrdID: clientId,
  ExecID: exchangeId,
  ExecType: execType,
  OrdStatus: ordStatus,
  LastPx: price,
  LastQty: quantity,
  LeavesQty: quantity,
  CumQty: quantity,
  Side: side,
  AccountID: accountId,
  BranchID: branchId,
};

export const OrderCancelRequest = message(
  { name: "OrderCancelRequest", msgType: "190007", from: "oms", section: "7.1.1.4", basis: TWO },
  { ...request, ClOrdID: clientId, OrigClOrdID: clientId, Side: side, OrderID: exchangeId, OrderQty: quantity },
);

export const CancelReject = message(
  { name: "CancelReject", msgType: "290008", from: "gateway", section: "7.1.1.5", basis: TWO },
  {
    ...report,
    ClOrdID: clientId,
    OrigClOrdID: clientId,
    Side: side,
    OrdStatus: ordStatus,
    CxlRejReason: refusal,
    RejectText: text(16),
    OrderID: exchangeId,
  },
);

export const orderMessages: readonly Schema[] = [
  ...orderExtensions.map(([business, [type, basis], , extension]) =>
    message(
      { ...forBusiness("NewOrder", business), msgType: String(type), from: "oms", section: "7.1.1.1", basis },
      { ...newOrder, ...extension },
    ),
  ),
  ...orderExtensions.map(([business, , [type, basis], ofOrder, extension = ofOrder]) =>
    message(
      { ...forBusiness("OrderResponse", business), msgType: String(type), from: "gateway", section: "7.1.1.2", basis },
      { ...orderResponse, ...extension },
    ),
  ),
  ...fillExtensions.map(([business, [type, basis], extension]) =>
    message(
      { ...forBusiness("TradeReport", business), msgType: String(type), from: "gateway", section: "7.1.1.3", basis },
      { ...tradeReport, ...extension },
    ),
  ),
  OrderCancelRequest,
  CancelReject,
];
