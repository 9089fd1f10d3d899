/** The FAST templates of STEP market data, as its specification 1.17 lays them out. wire.ts has the older ones. */
import { template } from "../../wire/fast/template.ts";
import { counter, group, int64, named, oneOf, uint32 } from "../../wire/fields.ts";
import type { Field } from "../../wire/schema.ts";
import { data, optional, required } from "../../wire/tag-value/fields.ts";
import { refusalNames } from "../szse/refusals.ts";
import * as md from "../szse-md/types.ts";
import * as types from "../szse/types.ts";

const { entryPrice, entryType, newsId, streamId, tradingPhaseCode } = md;
const { amount, ascii, date, ordType, price, quantity, securityId, securityIdSource, text, timestamp } = types;

const copy = <F extends Field>(field: F): F => ({ ...field, operator: "copy" });
const copyOrPlain = <F extends Field>(field: F): F => ({ ...copy(field), sentWithoutBit: true });
const increment = <F extends Field>(field: F): F => ({ ...field, operator: "increment" });
const delta = <F extends Field>(field: F): F => ({ ...field, operator: "delta" });

const boolean = oneOf(ascii(), { Y: "yes", N: "no" });

export const ChannelHeartbeat = template(
  { name: "ChannelHeartbeat", msgType: "UA001", from: "gateway", section: "4.3.1" },
  3001,
  {
    ChannelNo: required(10201, uint32),
    ApplLastSeqNum: required(1350, int64),
    EndOfChannel: optional(10205, boolean),
  },
);

export const Resend = template({ name: "Resend", msgType: "UA002", from: "both", section: "4.3.2" }, 3002, {
  ResendType: required(10077, named(uint32, md.resendTypes)),
  ChannelNo: required(10201, uint32),
  ApplBegSeqNum: optional(1182, int64),
  ApplEndSeqNum: optional(1183, int64),
  NewsID: optional(1472, newsId),
  ResendStatus: optional(10076, named(uint32, md.resendStatuses)),
  Text: optional(58, ascii(200)),
});

export const UserReport = template({ name: "UserReport", msgType: "UA003", from: "oms", section: "4.3.3" }, 3003, {
  OrigTime: required(42, timestamp),
  VersionCode: required(8934, md.versionCode),
  UserNum: required(8935, uint32),
});

export const ChannelStatistics = template(
  { name: "ChannelStatistics", msgType: "UA004", from: "gateway", section: "4.3.4" },
  3004,
  {
    OrigTime: required(42, delta(timestamp)),
    ChannelNo: required(10201, uint32),
    MDStreams: required(
      10208,
      group(counter("NoMDStreamID", uint32), {
        MDStreamID: required(1500, copy(streamId)),
        StockNum: optional(10207, uint32),
        TradingPhaseCode: required(8538, copy(tradingPhaseCode)),
      }),
    ),
  },
);

/** The exchange's gateway has also taken it from a client. */
export const BusinessReject = template({ name: "BusinessReject", msgType: "j", from: "both", section: "4.3.5" }, 3008, {
  RefSeqNum: optional(45, int64),
  RefMsgType: required(372, ascii(16)),
  BusinessRejectRefID: optional(379, ascii(10)),
  BusinessRejectReason: required(380, named(uint32, refusalNames)),
  Text: optional(58, ascii(50)),
});

export const TickPlaceholder = template(
  { name: "TickPlaceholder", msgType: "UB002", from: "gateway", section: "4.3.6" },
  3005,
  { ChannelNo: required(10201, uint32), ApplSeqNum: required(1181, int64) },
);

export const MarketStatus = template({ name: "MarketStatus", msgType: "h", from: "gateway", section: "4.4.1" }, 4003, {
  OrigTime: required(42, delta(timestamp)),
  ChannelNo: required(10201, copy(uint32)),
  MarketID: required(1301, ascii(8)),
  MarketSegmentID: required(1300, ascii(8)),
  TradingSessionID: required(336, ascii(4)),
  TradingSessionSubID: optional(625, ascii(4)),
  TradSesStatus: optional(340, uint32),
  TradSesStartTime: optional(341, timestamp),
  TradSesEndTime: optional(345, timestamp),
  ThresholdAmount: optional(834, amount),
  PosAmt: optional(708, amount),
  AmountStatus: optional(10210, md.amountStatus),
});

export const SecurityStatus = template(
  { name: "SecurityStatus", msgType: "f", from: "gateway", section: "4.4.2" },
  4001,
  {
    OrigTime: required(42, delta(timestamp)),
    ChannelNo: required(10201, copy(uint32)),
    SecurityID: required(48, securityId),
    SecurityIDSource: required(22, securityIdSource),
    FinancialStatus: optional(291, ascii(15)),
    Switches: optional(
      10202,
      group(counter("NoSwitch", uint32), {
        SecuritySwitchType: required(10203, named(uint32, md.switchTypes)),
        SecuritySwitchStatus: required(10204, boolean),
      }),
    ),
  },
);

