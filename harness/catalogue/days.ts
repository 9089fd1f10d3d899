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
    "The first ids, orders and reports are still kept after a long day: by default 5,000 orders and 65,536 reports under --run, and 200 orders under --connect.",
    "大量申报之后，最早的订单编号、订单和执行报告仍然有效：默认在 --run 下为 5,000 笔订单、65,536 条回报，在 --connect 下为 200 笔订单。",
  ),
};
