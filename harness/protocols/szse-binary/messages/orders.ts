/** 4.5 and 4.14: orders, multi-leg orders, cancels and their reports. */
import { oneOf } from "../../../wire/fields.ts";
import { message, type Schema } from "../../../wire/schema.ts";
import { binary, binaryGroup } from "../../szse/dictionary/layouts.ts";
import { cashMargins } from "../../szse/dictionary/values.ts";
import { counterparty, forms, investor, report, request } from "./forms.ts";

const order = { ...request, ...binary("ClOrdID AccountID BranchID OrderRestrictions Side OrdType OrderQty Price") };
const response = {
  ...report,
  ...binary(
    "OrderID ClOrdID OrigClOrdID ExecID ExecType OrdStatus OrdRejReason LeavesQty CumQty Side OrdType OrderQty Price",
    "AccountID BranchID OrderRestrictions",
  ),
};
const fill = {
  ...report,
  ...binary("OrderID ClOrdID ExecID ExecType OrdStatus LastPx LastQty LeavesQty CumQty Side AccountID BranchID"),
};

const auction = binary("StopPx MinQty MaxPriceLevels TimeInForce");
const margin = binary("CashMargin");
const cashMargin = { CashMargin: oneOf(margin.CashMargin, cashMargins) };
const position = binary("PositionEffect CoveredOrUncovered ContractAccountCode SecondaryOrderID");
const negotiated = binary("ConfirmID CashMargin");
const lending = binary("ExpirationDays ExpirationType ShareProperty");
const contractAccount = binary("ContractAccountCode");
const disposal = binary("DisposalPBU DisposalAccountID");
const lender = binary("LenderPBU LenderAccountID");
const deduction = binary("DeductionPBU DeductionAccountID");
const Accounts = binaryGroup("NoAccounts", binary("MarketID PBUID AccountID"));
const bidding = {
  ...investor,
  ...binary(
    "SecondaryOrderID BidTransType BidExecInstType LowLimitPrice HighLimitPrice MinQty TradeDate SettlType",
    "SettlPeriod PreTradeAnonymity CashMargin Memo",
  ),
};

const newOrders = forms({ name: "NewOrder", from: "oms", section: "4.5.1" }, order, [
  ["CashAuction", 100101, "010", { ...auction, ...cashMargin }],
  ["Repo", 100201, "020", auction],
  ["030", 100301, "030"],
  ["Option", 100401, "040", { ...auction, ...position }],
  ["Negotiated", 100501, "051 052", negotiated],
  ["AfterHoursBlock", 100601, "060 061", margin],
  ["Lending", 100701, "070", lending],
  // 4.5.1.19 lets the group be left out, count and all.
  ["EtfCreation.WithoutAccounts", 101201, "120"],
  ["EtfCreation", 101201, "120", { Accounts }],
  ["Issue", 101301, "130 131 132"],
  ["Rights", 101401, "140"],
  ["Conversion", 101501, "150 151 152", binary("ShareProperty")],
  ["Exercise", 101601, "160", contractAccount],
  ["Fund", 101701, "170", binary("CashOrderQty")],
  ["Tender", 101801, "180 181", binary("Tenderer")],
  ["Pledge", 101901, "190 191"],
  ["220", 102201, "220"],
  ["230", 102301, "230"],
  ["270", 102701, "270 271", disposal],
  ["280", 102801, "280 281", lender],
  ["290", 102901, "290 291", deduction],
  ["310", 103101, "310 311"],
  ["330", 103301, "330 331"],
  ["350", 103501, "350 351", contractAccount],
  ["370", 103701, "370", margin],
  ["410", 104101, "410", { ...auction, ...margin }],
  ["417", 104128, "417", bidding],
  ["470", 104701, "470", binary("SecondaryOrderID")],
  ["630", 106301, "630", { ...auction, ...binary("LotType") }],
]);

const component = binary("UnderlyingSecurityID UnderlyingSecurityIDSource DeliveryQty");
const basket = {
  ...binary("InsufficientSecurityID"),
  Securities: binaryGroup("NoSecurity", { ...component, ...binary("SubstCash") }),
  Accounts,
};
const subFunds = { ...binary("InsufficientSecurityID"), Securities: binaryGroup("NoSecurity", component) };

