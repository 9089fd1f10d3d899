/** Market data. The receiving client has the role `oms`. */
import { must, should, unobservable, watched } from "./statement.ts";

export const marketData = {
  "marketdata.version": watched(
    must(
      "oms",
      "The Logon gives the communication version, in the form that the document states.",
      "登录消息按规定格式填写通信版本号。",
    ),
  ),
  "marketdata.refuse-logon": must(
    "gateway",
    "A Logon that is not accepted draws a Logout.",
    "登录未被接受时，行情网关返回 Logout。",
  ),
  "marketdata.logout-close": unobservable(
    must(
      "both",
      "The side that starts a logout closes the connection once it is answered.",
      "发起注销的一方收到回应后断开连接。",
    ),
    "No message, and no operation of a market-data driver, makes a peer start a logout.",
    "没有任何消息或行情驱动操作能使对端主动注销。",
  ),
  "marketdata.reconnect": must(
    "oms",
    "When the gateway drops the connection, the client connects again by itself.",
    "连接被行情网关断开后，行情系统自行重连。",
  ),
  "marketdata.retry-wait": unobservable(
    must("oms", "The client waits a while before it connects again.", "行情系统等待一段时间后再重连。"),
    "No length of wait is stated.",
    "规范未规定等待时长。",
  ),
  "marketdata.silence": must(
    "oms",
    "After two heartbeat intervals with no data, the client disconnects and connects again.",
    "超过两倍心跳间隔未收到数据时，行情系统断开连接并重连。",
  ),
  "marketdata.network": unobservable(
    must(
      "both",
      "The gateway and the client are in one secure network, since nothing is encrypted.",
      "传输不加密，行情网关与行情系统须位于同一安全网络。",
    ),
    "It is a matter of deployment.",
    "属于部署要求，会话中不可见。",
  ),
  "marketdata.slow-reader": unobservable(
    must(
      "gateway",
      "The gateway disconnects a client whose unsent messages pass a threshold.",
      "待发送消息超过阈值时，行情网关立即断开连接。",
    ),
    "No threshold is stated, and nothing that a client sends fills the live session.",
    "规范未给出阈值，行情系统也无法使实时会话积压。",
  ),
  "marketdata.sessions": must(
    "gateway",
    "The port, and not the CompID, makes a session live or resend. Both may be up at once, and only the live one carries data unasked.",
    "会话类型由端口决定，与 CompID 无关；实时会话与重传会话可同时建立，只有实时会话主动推送行情。",
  ),
  "marketdata.publish": must(
    "gateway",
    "Each kind of market data is published on the live session, in the messages that the document names for it.",
    "各类行情以规范规定的消息在实时会话上发布。",
  ),
  "marketdata.channels": watched(
    should(
      "gateway",
      "Statuses are on channel 1 and announcements on channel 2, and no stream is on a channel that table 3-1 gives to other data.",
      "实时状态在频道 1、公告在频道 2 发布；行情类别不在表 3-1 分配给其他数据的频道上发布。",
    ),
  ),
  "marketdata.stream-type": watched(
    must(
      "gateway",
      "Each MDStreamID comes in the message type that its table gives.",
      "各行情类别使用表中规定的消息类型。",
    ),
  ),
  "marketdata.envelope": watched(
    must(
      "both",
      "A STEP message has the channel of its FAST messages: 1 for statuses, 2 for announcements and 5000 for user reports.",
      "STEP 消息的频道代码与其中的 FAST 消息一致：实时状态为 1，公告为 2，用户信息报告为 5000。",
    ),
  ),
  "marketdata.fixed-values": watched(
    must(
      "gateway",
      "Fixed values are kept: a fund value's zero totals, one cooling-off period at most, the way in which a bond last traded, and MarginPrice with one winner.",
      "固定取值符合规定：基金参考净值的昨收价与成交统计为 0，冷静期至多一个，债券最近价注明成交方式，单一主体中标时边际价格为固定值。",
    ),
  ),
  "marketdata.read": must(
    "oms",
    "The client takes in every kind of market data, whether or not it uses it.",
    "行情系统能接收各类行情消息，无论是否使用。",
  ),
  "marketdata.read-streams": must(
    "oms",
    "The client takes in the snapshots and ticks of every listed MDStreamID, whether or not it uses them.",
    "行情系统能接收规范所列各行情类别的快照和逐笔行情，无论是否使用。",
  ),
  "marketdata.new-channels": must(
    "oms",
    "The client passes over a channel that it does not know.",
    "行情系统自动忽略新增的行情频道。",
  ),
  "marketdata.new-streams": must(
    "oms",
    "The client passes over snapshots and ticks of an MDStreamID that it does not know.",
    "行情系统自动忽略新增行情类别的快照和逐笔行情。",
  ),
  "marketdata.unknown-entries": must(
    "oms",
    "The client skips snapshot entries and security switches of a type that it does not know.",
    "行情系统忽略无法识别的行情条目类别和证券业务开关类别。",
  ),
  "marketdata.payload": must(
    "oms",
    "The client reads every FAST message in a RawData, keeping the dictionary between them.",
    "行情系统解码 RawData 中的每一条 FAST 消息，其间不重置字典。",
  ),
  "marketdata.user-report": must(
    "gateway",
    "The gateway takes a valid user information report without a reject.",
    "行情网关接受合法的用户信息报告消息，不予拒绝。",
  ),
  "marketdata.user-report-sent": unobservable(
    must(
      "oms",
      "An information vendor's client reports its number of users at intervals.",
      "信息商的行情系统定时上报用户数目。",
    ),
    "It binds vendors alone, and no interval is stated.",
    "仅适用于信息商，且未规定间隔。",
  ),
  "marketdata.reject": must(
    "gateway",
    "A request with a value that means nothing is rejected or refused, and the session goes on.",
    "取值非法的请求得到拒绝消息或失败的重传状态，会话继续。",
  ),

  "channel.heartbeat": must(
    "gateway",
    "A channel is never silent for more than 3 seconds: it has a heartbeat of its own.",
    "每个频道以 3 秒为周期发送频道心跳，静默不超过该周期。",
  ),
  "channel.statistics": must(
    "gateway",
    "Each snapshot channel has a statistics message every 15 seconds.",
    "每个快照频道每 15 秒发送一次频道统计消息。",
  ),
  "channel.last-number": watched(
    must(
      "gateway",
      "A channel heartbeat's ApplLastSeqNum is no lower than any tick sent before it.",
      "频道心跳的 ApplLastSeqNum 不小于此前已发送的任何逐笔记录号。",
    ),
  ),
  "channel.end": watched(
    must(
      "gateway",
      "When a channel's ticks are over, its heartbeat says EndOfChannel, and no later tick follows.",
      "频道的逐笔行情发送完毕后，频道心跳置 EndOfChannel，此后不再有新的逐笔记录。",
    ),
  ),
  "channel.end-read": must(
    "oms",
    "At the end of one channel the client goes on with the others.",
    "一个频道结束后，行情系统继续处理其他频道。",
  ),

  "tick.sequence": watched(
    must(
      "gateway",
      "A channel's orders and trades are one sequence, numbered from 1 as they happened.",
      "同一频道的逐笔委托与逐笔成交按发生顺序合成一个流，从 1 开始连续编号。",
    ),
  ),
  "tick.causes": watched(
    must("gateway", "A trade comes after the orders that it names.", "逐笔成交排在其引用的逐笔委托之后。"),
  ),
  "tick.orders": watched(
    should(
      "gateway",
      "In an order book, a trade names a buy and a sell of its own security, and keeps within their quantities and limits.",
      "竞价类逐笔成交引用同一证券的买方和卖方委托，且不超出其数量和限价。",
    ),
  ),
  "tick.mode": watched(
    must(
      "gateway",
      "UA201 holds only orders and UA202 only trades. The two are mixed only in UB001.",
      "UA201 只含逐笔委托，UA202 只含逐笔成交；两者只在 UB001 中合并发送。",
    ),
  ),
  "tick.mode-two": should(
    "oms",
    "The client reads orders and trades in one UB001, as a gateway that is set to mode two sends them.",
    "行情系统能解码 UB001 中合并发送的逐笔委托与成交（网关启用模式二时）。",
  ),
  "tick.placeholder": must(
    "oms",
    "The client counts a placeholder's number as received.",
    "行情系统将逐笔占位消息的记录号计为已收到。",
  ),
  "tick.placeholder-sent": unobservable(
    must(
      "gateway",
      "A tick that the client's version cannot carry is replaced by a placeholder with its channel and number.",
      "行情系统的通信版本不支持的逐笔消息，以频道代码和记录号相同的占位消息代替。",
    ),
    "No document says which ticks those are. A number left unused breaks tick.sequence.",
    "规范未列出哪些消息不受支持；记录号空缺由 tick.sequence 判定。",
  ),
  "tick.follow": must(
    "oms",
    "The client follows one sequence for each channel, shared by orders and trades.",
    "行情系统按频道跟踪记录号，逐笔委托与逐笔成交共用同一序列。",
  ),
  "tick.repeats": must(
    "oms",
    "The client ignores a tick that it has already had.",
    "行情系统忽略已经收到过的逐笔记录。",
  ),

  "status.security-period": must(
    "gateway",
    "A security's status is published every 15 seconds.",
    "证券实时状态每 15 秒发布一次。",
  ),
  "status.market-period": must(
    "gateway",
    "A market's status is published every 3 seconds.",
    "市场实时状态每 3 秒发布一次。",
  ),
  "status.quota": watched(
    must(
      "gateway",
      "PosAmt is the quota that is left while that is available and under 30%, and otherwise 0.",
      "港股通额度可用且低于初始额度的 30% 时，PosAmt 为实际剩余额度；否则固定为 0。",
    ),
  ),

  "snapshot.period": unobservable(
    must(
      "gateway",
      "Each stream's snapshots are published at intervals of their own.",
      "各类快照行情按各自的频率定时发布。",
    ),
    "No interval is stated.",
    "规范未规定发布频率。",
  ),
  "snapshot.levels": watched(
    must(
      "gateway",
      "A side's levels are numbered from 1, up to 10, and each shows no more than 50 orders, nor more than it has.",
      "买卖盘档位从 1 起顺序编号，至多 10 档；每档揭示的委托不超过 50 笔，也不超过该档总笔数。",
    ),
  ),
  "snapshot.phase": watched(
    must(
      "gateway",
      "A trading phase code holds the letters and digits that the document lists.",
      "交易阶段代码取规范所列的值。",
    ),
  ),
  "snapshot.prices": watched(
    must(
      "gateway",
      "A snapshot has no trade prices before the first trade, its x1 is the last or closing price less the previous close, and a call auction shows one price and quantity on both sides.",
      "无成交时快照不发布成交价条目；升跌一为最近价或收盘价减昨收价；集合竞价的买一与卖一揭示相同的虚拟成交价和数量。",
    ),
  ),
  "snapshot.entry-types": watched(
    should(
      "gateway",
      "A snapshot has no entry that the document lists only for other streams.",
      "快照不含规范只列给其他行情类别的条目。",
    ),
  ),
  "snapshot.sources": unobservable(
    must(
      "gateway",
      "Price limits, ratios, fund values, averages, totals of the whole book and x2 have the meanings that the document gives.",
      "涨跌停价、市盈率、基金净值、加权平均价、委托汇总及升跌二等条目的含义符合规范。",
    ),
    "They come from data that no snapshot shows: reference files, the whole book, or the trade before the last.",
    "其依据（参考文件、完整委托簿、上一笔成交）不在快照中。",
  ),
  "snapshot.book": watched(
    must(
      "gateway",
      "A snapshot agrees with itself: prices worsen with each level, a continuous book is not crossed, and the last price is between the low and the high.",
      "快照自身一致：价格逐档变差，连续竞价时买卖盘不交叉，最近价介于最低价与最高价之间。",
    ),
  ),
  "snapshot.totals": should(
    "gateway",
    "A snapshot's volume, and its open, high, low and last prices, are those of the security's first NumTrades tick trades.",
    "快照的成交总量及开盘价、最高价、最低价、最近价，与该证券前 NumTrades 笔逐笔成交一致。",
  ),
  "snapshot.read": must(
    "oms",
    "The client reads a snapshot's entries by their type, with six decimal places in MDEntryPx.",
    "行情系统按条目类别读取快照，MDEntryPx 为 6 位小数。",
  ),
};
