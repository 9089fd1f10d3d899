/** What the SSE documents expect alike of each field. */
import { commonFields } from "../fields/common.ts";
import { each, entryTime, free, judgedBy, listed, terms, type FieldTable } from "../fields/table.ts";

export const sseFields: FieldTable = [
  ...commonFields,
  { kinds: ["logon"], fields: { PrtclVersion: listed, QSize: free("4.2.1") } },
  { kinds: ["logon"], from: "oms", fields: { HeartBtInt: free("3.1.3"), TradeDate: free("4.2.1") } },
  { kinds: ["logon"], from: "gateway", fields: { HeartBtInt: judgedBy("heartbeat.interval") } },
  { kinds: ["logout"], from: "oms", fields: each(["SessionStatus", "Text"], free("4.2.2")) },
  { kinds: ["logout"], from: "gateway", fields: { SessionStatus: judgedBy("logout.answer") } },
  { kinds: ["logout"], from: "gateway", fields: { Text: judgedBy("logout.text") } },
  {
    kinds: ["syncReply"],
    fields: {
      ...each(["Groups.Pbu", "Groups.SetID", "Groups.BeginReportIndex", "Groups.RejReason"], judgedBy("sync.reply")),
      "Groups.EndReportIndex": judgedBy("sync.end-index"),
      "Groups.Text": free("3.2.5"),
    },
  },
  ...terms(["OwnerType", "CreditTag", "ClearingFirm"]),
  { kinds: ["trade"], fields: { OrderEntryTime: entryTime } },
];
