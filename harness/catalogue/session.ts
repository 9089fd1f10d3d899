/** Logon, heartbeats and logout. */
import { must, should, watched } from "./statement.ts";

export const session = {
  "logon.first": watched(
    must(
      "oms",
      "The OMS connects, and its first message is a Logon, within the time limit.",
      "柜台发起连接，并在时限内以 Logon 作为首个消息。",
    ),
  ),
  "logon.wait": watched(
    must(
      "oms",
      "The OMS sends nothing else until its Logon is confirmed.",
      "柜台在收到登录成功确认后才能发送其他消息。",
    ),
  ),
  "logon.once": watched(
    must(
      "oms",
      "A connection carries one session: the OMS does not log on again within it.",
      "每个连接仅建立一个会话，柜台不在会话中再次登录。",
    ),
  ),
  "logon.identity": watched(
    must(
      "oms",
      "The Logon names the OMS in SenderCompID and the gateway in TargetCompID.",
      "Logon 的 SenderCompID 标识柜台，TargetCompID 填写交易网关标识。",
    ),
  ),
  "logon.version": watched(
    must(
      "oms",
      "The Logon gives a protocol version no older than the minimum.",
      "Logon 中的协议版本不低于最低接入版本。",
    ),
  ),
  "logon.close-on-refusal": must(
    "oms",
    "When its logon is refused, the OMS closes the connection.",
    "登录失败后，由柜台关闭连接。",
  ),
  "logon.adopt-trade-date": must(
    "oms",
    "The OMS takes the trading day from the gateway's Logon. On a new day, its streams start at 1 and no old order goes out.",
    "柜台以交易网关登录确认中的 TradeDate 为准；新交易日的报告流从 1 开始，且不再申报此前的订单。",
  ),

  "logon.reply": watched(
    must(
      "gateway",
      "The gateway answers a valid Logon with a Logon, and sends nothing but a Logout before that.",
      "登录成功时交易网关返回 Logon 确认；此前除 Logout 外不发送任何消息。",
    ),
  ),
  "logon.echo": watched(
    must(
      "gateway",
      "The gateway's Logon has the OMS's SenderCompID as its TargetCompID.",
      "交易网关回传 Logon 时，将柜台的 SenderCompID 填入 TargetCompID。",
    ),
  ),
  "logon.trade-date": watched(
    must(
      "gateway",
      "The gateway's Logon gives the trading day, and its answers carry the same.",
      "登录确认给出交易日，各回报消息的交易日期与之一致。",
    ),
  ),
  "logon.own-trade-date": must(
    "gateway",
    "The trading day in the gateway's Logon is its own, whatever the OMS sent.",
    "TradeDate 以交易网关返回值为准，与柜台的填写无关。",
  ),
  "logon.version-reply": watched(
    must("gateway", "The gateway's Logon gives the minimum protocol version.", "登录确认中返回最低接入协议版本号。"),
  ),
  "logon.refuse-version": must(
    "gateway",
    "A Logon with a version below the minimum is refused with the code for it; the minimum and this edition's are accepted.",
    "协议版本低于最低接入版本时以相应状态码拒绝登录；最低版本和本版本均可登录。",
  ),
  "logon.refuse-target": must(
    "gateway",
    "A Logon with a wrong TargetCompID is refused with the code for it.",
    "TargetCompID 不正确时，以相应状态码拒绝登录。",
  ),
  "logon.refuse-other-first": must(
    "gateway",
    "A first message that is not a Logon is refused with the code for it.",
    "首个消息不是 Logon 时，以相应状态码拒绝。",
  ),
  "logon.refuse-second": must(
    "gateway",
    "While one session is live a second is refused, and the first goes on.",
    "已有会话时拒绝第二个会话，原会话不受影响。",
  ),
  "logon.again": must(
    "gateway",
    "Once a session has ended, by a Logout, a close or a reset, the next is accepted.",
    "会话经注销、关闭或连接重置结束后，可以重新登录。",
  ),
  "logon.time-limit": must(
    "gateway",
    "The gateway disconnects an OMS that has not logged on within 5 seconds, and none sooner.",
    "连接建立后超过 5 秒未完成登录时断开连接，且不提前断开。",
  ),
  "logon.refusal-limit": must(
    "gateway",
    "The gateway disconnects an OMS that has not closed within 5 seconds of a refused logon.",
    "登录失败后柜台未在 5 秒内关闭连接时，交易网关主动断开。",
  ),
  "logon.not-ready": must(
    "gateway",
    "No session can be set up while the gateway is not logged on to the trading system; afterwards one can.",
    "交易网关未登录至交易系统时无法建立会话，恢复后可以建立。",
  ),

  "heartbeat.interval": watched(
    must(
      "gateway",
      "The gateway's Logon returns the interval asked for, or the nearer limit if that is out of range.",
      "心跳间隔在允许范围内时返回原值，否则取边界值。",
    ),
  ),
  "heartbeat.obey": must(
    "oms",
    "The OMS keeps the interval in the gateway's Logon, even if it asked for another.",
    "柜台以登录确认中的心跳间隔为准，即使与其请求值不同。",
  ),
  "heartbeat.send": watched(
    must(
      "both",
      "A side that has sent nothing for one interval sends a Heartbeat.",
      "一个心跳间隔内未发送任何消息的一方须发送 Heartbeat。",
    ),
  ),
  "heartbeat.patience": watched(
    must(
      "both",
      "A side does not give up on a silent peer before two intervals: tried in full at the shortest interval, and for 11 s at a longer one.",
      "对端静默未满 2 个心跳间隔时不得判定会话异常：最短间隔下完整检验，较长间隔下检验 11 秒。",
    ),
  ),
  "heartbeat.any-message": must(
    "both",
    "A message that is not a Heartbeat also shows that the peer is alive.",
    "收到心跳以外的消息同样重置读心跳计时。",
  ),
  "heartbeat.timeout": should(
    "both",
    "A side that has received nothing for two intervals closes the connection: tried at the shortest interval.",
    "2 个心跳间隔内未收到任何消息时，可以关闭连接：以最短间隔检验。",
  ),

  "logout.answer": must(
    "both",
    "A normal Logout is answered with a Logout.",
    "收到正常注销的 Logout 时应回复 Logout。",
  ),
  "logout.silence": watched(
    must("both", "A side sends nothing after its own Logout.", "发送 Logout 之后不应再发送任何消息。"),
  ),
  "logout.final": must(
    "gateway",
    "After its Logout for an error, tried with a wrong checksum, the gateway takes no order on that connection.",
    "因错误（以校验和错误检验）发出 Logout 后，交易网关不再接受该连接上的申报。",
  ),
  "logout.close": must(
    "both",
    "The side that starts a logout closes the connection once it is answered.",
    "注销发起方在收到回应后关闭连接。",
  ),
  "logout.wait": should(
    "oms",
    "The side that starts a logout waits 5 seconds for the answer before it closes.",
    "注销发起方等待回应，超过 5 秒方可直接关闭连接。",
  ),
  "logout.time-limit": must(
    "gateway",
    "The gateway disconnects an OMS that has not closed within 5 seconds of starting a logout.",
    "柜台发起注销后未在 5 秒内关闭连接时，交易网关主动断开。",
  ),
  "logout.text": watched(
    should(
      "gateway",
      "A Logout carries the text that is listed for its code.",
      "Logout 的文本与其状态码在错误代码表中的文本一致。",
    ),
  ),

  "session.slow-reader": must(
    "gateway",
    "The gateway disconnects an OMS that lets unread messages pile up past a threshold.",
    "柜台未及时处理下行消息、积压超过阈值时，交易网关主动断开。",
  ),
  "session.back-end-lost": must(
    "gateway",
    "When its link to the trading system drops, the gateway logs the OMS out with the code for it, and closes even if that is not answered.",
    "与交易系统的连接断开时，交易网关以相应状态码注销会话；即使未收到回应也断开连接。",
  ),
};
