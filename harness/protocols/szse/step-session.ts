/** What STEP trading and STEP market data lay out alike: LFIXT's header and session messages, as chapter 8 amends them. */
import type { Codec } from "../../wire/codec.ts";
import { named } from "../../wire/fields.ts";
import type { Basis, Schema } from "../../wire/schema.ts";
import { TagValueCodec } from "../../wire/tag-value/codec.ts";
import { N, optional } from "../../wire/tag-value/fields.ts";
import type { Syntax } from "../../wire/tag-value/syntax.ts";
import { BEGIN_STRING, header, sessionMessage } from "../lfixt/messages.ts";
import { sessionStatuses } from "./codes.ts";
import { DOCUMENT, restingOn, UNCONFIRMED } from "./guide.ts";
import { text } from "./types.ts";

/** A document gives the width and encoding of Text for market data only. */
export function sessionMessages(textBasis: Basis): Schema[] {
  const Text = optional(58, restingOn(textBasis, text(200)));
  return [
    sessionMessage("Logon", "8.4.1"),
    sessionMessage("Logout", "8.3", { SessionStatus: optional(1409, named(N(4), sessionStatuses)), Text }),
    sessionMessage("Heartbeat", "8.4.2"),
    sessionMessage("TestRequest", "8.4.2"),
    sessionMessage("ResendRequest", "8.4.2"),
    // The exchange's own gateway has sent this Text empty, which LFIXT forbids.
    sessionMessage("Reject", "8.4.4", { Text: restingOn(UNCONFIRMED, Text) }),
    sessionMessage("SequenceReset", "8.4.2"),
  ].map((schema) => ({ ...schema, basis: DOCUMENT }));
}

export function stepCodec(
  schemas: readonly Schema[],
  maxFrame: number,
  messages?: Syntax["messages"],
  places: Syntax["places"] = "up-to",
): Codec {
  return new TagValueCodec({
    schemas,
    beginString: BEGIN_STRING,
    // 8.1
    header: {
      ...header,
      SenderCompID: { ...header.SenderCompID, width: 20 },
      TargetCompID: { ...header.TargetCompID, width: 20 },
    },
    maxFrame,
    encoding: "utf-8",
    places,
    // 6.1.2.3 has an OrderID of one space.
    empty: "space",
    trailingSpaces: "ignored",
    order: "in-groups",
    messages,
  });
}
