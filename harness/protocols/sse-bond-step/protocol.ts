import { lfixtCitations } from "../lfixt/citations.ts";
import { stepDialect } from "../lfixt/dialect.ts";
import type { Protocol } from "../protocol.ts";
import { timetable, trading } from "../sse-bond/trading.ts";
import { codes } from "../sse/codes.ts";
import * as sse from "../sse/terms.ts";
import { messageChecks } from "./checks.ts";
import { application } from "./dialect.ts";
import { wire } from "./wire.ts";

export const protocol: Protocol = {
  ...wire,
  // MessageEncoding is required, and its value is not stated. SSE's other STEP interfaces have GBK.
  dialect: stepDialect(wire.codec.schemas, application, "GBK"),
  session: {
    ...sse.session,
    version: "STEP1.20_SH_1.80",
    minimumVersion: { least: "STEP1.20_SH_1.80", below: "STEP1.20_SH_1.70" },
    lfixt: { rejects: false },
  },
  codes: { ...codes, badClOrdId: undefined },
  messageChecks,
  // A group of a sync's reply can take some 140 bytes.
  streams: {
    byPbu: true,
    success: 0,
    indexLimit: 10n ** 16n,
    groupsPerSync: 24,
    endTakesIndex: true,
    largestPartition: 9999,
  },
  timetable,
  // 4.3.2, note 1, leaves out the branch.
  trading: {
    ...trading,
    cancelRepeats: trading.cancelRepeats.filter((name) => name !== "BranchID"),
    cancelCopies: ["BranchID"],
  },
  citations: {
    ...sse.citations,
    ...lfixtCitations("4.2"),
    "frame.layout": "4.1.2 to 4.1.5",
    "frame.checksum": "4.1.5",
    "frame.no-extension": { section: "4.1.2", level: "should" },
    "field.text": "4.1.1, 4.1.2",
    "field.characters": "4.1.1",
    "field.values": "4.1.1, 4.2, 4.3",
    "logon.identity": "4.1.3, appendix 3 (5005)",
    "logon.refuse-target": "appendix 3 (5005)",
    "logon.version": "4.2.1",
    "logon.refuse-version": "4.2.1, appendix 3 (5014)",
    "step.logon-flags": "4.2.1",
    "step.field-order": "4.1.2",
    "step.empty-values": "4.1.2",
    "step.missing-tag": "4.3.1, appendix 3 (5015)",
    "step.test-request": "4.2.3, 4.2.4",
    "step.resend-request": "4.2.5, 4.2.7",
    "step.reset": "4.2.7",
    "step.passive": "4.2.4 to 4.2.7",
    "step.parties": "4.3.1 to 4.3.4",
    "step.exec-type-fields": "4.3.3.1",

    "order.send": "4.3.1",
    "order.values": "4.3.1",
    "order.type": "3.2.2.1, 4.3.1",
    "order.echo": "4.3.3",
    // Only the Binary documents say that it comes back.
    "order.user-info": { section: "4.3.3", level: "should" },
    "order.status": "4.3.3.1",
    "margin.tags": "4.3.1",
    "trade.quantity": "4.3.3.1",
    "trade.price": "4.3.1, 4.3.3.1",
    "trade.amount": "4.3.1 (notes 2 and 3), 4.3.3.1",
    "trade.order-id": "4.3.3.1",
    "trade.read": "4.3.3.1",
    "cancel.repeat": "4.3.2",
    "cancel.quantity": "4.3.3.1",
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
