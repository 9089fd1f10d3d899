/** What Binary trading and Binary market data lay out alike: the frame and the session messages. */
import { BinaryCodec } from "../../wire/binary/codec.ts";
import type { Codec } from "../../wire/codec.ts";
import { int32, named, secret } from "../../wire/fields.ts";
import { message, type Basis, type Schema } from "../../wire/schema.ts";
import { sessionStatuses } from "./codes.ts";
import { ELSEWHERE } from "./guide.ts";
import { ascii, text } from "./types.ts";

/** A document lays these out for market data only. */
export function sessionMessages(basis: Basis): Schema[] {
  return [
    message(
      { name: "Logon", msgType: "1", from: "both", section: "8.1", basis },
      {
        SenderCompID: text(20),
        TargetCompID: text(20),
        HeartBtInt: int32,
        Password: secret(text(16)),
        DefaultApplVerID: ascii(32),
      },
    ),
    message(
      { name: "Logout", msgType: "2", from: "both", section: "8.3", basis },
      { SessionStatus: named(int32, sessionStatuses), Text: text(200) },
    ),
    message({ name: "Heartbeat", msgType: "3", from: "both", section: ELSEWHERE, basis }, {}),
  ];
}

/** The header is MsgType and BodyLength, with no sequence number. */
export function binaryCodec(schemas: readonly Schema[], maxFrame: number): Codec {
  return new BinaryCodec({ schemas, header: {}, lengthName: "BodyLength", encoding: "utf-8", maxFrame });
}
