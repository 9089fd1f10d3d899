/** SSE TDGW Binary (auction) 0.57: the notes to the tables of 4.3, and appendix 5. */
import type { Fields } from "../../wire/schema.ts";
import { each, judgedBy, meaningless, REPORTS, terms, type FieldTable } from "../fields/table.ts";
import { sseFields } from "../sse/fields.ts";

const isSpot = ({ BizID }: Fields): boolean => BizID === "100010";
const isForeign = ({ Account }: Fields): boolean => typeof Account === "string" && Account.startsWith("C9");
const ofType =
  (type: string) =>
  (report: Fields): boolean =>
    isSpot(report) && report["OrdType"] === type;

const byTable = meaningless("4.3.3.1");
const byAppendix = meaningless("appendix 5");

export const fields: FieldTable = [
  ...sseFields,
  { kinds: ["logon"], from: "oms", fields: { PrtclVersion: judgedBy("logon.version") } },
  { kinds: ["logon"], from: "gateway", fields: { PrtclVersion: judgedBy("logon.version-reply") } },
  ...terms(["Custodian", "DividendSelect", "DestSecurity", "ValidationCode"]),
  { kinds: ["queryReply"], fields: { OrdRejReason: judgedBy("query.reply") } },

  { kinds: REPORTS, when: (report) => !isForeign(report), fields: { ClearingFirm: meaningless("4.3.1 (note 5)") } },
  {
    kinds: REPORTS,
    when: (report) => !isSpot(report),
    fields: each(["OrdType", "CreditTag", "ClearingFirm"], meaningless("4.3.1")),
  },

  { kinds: ["accepted", "execRejected"], fields: { OrigClOrdID: byTable, LeavesQty: byAppendix, CxlQty: byAppendix } },
  { kinds: ["accepted", "cancelled"], fields: { OrdRejReason: byTable } },
  { kinds: ["execRejected", "cancelled"], fields: { OrdCnfmID: byTable } },
  { kinds: ["accepted"], when: ofType("1"), fields: { CxlQty: judgedBy("market.best-five-cancel") } },
  { kinds: ["accepted"], when: ofType("3"), fields: { LeavesQty: judgedBy("market.best-five-limit") } },
  { kinds: ["accepted"], when: ofType("4"), fields: { LeavesQty: judgedBy("market.own-best") } },
  { kinds: ["accepted"], when: ofType("5"), fields: { LeavesQty: judgedBy("market.counterparty-best") } },
  { kinds: ["cancelled"], fields: { LeavesQty: byAppendix } },
  { kinds: ["cancelled"], when: (report) => !isSpot(report), fields: { CxlQty: byAppendix } },
  // A cancel's own Side is reserved, and may be the one that comes back.
  { kinds: ["cancelled"], when: ({ Side }) => Side === "", fields: { Side: meaningless("4.3.2") } },
];
