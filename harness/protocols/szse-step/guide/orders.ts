/** 6.1.1: orders, cancels and their reports, in the order of the examples. */
import { message, type Basis, type Layout, type Schema } from "../../../wire/schema.ts";
import { optional, required } from "../../../wire/tag-value/fields.ts";
import { forBusiness, type Business } from "./businesses.ts";
import { DOCUMENT, UNCONFIRMED } from "../../szse/guide.ts";
import { auctionCashMargin, cashMargin, clientId, ordStatus, timeInForce } from "./types.ts";
import { amount, ascii, ordType, price, quantity, securityId, securityIdSource, side, text } from "../../szse/types.ts";
import { ApplID, ClOrdID, ExecID, ExecType, OrderID, OrdRejReason, OwnerType, Parties, Text } from "./fields.ts";
import { confirmId, date, exchangeId, inferred, number, refusal, repeating } from "./fields.ts";
import { report, security, shown, TransactTime } from "./fields.ts";

const Side = required(54, side);
const OrdStatus = required(39, ordStatus);
const Price = optional(44, price);
const OrderRestrictions = inferred(529, ascii(4));
const progress = { LeavesQty: required(151, quantity), CumQty: required(14, quantity) };

const newOrder = {
  ApplID,
  ClOrdID,
  OrdType: required(40, ordType),
  Side,
  OwnerType,
  TransactTime,
  ...security,
  Parties,
  OrderQty: required(38, quantity),
  Price,
  OrderRestrictions,
  Text,
};

const execution = { OrdType: shown(40, ordType), Side, OwnerType, ExecID, OrderID, ExecType, OrdStatus };

/** It also reports a cancel that succeeded (6.1.1.6). */
const orderResponse = {
  ...report,
  ClOrdID,
  OrigClOrdID: inferred(41, clientId),
  ...execution,
  OrdRejReason,
  ...progress,
  TransactTime,
  ...security,
  Parties,
  OrderQty: required(38, quantity),
  Price,
  OrderRestrictions,
  Text,
};

const tradeReport = {
  ...report,
  ClOrdID,
  ...execution,
  LastPx: required(31, price),
  LastQty: required(32, quantity),
  ...progress,
  TransactTime,
  ...security,
  Parties,
  Text,
};

/** 4.2.3, with the tags of 6.2.7. */
const auction = {
  StopPx: inferred(99, price),
  MinQty: optional(110, quantity),
  MaxPriceLevels: optional(1090, number),
  TimeInForce: optional(59, timeInForce),
};
const auctionMargin = { CashMargin: optional(544, auctionCashMargin) };
const margin = { CashMargin: inferred(544, cashMargin) };
const negotiated = { ConfirmID: inferred(664, confirmId), ...margin };
const shares = { ShareProperty: inferred(8908, ascii(2)) };
const lending = { ExpirationDays: inferred(8911, number), ExpirationType: inferred(8906, number), ...shares };
export const lendingFill = { ...lending, MaturityDate: inferred(541, date) };
const option = {
  PositionEffect: inferred(77, ascii()),
  CoveredOrUncovered: inferred(203, number),
  SecondaryOrderID: inferred(198, exchangeId),
};
/** 4.2.7 */
const components = {
  Securities: inferred(
    8902,
    repeating("NoSecurity", {
      UnderlyingSecurityID: required(309, securityId),
      UnderlyingSecurityIDSource: inferred(305, securityIdSource),
      DeliveryQty: inferred(8903, quantity),
      SubstCash: inferred(8904, amount),
    }),
  ),
};

/** A response repeats its order's extension, unless the row gives it another. The first row reads an unknown ApplID. */
const orderExtensions: readonly (readonly [Business, Basis, Layout, Layout?])[] = [
  ["CashAuction", DOCUMENT, { ...auction, ...auctionMargin }],
  ["Repo", UNCONFIRMED, auction],
  ["Option", UNCONFIRMED, { ...auction, ...option }],
  ["Negotiated", UNCONFIRMED, negotiated],
  ["AfterHoursBlock", UNCONFIRMED, margin],
  ["Lending", UNCONFIRMED, lending],
  ["EtfCreation", UNCONFIRMED, {}, components],
  ["Issue", UNCONFIRMED, {}],
  ["Rights", UNCONFIRMED, {}],
  ["Conversion", UNCONFIRMED, shares],
  ["Exercise", UNCONFIRMED, {}],
  ["Fund", UNCONFIRMED, { CashOrderQty: inferred(152, amount) }],
  ["Tender", UNCONFIRMED, {}],
  ["Pledge", UNCONFIRMED, {}],
];

const fillExtensions: readonly (readonly [Business, Basis, section: string, Layout])[] = [
  ["CashAuction", DOCUMENT, "6.1.1.3", auctionMargin],
  ["Repo", DOCUMENT, "4.2.6", { MaturityDate: required(541, date) }],
  ["Option", DOCUMENT, "6.1.2.3", { BidPositionEffect: optional(8909, ascii()), ...option }],
  ["Negotiated", UNCONFIRMED, "6.1.1.3", negotiated],
  ["AfterHoursBlock", UNCONFIRMED, "6.1.1.3", margin],
  ["Lending", UNCONFIRMED, "6.1.1.3", lendingFill],
];

/** Responses and fills are both MsgType 8: where a business has both, ExecType tells them apart. */
function executionReport(
  kind: string,
  business: Business,
  ExecType: readonly string[],
): Omit<Schema, "section" | "layout"> {
  const { name, when } = forBusiness(kind, business);
  const fills = fillExtensions.some(([filled]) => filled === business);
  return { name, msgType: "8", from: "gateway", when: fills ? { ...when, ExecType } : when };
}

export const OrderCancelRequest = message(
  { name: "OrderCancelRequest", msgType: "F", from: "oms", section: "6.1.1.4", basis: DOCUMENT },
  {
    ApplID,
    ClOrdID,
    OwnerType,
    Side: shown(54, side),
    TransactTime,
    ...security,
    Parties,
    OrderQty: shown(38, quantity),
    OrigClOrdID: required(41, clientId),
    OrderID: inferred(37, exchangeId),
    Text,
  },
);

export const CancelReject = message(
  { name: "CancelReject", msgType: "9", from: "gateway", section: "6.1.1.5", basis: DOCUMENT },
  {
    ...report,
    ClOrdID,
    OrigClOrdID: required(41, clientId),
    OwnerType,
    TransactTime,
    CxlRejReason: shown(102, refusal),
    OrdStatus,
    ...security,
    Parties,
    Side: inferred(54, side),
    RejectText: inferred(1328, text(16)),
    OrderID: inferred(37, exchangeId),
    Text,
  },
);

export const orderMessages: readonly Schema[] = [
  ...orderExtensions.map(([business, basis, extension]) =>
    message(
      { ...forBusiness("NewOrder", business), msgType: "D", from: "oms", section: "6.1.1.1", basis },
      { ...newOrder, ...extension },
    ),
  ),
  ...orderExtensions.map(([business, basis, ofOrder, extension = ofOrder]) =>
    message(
      { ...executionReport("OrderResponse", business, ["0", "4", "8"]), section: "6.1.1.2", basis },
      { ...orderResponse, ...extension },
    ),
  ),
  ...fillExtensions.map(([business, basis, section, extension]) =>
    message({ ...executionReport("TradeReport", business, ["F"]), section, basis }, { ...tradeReport, ...extension }),
  ),
  OrderCancelRequest,
  CancelReject,
];
