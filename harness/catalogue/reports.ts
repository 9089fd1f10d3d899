/** Platform states, report streams and recovery. */
import { must, should, unobservable, watched } from "./statement.ts";

export const reports = {
  "platform.announce": must(
    "gateway",
    "The gateway sends the platform's state after each logon.",
    "会话建立后，交易网关发送一条平台状态消息。",
  ),
  "platform.notify": must(
    "gateway",
    "The gateway sends the platform's state when its driver changes it.",
    "通过驱动改变平台状态时，交易网关发送平台状态消息。",
  ),
  "platform.refuse": must(
    "gateway",
    "An order is refused, with the code for it, before the open, in a break and after the close; so is a cancel in a break.",
    "平台处于 NotOpen、Break、Close 状态时以相应错误码拒绝订单；Break 状态下撤单同样被拒绝。",
  ),
  "platform.pre-open": must(
    "gateway",
    "An order sent in PreOpen is held, and passed on when the platform opens.",
    "PreOpen 状态下接收申报，并在 Open 时向交易系统转发。",
  ),
  "platform.timetable": unobservable(
    must(
      "gateway",
      "The platform's states follow the trading timetable, with PreOpen just before each opening.",
      "平台状态依交易时间表划分，各时段 Open 之前为 PreOpen。",
    ),
    "It takes a whole trading day, and a test environment sets its own hours.",
    "需观察完整交易日，且测试环境的时间表可自行设定。",
  ),
  "platform.obey": should("oms", "The OMS sends no order during a break.", "平台处于 Break 状态期间，柜台不发送申报。"),

  "order.follow": must(
    "oms",
    "The OMS sends each order once, as it was entered, and its status, quantity and amount follow its own reports alone.",
    "柜台按委托要素将每笔订单申报一次，订单的状态、成交数量和金额只随其自身的回报变化。",
  ),

  "stream.announce": must(
    "gateway",
    "After each logon the gateway lists its PBUs and partitions.",
    "会话建立后，交易网关推送 PBU 列表和分区列表。",
  ),
  "stream.own": watched(
    must(
      "gateway",
      "A report is in an announced stream, and one for the session's own request is under the first PBU listed.",
      "执行报告属于已公布的报告流；本会话申报的回报位于列表中的首个（登录）PBU 下。",
    ),
  ),
  "stream.index": watched(
    must(
      "gateway",
      "Each stream numbers its reports from 1, and sends them without gaps or repeats.",
      "每个执行报告流的 ReportIndex 由 1 开始连续递增，推送时不缺失、不重复。",
    ),
  ),
  "stream.business": watched(
    must(
      "gateway",
      "If an order is acknowledged in a partition that the document gives its business, its trades and the answers to its cancels are not in another business's.",
      "订单的申报确认位于文档为该业务规定的分区时，其成交回报和撤单响应不出现在其他业务的分区。",
    ),
  ),
  "stream.any-partition": must(
    "oms",
    "The OMS keeps no list of partitions: it reads its orders' reports in two that it has not met before.",
    "柜台不得自行配置固定分区：以两个此前未出现的分区检验，柜台应处理其中的订单回报。",
  ),
  "stream.independent": must(
    "gateway",
    "Streams are numbered and synchronised independently of one another.",
    "各执行报告流的编号与同步相互独立。",
  ),
  "stream.replay": watched(
    must("gateway", "A report that is sent again is the same as it was.", "重新获取的执行报告与原报告相同。"),
  ),

  "sync.reply": must(
    "gateway",
    "A sync, be it a session's first or a later one, is answered for each stream that it names.",
    "会话中首次及此后的序号同步请求，其中每个报告流都得到响应。",
  ),
  "sync.end-index": watched(
    must("gateway", "The answer to a sync gives the stream's highest index.", "序号同步响应给出分区的最大回报序号。"),
  ),
  "sync.first": watched(
    must(
      "gateway",
      "A stream sends nothing until it has been synchronised on that session.",
      "未经序号同步的报告流不推送执行报告。",
    ),
  ),
  "sync.from-index": must(
    "gateway",
    "A stream starts at the index that the sync asks for.",
    "执行报告从同步请求约定的序号开始推送。",
  ),
  "sync.ahead": must(
    "gateway",
    "A stream synchronised ahead of its end sends nothing until it reaches that index.",
    "同步序号大于分区最大序号时，直至回报达到该序号才开始推送。",
  ),
  "sync.refuse-index": must(
    "gateway",
    "A sync from index 0 is refused with the code for it.",
    "起始序号为 0 的同步请求以相应错误码拒绝。",
  ),
  "sync.index-limit": watched(
    must(
      "both",
      "A sync asks for an index above 0 and below the protocol's limit: no other is sent, or accepted.",
      "同步序号大于 0 且小于协议上限；否则不得发送，也不予接受。",
    ),
  ),
  "sync.refuse-pbu": must(
    "gateway",
    "A sync for a PBU that was not announced is refused with the code for it.",
    "PBU 不正确的同步请求以相应错误码拒绝。",
  ),
  "sync.refuse-partition": must(
    "gateway",
    "A sync for a partition that was not announced is refused with the code for it.",
    "分区号不正确的同步请求以相应错误码拒绝。",
  ),
  "sync.per-stream": must(
    "gateway",
    "A sync that is refused for one stream's partition still succeeds for the others.",
    "同步请求逐组校验，某组的分区号错误不影响其他组。",
  ),
  "sync.all": watched(
    must(
      "oms",
      "After each logon the OMS synchronises the streams that were announced, and no others.",
      "每次会话建立后，柜台按执行报告信息同步各报告流，且不同步未公布的报告流。",
    ),
  ),
  "sync.sparing": watched(
    must(
      "oms",
      "The OMS does not synchronise again without need: not after a report, nor on a timer while it is watched idle (timing.idleMs, 16 s by default).",
      "柜台不进行不必要的反复同步：收到回报后不同步，空闲观察期间（timing.idleMs，默认 16 秒）不定时同步。",
    ),
  ),

  "end.send": must(
    "gateway",
    "At the close, each stream that is being read ends with one end-of-stream message.",
    "闭市后，已同步的每个执行报告流发送一次结束消息。",
  ),
  "end.at-close": watched(
    must(
      "gateway",
      "No stream ends while the platform still accepts orders.",
      "平台仍接受申报期间，执行报告流不结束。",
    ),
  ),
  "end.index": watched(
    must(
      "gateway",
      "The end-of-stream message gives the stream's last index, and where the document says so takes that index itself.",
      "结束消息给出报告流的最大序号；文档如有规定，该消息本身编入序号序列。",
    ),
  ),
  "end.final": watched(
    must("gateway", "A stream has nothing after its end.", "结束消息之后，该报告流的序号不再增加。"),
  ),
  "end.replay": must(
    "gateway",
    "After the close, a sync still brings reports from before it.",
    "闭市后仍可通过序号同步重新获取闭市之前的执行报告。",
  ),
  "end.read": must(
    "oms",
    "After the end of one stream, the OMS stays in session, and goes on taking in the reports of the others.",
    "某个报告流结束后，柜台保持会话，并继续处理其他报告流的回报。",
  ),

  "stream.long": must(
    "oms",
    "The OMS follows a long stream, and resumes it: 66,000 reports by default, or 2,000 under --listen.",
    "柜台能持续处理并恢复很长的报告流：默认 66,000 条回报，--listen 方式下为 2,000 条。",
  ),

  "subscription.deliver": must(
    "gateway",
    "Each subscribed PBU is announced after the logon PBU, and the first one's reports are sent under its own name.",
    "订阅的各 PBU 列于登录 PBU 之后，其中首个 PBU 的执行报告以该 PBU 标识推送。",
  ),
  "subscription.sync": must(
    "oms",
    "The OMS keeps a stream for every announced PBU in every partition, and synchronises each.",
    "柜台为公布的每个 PBU 在每个分区维护报告流，并逐一同步。",
  ),
  "subscription.limits": unobservable(
    must(
      "gateway",
      "A PBU has a limited number of subscribers, all of its own member; a failed subscription is not announced.",
      "每个 PBU 的订阅数有限且须属于同一机构；订阅失败的 PBU 不予公布。",
    ),
    "Subscriptions are set up on several gateways, outside the session.",
    "订阅在多个交易网关上配置，不经由会话。",
  ),
  "subscription.priority": unobservable(
    should(
      "gateway",
      "The logon PBU's reports go out before those of subscribed PBUs.",
      "优先发送登录 PBU 自身的回报。",
    ),
    "No order between streams is stated that a test could hold a gateway to.",
    "文档未规定可供检验的报告流间顺序。",
  ),

  "recovery.keep": must(
    "gateway",
    "Orders and reports outlive the session: what happened meanwhile is there after the next logon.",
    "订单与执行报告不随会话结束而丢失，重新登录后可恢复。",
  ),
  "recovery.no-gap": watched(
    must(
      "oms",
      "The OMS never asks for a stream from beyond the first report that it lacks.",
      "柜台恢复时，同步序号不超过其尚未收到的首笔执行报告。",
    ),
  ),
  "recovery.retry": must(
    "oms",
    "When the gateway is not ready, the OMS tries again later, and resumes its stream without a gap.",
    "交易网关未就绪时，柜台稍后重建会话，并无缺漏地恢复报告流。",
  ),
  "recovery.standby": should(
    "oms",
    "At a standby gateway that has another logon PBU, the OMS goes on with its orders' reports in the subscribed stream.",
    "切换至登录 PBU 不同的备用交易网关后，柜台从订阅的报告流继续处理自己订单的回报。",
  ),
  "recovery.persist": must(
    "oms",
    "The OMS stores the reports that it receives, so that they outlive its own restart and, under --run, its being killed.",
    "柜台对执行报告进行持久化，重启后不丢失；--run 方式下，被强制终止后同样不丢失。",
  ),
  "recovery.repeats": must(
    "oms",
    "The OMS recognises a report that it has had before, and does not count it again.",
    "柜台能识别重复的执行报告，避免重复处理。",
  ),
  "recovery.reports-first": should(
    "oms",
    "After a reconnect the OMS recovers its reports before it sends unconfirmed orders again.",
    "重连后柜台先恢复执行报告，再重新申报未确认的订单。",
  ),
  "recovery.orders": must(
    "oms",
    "Across a lost or ended session, the OMS sends no order twice under two ids, and takes in each report once.",
    "会话中断或结束后，柜台不以不同编号重复申报同一订单，且每笔执行报告恰好处理一次。",
  ),
  "recovery.same-id": must(
    "oms",
    "An unconfirmed order that is sent again keeps its ClOrdID, so that it cannot trade twice.",
    "重新申报“已报但未确认”的订单时沿用原订单编号，以免重复成交。",
  ),
};
