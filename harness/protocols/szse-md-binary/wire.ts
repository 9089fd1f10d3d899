import { say } from "../../base/wording.ts";
import type { Schema } from "../../wire/schema.ts";
import { MAX_FRAME, OWN_LIMITS, withSections } from "../szse-md/wire-terms.ts";
import { binaryCodec, sessionMessages } from "../szse/binary-session.ts";
import type { WireProtocol } from "../wire-protocol.ts";
import { addedBy102, addedBy117, messagesOf100 } from "./messages.ts";

const session = withSections(sessionMessages("document"), { Logon: "4.3.1", Logout: "4.3.2", Heartbeat: "4.3.3" });

function wireOf(edition: string, schemas: readonly Schema[]): WireProtocol {
  return {
    name: "szse-md-binary",
    edition,
    document: { title: say("SZSE Binary market data", "深圳证券交易所 Binary 行情数据接口规范"), version: "1.17" },
    codec: binaryCodec([...session, ...messagesOf100, ...schemas], MAX_FRAME),
    ignoresExtensions: { types: ["oms"], fields: ["oms"] },
    findingBasis: OWN_LIMITS,
  };
}

export const wire100 = wireOf("1.00", []);
/** 2.1.1: 1.17 still logs on with 1.02, so today's gateway sends its types to a client of this edition too. */
export const wire102 = wireOf("1.02", [...addedBy102, ...addedBy117.map((schema) => ({ ...schema, readOnly: true }))]);
export const wire117 = wireOf("1.17", [...addedBy102, ...addedBy117]);
