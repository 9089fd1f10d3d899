/** What the two Binary documents add to that. */
import type { Citations, StreamTerms } from "../protocol.ts";
import { citations as shared } from "./terms.ts";

export const streams: Omit<StreamTerms, "indexLimit"> = {
  byPbu: true,
  success: 0,
  // A group of the reply has 96 bytes.
  groupsPerSync: 42,
  endTakesIndex: true,
  largestPartition: 2 ** 32 - 1,
};

export const citations: Citations = {
  ...shared,
  "frame.sequence": "4.1.1",
  "frame.no-extension": { section: "4.1.2, 4.3.1", role: "oms" },
  "frame.refuse-data": "appendix 3 (5015)",
  "field.text": "4.1.3",
  "field.characters": "4.1.3",
  "field.values": "4.1.3, 4.2, 4.3",
  "field.unused": "4.1.3",
  "extension.types": "4.1.2",
  "extension.fields": "4.1.2",
  "extension.record": "4.1.2",
  "logon.version": "4.2.1",
  "logon.refuse-version": "4.2.1, appendix 3 (5014)",
  "logon.trade-date": "4.2.1, 4.3.3",

  "order.send": "4.3.1",
  "order.values": "4.3.1",
  "order.type": "4.3.1",
  "order.echo": "4.3.3",
  "order.user-info": "appendix 4",
  "order.status": "4.3.3.1",
  "trade.quantity": "4.3.3.3",
  "trade.price": "4.3.1, 4.3.3.3",
  "trade.amount": "4.3.3.3",
  "trade.order-id": "4.3.3.3",
  "trade.read": "4.3.3.3",
  "cancel.repeat": "4.3.2",
  "cancel.quantity": "4.3.3.1",

  "recovery.persist": "3.2.5",
  "recovery.repeats": "3.2.5",
};
