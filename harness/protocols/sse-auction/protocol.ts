import type { Protocol } from "../protocol.ts";
import { binaryDialect } from "../sse/binary-dialect.ts";
import * as binary from "../sse/binary-terms.ts";
import { codes } from "../sse/codes.ts";
import { auctionRejects } from "../sse/reject-codes/auction.ts";
import * as sse from "../sse/terms.ts";
import { timetable, trading, tradingCitations } from "./trading.ts";
import { wire } from "./wire.ts";

export const protocol: Protocol = {
  ...wire,
  dialect: binaryDialect(wire.codec.schemas, 0),
  session: { ...sse.session, version: wire.edition, minimumVersion: { least: "0.50", below: "0.49" } },
  // Only a diagram shows a code for a duplicate (docs/rulings.md).
  codes: { ...codes, duplicate: undefined },
  rejectCodes: auctionRejects,
  streams: { ...binary.streams, indexLimit: 2n ** 32n },
  timetable,
  trading,
  citations: {
    ...binary.citations,
    // It is asked for, but "the gateway does not insist".
    "frame.sequence": { section: "4.1.1", level: "should" },
    "frame.sequence-lenient": "4.1.1",
    "logon.version-reply": "4.2.1",
    "logon.own-trade-date": "4.2.1",
    "logon.adopt-trade-date": "4.2.1",

    ...tradingCitations,

    "sync.end-index": "4.4.5",
    "sync.index-limit": "4.4.4",
    "sync.sparing": "4.4.4",
    "end.send": "4.4.6",
    "end.index": "4.4.6",
    "end.final": "4.4.6",
    "end.read": "4.4.6",
  },
};
