/** An options message is a binary envelope round STEP text. Its meaning has the fields of both, side by side. */
import { merged } from "../../base/merged.ts";
import type { WireMessage } from "../../wire/codec.ts";
import { formatMoment } from "../../wire/formats.ts";
import type { Fields, RecordField, Schema } from "../../wire/schema.ts";
import { fieldsOf, isReport, platformStates, type Answer, type Message, type Request } from "../message.ts";
import type { Dialect } from "../protocol.ts";
import { codes } from "../sse/codes.ts";
import { roles } from "../sse/parties.ts";
import {
  asMessage,
  kindsBy,
  toWire,
  fromWire,
  partyPath,
  readParties,
  wireName,
  writeParties,
  type Names,
} from "../translate.ts";
import { SUCCESS } from "./envelope.ts";
import * as envelope from "./messages/envelopes.ts";
import * as requests from "./messages/requests.ts";
import * as responses from "./messages/responses.ts";

const names: Names = {
  ReqID: "BizID",
  Reff: "ClOrdID",
  QuoteMsgID: "ClOrdID",
  MarginReqmtInqID: "ClOrdID",
  UnderlyingSecurityID: "SecurityID",
  OrderID: "OrdCnfmID",
  ExecID: "TrdCnfmID",
  TotalValueTraded: "GrossTradeAmt",
  QuoteRejectReason: "OrdRejReason",
  Remark: "OrdRejReason",
  MaxReportIndex: "EndReportIndex",
};

const plain: Readonly<Partial<Record<Message["kind"], Schema>>> = {
  logon: envelope.Logon,
  logout: envelope.Logout,
  heartbeat: envelope.Heartbeat,
  orderReject: envelope.OrderReject,
  platformState: envelope.PlatformState,
  streamInfo: envelope.ExecRptInfo,
  endOfStream: envelope.ExecRptEndOfStream,
};
const plainKinds = new Map(Object.entries(plain).map(([kind, schema]) => [schema, kind as Message["kind"]]));

/** 4.3.1 and 4.4: each business's request and response. */
const structures: Readonly<Record<string, readonly [request: Schema, response: Schema]>> = {
  OTO: [requests.NewOrderSingle, responses.NewOrderResponse],
  OQO: [requests.Quote, responses.QuoteResponse],
  OTU: [requests.UnderlyingFreeze, responses.UnderlyingFreezeResponse],
  OTE: [requests.Exercise, responses.ExerciseResponse],
  OCE: [requests.CombinationExercise, responses.CombinationExerciseResponse],
  OTT: [requests.Transfer, responses.TransferResponse],
  OML: [requests.MultipleLeg, responses.MultipleLegResponse],
  OMR: [requests.MarginInquiry, responses.MarginResponse],
};

function structureOf({ kind, BizID }: Request | Answer): Schema {
  const [request, response] = structures[BizID] ?? structures["OTO"]!;
  const quoted = BizID === "OQO";
  if (kind === "order" || kind === "query") return request;
  if (kind === "cancel") return quoted ? requests.QuoteCancel : requests.OrderCancel;
  if (kind === "trade") return BizID === "OML" ? responses.MultipleLegReport : responses.TradeReport;
  if (quoted && (kind === "cancelled" || kind === "cancelRejected")) return responses.QuoteCancelResponse;
  return kind === "cancelRejected" ? responses.CancelReject : response;
}

/** A structure's roles, in order. */
export function rolesIn({ name, from }: Schema): readonly number[] {
  if (name.startsWith("Margin")) return [100, 1];
  return from === "oms" || name.endsWith("Report") ? [5, 500, 1, 4001] : [5, 1];
}

/** The envelope's field that holds the STEP text, if this schema has a structure there. */
export function textOf({ layout }: Schema): string | undefined {
  return ["ReqStepText", "ExecRptStepText", "RespStepText"].find((name) => layout[name]?.kind === "record");
}

const execTypes: Readonly<Partial<Record<Message["kind"], string>>> = {
  accepted: "0",
  cancelled: "6",
  execRejected: "8",
};
const outcomes = kindsBy(execTypes);

function kindOf(schema: Schema, { MsgType, ExecType }: Fields): Message["kind"] | undefined {
  if (schema.from === "oms")
    return MsgType === "CH" ? "query" : MsgType === "F" || MsgType === "Z" ? "cancel" : "order";
  if (MsgType === "CJ") return "queryReply";
  if (MsgType === "U11" || MsgType === "U12") return "trade";
  return MsgType === "9" || (MsgType === "AI" && ExecType === "8") ? "cancelRejected" : outcomes.get(ExecType);
}

function readStructure(schema: Schema, text: string, { [text]: record, ...outer }: Fields): Message {
  const { Parties, ...inner } = record as Fields;
  const kind = kindOf(schema, inner);
  const draft = fromWire(inner, names);
  readParties(Parties, roles, draft);
  // The envelope decides, where the two disagree.
  Object.assign(draft, fromWire(outer, names));
  if (kind === "queryReply" && draft["OrdRejReason"] === SUCCESS) draft["OrdRejReason"] = 0;
  if (kind === "cancelRejected") draft["CxlRejReason"] ??= draft["OrdRejReason"];
  // A combined exercise names no security, so its envelope has none to repeat (4.3, note 2).
  if (schema.from === "oms" && draft["BizID"] === "OCE") draft["SecurityID"] = "";
  // A blank means the default (4.3.1.1).
  if (draft["TimeInForce"] === "") draft["TimeInForce"] = draft["OrdType"] === "1" ? "3" : "0";
  // LeavesQty is what was cancelled, unless the order became a limit order (4.4.1.1).
  if (inner["MsgType"] === "8" && (kind === "cancelled" || draft["OrdType"] !== "K")) {
    [draft["CxlQty"], draft["LeavesQty"]] = [draft["LeavesQty"], undefined];
  }
  return asMessage(kind, draft);
}

