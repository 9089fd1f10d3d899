/** What the compiler holds of a case, held again at run time for callers that it did not see. */
import { nearest } from "../base/nearest.ts";
import type { Field, Fields, Layout } from "../wire/schema.ts";
import type { FieldName, SyncReplyGroup } from "./message.ts";
import type { Protocol } from "./protocol.ts";

/** Any message may have these, whatever its protocol's schemas call them, and even if they have no place for one. */
const NEUTRAL: readonly (FieldName | keyof SyncReplyGroup | "kind" | "name")[] = [
  "kind",
  "name",
  "time",
  "More",
  "tickMode",
  "entryTime",
  "subject",
  "rejectForm",
  "Orders",
  "MsgSeqNum",
  "RefSeqNum",
  "PossDupFlag",
  "TradeDate",
  "PrtclVersion",
  "Password",
  "NextExpectedMsgSeqNum",
  "ResetSeqNumFlag",
  "PlatformID",
  "State",
  "BizID",
  "BizPbu",
  "ClOrdID",
  "OrigClOrdID",
  "Account",
  "BranchID",
  "UserInfo",
  "CreditTag",
  "SubAccount",
  "MarginAccount",
  "ClearingFirm",
  "CounterpartyPBUID",
  "TransfereePBUID",
  "OrdCnfmID",
  "OrigOrdCnfmID",
  "TrdCnfmID",
  "OrdRejReason",
  "CxlRejReason",
  "OrdStatus",
  "CxlQty",
  "CumQty",
  "GrossTradeAmt",
  "DiscretionPrice",
  "Pbu",
  "SetID",
  "Pbus",
  "Sets",
  "Groups",
  "BeginReportIndex",
  "EndReportIndex",
  "RejReason",
];

/** By name, whether every field of that name is a price, a quantity or an amount. */
type Dictionary = Map<string, boolean>;

const dictionaries = new WeakMap<Protocol["codec"], Dictionary>();

/** Throws if one of these is no field of the protocol, or if a price or quantity is not a bigint. */
export function assertKnownFields(protocol: Protocol, fields: Fields): void {
  const dictionary = dictionaryOf(protocol);
  for (const name in fields) {
    const value = fields[name];
    const isDecimal = dictionary.get(name);
    if (isDecimal === undefined) {
      const guess = nearest(name, [...dictionary.keys()], 1).join();
      throw new TypeError(`${protocol.name} has no field ${name}. The nearest is ${guess}.`);
    }
    if (isDecimal && value !== undefined && typeof value !== "bigint") {
      throw new TypeError(`${name} must be a bigint that counts its last decimal place, not a ${typeof value}.`);
    }
  }
}

function dictionaryOf({ codec, furtherFields = {} }: Protocol): Dictionary {
  let dictionary = dictionaries.get(codec);
  if (dictionary) return dictionary;
  dictionary = new Map();
  for (const layout of [codec.header, ...codec.schemas.map((schema) => schema.layout)]) enter(layout, dictionary);
  enter(furtherFields, dictionary);
  for (const name of NEUTRAL) if (!dictionary.has(name)) dictionary.set(name, false);
  dictionaries.set(codec, dictionary);
  return dictionary;
}

function enter(layout: Layout, dictionary: Dictionary): void {
  for (const [name, field] of Object.entries(layout)) {
    dictionary.set(name, field.kind === "decimal" && dictionary.get(name) !== false);
    for (const inner of layoutsIn(field)) enter(inner, dictionary);
  }
}

function layoutsIn(field: Field): Layout[] {
  if (field.kind === "messages") return field.of.map(({ layout }) => layout);
  return "layout" in field ? [field.layout] : [];
}
