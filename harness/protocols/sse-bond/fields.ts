/** The notes in the table of 4.3.3.1, which the bond platform's Binary and STEP documents share. */
import { computed, each, free, judgedBy, meaningless, REPORTS, type FieldTable } from "../fields/table.ts";
import { sseFields } from "../sse/fields.ts";

const byTable = meaningless("4.3.3.1");

export const fields: FieldTable = [
  ...sseFields,
  { kinds: ["logon"], from: "oms", fields: { PrtclVersion: judgedBy("logon.version") } },
  // An order leaves it blank, and no text says whether a report then names the member's own.
  { kinds: REPORTS, fields: { ClearingFirm: free("4.3.3") } },

  { kinds: ["accepted", "execRejected"], fields: each(["CxlQty", "OrigClOrdID", "OrigOrdCnfmID"], byTable) },
  { kinds: ["accepted", "cancelled"], fields: { OrdRejReason: byTable } },
  // An acknowledgement goes before any trade, and its OrdStatus says that nothing has traded.
  { kinds: ["accepted"], fields: { LeavesQty: computed(({ request }) => request["OrderQty"]) } },
  { kinds: ["execRejected", "cancelled"], fields: { LeavesQty: byTable, OrdCnfmID: free("4.3.3.1") } },
  { kinds: ["cancelled"], fields: { OrigOrdCnfmID: computed(({ OrdCnfmID }) => OrdCnfmID) } },
];
