/** Binary market data as its specification 1.02 lays it out. The sections are the guide's, whose examples are older. */
import { counter, group, int64, named, oneOf, uint16, uint32, uint8 } from "../../wire/fields.ts";
import { message, type Schema } from "../../wire/schema.ts";
import { refusalNames } from "../szse/codes.ts";
import { DOCUMENT, ELSEWHERE } from "../szse/guide.ts";
import * as md from "../szse/market-data-types.ts";
import * as types from "../szse/types.ts";

const { entryPrice, entryType, newsId, streamId, tradingPhaseCode } = md;
const { amount, ascii, ordType, price, quantity, securityId, securityIdSource, side, text, timestamp } = types;

const boolean = oneOf(uint16, { 0: "no", 1: "yes" });
const fromGateway = { from: "gateway", basis: DOCUMENT } as const;

export const BusinessReject = message(
  { ...fromGateway, name: "BusinessReject", msgType: "8", section: ELSEWHERE },
  {
    RefSeqNum: int64,
    RefMsgType: uint32,
    BusinessRejectRefID: text(10),
    BusinessRejectReason: named(uint16, refusalNames),
    BusinessRejectText: text(50),
  },
);

export const ChannelHeartbeat = message(
  { ...fromGateway, name: "ChannelHeartbeat", msgType: "390095", section: "7.2.1" },
  { ChannelNo: uint16, ApplLastSeqNum: int64, EndOfChannel: boolean },
);

export const Resend = message(
  { name: "Resend", msgType: "390094", from: "both", section: "7.2.2", basis: DOCUMENT },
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

export const UserReport = message(
  { name: "UserReport", msgType: "390093", from: "oms", section: "7.2.3", basis: DOCUMENT },
  { OrigTime: timestamp, VersionCode: md.versionCode, UserNum: uint16 },
);

export const ChannelStatistics = message(
  { ...fromGateway, name: "ChannelStatistics", msgType: "390090", section: ELSEWHERE },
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

export const MarketStatus = message(
  { ...fromGateway, name: "MarketStatus", msgType: "390019", section: ELSEWHERE },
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
    AmountStatus: ascii(),
  },
);

/** FinancialStatus has replaced the guide's SecurityPreName. */
export const SecurityStatus = message(
  { ...fromGateway, name: "SecurityStatus", msgType: "390013", section: "7.2.4" },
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

/** The guide has OrigTime after Headline, and neither ChannelNo nor RawDataFormat. */
export const Announcement = message(
  { ...fromGateway, name: "Announcement", msgType: "390012", section: "7.2.5" },
  {
    OrigTime: timestamp,
    ChannelNo: uint16,
    NewsID: newsId,
    Headline: text(128),
    RawDataFormat: ascii(8),
    RawData: { kind: "data", length: counter("RawDataLength", uint32) },
  },
);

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

export const Snapshot = message(
  { ...fromGateway, name: "Snapshot", msgType: "300111", section: "7.2.6" },
  {
    ...snapshot,
    MDEntries: group(NoMDEntries, {
      ...sized,
      MDPriceLevel: uint16,
      NumberOfOrders: int64,
      Orders: group(counter("NoOrders", uint32), { OrderQty: quantity }),
    }),
  },
);

const otherSnapshots = [
  message(
    { ...fromGateway, name: "Snapshot.AfterHoursBlock", msgType: "300611", section: "4.3.5" },
    { ...snapshot, MDEntries: group(NoMDEntries, sized) },
  ),
  message(
    { ...fromGateway, name: "Snapshot.Index", msgType: "309011", section: "4.3.6" },
    { ...snapshot, MDEntries: group(NoMDEntries, priced) },
  ),
  message(
    { ...fromGateway, name: "Snapshot.Volume", msgType: "309111", section: "4.3.7" },
    { ...snapshot, StockNum: uint32 },
  ),
  message(
    { ...fromGateway, name: "Snapshot.HongKong", msgType: "306311", section: ELSEWHERE },
    {
      ...snapshot,
      MDEntries: group(NoMDEntries, { ...sized, MDPriceLevel: uint16 }),
      ComplexEventTimes: group(counter("NoComplexEventTimes", uint32), {
        ComplexEventStartTime: timestamp,
        ComplexEventEndTime: timestamp,
      }),
    },
  ),
];

const tick = { ChannelNo: uint16, ApplSeqNum: int64, MDStreamID: streamId };

const order = {
  ...tick,
  SecurityID: securityId,
  SecurityIDSource: securityIdSource,
  Price: price,
  OrderQty: quantity,
  Side: side,
  TransactTime: timestamp,
};

/** The guide's TimeInForce, MaxPriceLevels and MinQty were removed in January 2015. */
export const TickOrder = message(
  { ...fromGateway, name: "TickOrder", msgType: "300192", section: "7.2.7" },
  { ...order, OrdType: ordType },
);

/** The guide has MDStreamID after OfferApplSeqNum. */
export const TickTrade = message(
  { ...fromGateway, name: "TickTrade", msgType: "300191", section: "7.2.8" },
  {
    ...tick,
    BidApplSeqNum: int64,
    OfferApplSeqNum: int64,
    SecurityID: securityId,
    SecurityIDSource: securityIdSource,
    LastPx: price,
    LastQty: quantity,
    ExecType: md.tickExecType,
    TransactTime: timestamp,
  },
);

const otherTicks = [
  message(
    { ...fromGateway, name: "TickOrder.Negotiated", msgType: "300592", section: "4.3.4" },
    { ...order, ConfirmID: ascii(8), Contactor: text(12), ContactInfo: text(30) },
  ),
  message(
    { ...fromGateway, name: "TickOrder.Lending", msgType: "300792", section: "4.3.4" },
    { ...order, ExpirationDays: uint16, ExpirationType: uint8 },
  ),
  message({ ...fromGateway, name: "TickTrade.Negotiated", msgType: "300591", section: "4.3.4" }, TickTrade.layout),
  message({ ...fromGateway, name: "TickTrade.Lending", msgType: "300791", section: "4.3.4" }, TickTrade.layout),
];

export const marketDataMessages: readonly Schema[] = [
  BusinessReject,
  ChannelHeartbeat,
  Resend,
  UserReport,
  ChannelStatistics,
  MarketStatus,
  SecurityStatus,
  Announcement,
  Snapshot,
  ...otherSnapshots,
  TickOrder,
  TickTrade,
  ...otherTicks,
];
