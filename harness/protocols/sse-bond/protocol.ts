import type { Protocol } from "../protocol.ts";
import { binaryDialect } from "../sse/binary-dialect.ts";
import * as binary from "../sse/binary-terms.ts";
import { codes } from "../sse/codes.ts";
import * as sse from "../sse/terms.ts";
import { timetable, trading } from "./trading.ts";
import { wire } from "./wire.ts";

export const protocol: Protocol = {
  ...wire,
  dialect: binaryDialect(wire.codec.schemas, 2),
  session: { ...sse.session, version: "1.93", minimumVersion: { least: "1.90", below: "1.81" } },
  codes: { ...codes, badClOrdId: undefined },
  streams: { ...binary.streams, indexLimit: 2n ** 63n },
  timetable,
  trading,
  citations: {
    ...binary.citations,
    "field.values": "4.1.3, appendix 5",
    // No field of the gateway's messages is reserved.
    "field.unused": { section: "4.1.3", role: "oms" },
    // Only the auction document says whose date holds.
    "logon.adopt-trade-date": { section: "3.2.5, 4.2.1", level: "should" },
    "order.type": "3.2.2.1, 4.3.1",
    "order.answer-values": "4.3.3.1, appendix 5",
    "order.lifecycle": "3.2.2.1",
    "margin.tags": "4.3.1, appendix 5",
    "trade.amount": "appendix 5",
    "duplicate.original-time": "4.3.4 (note 5)",
    "sync.end-index": "4.3.8",
    "sync.index-limit": "4.3.7",
    "sync.sparing": "4.3.7",
    "end.send": "4.3.9",
    "end.index": "4.3.9",
    "end.final": "4.3.9",
    "end.read": "4.3.9",
  },
};