/** They also report a cancel that succeeded, and a quote that was replaced or withdrawn. */
const responses = forms({ name: "OrderResponse", from: "gateway", section: "4.5.4" }, response, [
  ["CashAuction", 200102, "010", { ...auction, ...cashMargin }],
  ["Repo", 200202, "020", auction],
  ["030", 200302, "030"],
  ["Option", 200402, "040 041", { ...auction, ...position }],
  ["Negotiated", 200502, "051 052 056", negotiated],
  ["AfterHoursBlock", 200602, "060 061", margin],
  ["Lending", 200702, "070", lending],
  ["EtfCreation", 201202, "120", basket],
  ["Issue", 201302, "130 131 132"],
  ["Rights", 201402, "140"],
  // Table 4-30 gives it no extension, but 4.5.4.8 and the history of 1.15 do.
  ["Conversion", 201502, "150 151 152", binary("ShareProperty")],
  ["Exercise", 201602, "160", contractAccount],
  ["Fund", 201702, "170", binary("CashOrderQty")],
  ["Tender", 201802, "180 181", binary("Tenderer")],
  ["Pledge", 201902, "190 191"],
  ["220", 202202, "220"],
  ["230", 202302, "230"],
  ["270", 202702, "270 271", disposal],
  ["280", 202802, "280 281", lender],
  ["290", 202902, "290 291", deduction],
  ["310", 203102, "310 311", subFunds],
  ["330", 203302, "330 331"],
  ["350", 203502, "350 351", contractAccount],
  ["370", 203702, "370", margin],
  ["410", 204102, "410 412 415", { ...auction, ...margin }],
  ["417", 204129, "417 418", bidding],
  ["470", 204702, "470", binary("SecondaryOrderID")],
  ["630", 206302, "630", binary("RejectText StopPx MinQty MaxPriceLevels TimeInForce LotType IMCRejectText")],
]);

const biddingFill = {
  ...investor,
  ...counterparty,
  ...binary("SecondaryOrderID BidTransType BidExecInstType SettlType SettlPeriod CashMargin Memo"),
};

const fills = forms({ name: "TradeReport", from: "gateway", section: "4.5.5" }, fill, [
  ["CashAuction", 200115, "010", cashMargin],
  ["Repo", 200215, "020 029", binary("MaturityDate")],
  ["030", 200315, "030"],
  ["Option", 200415, "040 041", position],
  ["Negotiated", 200515, "051 052 056 057", negotiated],
  ["AfterHoursBlock", 200615, "060 061", margin],
  ["Lending", 200715, "070", binary("ExpirationDays ExpirationType MaturityDate ShareProperty")],
  ["370", 203715, "370", margin],
  ["410", 204115, "410 412 413 415 416", { ...binary("CashMargin SettlType SettlPeriod"), ...counterparty }],
  ["417", 204130, "417", biddingFill],
  ["630", 206315, "630"],
]);

const OrderCancelRequest = message(
  { name: "OrderCancelRequest", msgType: "190007", from: "oms", section: "4.5.2" },
  { ...request, ...binary("ClOrdID OrigClOrdID Side OrderID OrderQty") },
);

const CancelReject = message(
  { name: "CancelReject", msgType: "290008", from: "gateway", section: "4.5.3" },
  { ...report, ...binary("ClOrdID OrigClOrdID Side OrdStatus CxlRejReason RejectText OrderID") },
);

const exercise = {
  ...contractAccount,
  Legs: binaryGroup("NoLegs", binary("LegSecurityID LegSecurityIDSource LegOrderQty")),
};
const combination = {
  ...binary("ContractAccountCode SecondaryOrderID SecurityType SecuritySubType"),
  Legs: binaryGroup("NoLegs", binary("LegSecurityID LegSecurityIDSource LegSide LegOrderQty")),
};

export const orderMessages: readonly Schema[] = [
  ...newOrders,
  ...responses,
  ...fills,
  OrderCancelRequest,
  CancelReject,
  ...forms({ name: "MultilegOrder", from: "oms", section: "4.14.1" }, order, [
    ["161", 101621, "161", exercise],
    ["340", 103421, "340 341", combination],
  ]),
  ...forms({ name: "MultilegResponse", from: "gateway", section: "4.14.2" }, response, [
    ["161", 201622, "161", exercise],
    ["340", 203422, "340 341", combination],
  ]),
];
