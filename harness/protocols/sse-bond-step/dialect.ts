import { merged } from "../../base/merged.ts";
import { formatMoment } from "../../wire/formats.ts";
import type { Schema } from "../../wire/schema.ts";
import type { Application } from "../lfixt/dialect.ts";
import { fieldsOf, platformStates, type Message } from "../message.ts";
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
import { foreignTo } from "./exec-types.ts";
import * as step from "./messages.ts";

const names: Names = {
  ApplID: "BizID",
  PartitionNo: "SetID",
  GateWayPBU: "Pbu",
  CashMargin: "CreditTag",
  TotalValueTraded: "GrossTradeAmt",
  ExecID: "TrdCnfmID",
  OrderID: "OrdCnfmID",
  Text: "UserInfo",
};

/** Each kind's message, and the names that it alone has. */
const forms: Readonly<Partial<Record<Message["kind"], readonly [Schema, Names?]>>> = {
  order: [step.NewOrderSingle],
  cancel: [step.OrderCancel],
  accepted: [step.ExecutionReport],
  execRejected: [step.ExecutionReport],
  cancelled: [step.ExecutionReport],
  trade: [step.ExecutionReport],
  cancelRejected: [step.CancelReject, { OrdRejReason: "CxlRejReason" }],
  orderReject: [step.OrderReject],
  platformState: [step.PlatformState],
  streamInfo: [step.ExecRptInfo, { GateWayPBUs: "Pbus", Partitions: "Sets" }],
  sync: [step.ExecRptSync, { Partitions: "Groups" }],
  syncReply: [step.ExecRptSyncRsp, { Partitions: "Groups", OrdRejReason: "RejReason", Text: "Text" }],
  endOfStream: [step.ExecRptEndOfStream],
};
const readings = new Map(
  Object.entries(forms).map(([kind, [schema, own]]) => [
    schema,
    { kind: kind as Message["kind"], names: { ...names, ...own } },
  ]),
);

const execTypes = { accepted: "0", cancelled: "4", execRejected: "8", trade: "F" } as const;
const kindByExecType = kindsBy(execTypes);

/** 4.3.1 to 4.3.4. A cancel reject has three, as its count and table say; its prose lists four. */
export const partyRoles: Readonly<Record<string, readonly number[]>> = {
  NewOrderSingle: [5, 1, 4001, 4],
  OrderCancel: [5, 1, 4001],
  ExecutionReport: [5, 17, 1, 4001, 4],
  CancelReject: [17, 1, 4001],
  OrderReject: [1],
};

export const application: Application = {
  read({ schema, fields }) {
    const reading = readings.get(schema)!;
    const { Parties, ...rest } = fields;
    const draft = fromWire(rest, reading.names);
    readParties(Parties, roles, draft);
    if (Parties) draft["UserInfo"] ??= "";
    if ("CashMargin" in schema.layout) draft["CreditTag"] ??= "";
    if (schema === step.PlatformState) draft["State"] = platformStates[Number(fields["PlatformStatus"])];
    return asMessage(schema === step.ExecutionReport ? kindByExecType.get(fields["ExecType"]) : reading.kind, draft);
  },

  write(message, { now }) {
    const [schema] = forms[message.kind] ?? [];
    if (!schema) return undefined;
    const time = message.time ?? now;
    const ExecType = execTypes[message.kind as keyof typeof execTypes];
    const whole = merged(message, {
      PlatformID: fieldsOf(message).PlatformID ?? 2,
      ExecType,
      TradeDate: fieldsOf(message).TradeDate ?? formatMoment("YYYYMMDD", time),
      TransactTime: formatMoment("HHMMSSsssnnnn", time),
      OrderEntryTime: message.kind === "trade" ? formatMoment("HHMMSSsssnnnn", message.entryTime ?? time) : undefined,
      PlatformStatus: message.kind === "platformState" ? platformStates.indexOf(message.State) : undefined,
      Parties: writeParties(message, roles, partyRoles[schema.name] ?? []),
    });
    const fields = toWire(schema.layout, whole, readings.get(schema)!.names);
    for (const name of foreignTo(ExecType)) fields[name] = undefined;
    return { schema, fields };
  },

  path({ schema, fields }, name) {
    const own = readings.get(schema)?.names ?? {};
    const [, at, inner] = /^Groups\[(\d+)\]\.(\w+)$/.exec(name) ?? [];
    if (inner) return `Partitions[${at}].${wireName(step.ExecRptSyncRsp.layout.Partitions.layout, own, inner)}`;
    return (
      partyPath(fields["Parties"], roles, name) ?? wireName(schema.layout, { ...own, PlatformStatus: "State" }, name)
    );
  },
};
