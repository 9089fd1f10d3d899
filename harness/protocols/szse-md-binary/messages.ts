/** Binary market data, as its specification 1.17 lays it out. No layout has changed since 1.00: editions only add types. */
import { counter, group, int64, named, oneOf, uint16, uint32, uint8 } from "../../wire/fields.ts";
import { message, type Layout, type Schema } from "../../wire/schema.ts";
import { refusalNames } from "../szse/refusals.ts";
import * as md from "../szse-md/types.ts";
import * as types from "../szse/types.ts";

const { entryPrice, entryType, newsId, streamId, tradingPhaseCode } = md;
const { amount, ascii, date, ordType, price, quantity, securityId, securityIdSource, text, timestamp } = types;

const boolean = oneOf(uint16, { 0: "no", 1: "yes" });

const BusinessReject = message(
  { name: "BusinessReject", msgType: "8", from: "gateway", section: "4.4.5" },
  {
    RefSeqNum: int64,
    RefMsgType: uint32,
    BusinessRejectRefID: text(10),
    BusinessRejectReason: named(uint16, refusalNames),
    BusinessRejectText: text(50),
  },
);

const ChannelHeartbeat = message(
  { name: "ChannelHeartbeat", msgType: "390095", from: "gateway", section: "4.4.1" },
  { ChannelNo: uint16, ApplLastSeqNum: int64, EndOfChannel: boolean },
);

const Resend = message(
  { name: "Resend", msgType: "390094", from: "both", section: "4.4.2" },
  {
    ResendType: named(uint8, md.resendTypes),
    ChannelNo: uint16,
    ApplBegSeqNum: int64,
    ApplEndSeqNum: int64,
    NewsID: newsId,
    ResendStatus: named(uint8, md.resendStatuses),
    RejectText: text(16),
  },
);

const UserReport = message(
  { name: "UserReport", msgType: "390093", from: "oms", section: "4.4.3" },
  { OrigTime: timestamp, VersionCode: md.versionCode, UserNum: uint16 },
);

const ChannelStatistics = message(
  { name: "ChannelStatistics", msgType: "390090", from: "gateway", section: "4.4.4" },
  {
    OrigTime: timestamp,
    ChannelNo: uint16,
    MDStreams: group(counter("NoMDStreamID", uint32), {
      MDStreamID: streamId,
      StockNum: uint32,
      TradingPhaseCode: tradingPhaseCode,
    }),
  },
);

const MarketStatus = message(
  { name: "MarketStatus", msgType: "390019", from: "gateway", section: "4.5.1" },
  {
    OrigTime: timestamp,
    ChannelNo: uint16,
    MarketID: ascii(8),
    MarketSegmentID: ascii(8),
    TradingSessionID: ascii(4),
    TradingSessionSubID: ascii(4),
    TradSesStatus: uint16,
    TradSesStartTime: timestamp,
    TradSesEndTime: timestamp,
    ThresholdAmount: amount,
    PosAmt: amount,
    AmountStatus: md.amountStatus,
  },
);

const SecurityStatus = message(
  { name: "SecurityStatus", msgType: "390013", from: "gateway", section: "4.5.2" },
  {
    OrigTime: timestamp,
    ChannelNo: uint16,
    SecurityID: securityId,
    SecurityIDSource: securityIdSource,
    FinancialStatus: ascii(8),
    Switches: group(counter("NoSwitch", uint32), {
      SecuritySwitchType: named(uint16, md.switchTypes),
      SecuritySwitchStatus: boolean,
    }),
  },
);

const Announcement = message(
  { name: "Announcement", msgType: "390012", from: "gateway", section: "4.5.3" },
  {
    OrigTime: timestamp,
    ChannelNo: uint16,
    NewsID: newsId,
    Headline: text(128),
    RawDataFormat: ascii(8),
    RawData: { kind: "data", length: counter("RawDataLength", uint32) },
  },
);

function published<L extends Layout>(name: string, msgType: string, section: string, layout: L): Schema<L> {
  return message({ name, msgType, from: "gateway", section }, layout);
}

/** 4.5.4 */
const snapshot = {
  OrigTime: timestamp,
  ChannelNo: uint16,
  MDStreamID: streamId,
  SecurityID: securityId,
  SecurityIDSource: securityIdSource,
  TradingPhaseCode: tradingPhaseCode,
  PrevClosePx: price,
  NumTrades: int64,
  TotalVolumeTrade: quantity,
  TotalValueTrade: amount,
};
const NoMDEntries = counter("NoMDEntries", uint32);
const priced = { MDEntryType: entryType, MDEntryPx: entryPrice };
const sized = { ...priced, MDEntrySize: quantity };
const book = group(NoMDEntries, {
  ...sized,
  MDPriceLevel: uint16,
  NumberOfOrders: int64,
  Orders: group(counter("NoOrders", uint32), { OrderQty: quantity }),
});

