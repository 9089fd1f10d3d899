/** The application messages of the SSE STEP protocols. Each document gives its own layouts and `StepTables`. */
import { merged } from "../../base/merged.ts";
import { formatMoment } from "../../wire/formats.ts";
import type { Schema } from "../../wire/schema.ts";
import { stepDialect, type Application } from "../lfixt/dialect.ts";
import { platformStates, fieldsOf, type MessageKind } from "../message.ts";
import type { Dialect } from "../protocol.ts";
import { asMessage, fromWire, kindsBy, partyPath, readParties, toWire, wireName, writeParties } from "../translate.ts";
import type { Draft, Names } from "../translate.ts";
import { roles } from "./parties.ts";
import type { PartyRoles } from "./step-checks.ts";
import type { ExecTypeFields } from "./step-exec-types.ts";

export interface StepTables {
  readonly PlatformID: number;
  readonly partyRoles: PartyRoles;
  readonly execTypeFields: ExecTypeFields;
}

const names: Names = {
  ApplID: "BizID",
  PartitionNo: "SetID",
  GateWayPBU: "Pbu",
  CashMargin: "CreditTag",
  TotalValueTraded: "GrossTradeAmt",
  ExecID: "TrdCnfmID",
  OrderID: "OrdCnfmID",
  RefOrderID: "OrigOrdCnfmID",
  Text: "UserInfo",
};

/** Each kind's message, and the names that it alone has. */
const forms: Readonly<Partial<Record<MessageKind, readonly [string, Names?]>>> = {
  order: ["NewOrderSingle"],
  cancel: ["OrderCancel"],
  accepted: ["ExecutionReport"],
  execRejected: ["ExecutionReport"],
  cancelled: ["ExecutionReport"],
  trade: ["ExecutionReport"],
  cancelRejected: ["CancelReject", { OrdRejReason: "CxlRejReason" }],
  orderReject: ["OrderReject"],
  platformState: ["PlatformState"],
  streamInfo: ["ExecRptInfo", { GateWayPBUs: "Pbus", Partitions: "Sets" }],
  sync: ["ExecRptSync", { Partitions: "Groups" }],
  syncReply: ["ExecRptSyncRsp", { Partitions: "Groups", OrdRejReason: "RejReason", Text: "Text" }],
  endOfStream: ["ExecRptEndOfStream"],
};
const kindByName = new Map(Object.entries(forms).map(([kind, [name]]) => [name, kind as MessageKind]));
const namesByName = new Map(Object.values(forms).map(([name, own]) => [name, { ...names, ...own }]));
const namesIn = ({ name }: Schema): Names => namesByName.get(name) ?? names;

const execTypes: Readonly<Partial<Record<MessageKind, string>>> = {
  accepted: "0",
  cancelled: "4",
  execRejected: "8",
  trade: "F",
};
const kindByExecType = kindsBy(execTypes);

/** `Message` marks an amount that is too large as Binary does, with one unit below 0. STEP spells -1 as -1.00000. */
const OVERFLOW = { message: -1n, wire: -100_000n };

/** An optional field that is left out holds its empty value (4.1.2), and is judged as such. */
function fillEmptyValues(draft: Draft, { layout }: Schema, kind: MessageKind | undefined): void {
  if ("Parties" in layout) draft["UserInfo"] ??= "";
  if ("CashMargin" in layout) draft["CreditTag"] ??= "";
  if (kind === "accepted" || kind === "cancelled" || kind === "execRejected") draft["Price"] ??= 0n;
  if (kind === "accepted" || kind === "cancelled") draft["CxlQty"] ??= 0n;
}

const read: Application["read"] = ({ schema, fields }) => {
  const { Parties, ...rest } = fields;
  const kind = schema.name === "ExecutionReport" ? kindByExecType.get(fields["ExecType"]) : kindByName.get(schema.name);
  const draft = fromWire(rest, namesIn(schema));
  readParties(Parties, roles, draft);
  fillEmptyValues(draft, schema, kind);
  if (kind === "platformState") draft["State"] = platformStates[Number(fields["PlatformStatus"])];
  if (draft["GrossTradeAmt"] === OVERFLOW.wire) draft["GrossTradeAmt"] = OVERFLOW.message;
  return asMessage(kind, draft);
};

const path: Application["path"] = ({ schema, fields }, name) => {
  const own = namesIn(schema);
  const [, at, inner] = /^Groups\[(\d+)\]\.(\w+)$/.exec(name) ?? [];
  const partitions = schema.layout["Partitions"];
  if (inner && partitions?.kind === "group") return `Partitions[${at}].${wireName(partitions.layout, own, inner)}`;
  return (
    partyPath(fields["Parties"], roles, name) ?? wireName(schema.layout, { ...own, PlatformStatus: "State" }, name)
  );
};

export function sseStepDialect(schemas: readonly Schema[], tables: StepTables): Dialect {
  const byName = new Map(schemas.map((schema) => [schema.name, schema]));

  const write: Application["write"] = (message, { now }) => {
    const schema = byName.get(forms[message.kind]?.[0] ?? "");
    if (!schema) return undefined;
    const time = message.time ?? now;
    const ExecType = execTypes[message.kind];
    const whole = merged(message, {
      PlatformID: fieldsOf(message).PlatformID ?? tables.PlatformID,
      ExecType,
      TradeDate: fieldsOf(message).TradeDate ?? formatMoment("YYYYMMDD", time),
      TransactTime: formatMoment("HHMMSSsssnnnn", time),
      OrderEntryTime: message.kind === "trade" ? formatMoment("HHMMSSsssnnnn", message.entryTime ?? time) : undefined,
      PlatformStatus: message.kind === "platformState" ? platformStates.indexOf(message.State) : undefined,
      Parties: writeParties(message, roles, tables.partyRoles[schema.name] ?? []),
    });
    const fields = toWire(schema.layout, whole, namesIn(schema));
    for (const name of tables.execTypeFields.foreignTo(ExecType)) fields[name] = undefined;
    if (fields["TotalValueTraded"] === OVERFLOW.message) fields["TotalValueTraded"] = OVERFLOW.wire;
    return { schema, fields };
  };

  // No document states the value of MessageEncoding. SSE's other STEP interfaces have GBK.
  return stepDialect(schemas, { read, write, path }, "GBK");
}
