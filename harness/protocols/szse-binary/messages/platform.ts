/** Chapter 5: the business reject, report synchronisation, and what the platform announces. */
import { message, type Schema } from "../../../wire/schema.ts";
import { binary, binaryGroup } from "../../szse/dictionary/layouts.ts";
import { text } from "../../szse/types.ts";

const BusinessReject = message(
  { name: "BusinessReject", msgType: "4", from: "gateway", section: "5.1" },
  {
    ...binary(
      "ApplID TransactTime SubmittingPBUID SecurityID SecurityIDSource RefSeqNum RefMsgType BusinessRejectRefID",
      "BusinessRejectReason BusinessRejectText",
    ),
    // It repeats whatever was sent.
    SecurityID: text(8),
  },
);

const ReportSynchronization = message(
  { name: "ReportSynchronization", msgType: "5", from: "oms", section: "5.2" },
  { Partitions: binaryGroup("NoPartitions", binary("PartitionNo ReportIndex")) },
);

export const platformMessages: readonly Schema[] = [
  BusinessReject,
  ReportSynchronization,
  message(
    { name: "PlatformStateInfo", msgType: "6", from: "gateway", section: "5.3" },
    binary("PlatformID PlatformState"),
  ),
  message(
    { name: "ReportFinished", msgType: "7", from: "gateway", section: "5.4" },
    binary("PartitionNo ReportIndex PlatformID"),
  ),
  message(
    { name: "PlatformInfo", msgType: "9", from: "gateway", section: "5.5" },
    { ...binary("PlatformID"), Partitions: binaryGroup("NoPartitions", binary("PartitionNo")) },
  ),
  message(
    { name: "TradingSessionStatus", msgType: "10", from: "gateway", section: "5.6" },
    binary(
      "MarketID MarketSegmentID TradingSessionID TradingSessionSubID TradSesStatus TradSesStartTime TradSesEndTime",
    ),
  ),
];