/** 4.5.5 */
const order = {
  ChannelNo: uint16,
  ApplSeqNum: int64,
  MDStreamID: streamId,
  SecurityID: securityId,
  SecurityIDSource: securityIdSource,
  Price: price,
  OrderQty: quantity,
  Side: md.tickSide,
  TransactTime: timestamp,
};

/** 4.5.6 */
const trade = {
  ChannelNo: uint16,
  ApplSeqNum: int64,
  MDStreamID: streamId,
  BidApplSeqNum: int64,
  OfferApplSeqNum: int64,
  SecurityID: securityId,
  SecurityIDSource: securityIdSource,
  LastPx: price,
  LastQty: quantity,
  ExecType: md.tickExecType,
  TransactTime: timestamp,
};

const settlement = { SettlPeriod: uint8, SettlType: named(uint16, md.settlTypes) };
const bondParty = {
  MemberID: ascii(6),
  InvestorType: md.investorType,
  InvestorID: ascii(10),
  InvestorName: text(120),
  TraderCode: ascii(8),
  ...settlement,
  Memo: text(160),
};
const BidExecInstType = named(uint16, md.bidExecInstTypes);

export const messagesOf100: readonly Schema[] = [
  BusinessReject,
  ChannelHeartbeat,
  Resend,
  UserReport,
  ChannelStatistics,
  SecurityStatus,
  Announcement,
  published("Snapshot", "300111", "4.5.4.1", { ...snapshot, MDEntries: book }),
  published("Snapshot.AfterHoursBlock", "300611", "4.5.4.2", { ...snapshot, MDEntries: group(NoMDEntries, sized) }),
  published("Snapshot.Index", "309011", "4.5.4.3", { ...snapshot, MDEntries: group(NoMDEntries, priced) }),
  published("Snapshot.Volume", "309111", "4.5.4.4", { ...snapshot, StockNum: uint32 }),
  published("TickOrder", "300192", "4.5.5.1", { ...order, OrdType: ordType }),
  published("TickOrder.Negotiated", "300592", "4.5.5.2", {
    ...order,
    ConfirmID: ascii(8),
    Contactor: text(12),
    ContactInfo: text(30),
  }),
  published("TickOrder.Lending", "300792", "4.5.5.3", { ...order, ExpirationDays: uint16, ExpirationType: uint8 }),
  published("TickTrade", "300191", "4.5.6", trade),
  published("TickTrade.Negotiated", "300591", "4.5.6", trade),
  published("TickTrade.Lending", "300791", "4.5.6", trade),
];

export const addedBy102: readonly Schema[] = [
  MarketStatus,
  published("Snapshot.HongKong", "306311", "4.5.4.5", {
    ...snapshot,
    MDEntries: group(NoMDEntries, { ...sized, MDPriceLevel: uint16 }),
    ComplexEventTimes: group(counter("NoComplexEventTimes", uint32), {
      ComplexEventStartTime: timestamp,
      ComplexEventEndTime: timestamp,
    }),
  }),
];

export const addedBy117: readonly Schema[] = [
  published("Snapshot.AfterHours", "303711", "4.5.4.6", { ...snapshot, MDEntries: group(NoMDEntries, sized) }),
  published("Snapshot.Bond", "300211", "4.5.4.7", {
    ...snapshot,
    MDEntries: book,
    SubTradingPhaseCodes: group(counter("NoSubTradingPhaseCodes", uint32), {
      SubTradingPhaseCode: tradingPhaseCode,
      TradingType: named(uint8, md.tradingTypes),
    }),
    AuctionVolumeTrade: quantity,
    AuctionValueTrade: amount,
  }),
  published("Snapshot.FundValue", "309211", "4.5.4.8", { ...snapshot, MDEntries: group(NoMDEntries, priced) }),
  published("TickOrder.Bond", "300292", "4.5.5.4", { ...order, OrdType: ordType }),
  published("TickOrder.BondQuote", "300392", "4.5.5.5", {
    ...order,
    QuoteID: ascii(10),
    ...bondParty,
    MinQty: quantity,
  }),
  published("TickOrder.BondBid", "300492", "4.5.5.5", {
    ...order,
    ...bondParty,
    SecondaryOrderID: ascii(16),
    BidTransType: named(uint16, md.bidTransTypes),
    BidExecInstType,
    LowLimitPrice: price,
    HighLimitPrice: price,
    MinQty: quantity,
    TradeDate: date,
  }),
  published("TickTrade.Bond", "300291", "4.5.6", trade),
  published("TickTrade.BondQuote", "300391", "4.5.6.1", { ...trade, ...settlement }),
  published("TickTrade.BondBid", "300491", "4.5.6.1", {
    ...trade,
    ...settlement,
    SecondaryOrderID: ascii(16),
    BidExecInstType,
    MarginPrice: price,
  }),
];
