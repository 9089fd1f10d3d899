/** What SZSE's trading specifications 1.32 add to its guide of 2014. */
import { must, should, unobservable, watched } from "./statement.ts";

export const shenzhenFlows = {
  "logon.version-form": watched(
    must(
      "oms",
      "The Logon gives a communication version, in the form that is laid down.",
      "登录消息按规定格式填写通信版本号。",
    ),
  ),
  "logon.pause": unobservable(
    should(
      "oms",
      "After a lost or refused session, the OMS waits a while before it connects again.",
      "断线或收到注销消息后，柜台等待一段时间再重新连接。",
    ),
    "No length is stated.",
    "规范未规定等待时长。",
  ),
  "link.secure-network": unobservable(
    must("both", "The gateway and the OMS are in one secure network.", "交易网关与柜台位于同一个安全网络中。"),
    "It is a matter of deployment.",
    "属于部署要求。",
  ),
  "step.party-roles": watched(
    must(
      "both",
      "A message names the parties that its notes demand, each with its source and within its width.",
      "消息按注释填写必需的参与人，代码源和长度符合参与人编码表。",
    ),
  ),

  "step.placeholder": unobservable(
    must(
      "gateway",
      "A report that the OMS's version lacks is replaced by a placeholder with its partition, index and ApplID.",
      "柜台的通信版本不支持的回报，以分区号、回报记录号和 ApplID 相同的回报占位消息代替。",
    ),
    "It takes a report that is copied from another PBU, in a later version than gatecert logs on with.",
    "需要从其他交易单元抄送、且版本高于 gatecert 登录版本的回报。",
  ),

  "stream.reporting-pbu": watched(
    must(
      "gateway",
      "Every report names the PBU that it is sent to. In the answer to a request, that is the PBU which submitted it.",
      "每笔回报都带有回报交易单元；发给申报方的回报中，它与申报交易单元一致。",
    ),
  ),
  "stream.notices": must(
    "oms",
    "A report that answers no request still takes its index: one that is forwarded, a placeholder, or of a new type.",
    "转发消息、回报占位消息和新类型的回报同样占用回报记录号，柜台不得视为缺号。",
  ),
  "sync.distinct": watched(must("oms", "A sync names each partition once.", "回报同步消息中的分区号不得重复。")),
  "sync.refuse-whole": must(
    "gateway",
    "A sync with a partition that does not exist is dropped whole and refused with 20106. Another may follow.",
    "含非法分区号的回报同步消息被整条丢弃，并以 20106 业务拒绝；柜台可以重新发送。",
  ),
  "sync.again": unobservable(
    must("oms", "An OMS whose sync is refused sends another.", "回报同步消息被拒绝后，柜台必须重新发送。"),
    "Only a wrong sync may be refused, and that has failed already.",
    "只有错误的回报同步消息才会被拒绝，而此时已判为不通过。",
  ),
  "sync.patience": unobservable(
    should(
      "oms",
      "The OMS waits for the platform's partitions before it syncs, and 3 seconds more before it sends orders.",
      "建议收到平台信息消息后再同步回报，同步后等待 3 秒再发送委托。",
    ),
    "The same section allows it not to wait.",
    "同一节也允许不等待。",
  ),

  "order.by-business": must(
    "both",
    "Each business's request is answered in that business's form, and can be cancelled just if its table says so.",
    "各业务的委托按该业务的报文应答；是否允许撤销以规范的表格为准。",
  ),
  "order.own-platform": must(
    "gateway",
    "A request for a business of another platform is refused.",
    "通过非所属平台申报的委托被拒绝。",
  ),
  "order.members-only": should(
    "gateway",
    "A member's request for gold ETFs in kind (220) is refused, since only the Shanghai Gold Exchange may send one.",
    "黄金 ETF 实物申购赎回（220）只能由上海黄金交易所申报，会员的申报被拒绝。",
  ),
  "option.inquiry": should(
    "gateway",
    "A request for an option quote (042) does not end the session. No answer to it is laid down.",
    "期权询价申报（042）不会导致会话中断；规范未定义其响应。",
  ),
  "order.no-reason": watched(
    should("gateway", "An acknowledgement or a trade has no reject text.", "申报确认和成交回报中不带拒绝原因说明。"),
  ),
  "order.reject-code": must(
    "gateway",
    "A duplicate is refused with 20099, and a request in a break with 20104.",
    "重单以 20099 拒绝；平台暂停开放时以 20104 拒绝。",
  ),
  "order.unsolicited": must(
    "oms",
    "The OMS stays in session after reports on orders that it never sent: forced closes and splits, copies of others' bids, and gold ETFs in kind.",
    "柜台收到非自己申报的委托的回报后保持会话：强制平仓、强制解除组合、抄送的竞买应价申报，以及黄金 ETF 实物申购赎回。",
  ),
  "order.lasting-ids": unobservable(
    must(
      "gateway",
      "OrderID, TradeID, TrdMatchID and an IOI's QuoteRespID are never repeated on a later day.",
      "OrderID、TradeID、TrdMatchID 以及意向申报的 QuoteRespID 跨交易日不重复。",
    ),
    "A certification sees one trading day.",
    "一次认证只涉及一个交易日。",
  ),
  "trade.any-id-order": must(
    "oms",
    "The OMS does not take an ExecID to rise, or to be a number.",
    "柜台不得假定 ExecID 递增或为数字。",
  ),
  "margin.forced": must(
    "gateway",
    "A member's forced liquidation is taken: an order with CashMargin 3 and OwnerType 102.",
    "接受会员强制平仓委托：CashMargin 为 3 且 OwnerType 为 102。",
  ),
  "margin.query": watched(
    must(
      "gateway",
      "A margin query that succeeds has four items, and one that fails has none.",
      "保证金查询成功时返回 4 个保证金条目，失败时为 0 个。",
    ),
  ),
  "margin.new-items": must(
    "oms",
    "The OMS ignores a kind of margin item that it does not know.",
    "柜台忽略不认识的保证金条目类别。",
  ),
  "connect.reasons": must(
    "oms",
    "The OMS takes in HKEX's rejections and cancellations, whose reason is text of any length.",
    "柜台能处理联交所的拒绝和自动撤销回报，其原因说明为变长字符串。",
  ),
  "connect.pass-reasons": unobservable(
    must(
      "gateway",
      "What HKEX refuses or cancels has a code from 29995 to 29998, with HKEX's own in RejectText.",
      "联交所拒绝或自动撤销时，原因代码为 29995 至 29998，联交所的原因代码填写在 RejectText 中。",
    ),
    "No request is sure to be refused by HKEX and not by SZSE.",
    "无法构造必定只被联交所拒绝的委托。",
  ),
  "etf.other-market": unobservable(
    must(
      "oms",
      "A request for a cross-market ETF wholly in kind gives the investor's account and PBU in Shanghai.",
      "跨市场股票 ETF 全实物申赎须填写投资者的沪市证券账户和指定交易单元。",
    ),
    "The fund's daily PCF file says which ETFs those are, and gatecert does not read it.",
    "是否适用取决于该基金当日的 PCF 文件，gatecert 不读取该文件。",
  ),
  "etf.shortfall": unobservable(
    must(
      "gateway",
      "An ETF creation or redemption that lacks a component names the first such component.",
      "ETF 申赎因成份股不足被拒绝时，回报给出第一只不足额的成份股。",
    ),
    "Only the trading system knows an account's holdings.",
    "只有交易系统知道账户的持仓。",
  ),
  "bidding.cancel-later": unobservable(
    must(
      "oms",
      "The cancel of a bidding that was booked on an earlier day names it by OrderID, with OrigClOrdID blank.",
      "撤销当日之前的竞买预约时，OrigClOrdID 不填，OrderID 填写被撤委托的交易所订单编号。",
    ),
    "A driver is asked to cancel only that day's orders.",
    "驱动只会被要求撤销当日的订单。",
  ),
  "bidding.copies": unobservable(
    must(
      "gateway",
      "After a bidding with several winners, every bid is copied to its opener with ApplID 418.",
      "多主体竞买成交后，所有应价申报以 ApplID 418 抄送给竞买发起方。",
    ),
    "A bidding is booked for a later day.",
    "竞买须提前预约，发生在此后的交易日。",
  ),

  "capture.two-party": must(
    "gateway",
    "A two-party report is settled by its acknowledgement. One on a repo contract is also confirmed and forwarded.",
    "成交报告模式的申报即时确认；针对回购合约的申报还会返回成交确认并转发给对手方。",
  ),
  "capture.forwarded": must(
    "both",
    "A report for pass-through or for claim is forwarded on its own terms, and trades once every counterparty has accepted it.",
    "成交请求和双边确认成交报告按原交易要素转发给对手方，全部对手方接受后成交。",
  ),
  "inquiry.states": must(
    "both",
    "A request for a quote, the quote and the response go through the states of the tables. What is forwarded keeps its terms.",
    "询价请求、报价和报价回复按状态表流转，转发时交易要素不变。",
  ),
  "inquiry.expiry": unobservable(
    must(
      "gateway",
      "A request that is not quoted expires, and its quotes with it.",
      "询价超时后自动失效，其报价随之失效。",
    ),
    "No time is stated.",
    "规范未规定超时时长。",
  ),
  "quote.click": must(
    "gateway",
    "A public quote can be withdrawn, or hit by a response.",
    "公开报价可以撤销，也可以被报价回复点击成交。",
  ),

  "quote.withdraw": must(
    "gateway",
    "An option quote with both sizes 0 withdraws both sides of the one before.",
    "买卖数量均为 0 的期权报价撤销此前报价的买卖双方。",
  ),
  "business.recovery": must(
    "gateway",
    "Each business's request, and each step of a negotiation, takes effect once through a lost session or a resend.",
    "各业务的申报以及协商交易的每一步，在断线重连或重复发送后都只生效一次。",
  ),

  "platform.identity": watched(
    must(
      "gateway",
      "A session's messages all name one platform, and it is one whose businesses the gateway takes.",
      "同一会话的各消息给出同一个平台号，且该平台与交易网关受理的业务相符。",
    ),
  ),
  "platform.session": watched(
    must(
      "gateway",
      "The fixed-income platform announces its trading session after a Logon, and its sub-ids rise through the day.",
      "固定收益交易平台在登录后发布交易会话状态，当日的交易会话子 ID 从小到大发布。",
    ),
  ),
  "platform.session-change": unobservable(
    must("gateway", "Each change of the trading session is announced.", "交易会话切换时发布最新的交易会话状态。"),
    "It follows the time of day, and no driver operation moves it.",
    "交易会话随时间切换，驱动没有相应的操作。",
  ),
  "platform.new-session": must(
    "oms",
    "The OMS ignores a trading session that it does not know.",
    "柜台忽略不认识的交易会话子 ID。",
  ),
};
