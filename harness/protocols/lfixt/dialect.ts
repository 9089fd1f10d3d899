/** LFIXT's header and session messages, which every STEP dialect has alike. */
import type { WireMessage } from "../../wire/codec.ts";
import { formatMoment } from "../../wire/formats.ts";
import type { Fields, Schema } from "../../wire/schema.ts";
import type { Message, MessageKind } from "../message.ts";
import type { Dialect, Envelope } from "../protocol.ts";
import { asMessage, kindsBy, toWire, fromWire, wireName } from "../translate.ts";

const names = { DefaultCstmApplVerID: "PrtclVersion" };
const schemaNames: Readonly<Partial<Record<MessageKind, string>>> = {
  logon: "Logon",
  logout: "Logout",
  heartbeat: "Heartbeat",
  testRequest: "TestRequest",
  resendRequest: "ResendRequest",
  sessionReject: "Reject",
  sequenceReset: "SequenceReset",
};
const kinds = kindsBy(schemaNames);
/** FIX 5.0 SP2, extension pack 124. */
const LOGON = { EncryptMethod: 0, DefaultApplVerID: "9", DefaultApplExtID: 124 };

/** The body of an application message. `sequence` is its MsgSeqNum. */
export interface Application {
  read(message: WireMessage, sequence: bigint | undefined): Message;
  write(message: Message, envelope: Envelope): Omit<WireMessage, "header"> | undefined;
  readonly path: Dialect["path"];
}

export function stepDialect(schemas: readonly Schema[], application: Application, MessageEncoding?: string): Dialect {
  const byName = new Map(schemas.map((schema) => [schema.name, schema]));

  function writeSession(message: Message): Omit<WireMessage, "header"> | undefined {
    const schema = byName.get(schemaNames[message.kind] ?? "");
    if (!schema) return undefined;
    return { schema, fields: toWire(schema.layout, { ...LOGON, ...message }, names) };
  }

  return {
    read(wire) {
      const { schema, header, fields } = wire;
      const sequence = header["MsgSeqNum"] as bigint | undefined;
      const kind = kinds.get(schema.name);
      if (!kind) return application.read(wire, sequence);
      const { SenderCompID, TargetCompID } = header;
      return asMessage(kind, {
        ...fromWire(fields, names),
        ...(kind === "logon" && { SenderCompID, TargetCompID, RefSeqNum: sequence }),
      });
    },

    write(message, envelope) {
      const body = writeSession(message) ?? application.write(message, envelope);
      const { SenderCompID, TargetCompID, MsgSeqNum, now } = envelope;
      const SendingTime = formatMoment("YYYYMMDD-HH:MM:SS.sss", now, 0);
      const header: Fields = {
        SenderCompID,
        TargetCompID,
        MsgSeqNum,
        PossDupFlag: message.PossDupFlag,
        SendingTime,
        MessageEncoding,
      };
      return body && { schema: body.schema, header, fields: body.fields };
    },

    path: (message, name) =>
      kinds.has(message.schema.name) ? wireName(message.schema.layout, names, name) : application.path(message, name),
  };
}
