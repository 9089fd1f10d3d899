/** What the SSE STEP documents say alike about sessions, streams and orders. */
import { lfixtCitations } from "../lfixt/citations.ts";
import type { Citations, SessionTerms, StreamTerms } from "../protocol.ts";
import * as sse from "./terms.ts";

/** 4.2.1. `least` is the lowest version that a gateway takes, and `below` one that it refuses. */
export function stepSession(version: string, least: string, below: string): SessionTerms {
  const spelt = (number: string): string => `STEP1.20_SH_${number}`;
  return {
    ...sse.session,
    version: spelt(version),
    minimumVersion: { least: spelt(least), below: spelt(below) },
    lfixt: { rejects: false },
  };
}

export const streams: StreamTerms = {
  byPbu: true,
  success: 0,
  indexLimit: 10n ** 16n,
  // A group of a sync's reply can take some 140 bytes.
  groupsPerSync: 24,
  endTakesIndex: true,
  largestPartition: 9999,
};

export const citations: Citations = {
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
  "step.field-order": "4.1.2",
  "step.empty-values": "4.1.2",
  "step.missing-tag": "4.3.1, appendix 3 (5015)",
  "step.test-request": "4.2.3, 4.2.4",
  "step.resend-request": "4.2.5, 4.2.7",
  "step.reset": "4.2.7",
  "step.heartbeat-id": "4.2.3",
  "step.required-time": "4.1.3, 4.3",
  "step.passive": "4.2.4 to 4.2.7",
  "step.exec-type-fields": "4.3.3.1",

  "order.send": "4.3.1",
  "order.values": "4.3.1",
  "order.echo": "4.3.3",
  "order.status": "4.3.3.1",
  "trade.quantity": "4.3.3.1",
  "trade.price": "4.3.1, 4.3.3.1",
  "trade.order-id": "4.3.3.1",
  "trade.read": "4.3.3.1",
  "cancel.repeat": "4.3.2",
  "cancel.quantity": "4.3.3.1",
};
