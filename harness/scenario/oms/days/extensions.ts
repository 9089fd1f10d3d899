/** Messages as a later edition might send them, as far as the protocol bids an OMS to bear that. */
import type { Message } from "../../../protocols/message.ts";
import { cites, type Protocol } from "../../../protocols/protocol.ts";
import type { Damage } from "../../../wire/codec.ts";
import type { Session } from "../../session.ts";

export function sendExtended(protocol: Protocol, session: Session, message: Message): void {
  if (cites(protocol, "extension.types")) session.send({ kind: "heartbeat" }, { msgType: "9876", extend: 41 });
  const longer = cites(protocol, "extension.fields") ? { extend: 13 } : {};
  const tagged = cites(protocol, "extension.step-text") ? withFurtherTag(protocol, session, message) : {};
  session.send(message, { ...longer, ...tagged });
}

/** An unknown field after the last one of the STEP text, if the message has any. */
function withFurtherTag({ codec }: Protocol, { connection }: Session, message: Message): Damage {
  const bytes = connection.encode({ ...message, MsgSeqNum: connection.nextNumber });
  const last = codec.spans(bytes).findLast(({ field }) => field.tag !== undefined);
  if (!last) return {};
  return { raw: { [last.path]: `${bytes.toString("latin1", last.offset, last.offset + last.length)}\x019999=new` } };
}
