import type { Hours, Protocol } from "../protocol.ts";
import { fields } from "../sse-bond/fields.ts";
import { timetable, trading } from "../sse-bond/trading.ts";
import { codes } from "../sse/codes.ts";
import { sseStepDialect } from "../sse/step-dialect.ts";
import { stepFields } from "../sse/step-fields.ts";
import * as step from "../sse/step-terms.ts";
import { bondChecks } from "./checks.ts";
import { execTypeFields, partyRoles } from "./messages.ts";
import { wire } from "./wire.ts";

/** 2.2: in this edition, only repo runs past 15:00. */
const cashHours: readonly Hours[] = [
  ["09:15", "09:25"],
  ["09:30", "11:30"],
  ["13:00", "15:00"],
];

export const protocol: Protocol = {
  ...wire,
  dialect: sseStepDialect(wire.codec.schemas, { PlatformID: 2, partyRoles, execTypeFields }),
  session: step.stepSession("1.80", "1.80", "1.70"),
  codes: { ...codes, badClOrdId: undefined },
  messageChecks: bondChecks(execTypeFields),
  streams: step.streams,
  timetable,
  // 4.3.2, note 1, leaves out the branch.
  trading: {
    ...trading,
    businesses: trading.businesses.map((business) =>
      business.name === "cash" ? { ...business, hours: cashHours } : business,
    ),
    cancelRepeats: trading.cancelRepeats.filter((name) => name !== "BranchID"),
    cancelCopies: ["BranchID"],
    fields: [...fields, ...stepFields],
  },
  citations: {
    ...step.citations,
    "field.unused": { section: "4.3.1 (note 5)", role: "oms" },
    "step.logon-flags": "4.2.1",
    "step.parties": "4.3.1 to 4.3.4",

    "order.answer-values": "4.3.3.1",
    "order.type": "3.2.2.1, 4.3.1",
    // Only later editions say that it comes back.
    "order.user-info": { section: "4.3.3", level: "should" },
    "margin.tags": "4.3.1",
    "trade.amount": "4.3.1 (notes 2 and 3), 4.3.3.1",
    "duplicate.refuse": "3.2.4, appendix 3 (11270)",

    "sync.end-index": "4.3.8",
    // N16 leaves no room for an index that is too large.
    "sync.index-limit": { section: "4.3.7", role: "oms" },
    "end.send": "4.3.9",
    "end.index": "4.3.9",
    "end.final": "4.3.9",
    "end.read": "4.3.9",
    // This edition is older than the sentence that asks for these.
    "recovery.persist": { section: "3.3", level: "should" },
    "recovery.repeats": { section: "3.3", level: "should" },
  },
};
