/** The two SSE Binary protocols. `Message` borrows their field names, so little is left to translate. */
import type { WireMessage } from "../../wire/codec.ts";
import { formatMoment } from "../../wire/formats.ts";
import { selects, type Fields, type Schema } from "../../wire/schema.ts";
import { platformStates, type Message } from "../message.ts";
import type { Dialect } from "../protocol.ts";

/** The MsgType of each kind, and the ExecType that tells apart those that share one. */
const kinds: Readonly<Partial<Record<Message["kind"], { msgType: string; ExecType?: string }>>> = {
  logon: { msgType: "40" },
  logout: { msgType: "41" },
  heartbeat: { msgType: "33" },
  order: { msgType: "58" },
  cancel: { msgType: "61" },
  query: { msgType: "306" },
  queryReply: { msgType: "308" },
  accepted: { msgType: "32", ExecType: "0" },
  cancelled: { msgType: "32", ExecType: "4" },
  rejected: { msgType: "32", ExecType: "8" },
  cancelRejected: { msgType: "59" },
  trade: { msgType: "103", ExecType: "F" },
  refused: { msgType: "204" },
  sync: { msgType: "206" },
  syncReply: { msgType: "207" },
  streamInfo: { msgType: "208" },
  platformState: { msgType: "209" },
  endOfStream: { msgType: "210" },
};

const kindByType = new Map(Object.entries(kinds).map(([kind, { msgType }]) => [msgType, kind]));
const responseKinds: Readonly<Record<string, string>> = { 0: "accepted", 4: "cancelled", 8: "rejected" };

/** BizID and SetID are numbers here, and text in other protocols. */
function convertIds(fields: Fields, convert: (id: unknown) => string | number): Record<string, Fields[string]> {
  const converted = { ...fields };
  if (fields["BizID"] !== undefined) converted["BizID"] = convert(fields["BizID"]);
  if (fields["SetID"] !== undefined) converted["SetID"] = convert(fields["SetID"]);
  for (const group of ["Sets", "Groups"]) {
    converted[group] &&= (fields[group] as readonly Fields[]).map((entry) => convertIds(entry, convert));
  }
  return converted;
}

export function binaryDialect(schemas: readonly Schema[], PlatformID: number): Dialect {
  return {
    read({ schema, fields }): Message {
      const message = convertIds(fields, String);
      const kind =
        schema.msgType === "32" ? responseKinds[fields["ExecType"] as string] : kindByType.get(schema.msgType);
      if (kind === "platformState") message["State"] = platformStates[fields["PlatformState"] as number];
      message["kind"] = kind ?? "unread";
      return message as Message;
    },

    write(message, { MsgSeqNum, now }): WireMessage | undefined {
      const { msgType, ExecType } = kinds[message.kind] ?? {};
      const time = message.time ?? now;
      const fields = convertIds(message, Number);
      fields["ExecType"] = ExecType;
      fields["PlatformID"] ??= PlatformID;
      fields["TradeDate"] ??= Number(formatMoment("YYYYMMDD", time));
      fields["TransactTime"] = BigInt(formatMoment("HHMMSSsssnnnn", time));
      if (message.kind === "platformState") fields["PlatformState"] = platformStates.indexOf(message.State);
      if (message.kind === "trade") {
        fields["OrderEntryTime"] = BigInt(formatMoment("HHMMSSsssnnnn", message.entryTime ?? time));
      }
      const schema = schemas.findLast((candidate) => candidate.msgType === msgType && selects(candidate, fields));
      for (const name in schema?.layout) if (schema.layout[name]!.unused) fields[name] = undefined;
      return schema && { schema, header: { MsgSeqNum }, fields };
    },

    path: (_, name) => (name === "State" ? "PlatformState" : name),
  };
}
