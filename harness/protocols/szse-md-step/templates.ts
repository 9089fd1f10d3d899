/** The FAST templates of STEP market data 1.00. The sections are the guide's, whose examples are older. */
import { template } from "../../wire/fast/template.ts";
import { counter, group, int64, named, uint32 } from "../../wire/fields.ts";
import type { Field } from "../../wire/schema.ts";
import { data, optional, required } from "../../wire/tag-value/fields.ts";
import { refusalNames } from "../szse/codes.ts";
import { DOCUMENT, ELSEWHERE, UNCONFIRMED } from "../szse/guide.ts";
import * as md from "../szse/market-data-types.ts";
import * as types from "../szse/types.ts";

const { entryPrice, entryType, newsId, streamId, tradingPhaseCode } = md;
const { amount, ascii, ordType, price, quantity, securityId, securityIdSource, side, text, timestamp } = types;

const copy = <F extends Field>(field: F): F => ({ ...field, operator: "copy" });
const increment = <F extends Field>(field: F): F => ({ ...field, operator: "increment" });
const delta = <F extends Field>(field: F): F => ({ ...field, operator: "delta" });

const boolean = named(ascii(), { Y: "yes", N: "no" });
const fromGateway = { from: "gateway", basis: DOCUMENT } as const;

export const ChannelHeartbeat = template(
  { ...fromGateway, name: "ChannelHeartbeat", msgType: "UA001", section: "6.2.1" },
  3001,
  {
    ChannelNo: required(10201, uint32),
    ApplLastSeqNum: required(1350, int64),
    EndOfChannel: optional(10205, boolean),
  },
);

export const Resend = template(
  { name: "Resend", msgType: "UA002", from: "both", section: "6.2.2", basis: DOCUMENT },
  3002,
  {
    ResendType: required(10077, named(uint32, md.resendTypes)),
    ChannelNo: required(10201, uint32),
    ApplBegSeqNum: optional(1182, int64),
    ApplEndSeqNum: optional(1183, int64),
    NewsID: optional(1472, newsId),
    ResendStatus: optional(10076, named(uint32, md.resendStatuses)),
    Text: optional(58, ascii(200)),
  },
);

export const UserReport = template(
  { name: "UserReport", msgType: "UA003", from: "oms", section: "6.2.3", basis: DOCUMENT },
  3003,
  {
    OrigTime: required(42, timestamp),
    VersionCode: required(8934, md.versionCode),
    UserNum: required(8935, uint32),
  },
);

export const ChannelStatistics = template(
  { ...fromGateway, name: "ChannelStatistics", msgType: "UA004", section: ELSEWHERE },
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
export const BusinessReject = template(
  { name: "BusinessReject", msgType: "j", from: "both", section: ELSEWHERE, basis: DOCUMENT },
  3008,
  {
    RefSeqNum: optional(45, int64),
    RefMsgType: required(372, ascii(16)),
    BusinessRejectRefID: optional(379, ascii(10)),
    BusinessRejectReason: required(380, named(uint32, refusalNames)),
    Text: optional(58, ascii(50)),
  },
);

/** The guide prints template 3003, and SecurityPreName in place of FinancialStatus. */
export const SecurityStatus = template(
  { ...fromGateway, name: "SecurityStatus", msgType: "f", section: "6.2.4" },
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

/** The specification gives ChannelNo the copy operator; the exchange's template file and gateway do not. */
export const Announcement = template(
  { name: "Announcement", msgType: "B", from: "gateway", section: "6.2.5", basis: UNCONFIRMED },
  4002,
  {
    OrigTime: optional(42, timestamp),
    ChannelNo: required(10201, uint32),
    NewsID: optional(1472, newsId),
    Headline: required(148, text(128)),
    RawDataFormat: optional(10209, ascii(8)),
    RawData: required(96, data(required(95, counter("RawDataLength", uint32)))),
  },
);

/** Of every stream. The guide prints template 4001. */
export const Snapshot = template({ ...fromGateway, name: "Snapshot", msgType: "W", section: "6.2.6" }, 4101, {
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
});

/** The guide has MDStreamID before ApplSeqNum. */
const tick = {
  ChannelNo: required(10201, copy(uint32)),
  ApplSeqNum: required(1181, increment(int64)),
  MDStreamID: required(1500, copy(streamId)),
};

/** The guide's TimeInForce, MaxPriceLevels and MinQty were removed in January 2015. */
export const TickOrder = template({ ...fromGateway, name: "TickOrder", msgType: "UA201", section: "6.2.7" }, 4201, {
  ...tick,
  SecurityID: required(48, securityId),
  SecurityIDSource: required(22, securityIdSource),
  Price: required(44, price),
  OrderQty: required(38, quantity),
  Side: required(54, side),
  OrdType: optional(40, ordType),
  ConfirmID: optional(664, ascii(8)),
  ExpirationDays: optional(8911, uint32),
  ExpirationType: optional(8906, uint32),
  TransactTime: required(60, delta(timestamp)),
  Contactor: optional(10184, text(12)),
  ContactInfo: optional(10185, text(30)),
});

export const TickTrade = template({ ...fromGateway, name: "TickTrade", msgType: "UA202", section: "6.2.8" }, 4202, {
  ...tick,
  BidApplSeqNum: optional(10116, int64),
  OfferApplSeqNum: optional(10117, int64),
  SecurityID: required(48, securityId),
  SecurityIDSource: required(22, securityIdSource),
  LastPx: optional(31, price),
  LastQty: required(32, quantity),
  ExecType: required(150, md.tickExecType),
  TransactTime: required(60, delta(timestamp)),
});