export const Announcement = template({ name: "Announcement", msgType: "B", from: "gateway", section: "4.4.3" }, 4002, {
  OrigTime: optional(42, timestamp),
  // The exchange's template file and gateway of 2015 gave it no operator.
  ChannelNo: required(10201, copyOrPlain(uint32)),
  NewsID: optional(1472, newsId),
  Headline: required(148, text(128)),
  RawDataFormat: required(10209, ascii(8)),
  RawData: required(96, data(required(95, counter("RawDataLength", uint32)))),
});

export const Snapshot = template({ name: "Snapshot", msgType: "W", from: "gateway", section: "4.4.4" }, 4101, {
  OrigTime: required(42, delta(timestamp)),
  ChannelNo: required(10201, copy(uint32)),
  MDStreamID: required(1500, copy(streamId)),
  SecurityID: required(48, securityId),
  SecurityIDSource: required(22, securityIdSource),
  TradingPhaseCode: required(8538, copy(tradingPhaseCode)),
  PrevClosePx: required(140, price),
  NumTrades: required(8503, int64),
  TotalVolumeTrade: required(387, quantity),
  TotalValueTrade: required(8504, amount),
  StockNum: optional(10207, uint32),
  MDEntries: optional(
    268,
    group(counter("NoMDEntries", uint32), {
      MDEntryType: required(269, entryType),
      MDEntryPx: optional(270, entryPrice),
      MDEntrySize: optional(271, quantity),
      MDPriceLevel: optional(1023, uint32),
      NumberOfOrders: optional(346, int64),
      Orders: optional(73, group(counter("NoOrders", uint32), { OrderQty: optional(38, quantity) })),
    }),
  ),
  ComplexEventTimes: optional(
    1494,
    group(counter("NoComplexEventTimes", uint32), {
      ComplexEventStartTime: required(1495, timestamp),
      ComplexEventEndTime: required(1496, timestamp),
    }),
  ),
  SubTradingPhaseCodes: optional(
    10233,
    group(counter("NoSubTradingPhaseCodes", uint32), {
      SubTradingPhaseCode: required(10234, tradingPhaseCode),
      TradingType: required(10235, named(uint32, md.tradingTypes)),
    }),
  ),
  AuctionVolumeTrade: optional(10220, quantity),
  AuctionValueTrade: optional(10221, amount),
});

const tick = {
  ChannelNo: required(10201, copy(uint32)),
  ApplSeqNum: required(1181, increment(int64)),
  MDStreamID: required(1500, copy(streamId)),
};

export const TickOrder = template({ name: "TickOrder", msgType: "UA201", from: "gateway", section: "4.4.5.1" }, 4201, {
  ...tick,
  SecurityID: required(48, securityId),
  SecurityIDSource: required(22, securityIdSource),
  Price: required(44, price),
  OrderQty: required(38, quantity),
  Side: required(54, md.tickSide),
  OrdType: optional(40, ordType),
  ConfirmID: optional(664, ascii(8)),
  ExpirationDays: optional(8911, uint32),
  ExpirationType: optional(8906, uint32),
  TransactTime: required(60, delta(timestamp)),
  Contactor: optional(10184, text(12)),
  ContactInfo: optional(10185, text(30)),
  QuoteID: optional(117, ascii(10)),
  MemberID: optional(10211, ascii(6)),
  InvestorType: optional(10212, md.investorType),
  InvestorID: optional(10213, ascii(10)),
  InvestorName: optional(10214, text(120)),
  TraderCode: optional(10215, ascii(8)),
  SettlPeriod: optional(10216, uint32),
  SettlType: optional(63, named(uint32, md.settlTypes)),
  Memo: optional(10219, text(160)),
  SecondaryOrderID: optional(198, ascii(16)),
  BidTransType: optional(10238, named(uint32, md.bidTransTypes)),
  BidExecInstType: optional(10239, named(uint32, md.bidExecInstTypes)),
  LowLimitPrice: optional(1148, price),
  HighLimitPrice: optional(1149, price),
  MinQty: optional(110, quantity),
  TradeDate: optional(75, date),
});

export const TickTrade = template({ name: "TickTrade", msgType: "UA202", from: "gateway", section: "4.4.5.2" }, 4202, {
  ...tick,
  BidApplSeqNum: optional(10116, int64),
  OfferApplSeqNum: optional(10117, int64),
  SecurityID: required(48, securityId),
  SecurityIDSource: required(22, securityIdSource),
  LastPx: optional(31, price),
  LastQty: required(32, quantity),
  ExecType: required(150, md.tickExecType),
  TransactTime: required(60, delta(timestamp)),
  SettlPeriod: optional(10216, uint32),
  SettlType: optional(63, named(uint32, md.settlTypes)),
  SecondaryOrderID: optional(198, ascii(16)),
  BidExecInstType: optional(10239, named(uint32, md.bidExecInstTypes)),
  MarginPrice: optional(10243, price),
});
