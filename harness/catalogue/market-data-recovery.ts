/** How lost market data is had again. The receiving client has the role `oms`. */
import { must, should, watched } from "./statement.ts";

export const marketDataRecovery = {
  "resend.ticks": must(
    "gateway",
    "A request for ticks draws them in order, as they were first sent, and then its status. An end of 0 means the latest.",
    "重传请求先得到按序且与原消息一致的逐笔记录，再得到重传状态；结束序号为 0 表示直至最新记录。",
  ),
  "resend.echo": watched(
    should(
      "gateway",
      "A status repeats its request's type, channel, and first number or NewsID. A reject names the type of a message that was sent.",
      "重传状态消息带回请求的重传种类、频道代码及起始序号或公告标识；业务拒绝消息给出被拒绝消息的类型。",
    ),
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
  "resend.no-snapshots": must("gateway", "Snapshots and statuses are never resent.", "快照行情和实时状态不能重传。"),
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
    "When a tick's number shows a gap, the client asks on the resend session for all that it lacks.",
    "逐笔记录号出现跳变时，行情系统通过重传会话请求全部缺失记录。",
  ),
  "resend.by-heartbeat": should(
    "oms",
    "When a channel heartbeat shows that the latest ticks were lost, the client asks for them.",
    "频道心跳显示末尾记录缺失时，行情系统请求重传。",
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

  "announcement.summary": must(
    "gateway",
    "Each new announcement has an id of its own, and the summary counts and lists every one with its size.",
    "每个新公告有唯一标识；公告概要给出公告数量，并列出每个公告及其大小。",
  ),
  "announcement.ask": should(
    "oms",
    "After it logs on, the client asks for the summary of announcements.",
    "登录后，行情系统申请重传公告概要。",
  ),
  "announcement.recover": must(
    "oms",
    "When a summary shows an announcement that is missing or has changed, the client asks for it.",
    "公告概要显示有公告丢失或变化时，行情系统申请重传该公告。",
  ),

  "marketdata.day": must(
    "gateway",
    "Through a day of publishing, requests and reconnects, every tick and announcement stays the same and can be had again.",
    "在发布、重传请求与重连交错的一天中，每条逐笔记录和公告内容不变，且均可重传。",
  ),
  "marketdata.day-read": must(
    "oms",
    "Through a day of gaps, repeats, new data and reconnects, the client takes in every tick once and holds the latest prices.",
    "在缺失、重复、新增数据与重连交错的一天中，行情系统对每条逐笔记录恰好处理一次，并保持最新价格。",
  ),
};
