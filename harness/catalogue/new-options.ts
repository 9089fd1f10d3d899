/** What changes with SSE's new options system. */
import { must, should, unobservable, watched } from "./statement.ts";

export const newOptions = {
  "logon.frozen-pbu": unobservable(
    must(
      "gateway",
      "A frozen PBU cannot log on, or be subscribed to.",
      "被冻结的 PBU 禁止登录交易网关，也不能被订阅。",
    ),
    "The gateway logs its PBU on to the trading system, outside the session.",
    "PBU 由交易网关登录至交易系统，不经由会话。",
  ),
  "quote.idle-side": watched(
    must(
      "both",
      "The side of a quote that has no size may leave its open/close flag blank. Another character than O or C, tried with X, comes back blank.",
      "报价中无数量一边的开平仓标志可填空格；填写 O、C 以外的字符（以 X 检验）时，响应中该字段为空格。",
    ),
  ),
  "quote.idle-flag": watched(
    should(
      "oms",
      "An open/close flag that is not in effect holds O, C or a space.",
      "不生效的开平仓标志填写 O、C 或空格。",
    ),
  ),
  "options.funds": unobservable(
    must(
      "gateway",
      "A market buy to open needs funds at the upper price limit, and a new quote cannot use the funds or positions that the last one holds.",
      "市价买入开仓按涨停价校验资金；更新报价时，原报价冻结的资金和持仓不计入可用额度。",
    ),
    "Funds and positions are kept by the trading system, outside this interface.",
    "资金和持仓由交易系统维护，不属于本接口。",
  ),
  "options.host-ids": must(
    "both",
    "Exchange order ids are unique. In one contract they and trade ids rise from an offset, and across trading hosts they need not rise.",
    "交易所订单编号唯一；同一合约的订单编号和成交编号从偏移量起递增，不同交易主机之间不保证递增。",
  ),
  "duplicate.across-businesses": must(
    "gateway",
    "A business PBU's ClOrdID or QuoteMsgID that one business has used is refused in every other, whatever its partition.",
    "同一业务 PBU 的会员内部编号和报价编号在所有业务类型、所有分区中唯一，重复的予以拒绝。",
  ),
  "cancel.owner-type": watched(
    must(
      "gateway",
      "A cancellation has the OwnerType of the cancel, not that of the order.",
      "撤单成功响应的 OwnerType 取自撤单申报，而非被撤订单。",
    ),
  ),
  "order.business-closed": watched(
    must(
      "both",
      "An order for a business that has closed is refused by an order reject and never by a report, while other businesses go on: tried with one business.",
      "业务已闭市时，其订单通过申报拒绝返回，不通过执行报告返回；其他业务不受影响：以一种业务检验。",
    ),
  ),
};
