/** Platform state, report synchronisation and the business reject. The guide lays out none of them. */
import { counter, group, int32, int64, uint16, uint32 } from "../../wire/fields.ts";
import { message, type Schema } from "../../wire/schema.ts";
import { ELSEWHERE, ONE, TWO, UNCONFIRMED } from "../szse/guide.ts";
import { unpartitionedTwin } from "../szse/report-layouts.ts";
import { applId, pbuId, platformId, platformState, refusal } from "../szse/trading-types.ts";
import { ascii, securityIdSource, text, timestamp } from "../szse/types.ts";

const NoPartitions = counter("NoPartitions", uint32);

export const BusinessReject = message(
  { name: "BusinessReject", msgType: "4", from: "gateway", section: ELSEWHERE, basis: TWO },
  {
    ApplID: applId,
    TransactTime: timestamp,
    SubmittingPBUID: pbuId,
    // It repeats whatever was sent.
    SecurityID: text(8),
    SecurityIDSource: securityIdSource,
    RefSeqNum: int64,
    RefMsgType: uint32,
    BusinessRejectRefID: text(10),
    BusinessRejectReason: refusal,
    BusinessRejectText: text(50),
  },
);

export const ReportSynchronization = message(
  { name: "ReportSynchronization", msgType: "5", from: "oms", section: ELSEWHERE, basis: TWO },
  { Partitions: group(NoPartitions, { PartitionNo: int32, ReportIndex: int64 }) },
);

export const PlatformStateInfo = message(
  { name: "PlatformStateInfo", msgType: "6", from: "gateway", section: "5.3", basis: TWO },
  { PlatformID: platformId, PlatformState: platformState },
);

export const ReportFinished = message(
  { name: "ReportFinished", msgType: "7", from: "gateway", section: ELSEWHERE, basis: TWO },
  { PartitionNo: int32, ReportIndex: int64, PlatformID: platformId },
);

export const PlatformInfo = message(
  { name: "PlatformInfo", msgType: "9", from: "gateway", section: ELSEWHERE, basis: TWO },
  { PlatformID: platformId, Partitions: group(NoPartitions, { PartitionNo: int32 }) },
);

export const TradingSessionStatus = message(
  { name: "TradingSessionStatus", msgType: "10", from: "gateway", section: ELSEWHERE, basis: TWO },
  {
    MarketID: ascii(8),
    MarketSegmentID: ascii(8),
    TradingSessionID: ascii(4),
    TradingSessionSubID: ascii(4),
    TradSesStatus: uint16,
    TradSesStartTime: timestamp,
    TradSesEndTime: timestamp,
  },
);

export const platformMessages: readonly Schema[] = [
  BusinessReject,
  ReportSynchronization,
  PlatformStateInfo,
  ReportFinished,
  PlatformInfo,
  TradingSessionStatus,
];

export const unpartitionedPlatformMessages: readonly Schema[] = [
  unpartitionedTwin(ReportSynchronization, { ReportIndex: int64 }, ONE),
  unpartitionedTwin(ReportFinished, { ReportIndex: int64, PlatformID: platformId }, UNCONFIRMED),
];
