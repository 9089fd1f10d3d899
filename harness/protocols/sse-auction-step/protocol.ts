import { meaningless, type FieldRow } from "../fields/table.ts";
import type { Protocol } from "../protocol.ts";
import { fields } from "../sse-auction/fields.ts";
import { timetable, trading, tradingCitations } from "../sse-auction/trading.ts";
import { codes } from "../sse/codes.ts";
import { auctionRejects } from "../sse/reject-codes/auction.ts";
import { sseStepDialect } from "../sse/step-dialect.ts";
import { stepFields } from "../sse/step-fields.ts";
import * as step from "../sse/step-terms.ts";
import { messageChecks } from "./checks.ts";
import { execTypeFields, partyRoles } from "./messages.ts";
import { wire } from "./wire.ts";

const laterOrderIds: FieldRow = { kinds: ["trade"], fields: { OrdCnfmID: meaningless("4.3.3.1") } };

export const protocol: Protocol = {
  ...wire,
  dialect: sseStepDialect(wire.codec.schemas, { PlatformID: 0, partyRoles, execTypeFields }),
  session: step.stepSession("0.57", "0.50", "0.49"),
  codes,
  rejectCodes: auctionRejects,
  messageChecks,
  streams: step.streams,
  timetable,
  trading: { ...trading, fields: [...fields, ...stepFields, laterOrderIds] },
  citations: {
    ...step.citations,
    "field.values": "4.1.1, 4.2 to 4.4",
    "field.unused": "4.1.1, 4.3",
    "logon.version-reply": "4.2.1",
    "step.reset-numbers": "4.2.1",
    "step.first-number": "4.2.1",
    "step.no-reset": "4.2.1, with LFIXT 1.00",
    "step.parties": "4.3, 4.4.1",
    "step.order-id-once": "4.3.3.1",

    ...tradingCitations,
    "order.type": "4.3.1 (note 3)",
    "order.bcan": "4.3.1 (note 10)",
    "order.user-info": "appendix 4",
    "trade.amount": "4.3.3.1",
    "trade.overflow": "4.3.3.1 (note 3)",

    "sync.end-index": "4.4.5",
    // N16 leaves no room for an index that is too large.
    "sync.index-limit": { section: "4.4.4", role: "oms" },
    "sync.sparing": "4.4.4",
    "end.send": "4.4.6",
    "end.index": "4.4.6",
    "end.final": "4.4.6",
    "end.read": "4.4.6",
    "recovery.persist": "3.2.5",
    "recovery.repeats": "3.2.5",
  },
};
