/** The two SSE Binary protocols. `Message` borrows their field names, so little is left to translate. */
import { merged } from "../../base/merged.ts";
import type { WireMessage } from "../../wire/codec.ts";
import { formatMoment, momentNumber } from "../../wire/formats.ts";
import { selects, type Fields, type Schema } from "../../wire/schema.ts";
import { fieldsOf, platformStates, type Message } from "../message.ts";
import type { Dialect } from "../protocol.ts";
import type { Draft } from "../translate.ts";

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
  execRejected: { msgType: "32", ExecType: "8" },
  cancelRejected: { msgType: "59" },
  trade: { msgType: "103", ExecType: "F" },
  orderReject: { msgType: "204" },
  sync: { msgType: "206" },
  syncReply: { msgType: "207" },
  streamInfo: { msgType: "208" },
  platformState: { msgType: "209" },
  endOfStream: { msgType: "210" },
};

const kindByType = new Map(Object.entries(kinds).map(([kind, { msgType }]) => [msgType, kind]));
const responseKinds: Readonly<Record<string, string>> = { 0: "accepted", 4: "cancelled", 8: "execRejected" };

/** BizID and SetID are numbers here, and text in other protocols. */
function withIds(fields: Fields, convert: (id: unknown) => string | number, more: Fields = {}): Draft {
  const draft: Draft = merged(fields, more);
  const { BizID, SetID, Sets, Groups } = fields;
  if (BizID !== undefined) draft["BizID"] = convert(BizID);
  if (SetID !== undefined) draft["SetID"] = convert(SetID);
  if (Sets) draft["Sets"] = (Sets as readonly Fields[]).map((entry) => withIds(entry, convert));
  if (Groups) draft["Groups"] = (Groups as readonly Fields[]).map((entry) => withIds(entry, convert));
  return draft;
}

export function binaryDialect(schemas: readonly Schema[], PlatformID: number): Dialect {
  const forms = schemas.toReversed().map((schema) => {
    return { schema, reserved: Object.keys(schema.layout).filter((name) => schema.layout[name]!.unused) };
  });
  const spellings = new Map(
    Object.entries(kinds).map(([kind, { msgType, ExecType }]) => {
      return [kind, { ExecType, forms: forms.filter(({ schema }) => schema.msgType === msgType) }];
    }),
  );
  return {
    read({ schema, fields }): Message {
      const kind =
        schema.msgType === "32" ? responseKinds[fields["ExecType"] as string] : kindByType.get(schema.msgType);
      const message = withIds(fields, String, { kind: kind ?? "unread" });
      if (kind === "platformState") message["State"] = platformStates[fields["PlatformState"] as number];
      return message as Message;
    },

    write(message, { MsgSeqNum, now }): WireMessage | undefined {
      const spelling = spellings.get(message.kind);
      if (!spelling) return undefined;
      const time = message.time ?? now;
      const fields = withIds(message, Number, {
        ExecType: spelling.ExecType,
        PlatformID: fieldsOf(message).PlatformID ?? PlatformID,
        TradeDate: fieldsOf(message).TradeDate ?? Number(formatMoment("YYYYMMDD", time)),
        TransactTime: momentNumber("HHMMSSsssnnnn", time),
      });
      if (message.kind === "platformState") fields["PlatformState"] = platformStates.indexOf(message.State);
      if (message.kind === "trade") {
        fields["OrderEntryTime"] = momentNumber("HHMMSSsssnnnn", message.entryTime ?? time);
      }
      const form = spelling.forms.find(({ schema }) => selects(schema, fields));
      if (!form) return undefined;
      for (const name of form.reserved) fields[name] &&= undefined;
      return { schema: form.schema, header: { MsgSeqNum }, fields };
    },

    path: (_, name) => (name === "State" ? "PlatformState" : name),
  };
}
