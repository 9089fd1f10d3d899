/** Options, quotes, and the order types that came with them. */
import { must, should, unobservable, watched } from "./statement.ts";

export const derivatives = {
  "extension.requests": must(
    "gateway",
    "The gateway ignores unknown bytes after the last field of a Heartbeat, an order or a cancel, going by the length in the header.",
    "交易网关依据消息体长度，忽略心跳、订单和撤单消息末尾新增的未知字段。",
  ),
  "extension.step-text": must(
    "both",
    "Unknown fields at the end of the STEP text are ignored.",
    "忽略 STEP 结构末尾新增的字段。",
  ),
  "step.short-decimals": must(
    "both",
    "A decimal in the STEP text may have fewer places than its type, or none, and is read at its value.",
    "STEP 结构中的数值可少于类型规定的小数位数或不带小数，接收方按其数值读取。",
  ),
  "options.unit": must(
    "gateway",
    "The amounts of an order's trades are all the same multiple of price times quantity, which is the contract's unit.",
    "同一订单各笔成交的成交金额与价格、数量之积的比值相同，即合约单位。",
  ),
  "options.envelope": watched(
    must(
      "both",
      "The envelope of a request, or of a margin response, agrees with its STEP text.",
      "申报请求和保证金查询响应中，消息体字段与 STEP 结构中对应字段取值相同。",
    ),
  ),
  "options.covered": watched(
    must(
      "both",
      "Only selling to open and buying to close may be covered: the orders that an OMS sends are watched for this, and a gateway accepts no other.",
      "备兑标签仅适用于卖出开仓和买入平仓；对柜台检查其实际发出的申报，交易网关不接受不符的申报。",
    ),
  ),
  "options.legs": watched(
    must(
      "both",
      "A combination has one to four legs, and a combined exercise two: the orders that an OMS sends are watched for this, and a combination with none is not accepted.",
      "组合的成分合约数为 1 至 4，行权合并申报为 2；对柜台检查其实际发出的申报，无成分合约的组合不予接受。",
    ),
  ),
  "options.combination": watched(
    must(
      "oms",
      "Of the orders that the OMS sends, a combination has a blank code, and a split gives the code and is not of strategy ZBD.",
      "柜台实际发出的申报中，组合申报的组合编码为空；拆分申报填写组合编码，且策略不得为 ZBD。",
    ),
  ),
  "options.split": must(
    "both",
    "A combination is given a code that is never used again, under which it can be split.",
    "组合申报获得交易所分配且不复用的组合编码，并可凭该编码拆分。",
  ),
  "options.forced": must(
    "oms",
    "The OMS stays in session through forced liquidations and splits, which are reports for orders that it never sent.",
    "收到并非由其申报的强制平仓、强制拆分执行报告时，柜台保持会话。",
  ),
  "cancel.account": watched(should("oms", "A cancel gives the account of its order.", "撤单填写原订单的投资者账户。")),
  "options.positions": unobservable(
    must(
      "gateway",
      "Closing, locking, exercising and quoting need the position or the status for it.",
      "平仓、锁定、行权和报价须具备相应持仓或资格。",
    ),
    "Positions and market makers are kept by the trading system, outside this interface.",
    "持仓和做市商资格由交易系统维护，不属于本接口。",
  ),

  "order.phase": must(
    "gateway",
    "An opening call auction takes limit orders for the day, and no other type.",
    "开盘集合竞价阶段仅接受当日有效的限价申报。",
  ),
  "market.immediate-or-cancel": must(
    "gateway",
    "An immediate-or-cancel order trades what it can at once, and the rest is cancelled.",
    "即时成交剩余撤销订单立即成交可成交部分，剩余自动撤销。",
  ),
  "market.fill-or-kill": must(
    "gateway",
    "A fill-or-kill order trades in full at once, or not at all.",
    "全额成交或撤销订单要么立即全部成交，要么全部撤销。",
  ),
  "market.to-limit": must(
    "gateway",
    "What a market-to-limit order leaves rests as a limit order, whose price and quantity the acknowledgement gives.",
    "市价剩余转限价订单的未成交部分转为限价订单，申报确认给出其价格和数量。",
  ),

  "quote.trade": must(
    "gateway",
    "Each side of a quote trades as a limit order, under the quote's id.",
    "双边报价的每一边按限价订单成交，成交回报填写报价编号。",
  ),
  "quote.replace": must("gateway", "A quote replaces the one before it.", "新的报价替换此前的报价。"),
  "quote.cancel-side": must(
    "gateway",
    "A quote cancel withdraws the sides whose size is 0, and its response names them.",
    "报价撤单撤销数量为 0 的一边，响应给出被撤销的报价信息。",
  ),
};
