import type { Protocol } from "../protocol.ts";
import { codes } from "../sse/codes.ts";
import * as sse from "../sse/terms.ts";
import { businesses, places } from "./businesses.ts";
import { checks, messageChecks, orderTypes } from "./checks.ts";
import { dialect } from "./dialect.ts";
import { SUCCESS } from "./envelope.ts";
import { fields } from "./fields.ts";
import { wire } from "./wire.ts";

export const protocol: Protocol = {
  ...wire,
  dialect,
  session: { ...sse.session, version: "1.00" },
  // Its table of codes ends at 5013.
  codes: { ...codes, oldVersion: undefined, badData: undefined, badClOrdId: undefined },
  messageChecks,
  streams: {
    byPbu: true,
    success: SUCCESS,
    indexLimit: 2n ** 32n,
    groupsPerSync: 1,
    endTakesIndex: undefined,
    largestPartition: 999,
  },
  timetable: {
    callAuctions: [["09:15", "09:25"]],
    continuous: [
      ["09:30", "11:30"],
      ["13:00", "15:30"],
    ],
    preOpenSeconds: 5,
  },
  trading: {
    ...sse.trading,
    places,
    businesses,
    orderTypes,
    checks,
    fields,
    ordStatus: { ...sse.trading.ordStatus, cancelled: "6" },
    orderDefaults: { OwnerType: 1, SubAccount: "888" },
    cancelRepeats: ["BizID", "BizPbu", "SecurityID"],
    cancelCopies: ["Account", "SubAccount", "BranchID", "OwnerType"],
    marketDepthUnstated: true,
    userInfoWidth: 0,
    creditTags: {},
  },
  citations: {
    ...sse.citations,
    "frame.sequence": "4.1",
    // The limit is stated only as the reason for code 5000.
    "frame.size": { section: "appendix 3 (5000)", role: "oms" },
    "field.text": "4.1, 4.1.1",
    "field.values": "4.1.1, 4.2 to 4.5",
    "extension.types": "4.1",
    "extension.fields": "4.1",
    "extension.requests": "4.1",
    "extension.step-text": "4.1.1",
    "step.short-decimals": "4.1.1 (item 3)",
    "logon.trade-date": "4.2.1",
    // Only the auction document says whose date holds.
    "logon.adopt-trade-date": { section: "3.2.5, 4.2.1", level: "should" },
    // A request has no time in it.
    "field.clock": { section: "4.2.1, 4.4", role: "gateway" },
    "step.required-time": { section: "4.4", role: "gateway" },
    "step.parties": "4.3.1, 4.4",

    "order.send": "4.3.1",
    "order.values": "4.3.1.1",
    "order.type": "4.3.1.1 (note 1)",
    "order.phase": "4.3.1.1 (note 2)",
    "order.refuse-business": "4.3 (note 1), appendix 3 (4012)",
    "order.echo": "4.4.1",
    "order.answer-values": "4.4.1",
    "order.status": "4.4.1",
    "query.reply": "3.2, 3.2.4, 4.4.2",
    "options.envelope": "4.3 (notes 2 to 4), 4.4.2",
    "options.covered": "4.3.1.1 (note 3)",
    "options.legs": "4.3.1.2, 4.3.1.5",
    "options.combination": "4.3.1.2",
    "options.split": "4.4.1.2, 4.4.1.9",
    "options.unit": "4.4.1.8",
    "options.forced": "3.2.2.7, 4.3 (note 5)",
    "options.positions": "4.3.1",
    "market.immediate-or-cancel": "4.3.1.1, 4.4.1.1",
    "market.fill-or-kill": "4.3.1.1",
    "market.to-limit": "4.3.1.1, 4.4.1.1",
    "quote.trade": "4.3.1.9, 4.4.1.8",
    "quote.replace": "4.4.1.10",
    "quote.cancel-side": "4.3.1.10, 4.4.1.11",
    "trade.confirmed": "3.2.1",
    "trade.confirmed-all": "3.2.1, 4.5.4",
    "trade.quantity": "4.4.1.8",
    "trade.price": "4.3.1.1, 4.4.1.8",
    // The contract's unit is not in this document.
    "trade.amount": { section: "4.4.1.8", level: "should" },
    "trade.order-id": "4.4.1.8",
    "trade.read": "4.4.1.8",
    "cancel.repeat": "4.3.1.7",
    "cancel.account": "4.3.1.7",
    "cancel.quantity": "4.4.1.1",
    "cancel.unsupported": "3.2.1",

    "sync.reply": "3.2.5, 4.5.3",
    "sync.all": "3.2.5, 4.5.2",
    "sync.index-limit": "4.5.3",
    "end.send": "4.5.4",
    "end.index": "4.5.4",
    "end.final": "4.5.4",
    "end.read": "4.5.4",
    "recovery.persist": "3.2.5",
    "recovery.repeats": "3.2.5",
  },
};
