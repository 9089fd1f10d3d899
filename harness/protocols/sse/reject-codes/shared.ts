/** SSE's table of error codes (IS111) 3.28, in our own words: what its auction and new options sheets both have. */
import { say, type Wording } from "../../../base/wording.ts";

export type Meaning = readonly [code: number, en: string, zh: string];

export function meanings(rows: readonly Meaning[]): Readonly<Record<number, Wording>> {
  return Object.fromEntries(rows.map(([code, en, zh]) => [code, say(en, zh)]));
}

/** From the gateway itself (appendix 3 of each interface). */
const gateway: readonly Meaning[] = [
  [4012, "wrong security or business", "证券代码或业务类型不正确"],
  [5009, "platform not open", "平台当前不接收申报"],
  [5010, "wrong partition", "分区号不正确"],
  [5011, "wrong PBU", "PBU 不正确"],
  [5013, "wrong report index", "起始回报序号不正确"],
  [5016, "wrong ClOrdID", "ClOrdID 不合规"],
];

export const shared: readonly Meaning[] = [
  ...gateway,
  [507, "a fault in the back end's application", "后台应用出现故障"],
  [508, "a fault in the back end's platform", "后台基础架构出现故障"],
  [10000, "an internal fault: call the exchange", "交易所内部故障，需联系上交所"],
  [10008, "the system is busy: send it again", "系统正忙，可重新申报"],
  [10030, "the underlying is not valid", "标的证券不正确"],
  [10258, "the account may not make markets", "该账户没有做市权限"],
  [10270, "the PBU code is not valid", "PBU 代码不正确"],
  [10292, "the date is not valid", "日期不正确"],
  [10444, "the quantity is below the minimum", "数量低于单笔下限"],
  [10450, "the price is outside the allowed range", "价格不在允许范围内"],
  [10702, "the account is not designated to this PBU", "账户未指定在该 PBU"],
  [10756, "the request has no destination", "请求没有可送达的目标"],
  [10794, "there is no such account", "没有这个账户"],
  [10836, "the position is too small", "持仓不够"],
  [11246, "trading has not begun", "尚未开始交易"],
  [11270, "duplicate order", "订单编号当日已用过"],
  [12032, "a market order whose rest is cancelled found no counterparty", "剩余撤销的市价单没有对手盘"],
  [
    12034,
    "a market order whose rest becomes a limit order found an empty book",
    "剩余转限价的市价单遇到买卖双方均无挂单",
  ],
  [13306, "the back end sent the request back", "请求被后台退回"],
  [13312, "the communication server sent the request back", "请求被通信服务器退回"],
  [13330, "the basic order type is not valid", "基本订单类型不正确"],
  [13332, "the price does not suit the order type", "价格与订单类型不匹配"],
  [13446, "the front end's version does not fit", "前台版本与后台不符"],
  [13466, "the request type is not valid", "请求类型不正确"],
  [13480, "the request is still being handled", "该请求尚在处理"],
  [19058, "the business PBU belongs to another member", "业务 PBU 不属于登录 PBU 所在会员"],
  [19122, "there is no such subscription", "没有这项订阅"],
  [19128, "there is no such PBU", "没有这个 PBU"],
];
