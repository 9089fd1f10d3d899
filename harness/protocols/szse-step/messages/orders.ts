/** 4.2 and 4.11: orders, multi-leg orders, cancels and their reports. */
import { oneOf } from "../../../wire/fields.ts";
import { message, type Schema } from "../../../wire/schema.ts";
import { optionalGroup, step } from "../../szse/dictionary/layouts.ts";
import { cashMargins } from "../../szse/dictionary/values.ts";
import { CounterInfos, instrument, Parties, PartiesWithSubIds, report } from "./components.ts";

const order = { ...step("ApplID ClOrdID OrdType Side OwnerType OrderRestrictions? TransactTime?"), ...instrument };

const NewOrder = message(
  { name: "NewOrder", msgType: "D", from: "oms", section: "4.2.1" },
  {
    ...order,
    Parties: PartiesWithSubIds,
    ...step("CashOrderQty? OrderQty Price? StopPx? TimeInForce? MaxPriceLevels? MinQty?"),
    CashMargin: oneOf(step("CashMargin?").CashMargin, cashMargins),
    ...step(
      "PositionEffect? CoveredOrUncovered? ConfirmID? ExpirationDays? ExpirationType? LotType? ShareProperty?",
      "SecondaryOrderID? BidTransType? BidExecInstType? LowLimitPrice? HighLimitPrice? TradeDate? SettlType?",
      "SettlPeriod? PreTradeAnonymity? Memo?",
    ),
    CounterInfos,
    ...step("Text?"),
  },
);

const OrderCancelRequest = message(
  { name: "OrderCancelRequest", msgType: "F", from: "oms", section: "4.2.2" },
  {
    ...step("ApplID ClOrdID OwnerType Side TransactTime"),
    ...instrument,
    Parties,
    ...step("OrderQty OrigClOrdID? OrderID? Text?"),
  },
);

const CancelReject = message(
  { name: "CancelReject", msgType: "9", from: "gateway", section: "4.2.3" },
  {
    ...report,
    ...step("OwnerType OrderID? ClOrdID TransactTime OrigClOrdID? OrdStatus CxlRejReason RejectText?"),
    ...instrument,
    Parties,
    ...step("Text?"),
  },
);

const execution = {
  ...report,
  ...step(
    "OwnerType OrderRestrictions? ExecID OrderID ExecType OrdStatus LastPx? LastQty? LeavesQty CumQty OrdRejReason?",
    "RejectText? Side TransactTime ClOrdID OrigClOrdID?",
  ),
  ...instrument,
};

const executionReport = {
  ...execution,
  Parties: PartiesWithSubIds,
  ...step(
    "CashOrderQty? OrderQty Price? StopPx? TimeInForce? OrdType MaxPriceLevels? MinQty? CashMargin? PositionEffect?",
    "CoveredOrUncovered? ConfirmID? ExpirationDays? ExpirationType? LotType? MaturityDate?",
  ),
  Securities: optionalGroup(
    8902,
    "NoSecurity",
    step("UnderlyingSecurityID UnderlyingSecurityIDSource DeliveryQty? SubstCash?"),
  ),
  ...step(
    "IMCRejectText? ShareProperty? SecondaryOrderID? BidTransType? BidExecInstType? LowLimitPrice? HighLimitPrice?",
    "TradeDate? Memo? PreTradeAnonymity? SettlType? SettlPeriod?",
  ),
  CounterInfos,
  ...step("Text?"),
};

const OrderResponse = message(
  { name: "OrderResponse", msgType: "8", from: "gateway", section: "4.2.4" },
  executionReport,
);

/** The same table. A fill is not one without its price and quantity (7.1.1). */
const TradeReport = message(
  { name: "TradeReport", msgType: "8", from: "gateway", section: "4.2.4", when: { ExecType: ["F"] } },
  { ...executionReport, ...step("LastPx LastQty") },
);

const legs = {
  Parties,
  ...step("CashOrderQty? OrderQty"),
  Legs: optionalGroup(555, "NoLegs", step("LegSecurityID LegSecurityIDSource LegSide? LegOrderQty?")),
  ...step("SecondaryOrderID? SecurityType? SecuritySubType? Price?"),
};

const MultilegOrder = message(
  { name: "MultilegOrder", msgType: "AB", from: "oms", section: "4.11.1" },
  { ...order, ...legs, ...step("StopPx? TimeInForce? Text?") },
);

const MultilegResponse = message(
  {
    name: "MultilegResponse",
    msgType: "8",
    from: "gateway",
    section: "4.11.2",
    when: { ApplID: ["161", "340", "341"] },
  },
  { ...execution, ...legs, ...step("OrdType Text?") },
);

export const orderMessages: readonly Schema[] = [
  NewOrder,
  OrderCancelRequest,
  CancelReject,
  OrderResponse,
  TradeReport,
  MultilegOrder,
  MultilegResponse,
];
