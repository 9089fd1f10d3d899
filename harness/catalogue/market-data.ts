/** Market data. The receiving client has the role `oms`. */
import { must, should, watched } from "./statement.ts";

export const marketData = {
  "marketdata.sessions": must(
    "gateway",
    "The port, and not the CompID, makes a session live or resend. Both may be up at once, and only the live one carries data unasked.",
    "会话类型由端口决定，与 CompID 无关；实时会话与重传会话可同时建立，只有实时会话主动推送行情。",
  ),
  "marketdata.publish": must(
    "gateway",
    "Each kind of market data is published on the live session, in the messages that the guide names for it.",
    "各类行情以指南规定的消息在实时会话上发布。",
  ),
  "marketdata.read": must(
    "oms",
    "The client takes in every kind of market data, whether or not it uses it.",
    "行情系统能接收各类行情消息，无论是否使用。",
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
  "marketdata.reject": should(
    "gateway",
    "A request with a value that means nothing draws a reject, and the session goes on.",
    "取值非法的请求得到拒绝消息，会话继续。",
  ),

  "channel.heartbeat": must(
    "gateway",
    "A channel is never silent for more than 3 seconds: it has a heartbeat of its own.",
    "每个频道以 3 秒为周期发送频道心跳，静默不超过该周期。",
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
    "At the end of a channel the client recovers any last ticks that it lacks, and goes on with other channels.",
    "频道结束时，行情系统补齐缺失的末尾记录，并继续处理其他频道。",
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

  "snapshot.book": watched(
    must(
      "gateway",
      "A snapshot agrees with itself: prices worsen with each level, a continuous book is not crossed, and the last price is between the low and the high.",
      "快照自身一致：价格逐档变差，连续竞价时买卖盘不交叉，最近价介于最低价与最高价之间。",
    ),
  ),
  "snapshot.totals": should(
    "gateway",
    "A snapshot's volume is that of the security's first NumTrades tick trades.",
    "快照的成交总量等于该证券前 NumTrades 笔逐笔成交的数量之和。",
  ),
  "snapshot.read": must(
    "oms",
    "The client reads a snapshot's entries by their type, with six decimal places in MDEntryPx.",
    "行情系统按条目类别读取快照，MDEntryPx 为 6 位小数。",
  ),

  "resend.ticks": must(
    "gateway",
    "A request for ticks draws them in order, as they were first sent, and then its status. An end of 0 means the latest.",
    "重传请求先得到按序且与原消息一致的逐笔记录，再得到重传状态；结束序号为 0 表示直至最新记录。",
  ),
  "resend.in-turn": must(
    "gateway",
    "Requests are served in the order in which they came, and need not wait for one another.",
    "重传请求按到达顺序处理，无须等待前一请求完成。",
  ),
  "resend.partial": must(
    "gateway",
    "A request that is served in part has status 2, and the number of the last tick sent.",
    "部分完成的重传以状态 2 应答，并给出已发送的最后记录号。",
  ),
  "resend.refusal": must(
    "gateway",
    "A request without permission has status 3, and one for data that is not available has status 4.",
    "无权限的重传请求以状态 3 应答，数据不可用时以状态 4 应答。",
  ),
  "resend.beyond": should(
    "gateway",
    "A request for ticks that do not exist yet is not called complete.",
    "请求尚不存在的记录时，不以“全部完成”应答。",
  ),
  "resend.announcement": must(
    "gateway",
    "A request for announcements draws the summary if its NewsID is blank, and otherwise that announcement.",
    "公告重传请求的 NewsID 为空时返回公告概要，否则返回该公告。",
  ),
  "resend.request": watched(
    must(
      "oms",
      "A request is for announcements, or for ticks from 1 or later up to a number no lower, or 0.",
      "重传请求的对象为公告或逐笔记录；起始序号不小于 1，结束序号为 0 或不小于起始序号。",
    ),
  ),
  "resend.gap": must(
    "oms",
    "When a tick or a channel heartbeat shows a gap, the client asks on the resend session for all that it lacks.",
    "逐笔记录或频道心跳显示有缺失时，行情系统通过重传会话请求全部缺失记录。",
  ),
  "resend.no-more": should(
    "oms",
    "A request begins at the first tick that is missing.",
    "重传请求从第一条缺失的记录开始。",
  ),
  "resend.continue": must(
    "oms",
    "After status 2 the client asks for the rest.",
    "收到“部分完成”后，行情系统继续请求其余记录。",
  ),
  "resend.refusal-read": should(
    "oms",
    "After status 3 or 4 the client keeps its live session, and still recovers later gaps.",
    "收到状态 3 或 4 后，行情系统保持实时会话，并继续补齐此后的缺失。",
  ),
};
