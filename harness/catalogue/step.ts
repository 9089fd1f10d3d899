/** STEP's tag=value messages, and the LFIXT session layer under them. */
import { must, should, watched } from "./statement.ts";

export const step = {
  "step.logon-flags": watched(
    must(
      "oms",
      "The OMS logs on with MsgSeqNum 1, ResetSeqNumFlag Y and NextExpectedMsgSeqNum 1.",
      "登录请求的 MsgSeqNum 为 1，ResetSeqNumFlag 填 Y，NextExpectedMsgSeqNum 填 1。",
    ),
  ),
  "step.reset-numbers": watched(
    must(
      "oms",
      "A Logon with ResetSeqNumFlag Y has MsgSeqNum 1, and NextExpectedMsgSeqNum 1 or none.",
      "ResetSeqNumFlag 为 Y 的登录请求，MsgSeqNum 为 1，NextExpectedMsgSeqNum 填 1 或不填。",
    ),
  ),
  "step.first-number": must(
    "gateway",
    "A Logon without NextExpectedMsgSeqNum is answered from MsgSeqNum 1.",
    "登录请求未填 NextExpectedMsgSeqNum 时，交易网关的消息序号从 1 开始。",
  ),
  "step.no-reset": must(
    "gateway",
    "A FIX engine may log on without a reset; the gateway then takes up the numbers that it gives.",
    "标准 FIX 引擎可不重置序号登录，交易网关沿用其给出的序号。",
  ),
  "step.comp-ids": watched(
    must(
      "both",
      "Every message carries the CompIDs of its session's Logon.",
      "会话中每条消息的 CompID 与登录消息一致。",
    ),
  ),
  "step.field-order": must(
    "both",
    "Outside repeating groups, fields need not come in the table's order: tried with ClOrdID behind Side.",
    "除重复组外，消息体字段不必按表格顺序排列：以 ClOrdID 位于 Side 之后检验。",
  ),
  "step.empty-values": must(
    "both",
    "An optional field may be absent, or hold its empty value: a space, or zero. A gateway is tried with an order's Text and CashMargin.",
    "非必填字段可以省略，也可以填空值（空格或 0）；对交易网关以订单的 Text 和 CashMargin 检验。",
  ),
  "step.parties": watched(
    must(
      "both",
      "A party group has the roles of its message, in order, each within its width.",
      "参与方重复组按规定顺序包含各角色，且不超过规定长度。",
    ),
  ),
  "step.exec-type-fields": watched(
    must(
      "gateway",
      "An execution report has the optional fields that its ExecType calls for.",
      "执行报告包含其 ExecType 所对应的各有效字段。",
    ),
  ),
  "step.order-id-once": must(
    "oms",
    "OrderID is valid only in an acknowledgement, so the OMS does not need it in an order's later reports.",
    "OrderID 仅在申报成功响应中有效，柜台处理该订单的后续回报时不依赖此字段。",
  ),
  "step.missing-tag": must(
    "gateway",
    "An order that lacks a required field, OwnerType, is not accepted.",
    "缺少必填字段（OwnerType）的申报不予接受。",
  ),

  "step.garbled": must(
    "gateway",
    "A garbled message is not acted on, and ends the session.",
    "收到乱码消息时不予处理，并终止会话。",
  ),
  "step.sequence": must(
    "both",
    "A message whose MsgSeqNum is not the next is not passed over: a gateway ends the session, and an OMS does that or asks for a resend.",
    "消息序号不等于预期值时不得忽略：交易网关终止会话，柜台终止会话或请求重发。",
  ),
  "step.duplicate": must(
    "gateway",
    "A message that was had before, and is marked PossDupFlag, is ignored.",
    "已收到过且带有 PossDupFlag 的消息予以忽略。",
  ),
  "step.test-request": must(
    "gateway",
    "A TestRequest is answered by a Heartbeat with its TestReqID.",
    "以带有相同 TestReqID 的心跳消息响应测试请求。",
  ),
  "step.resend-request": must(
    "gateway",
    "A ResendRequest is answered by a SequenceReset, and nothing is sent again.",
    "以序号重设消息响应重发请求，不重发任何消息。",
  ),
  "step.reset": must(
    "gateway",
    "A SequenceReset sets the next number expected, whatever its own.",
    "收到序号重设消息时，不检查其序号，并将入向序号重置为 NewSeqNo。",
  ),
  "step.reject-received": must(
    "gateway",
    "A Reject from the OMS uses up a number, and the session goes on.",
    "收到会话拒绝消息时序号递增，会话继续。",
  ),
  "step.passive": watched(
    must(
      "gateway",
      "The gateway starts no TestRequest, ResendRequest or SequenceReset. Where its document says so, it sends a Reject only for a malformed message.",
      "交易网关不主动发送测试请求、重发请求和序号重设消息；文档有规定的，仅对格式有误的消息发送会话拒绝消息。",
    ),
  ),
  "step.reject": should(
    "gateway",
    "A message that is well framed, but lacks a tag or is of an unknown type, draws a Reject, and the session goes on.",
    "消息格式完整但缺少必填字段或类型未知时，应尽可能回复会话拒绝消息而不终止会话。",
  ),
  "step.second-logon": should(
    "gateway",
    "A second Logon on a live session draws a Logout.",
    "会话期间在同一连接上再次收到 Logon 时，可以注销会话。",
  ),
  "step.drop-in-silence": must(
    "gateway",
    "A Logon that is garbled, has a wrong CompID, or meets a live session is dropped without a Logout.",
    "登录消息为乱码、CompID 不合法或已存在会话时，直接断开连接，不发送 Logout。",
  ),
};
