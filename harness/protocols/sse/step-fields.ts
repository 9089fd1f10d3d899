/** What SSE's STEP documents add to the expectations of a platform's Binary one. These rows go after that one's. */
import { each, judgedBy, meaningless, type FieldTable } from "../fields/table.ts";
import { lfixtFields } from "../lfixt/fields.ts";

const byTable = meaningless("4.3.3.1");

export const stepFields: FieldTable = [
  ...lfixtFields("4.2"),
  { fields: each(["PartyID", "PartyRole"], judgedBy("step.parties")) },
  { kinds: ["heartbeat"], fields: { TestReqID: judgedBy("step.heartbeat-id") } },
  {
    kinds: ["accepted", "execRejected", "cancelled"],
    fields: each(["OrderEntryTime", "LastPx", "LastQty", "GrossTradeAmt", "TrdCnfmID"], byTable),
  },
  {
    kinds: ["trade"],
    fields: each(
      ["Price", "OrdType", "TimeInForce", "CxlQty", "OrigClOrdID", "OrigOrdCnfmID", "OrdRejReason"],
      byTable,
    ),
  },
  // The table marks both optional, and a blank is as good as none (4.1.2).
  { from: "gateway", when: ({ OrdType }) => OrdType === "", fields: { OrdType: byTable } },
  { from: "gateway", when: ({ TimeInForce }) => TimeInForce === "", fields: { TimeInForce: byTable } },
];