function writeStructure(message: Request | Answer, now: number): Omit<WireMessage, "header"> {
  const schema = structureOf(message);
  const text = textOf(schema)!;
  const { layout } = schema.layout[text] as RecordField;
  const { kind, BizID, time = now } = message;
  const SecurityID = BizID === "OCE" ? "" : message.SecurityID;
  const status = kind === "cancelRejected" ? "8" : fieldsOf(message).OrdStatus;
  const converted = kind === "accepted" && message.OrdType === "K";
  const reason = fieldsOf(message).OrdRejReason || fieldsOf(message).CxlRejReason || "";
  const whole: Fields = merged(message, {
    MsgType: schema.when![`${text}.MsgType`]![0],
    SecurityID,
    ...(isReport(message) && {
      ExecType: kind === "trade" ? "F" : kind === "cancelRejected" ? "8" : execTypes[kind],
      OrdStatus: status,
    }),
    OrdRejReason: reason,
    CxlRejReason: reason,
    CxlRejResponseTo: "1",
    LeavesQty: kind === "trade" || converted ? message.LeavesQty : (fieldsOf(message).CxlQty ?? 0n),
    TransactTimeOnly: formatMoment("HH:MM:SS.sss", time),
    OrigTime: formatMoment("HH:MM:SS.sss", fieldsOf(message).entryTime ?? time),
    Parties: writeParties(message, roles, rolesIn(schema)),
  });
  const outer = toWire(schema.layout, merged(message, { SecurityID, OrdRejReason: reason || SUCCESS }), names);
  outer[text] = toWire(layout, whole, names);
  return { schema, fields: outer };
}

function writeBody(message: Message, now: number): Omit<WireMessage, "header"> | undefined {
  if (message.kind === "sync" || message.kind === "syncReply") {
    const { Pbu, SetID, BeginReportIndex: NextRptIndex } = message.Groups[0]!;
    const Remark = message.kind === "syncReply" ? message.Groups[0]!.RejReason : undefined;
    return { schema: envelope.ExecRptIndexSync, fields: { Pbu, SetID, NextRptIndex, Remark } };
  }
  // 4.3, note 1, and 3.2.3.
  const general =
    message.kind === "orderReject" && (message.rejectForm === "response" || message.OrdRejReason === codes.badBusiness);
  const schema = general ? envelope.GeneralResponse : plain[message.kind];
  if (!schema) return "BizID" in message ? writeStructure(message as Request | Answer, now) : undefined;
  const whole = merged(message, {
    PlatformID: fieldsOf(message).PlatformID ?? 3,
    TradeDate: fieldsOf(message).TradeDate ?? formatMoment("YYYYMMDD", now),
    PlatformState: message.kind === "platformState" ? platformStates.indexOf(message.State) : undefined,
  });
  return { schema, fields: toWire(schema.layout, whole, names) };
}

export const dialect: Dialect = {
  read({ schema, fields }, from) {
    const text = textOf(schema);
    if (text) return readStructure(schema, text, fields);
    if (schema === envelope.ExecRptIndexSync) {
      const { Pbu, SetID, NextRptIndex: BeginReportIndex, Remark } = fields;
      const reply = from ? from === "gateway" : Remark !== 0;
      return asMessage(reply ? "syncReply" : "sync", {
        Groups: [{ Pbu, SetID, BeginReportIndex, ...(reply && { RejReason: Remark }) }],
      });
    }
    const draft = fromWire(fields, names);
    if (schema === envelope.PlatformState) draft["State"] = platformStates[fields["PlatformState"] as number];
    // A request with no known structure can still be refused by its envelope.
    const kind =
      schema === envelope.OrderRequest
        ? "order"
        : schema === envelope.GeneralResponse
          ? "orderReject"
          : plainKinds.get(schema);
    return asMessage(kind, draft);
  },

  write(message, { MsgSeqNum, now }) {
    const body = writeBody(message, now);
    return body && merged(body, { header: { MsgSeqNum: Number(MsgSeqNum) } });
  },

  path({ schema, fields }, name) {
    const text = textOf(schema);
    const own = { ...names, PlatformState: "State" };
    const outer = wireName(schema.layout, own, name.replace(/^Groups\[0\]\.RejReason$/, "OrdRejReason"));
    if (!text || outer in schema.layout || name.startsWith(`${text}.`)) return outer;
    const { layout } = schema.layout[text] as RecordField;
    const inner =
      partyPath((fields[text] as Fields)["Parties"], roles, name) ??
      wireName(layout, own, name === "CxlQty" ? "LeavesQty" : name);
    return inner.replace(/[[.].*/, "") in layout ? `${text}.${inner}` : name;
  },
};
