/** The market data that no matching engine makes. */
import { BUY } from "../../protocols/message.ts";
import { CHANNEL, ENTRY, EXEC, NO_MARGIN_PRICE } from "../../protocols/szse-md/messages.ts";
import type { MarketStatus, SecurityStatus, Snapshot, Tick } from "../../protocols/szse-md/messages.ts";
import type { TickOrder, TickTrade, UserReport } from "../../protocols/szse-md/messages.ts";
import type { Channel } from "./archive.ts";
import { stamp } from "./stamp.ts";

export const SECURITY = { SecurityID: "000001", SecurityIDSource: "102" };
export const PREVIOUS_CLOSE = 174_600n;

export function userReport(now: number): UserReport {
  return { kind: "userReport", ChannelNo: CHANNEL.userReports, OrigTime: stamp(now), VersionCode: "02", UserNum: 1 };
}

export function securityStatus(now: number): SecurityStatus {
  const Switches = [1, 2].map((SecuritySwitchType) => ({ SecuritySwitchType, SecuritySwitchStatus: "Y" }));
  return { kind: "securityStatus", ChannelNo: CHANNEL.status, OrigTime: stamp(now), ...SECURITY, Switches };
}

/** Hong Kong Connect in continuous trading, with ample quota. */
export function marketStatus(now: number): MarketStatus {
  const market = { MarketID: "XHKG", MarketSegmentID: "", TradingSessionID: "1", TradingSessionSubID: "3" };
  const quota = { ThresholdAmount: 420_000_000_000_000n, PosAmt: 0n, AmountStatus: "3" };
  return { kind: "marketStatus", ChannelNo: CHANNEL.status, OrigTime: stamp(now), ...market, ...quota };
}

const bid = { MDEntryType: ENTRY.bid, MDEntryPx: 17_460_000n, MDEntrySize: 30_000_000n };
const bestBid = { ...bid, MDPriceLevel: 1 };
const index = { MDEntries: [{ MDEntryType: "3", MDEntryPx: 17_490_000n }] };
const bond = {
  SecurityID: "149001",
  NumTrades: 1n,
  TotalVolumeTrade: 100_000n,
  TotalValueTrade: 174_800_000n,
  // The size of the last price says that it was matched.
  MDEntries: [bestBid, { MDEntryType: ENTRY.last, MDEntryPx: 17_480_000n, MDEntrySize: 1n }],
  SubTradingPhaseCodes: [{ SubTradingPhaseCode: "T", TradingType: 1 }],
  AuctionVolumeTrade: 100_000n,
  AuctionValueTrade: 174_800_000n,
};

/** What sets each stream's snapshot apart, by MDStreamID. */
const snapshots: Readonly<Record<string, Partial<Snapshot>>> = {
  "020": { ...bond, SecurityID: "131810" },
  "030": { SecurityID: "101901", MDEntries: [bestBid] },
  "040": { SecurityID: "90000001", MDEntries: [bestBid, { MDEntryType: "xg", MDEntrySize: 50_000n }] },
  "060": { MDEntries: [bid] },
  "061": { MDEntries: [bid] },
  "370": { SecurityID: "300001", TradingPhaseCode: "A0", MDEntries: [bid] },
  "410": bond,
  "630": {
    SecurityID: "00700",
    SecurityIDSource: "103",
    MDEntries: [bestBid],
    ComplexEventTimes: [{ ComplexEventStartTime: 20250303100000000n, ComplexEventEndTime: 20250303100500000n }],
  },
  "900": { SecurityID: "399001", ...index },
  "910": { SecurityID: "395001", StockNum: 1 },
  "920": { SecurityID: "980001", ...index },
  "930": { SecurityID: "159001", PrevClosePx: 0n, MDEntries: [{ MDEntryType: "x8", MDEntryPx: 1_234_500n }] },
};

/** Of a stream with no sample, it is that of a share which has not traded. */
export function sampleSnapshot(MDStreamID: string, ChannelNo: number, now: number): Snapshot {
  const head = { ChannelNo, MDStreamID, OrigTime: stamp(now), TradingPhaseCode: "T0", ...SECURITY };
  const totals = { PrevClosePx: PREVIOUS_CLOSE, NumTrades: 0n, TotalVolumeTrade: 0n, TotalValueTrade: 0n };
  return { kind: "snapshot", ...head, ...totals, MDEntries: [], ...snapshots[MDStreamID] };
}

const contact = { Contactor: "测试", ContactInfo: "0755-2345678" };
const settlement = { SettlPeriod: 1, SettlType: 104 };
const party = { MemberID: "000123", InvestorType: "03", InvestorID: "3600000001", TraderCode: "00012301" };
const bondQuote = { ...party, InvestorName: "测试投资有限公司", ...settlement, Memo: "可议价" };
const bidding = { SecondaryOrderID: "2025030300000007", BidExecInstType: 1 };
const bondTrade = { ...settlement, ExecType: EXEC.trade, LastPx: 174_800n };

/** What sets each stream's order and trade apart. One with no order has only trades. */
const ticks: Readonly<Record<string, { order?: Partial<TickOrder>; trade?: Partial<TickTrade> }>> = {
  "051": { order: contact },
  "052": { order: { ConfirmID: "B0000001", ...contact } },
  "071": { order: { Side: "G", ExpirationDays: 7, ExpirationType: 1 } },
  "412": { trade: bondTrade },
  "413": { order: { QuoteID: "Q000000017", ...bondQuote, MinQty: 50_000n }, trade: bondTrade },
  "414": { trade: bondTrade },
  "415": { order: bondQuote, trade: settlement },
  "416": {
    order: { ...bondQuote, ...bidding, BidTransType: 2, LowLimitPrice: 170_000n, TradeDate: 20250303 },
    trade: { ...bondTrade, ...bidding, MarginPrice: NO_MARGIN_PRICE },
  },
  "417": { order: bondQuote, trade: bondTrade },
};

/** An order, and then its withdrawal or its trade. They are added to the channel. */
export function sampleTicks(MDStreamID: string, channel: Channel, now: number): Tick[] {
  const { order, trade } = ticks[MDStreamID] ?? { order: { OrdType: "2" } };
  const common = { MDStreamID, ...SECURITY, TransactTime: stamp(now) };
  const terms = { Price: 174_800n, OrderQty: 120_000n, Side: BUY };
  const placed = order && channel.add({ kind: "tickOrder", ...channel.next, ...common, ...terms, ...order });
  const sides = { BidApplSeqNum: placed?.ApplSeqNum ?? 0n, OfferApplSeqNum: 0n };
  const cancel = { LastPx: 0n, LastQty: terms.OrderQty, ExecType: EXEC.cancel };
  const ended = channel.add({ kind: "tickTrade", ...channel.next, ...common, ...sides, ...cancel, ...trade });
  return placed ? [placed, ended] : [ended];
}
