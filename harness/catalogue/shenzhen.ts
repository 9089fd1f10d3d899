/** What only SZSE's protocols ask. */
import { must, should, unobservable, watched } from "./statement.ts";

export const shenzhen = {
  "layout.unconfirmed": watched(
    should(
      "both",
      "A message agrees with the parts of its layout that rest on one implementation, or on inference.",
      "消息符合其布局中仅依据单一实现或推断得出的部分。",
    ),
  ),
  "logon.keep-out": must(
    "gateway",
    "A Logon with a wrong TargetCompID, or a wrong password where those are checked, sets up no session.",
    "TargetCompID 不正确，或交易网关校验密码而密码不正确时，无法建立会话。",
  ),
  "logon.single": must(
    "gateway",
    "A port takes one session at a time, and a second leaves the first alone.",
    "每个端口同一时间只建立一个会话，后来的登录不影响原会话。",
  ),
  "heartbeat.echo": watched(
    must("gateway", "The gateway's Logon returns the interval that was asked for.", "登录确认返回请求的心跳间隔。"),
  ),
  "logout.status": should(
    "both",
    "A Logout that answers another has SessionStatus 4.",
    "响应注销消息时 SessionStatus 设置为 4。",
  ),

  "order.progress": watched(
    must(
      "gateway",
      "CumQty and LeavesQty of every report are as the state tables give them.",
      "每笔执行报告的 CumQty 和 LeavesQty 符合状态表。",
    ),
  ),
  "order.rejected": must(
    "gateway",
    "An order that fails the trading system's checks draws a rejecting report or a business reject, and nothing more.",
    "未通过检查的订单得到拒绝回报或业务拒绝，此后不再有回报。",
  ),
  "trade.unique-id": watched(
    must(
      "gateway",
      "Every execution report of the day has an ExecID of its own.",
      "每个交易日内每笔执行报告的 ExecID 唯一。",
    ),
  ),
  "cancel.status": watched(
    must(
      "gateway",
      "A cancel reject gives the order's present status, and Rejected if there is no such order.",
      "撤单失败响应的 OrdStatus 填写目标委托当前状态，委托不存在时为 Rejected。",
    ),
  ),
  "cancel.other-terms": watched(
    should("oms", "Any other term that a cancel gives is its order's.", "撤单中填写的其他委托要素与原申报一致。"),
  ),
  "duplicate.by-business": must(
    "gateway",
    "Ids are duplicates within a business, which is the first two digits of ApplID, and not across businesses.",
    "ApplID 前两位相同的委托属于同一业务，流水号在同一业务内不得重复，不同业务之间可以相同。",
  ),
  "platform.id-stays-free": must(
    "gateway",
    "An order that is refused because the platform is not open does not use up its id.",
    "因平台未开放被拒绝的委托不占用其流水号。",
  ),

  "capture.states": must(
    "both",
    "A trade capture report, and its cancel, go through the states of the tables.",
    "成交申报及其撤销按状态表流转。",
  ),
  "repo.maturity-date": must(
    "gateway",
    "A repo's trade is one report, with the rate as LastPx and a MaturityDate.",
    "回购成交只发送一笔执行报告，LastPx 为回购年利率，并给出到期日期。",
  ),
  "repo.maturity-report": must(
    "oms",
    "The OMS stays in session after a repo's maturity, a trade with ApplID 029 for an order of an earlier day.",
    "柜台收到 ApplID 为 029、对应此前交易日委托的回购到期执行报告后保持会话。",
  ),
  "repo.maturity-sent": unobservable(
    must(
      "gateway",
      "On its maturity date a repo is reported again, with ApplID 029.",
      "回购到期日自动回报一条 ApplID 为 029 的执行报告。",
    ),
    "It happens on a later trading day.",
    "发生在此后的交易日。",
  ),
  "etf.components": must(
    "both",
    "An ETF creation is one report, which lists its components in a repeating group.",
    "ETF 申购赎回只发送一笔执行报告，以重复组列出各成份股。",
  ),
};
