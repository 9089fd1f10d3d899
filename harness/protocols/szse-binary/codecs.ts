import type { Codec } from "../../wire/codec.ts";
import type { Schema } from "../../wire/schema.ts";
import { binaryCodec, sessionMessages } from "../szse/binary-session.ts";
import { DOCUMENT, MAX_TRADING_FRAME } from "../szse/guide.ts";

const sections: Readonly<Record<string, string>> = { Logon: "4.4.1", Logout: "4.4.2", Heartbeat: "4.4.3" };
const session = sessionMessages(DOCUMENT).map((schema) => ({ ...schema, section: sections[schema.name] ?? "4.4" }));

export function codecOf(application: readonly Schema[]): Codec {
  return binaryCodec([...session, ...application], MAX_TRADING_FRAME);
}
