import type { Message } from "../protocols/message.ts";
import type { Protocol } from "../protocols/protocol.ts";
import type { Damage } from "../wire/codec.ts";
import type { Session } from "./session.ts";

/** Spells each decimal of a tag=value message with no more places than it needs: 0.25 for 0.2500, and 25 for 25.00. */
export function shortDecimals({ codec }: Protocol, { connection }: Session, message: Message): Damage {
  const bytes = connection.encode({ ...message, MsgSeqNum: connection.nextNumber });
  const decimals = codec.spans(bytes).filter(({ field }) => field.kind === "decimal");
  const shortened = decimals.map(({ path, offset, length }): [string, string] => [
    path,
    bytes.toString("latin1", offset, offset + length).replace(/\.0*$|(\.\d*[1-9])0+$/, "$1"),
  ]);
  return { raw: Object.fromEntries(shortened) };
}
