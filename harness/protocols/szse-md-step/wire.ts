import { readFast } from "../../wire/fast/reader.ts";
import { writeFast } from "../../wire/fast/writer.ts";
import { counter } from "../../wire/fields.ts";
import { message, type Schema } from "../../wire/schema.ts";
import { messages, N, required } from "../../wire/tag-value/fields.ts";
import { DOCUMENT, guide, MAX_MARKET_DATA_FRAME, UNCONFIRMED } from "../szse/guide.ts";
import { sessionMessages, stepCodec } from "../szse/step-session.ts";
import type { WireProtocol } from "../wire-protocol.ts";
import * as fast from "./templates.ts";

/** 6.2: every message is a channel and FAST bytes. It takes the name and type of its own template. */
function envelope(own: Schema, ...others: Schema[]): Schema {
  const { when, ...head } = own;
  return message(head, {
    ChannelNo: required(10201, N(9)),
    RawData: required(96, messages(required(95, counter("RawDataLength", N(9))), [own, ...others])),
  });
}

const envelopes = [
  envelope(fast.ChannelHeartbeat),
  envelope(fast.Resend),
  envelope(fast.UserReport),
  envelope(fast.ChannelStatistics),
  envelope(fast.BusinessReject),
  envelope(fast.SecurityStatus),
  envelope(fast.Announcement),
  envelope(fast.Snapshot),
  // 4.3.3: orders and trades are one stream, and nothing forbids one payload to hold both.
  envelope(fast.TickOrder, fast.TickTrade),
  envelope(fast.TickTrade, fast.TickOrder),
];

export const wire: WireProtocol = {
  name: "szse-md-step",
  edition: "1.02",
  document: guide,
  codec: stepCodec([...sessionMessages(DOCUMENT), ...envelopes], MAX_MARKET_DATA_FRAME, {
    read: readFast,
    write: writeFast,
  }),
  ignoresExtensions: { types: ["oms"], fields: [] },
  // The templates added since 1.00 are not known.
  findingBasis: { oversize: UNCONFIRMED, "unknown-type": UNCONFIRMED },
};
