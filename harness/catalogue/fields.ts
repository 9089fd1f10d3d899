/** What the table of expectations holds a field to, where no other requirement does. */
import { must, should, watched } from "./statement.ts";

export const fields = {
  "field.required": watched(
    must(
      "oms",
      "A request does not leave its id, business PBU or account blank.",
      "申报的订单编号、业务 PBU 和账户不为空。",
    ),
  ),
  "step.required-time": watched(
    must("both", "A time that a STEP message must have is not blank.", "STEP 消息中必填的时间字段不为空。"),
  ),
  "field.clock": watched(
    should(
      "both",
      "A time is within a minute of the clock and does not run backwards, and a trading day is within a month of today.",
      "时间字段与当前时钟相差不超过 1 分钟且不倒退；交易日与当天相差不超过 1 个月。",
    ),
  ),
  "field.unique": watched(
    should(
      "gateway",
      "In one security, no two orders have the same exchange order id, and no two trades the same trade id.",
      "同一证券中，不同订单的交易所订单编号互不相同，不同成交的成交编号互不相同。",
    ),
  ),
  "order.answer-values": watched(
    must(
      "gateway",
      "An answer holds the values that its table prescribes for that outcome.",
      "回报中各字段按其表格对该结果的规定取值。",
    ),
  ),
  "order.echo-inferred": watched(
    should(
      "gateway",
      "An answer also repeats those fields of its request for which no rule is stated.",
      "对于文档未明确规定的字段，回报中的取值也与原申报一致。",
    ),
  ),
  "logon.reply-values": watched(
    should(
      "gateway",
      "The gateway's Logon has the CompIDs of the OMS's, the other way round, and any next MsgSeqNum in it is the right one.",
      "登录确认中的收发方代码与登录请求互换；如给出期望的下一消息序号，其取值正确。",
    ),
  ),
  "step.heartbeat-id": watched(
    must(
      "both",
      "A Heartbeat has a TestReqID only in answer to the TestRequest that had it.",
      "仅在响应测试请求时，心跳消息才包含 TestReqID，且取值与该请求相同。",
    ),
  ),
};
