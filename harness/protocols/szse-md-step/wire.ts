import { say } from "../../base/wording.ts";
import { readFast } from "../../wire/fast/reader.ts";
import { writeFast } from "../../wire/fast/writer.ts";
import { counter, uint32 } from "../../wire/fields.ts";
import { message, type Schema } from "../../wire/schema.ts";
import { messages, N, optional, required } from "../../wire/tag-value/fields.ts";
import { MAX_FRAME, OWN_LIMITS, withSections } from "../szse-md/wire-terms.ts";
import { sessionMessages, stepCodec } from "../szse/step-session.ts";
import { ascii } from "../szse/types.ts";
import type { WireProtocol } from "../wire-protocol.ts";
import { reconciled } from "./envelope-checks.ts";
import * as fast from "./templates.ts";

/** 4.2: every message is a channel and FAST bytes. It takes the name and type of its own template. */
function envelope(own: Schema, ...others: Schema[]): Schema {
  const { when, ...head } = own;
  return message(head, {
    ChannelNo: required(10201, N(9)),
    RawData: required(96, messages(required(95, counter("RawDataLength", N(9))), [own, ...others])),
  });
}

/** A tick in the other kind's envelope is still read, so that a rule can name it. */
function tickEnvelopes(order: Schema, trade: Schema): Schema[] {
  return [envelope(order, trade), envelope(trade, order)];
}

/** 4.4.5.3: mode two. */
function mixedTicks(order: Schema, trade: Schema): Schema {
  return { ...envelope(order, trade), name: "Ticks", msgType: "UB001", section: "4.4.5.3" };
}

/** A template before later editions added fields to its end, under the same id. */
function endingAt<S extends Schema>(template: S, last: keyof S["layout"] & string): Schema {
  const fields = Object.entries(template.layout);
  const count = fields.findIndex(([name]) => name === last) + 1;
  return { ...template, layout: Object.fromEntries(fields.slice(0, count)) };
}

const unchanged = [
  ...withSections(sessionMessages("document"), {}),
  ...[fast.ChannelHeartbeat, fast.Resend, fast.UserReport, fast.ChannelStatistics].map((own) => envelope(own)),
  envelope(fast.BusinessReject),
  envelope(fast.SecurityStatus),
];

function wireOf(edition: string, envelopes: readonly Schema[]): WireProtocol {
  return {
    name: "szse-md-step",
    edition,
    document: { title: say("SZSE STEP market data", "深圳证券交易所 STEP 行情数据接口规范"), version: "1.17" },
    codec: stepCodec([...unchanged, ...envelopes], MAX_FRAME, { read: readFast, write: writeFast }),
    ignoresExtensions: { types: ["oms"], fields: [] },
    findingBasis: OWN_LIMITS,
  };
}

const olderOrder = endingAt(fast.TickOrder, "ContactInfo");
const olderTrade = endingAt(fast.TickTrade, "TransactTime");

/** As the exchange's template file and gateway had it in 2015, against the text of 1.00. */
const olderAnnouncement: Schema = {
  ...fast.Announcement,
  basis: "unconfirmed",
  layout: { ...fast.Announcement.layout, ChannelNo: required(10201, uint32), RawDataFormat: optional(10209, ascii(8)) },
};

export const wire100 = wireOf("1.00", [
  envelope(olderAnnouncement),
  envelope(endingAt(fast.Snapshot, "MDEntries")),
  ...tickEnvelopes(olderOrder, olderTrade),
]);

/** What a session of communication version 1.02 carries. */
export const wire102 = wireOf("1.02", [
  envelope(fast.MarketStatus),
  envelope(olderAnnouncement),
  // The revision history does not date the cooling-off times. Binary gained them with Hong Kong, in 1.01.
  envelope({ ...endingAt(fast.Snapshot, "ComplexEventTimes"), basis: "unconfirmed" }),
  ...tickEnvelopes(olderOrder, olderTrade),
  mixedTicks(olderOrder, olderTrade),
  envelope(fast.TickPlaceholder),
]);

export const wire117: WireProtocol = {
  ...wireOf("1.17", [
    envelope(fast.MarketStatus),
    envelope(fast.Announcement),
    envelope(fast.Snapshot),
    ...tickEnvelopes(fast.TickOrder, fast.TickTrade),
    mixedTicks(fast.TickOrder, fast.TickTrade),
    envelope(fast.TickPlaceholder),
  ]),
  reconciled,
};
