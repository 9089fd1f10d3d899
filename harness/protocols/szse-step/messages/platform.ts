/** Chapter 5: the business reject, report synchronisation, and what the platform announces. */
import { message, type Schema } from "../../../wire/schema.ts";
import { optional } from "../../../wire/tag-value/fields.ts";
import { step, stepGroup } from "../../szse/dictionary/layouts.ts";
import { text } from "../../szse/types.ts";
import { Parties, report } from "./components.ts";

/** Fifty characters of UTF-8. */
const REASON_BYTES = 4 * 50;

export const platformMessages: readonly Schema[] = [
  message(
    { name: "BusinessReject", msgType: "j", from: "gateway", section: "5.1" },
    {
      ...step("RefSeqNum? RefMsgType ApplID? TransactTime"),
      // It repeats whatever was sent.
      SecurityID: optional(48, text(8)),
      ...step("SecurityIDSource?"),
      Parties: optional(453, Parties),
      ...step("BusinessRejectRefID? BusinessRejectReason"),
      Text: optional(58, text(REASON_BYTES)),
    },
  ),
  message(
    { name: "ReportSynchronization", msgType: "U101", from: "oms", section: "5.2" },
    { Partitions: stepGroup(10196, "NoPartitions", step("PartitionNo ReportIndex")) },
  ),
  message(
    { name: "PlatformStateInfo", msgType: "U102", from: "gateway", section: "5.3" },
    step("PlatformID PlatformStatus"),
  ),
  message(
    { name: "ReportFinished", msgType: "U103", from: "gateway", section: "5.4" },
    step("PartitionNo ReportIndex PlatformID"),
  ),
  message(
    { name: "PlatformInfo", msgType: "U104", from: "gateway", section: "5.5" },
    { ...step("PlatformID"), Partitions: stepGroup(10196, "NoPartitions", step("PartitionNo")) },
  ),
  message({ name: "ReportPlaceHolder", msgType: "UB001", from: "gateway", section: "5.6" }, report),
  message(
    { name: "TradingSessionStatus", msgType: "h", from: "gateway", section: "5.7" },
    step(
      "MarketID? MarketSegmentID TradingSessionID TradingSessionSubID TradSesStatus TradSesStartTime? TradSesEndTime?",
    ),
  ),
];
