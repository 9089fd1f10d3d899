/** What holds over a whole trading day, and so takes a model of the day to judge. */
import { must } from "./statement.ts";

export const days = {
  "day.complete": must(
    "gateway",
    "Each request has one outcome, which follows from the day's earlier requests and changes no other order.",
    "每笔申报有且只有一个结果；该结果取决于当日此前的申报，且不影响其他订单。",
  ),
  "trade.priority": must(
    "gateway",
    "Orders that cross trade by price and then time, at the resting order's price, as far as their type and limit allow.",
    "订单按价格优先、时间优先，以在簿订单的价格成交，成交范围以订单类型和限价为限。",
  ),
  "day.volume": must(
    "gateway",
    "Ids, orders and reports are kept for the whole day, through thousands of orders and a long stream.",
    "订单编号、订单和执行报告全天有效，不因订单数以千计或报告流很长而丢失。",
  ),
};
