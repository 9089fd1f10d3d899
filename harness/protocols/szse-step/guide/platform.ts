/** The control messages. The guide has none of them: their tags come from other implementations. */
import { oneOf } from "../../../wire/fields.ts";
import { message, type Schema } from "../../../wire/schema.ts";
import { N, optional, required } from "../../../wire/tag-value/fields.ts";
import { ELSEWHERE, ONE, restingOn, TWO, UNCONFIRMED } from "../../szse/guide.ts";
import { unpartitionedTwin } from "../../szse/report-layouts.ts";
import { applId, platformId, platformState } from "./types.ts";
import { ascii, securityIdSource, text } from "../../szse/types.ts";
import {
  number,
  numeric,
  Parties,
  refusal,
  repeating,
  report,
  reportIndex,
  shown,
  Text,
  TransactTime,
} from "./fields.ts";

const { PartitionNo } = report;
const ReportIndex = shown(10179, reportIndex);
const PlatformID = shown(10180, numeric(platformId));

export const BusinessReject = message(
  { name: "BusinessReject", msgType: "j", from: "gateway", section: ELSEWHERE, basis: ONE },
  {
    ApplID: optional(1180, applId),
    TransactTime: optional(60, TransactTime),
    // It repeats whatever was sent.
    SecurityID: optional(48, text(8)),
    SecurityIDSource: optional(22, securityIdSource),
    Parties: optional(453, Parties),
    RefSeqNum: shown(45, N(18)),
    RefMsgType: shown(372, ascii(16)),
    BusinessRejectRefID: optional(379, restingOn(UNCONFIRMED, text(10))),
    BusinessRejectReason: shown(380, refusal),
    Text,
  },
);

export const ReportSynchronization = message(
  { name: "ReportSynchronization", msgType: "U101", from: "oms", section: ELSEWHERE, basis: TWO },
  { Partitions: shown(10196, repeating("NoPartitions", { PartitionNo, ReportIndex })) },
);

export const PlatformStateInfo = message(
  { name: "PlatformStateInfo", msgType: "U102", from: "gateway", section: "5.3", basis: TWO },
  { PlatformID, PlatformStatus: required(10181, oneOf(number, platformState.values!)) },
);

export const ReportFinished = message(
  { name: "ReportFinished", msgType: "U103", from: "gateway", section: ELSEWHERE, basis: ONE },
  { PartitionNo, ReportIndex, PlatformID },
);

export const PlatformInfo = message(
  { name: "PlatformInfo", msgType: "U104", from: "gateway", section: ELSEWHERE, basis: TWO },
  { PlatformID, Partitions: shown(10196, repeating("NoPartitions", { PartitionNo })) },
);

export const platformMessages: readonly Schema[] = [
  BusinessReject,
  ReportSynchronization,
  PlatformStateInfo,
  ReportFinished,
  PlatformInfo,
];

export const unpartitionedPlatformMessages: readonly Schema[] = [
  unpartitionedTwin(ReportSynchronization, { ReportIndex }, ONE),
  unpartitionedTwin(ReportFinished, { ReportIndex, PlatformID }, UNCONFIRMED),
];
