/** Orders, cancels, trades and duplicates. */
import { must, should, unobservable, watched } from "./statement.ts";

export const orders = {
  "order.send": must(
    "oms",
    "An order goes out with the terms that were entered, in the right fields and scales.",
    "申报消息按规定的字段和精度如实填写委托要素。",
  ),
  "order.outcome": must(
    "oms",
    "The OMS takes an order's outcome from the answer to it, whether an acknowledgement or either kind of rejection.",
    "申报是否被接受以回报为准，包括申报确认、申报拒绝和拒绝响应。",
  ),
  "order.security-file": unobservable(
    must(
      "oms",
      "A non-trading order gives the code from the exchange's daily file.",
      "非交易业务的证券代码按非交易基础信息文件填写。",
    ),
    "The file is not part of this interface.",
    "该文件不属于本接口。",
  ),
  "order.bcan": unobservable(
    must(
      "oms",
      "HKEX puts the BCAN, right-aligned, in bytes 23 to 32 of UserInfo.",
      "港交所在 UserInfo 第 23 至 32 位右对齐填写 BCAN 编码。",
    ),
    "Nothing on the wire says that a sender is HKEX.",
    "会话中无法判断申报方是否为港交所。",
  ),

  "order.answer": must(
    "gateway",
    "A valid order is acknowledged in a report stream.",
    "通过校验的申报在执行报告中得到申报确认。",
  ),
  "order.business": must(
    "both",
    "Every business type in scope can be ordered, and is acknowledged.",
    "范围内的每种业务类型均可申报并得到确认。",
  ),
  "order.refuse-business": must(
    "gateway",
    "An order with an unknown business type, or an unknown or blank security, is not accepted.",
    "业务类型不存在，或证券代码不存在、为空的申报，不予接受。",
  ),
  "order.refuse-id": must(
    "gateway",
    "An order whose ClOrdID is too short, or has a character that is no digit or letter, is refused with the code for it.",
    "ClOrdID 不足 10 位或含有数字、字母以外的字符时，以相应错误码拒绝。",
  ),
  "order.refuse-values": should(
    "gateway",
    "A request is not carried out if it has a blank account, a limit price of 0, or (under --run) a value outside its field's list.",
    "账户为空、限价为 0，或（在 --run 下）字段取值不在枚举范围内的申报，不予接受。",
  ),
  "order.member": must(
    "gateway",
    "An order under another member's business PBU, or a blank one, is rejected.",
    "业务 PBU 为空，或与登录 PBU 不属于同一机构时，申报被拒绝。",
  ),
  "order.echo": watched(
    must(
      "gateway",
      "An answer repeats the terms of its request, but for those that mean nothing in it.",
      "除无意义的字段外，回报消息中的申报要素与原申报一致。",
    ),
  ),
  "order.user-info": watched(
    must(
      "gateway",
      "An answer carries the UserInfo of the request that it answers.",
      "下行消息的 UserInfo 取自其对应的上行消息。",
    ),
  ),
  "order.status": watched(
    must(
      "gateway",
      "ExecType, OrdStatus, the reject code and the exchange's order id agree with one another.",
      "ExecType、OrdStatus、拒绝码和交易所订单编号相互一致。",
    ),
  ),
  "order.lifecycle": watched(
    must(
      "gateway",
      "A request has one outcome; an order is acknowledged before it trades, and has no reports once it is done.",
      "每笔申报只有一个结果；先返回申报确认再返回成交，订单终结后不再有回报。",
    ),
  ),
  "query.reply": must(
    "gateway",
    "A valid query succeeds, is answered outside the report streams, and is not checked for duplicates.",
    "此类申报合法时返回成功，其响应不进入执行报告，且不进行重单校验。",
  ),

  "order.values": watched(
    must(
      "both",
      "An order has a valid side and a positive quantity: the orders that an OMS sends are watched for this, and one with an unknown side or for nothing is not accepted.",
      "买卖方向合法且数量大于 0；对柜台检查其实际发出的申报，方向不合法或数量为 0 的申报不予接受。",
    ),
  ),
  "order.type": watched(
    must(
      "both",
      "An order is of a type that its business supports: the orders that an OMS sends are watched for this, and a gateway accepts no other.",
      "订单类型为该业务所支持；对柜台检查其实际发出的申报，交易网关不接受不符的申报。",
    ),
  ),
  "order.price-limit": watched(
    must(
      "both",
      "A trading order's price is below 10,000: the orders that an OMS sends are watched for this, and a gateway accepts no other.",
      "交易业务的价格小于 1 万元；对柜台检查其实际发出的申报，交易网关不接受不符的申报。",
    ),
  ),
  "order.protection-price": watched(
    must(
      "both",
      "A market order has a protection price above 0: the orders that an OMS sends are watched for this, and a gateway accepts no other.",
      "市价订单的保护限价大于 0；对柜台检查其实际发出的申报，交易网关不接受不符的申报。",
    ),
  ),
  "order.quantity-limit": watched(
    must(
      "both",
      "An order's quantity is below 1,000,000,000: the orders that an OMS sends are watched for this, and a gateway accepts no other.",
      "申报数量小于 10 亿；对柜台检查其实际发出的申报，交易网关不接受不符的申报。",
    ),
  ),
  "order.fixed-values": watched(
    must(
      "oms",
      "A request has the values that its business fixes, such as the Side of a non-trading order.",
      "申报按其业务的规定填写固定取值，例如非交易业务的买卖方向。",
    ),
  ),
  "order.issue-unit": watched(
    should("oms", "A subscription to an issue is in units of 1,000.", "发行认购数量以 1000 为最小单位。"),
  ),
  "order.extension": watched(
    must("oms", "An order carries the extension fields of its business.", "申报包含该业务的扩展字段。"),
  ),
  "order.clearing-firm": watched(
    must(
      "oms",
      "An order for a C9 account gives a five-digit clearing firm. The OMS is asked for one only if the profile's account is such.",
      "B 股境外投资者 C9 类账户须填写 5 位结算会员代码；仅当配置文件中的账户为此类账户时，才要求柜台申报。",
    ),
  ),

  "margin.tags": must(
    "both",
    "A credit trade carries its credit tag, in the order and in its reports.",
    "信用交易的申报及其回报均带有信用标签。",
  ),
  "margin.account": watched(
    must(
      "oms",
      "A credit (E) account's trades, and no others, carry a credit tag.",
      "信用交易仅供信用账户（E 字头）申报，且必须带信用标签。",
    ),
  ),
  "margin.short-market": watched(
    must(
      "both",
      "A short sale is a limit order: the orders that an OMS sends are watched for this, and a gateway accepts no other.",
      "融券卖出不支持市价订单；对柜台检查其实际发出的申报，交易网关不接受此类申报。",
    ),
  ),
  "margin.eligibility": unobservable(
    must(
      "oms",
      "Credit trades are in eligible securities, and a firm's lending and collateral accounts place no orders.",
      "信用交易限于相应标的；融券专用账户和担保证券账户不得申报。",
    ),
    "The lists of such securities and accounts are not part of this interface.",
    "标的名单和账户属性不属于本接口。",
  ),

  "market.best-five-cancel": must(
    "gateway",
    "A best-five-then-cancel order trades through at most five price levels, and the rest is cancelled.",
    "市转撤订单在对手方最优五档内逐次成交，剩余自动撤销。",
  ),
  "market.best-five-limit": must(
    "gateway",
    "A best-five-then-limit order trades through at most five levels and rests at its last price; failing that at its own side's best; failing that it is cancelled.",
    "市转限订单在最优五档内成交，剩余按最新成交价转限价；无成交则按本方最优价转限价；本方无申报则自动撤销。",
  ),
  "market.own-best": must(
    "gateway",
    "An own-best order rests at its own side's best price, or is cancelled if there is none.",
    "本方最优订单按本方最优报价转为限价订单；本方无申报则自动撤销。",
  ),
  "market.counterparty-best": must(
    "gateway",
    "A counterparty-best order trades at the other side's best price and rests there, or is cancelled if there is none.",
    "对手方最优订单按对手方最优价成交，剩余转限价；对手方无申报则自动撤销。",
  ),
  "market.protection": must(
    "gateway",
    "A market order neither trades nor rests beyond its protection price.",
    "市价订单的成交价和转限价价格均不劣于保护限价。",
  ),
  "market.cancel-price": must(
    "gateway",
    "The cancellation of a market order has Price 0.",
    "市价订单的撤单成功响应中 Price 填 0。",
  ),

  "trade.quantity": watched(
    must(
      "gateway",
      "A trade's LastQty, LeavesQty and OrdStatus add up with the order and its earlier trades.",
      "成交回报的成交数量、剩余数量和订单状态与申报及此前成交相符。",
    ),
  ),
  "trade.price": watched(must("gateway", "A trade is at the order's price or better.", "成交价格不劣于申报价格。")),
  "trade.amount": watched(
    must("gateway", "GrossTradeAmt is the value of the trade.", "成交金额与成交价格、成交数量相符。"),
  ),
  "trade.overflow": must(
    "both",
    "An amount above 999,999,999.99999 is sent as -1, and the OMS does not take that for a value.",
    "成交金额超过 999,999,999.99999 元时返回 -1，柜台应识别并处理该溢出。",
  ),
  "trade.large-amount": must(
    "both",
    "An amount above 999,999,999.99999 is sent in full and not as -1, and the OMS reads it.",
    "成交金额超过 999,999,999.99999 元时按实际金额返回，不再返回 -1，柜台应能正确处理。",
  ),
  "order.large-quantity": should(
    "both",
    "The interface has no limit of 1,000,000,000 on a quantity. Only a security's own limit applies.",
    "接口不再限制申报数量小于 1,000,000,000，仅受证券自身的单笔申报上限约束。",
  ),
  "trade.id-scope": should(
    "oms",
    "Trades of different businesses may share a trade id, so the OMS does not tell trades apart by that alone.",
    "不同业务的成交编号可能重复，柜台不应仅凭成交编号识别成交。",
  ),
  "trade.order-id": watched(
    must(
      "gateway",
      "A trade has an id that is not that of its order's trade before, the exchange order id of its acknowledgement, and the entry time of its order's other trades.",
      "成交回报带有成交编号且不同于该订单的上一笔成交，其交易所订单编号与申报确认一致，订单申报时间与该订单的其他成交一致。",
    ),
  ),
  "trade.none": watched(
    must("gateway", "A business that has no trade confirmations gets none.", "无成交确认的业务不返回成交回报。"),
  ),
  "trade.confirmed": should(
    "gateway",
    "An order of a business that is confirmed without matching gets its trade after its acknowledgement.",
    "无需撮合即予确认的业务，在申报确认之后返回成交确认。",
  ),
  "trade.confirmed-all": watched(
    must(
      "gateway",
      "If one order of such a business has had its trade, so has each that was acknowledged, by the end of their stream.",
      "此类业务只要有一笔订单得到成交确认，其余已确认的订单在报告流结束之前也都得到成交确认。",
    ),
  ),
  "trade.read": must("oms", "The OMS adds up the trades of an order exactly.", "柜台准确累计订单的各笔成交。"),

  "cancel.succeeds": must(
    "both",
    "An order that rests can be cancelled, and the cancellation names it.",
    "未成交的订单可以撤销，撤单成功响应指明被撤订单。",
  ),
  "cancel.fails": must(
    "both",
    "A cancel for an order that is unknown or done is rejected, and changes nothing.",
    "对不存在或已终结订单的撤单返回撤单失败，订单状态不变。",
  ),
  "cancel.repeat": watched(
    must(
      "both",
      "A cancel repeats the listed fields of its order: no other is sent, or carried out.",
      "撤单中规定字段的取值与原订单相同；否则不得申报，也不予执行。",
    ),
  ),
  "cancel.quantity": watched(
    must("gateway", "CxlQty of a cancellation is what had not traded.", "撤单数量等于订单未成交的数量。"),
  ),
  "cancel.unsupported": must(
    "gateway",
    "An order of a business that has no cancels is not cancelled.",
    "不支持撤单的业务，其订单不可撤销。",
  ),

  "duplicate.refuse": watched(
    must(
      "gateway",
      "A business PBU and ClOrdID pair already used that day, by an order or a cancel, is refused.",
      "当日已被订单或撤单使用的业务 PBU 与订单编号组合，作为重复订单予以拒绝。",
    ),
  ),
  "duplicate.scope": must(
    "gateway",
    "The same ClOrdID under another business PBU is no duplicate.",
    "不同业务 PBU 下的相同订单编号不是重复订单。",
  ),
  "duplicate.original-time": should(
    "gateway",
    "The refusal of an order sent again carries the time of the original's report.",
    "对于重传订单，申报拒绝中返回原订单的回报时间。",
  ),
  "duplicate.avoid": watched(
    must(
      "oms",
      "The OMS does not use one BizPbu and ClOrdID pair for two different requests in a day.",
      "柜台当日不将同一业务 PBU 与订单编号组合用于不同的申报。",
    ),
  ),
};
