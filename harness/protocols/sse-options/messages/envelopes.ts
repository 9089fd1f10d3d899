/** SSE TDGW (options) 1.0: the binary messages, with any STEP text still as bytes. */
import { say } from "../../../base/wording.ts";
import { char, counter, group, named, oneOf, shaped, uint16, uint32, uint64, unused } from "../../../wire/fields.ts";
import { message, type TextField } from "../../../wire/schema.ts";
import { data } from "../../../wire/tag-value/fields.ts";
import * as sse from "../../sse/binary-messages.ts";
import { logoutTexts, platformStates, refusalNames } from "../../sse/codes.ts";

// 3.2.1
export const businesses = {
  OTO: "order",
  OQO: "quote",
  OTU: "lock or unlock",
  OTE: "exercise",
  OCE: "combined exercise",
  OTT: "transfer for disposal",
  OML: "combination or split",
  OMR: "margin inquiry",
} as const;

/** 4.1: any UTF-8. */
const text = (width: number): TextField => char(width, "any");
const remark = named(uint32, { ...refusalNames, 1: "success" });
const platformId = oneOf(uint16, { 3: "options" });

export const StepTextLength = counter("StepTextLength", uint32);

export const Logon = message(
  { name: "Logon", msgType: "1", from: "both", section: "4.2.1" },
  {
    ...sse.Logon.layout,
    SenderCompID: text(32),
    TargetCompID: text(32),
    // It is to be aa.bb, and also the document's own version, which is 1.0.
    PrtclVersion: shaped(
      char(8, "ascii"),
      /^(\d{1,2}\.\d\d|1\.0)$/,
      say("a version such as 1.00", "形如 1.00 的版本号"),
    ),
  },
);

export const Logout = message(
  { name: "Logout", msgType: "2", from: "both", section: "4.2.2" },
  { SessionStatus: named(uint32, logoutTexts), Text: text(64) },
);

export const Heartbeat = message({ name: "Heartbeat", msgType: "3", from: "both", section: "4.2.3" }, {});

export const OrderRequest = message(
  { name: "OrderRequest", msgType: "10", from: "oms", section: "4.3" },
  {
    ReqID: oneOf(text(3), businesses),
    SecurityID: text(8),
    BizPbu: text(5),
    Reff: text(10),
    ReqStepText: data(StepTextLength),
  },
);

export const ExecutionReport = message(
  { name: "ExecutionReport", msgType: "20", from: "gateway", section: "4.4.1" },
  {
    Pbu: text(5),
    SetID: text(3),
    ReportIndex: uint64,
    ReqID: oneOf(text(3), businesses),
    ExecRptStepText: data(StepTextLength),
  },
);

/** A refusal repeats the request's ReqID, even a wrong one. */
const refusal = { ReqID: named(text(3), businesses), BizPbu: text(5), Reff: text(10), Remark: remark };

export const GeneralResponse = message(
  { name: "GeneralResponse", msgType: "21", from: "gateway", section: "4.4.2" },
  // Only the margin inquiry has a structure; a refusal (4.3, note 1) has no text.
  { ...refusal, RespStepText: unused(data(StepTextLength)) },
);

export const OrderReject = message({ name: "OrderReject", msgType: "22", from: "gateway", section: "4.4.3" }, refusal);

export const PlatformState = message(
  { name: "PlatformState", msgType: "30", from: "gateway", section: "4.5.1" },
  { PlatformID: platformId, PlatformState: oneOf(uint16, platformStates) },
);

export const ExecRptInfo = message(
  { name: "ExecRptInfo", msgType: "31", from: "gateway", section: "4.5.2" },
  {
    PlatformID: platformId,
    // The table calls both counts NoGroups.
    Pbus: group(counter("NoGroups(Pbu)", uint32), { Pbu: text(5) }),
    Sets: group(counter("NoGroups(SetID)", uint32), { SetID: text(3) }),
  },
);

/** Request and response alike. NextRptIndex has no bounds here, because a refusal repeats a wrong one. */
export const ExecRptIndexSync = message(
  { name: "ExecRptIndexSync", msgType: "32", from: "both", section: "4.5.3" },
  { Pbu: text(5), SetID: text(3), NextRptIndex: uint64, Remark: remark },
);

export const ExecRptEndOfStream = message(
  { name: "ExecRptEndOfStream", msgType: "33", from: "gateway", section: "4.5.4" },
  { Pbu: text(5), SetID: text(3), MaxReportIndex: uint64 },
);
