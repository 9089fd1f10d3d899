/** What dialects are written with. */
import type { Fields, Layout, Value } from "../wire/schema.ts";
import type { Message } from "./message.ts";

export type Draft = Record<string, Value | undefined>;

/** Wire names, each with the name that `Message` has for it. */
export type Names = Readonly<Record<string, string>>;

/** The types of `Message` that a wire may spell otherwise. */
const coercions: Readonly<Record<string, (value: Value) => Value>> = {
  BizID: String,
  SetID: String,
  TradeDate: Number,
  OrdRejReason: Number,
  CxlRejReason: Number,
  RejReason: Number,
};

/** Wire fields under the names and types of `Message`, within groups too. */
export function fromWire(fields: Fields, names: Names): Draft {
  const draft: Draft = {};
  for (const wire in fields) {
    const [name, value] = [names[wire] ?? wire, fields[wire]];
    if (value === undefined) continue;
    draft[name] = Array.isArray(value)
      ? (value as Fields[]).map((entry) => fromWire(entry, names))
      : (coercions[name]?.(value) ?? value);
  }
  return draft;
}

/** Takes from a message what a layout has a place for, as the types that it has there. Empty optional fields are left out. */
export function toWire(layout: Layout, message: Fields, names: Names): Draft {
  const draft: Draft = {};
  for (const wire in layout) {
    const field = layout[wire]!;
    const value = message[names[wire] ?? wire];
    if (value === undefined || field.unused || (value === "" && field.optional)) continue;
    if (field.kind === "group") draft[wire] = (value as Fields[]).map((entry) => toWire(field.layout, entry, names));
    else if (typeof value === "object") draft[wire] = value;
    else draft[wire] = field.kind === "text" ? String(value) : field.kind === "integer" ? Number(value) : BigInt(value);
  }
  return draft;
}

const identity = { BizID: "", BizPbu: "", ClOrdID: "" };
const report = { ...identity, Pbu: "", SetID: "", ReportIndex: 0n };

/** The fields that each kind is sure to have. A tag that is missing is a finding, and must not be a crash as well. */
const essentials: Readonly<Partial<Record<Message["kind"], Fields>>> = {
  logon: { SenderCompID: "", TargetCompID: "", HeartBtInt: 0, PrtclVersion: "" },
  logout: { SessionStatus: 0, Text: "" },
  order: { ...identity, SecurityID: "", Account: "", Side: "", Price: 0n, OrderQty: 0n },
  cancel: { ...identity, OrigClOrdID: "" },
  query: identity,
  queryReply: { ...identity, OrdRejReason: 0 },
  orderReject: { ...identity, OrdRejReason: 0 },
  accepted: report,
  execRejected: { ...report, OrdRejReason: 0 },
  cancelled: { ...report, OrigClOrdID: "" },
  cancelRejected: { ...report, OrigClOrdID: "", CxlRejReason: 0 },
  trade: { ...report, LastPx: 0n, LastQty: 0n, LeavesQty: 0n, TrdCnfmID: "" },
  notice: { Pbu: "", SetID: "", ReportIndex: 0n },
  tradingSession: { MarketSegmentID: "", TradingSessionSubID: "" },
  streamInfo: { Pbus: [], Sets: [] },
  sync: { Groups: [] },
  syncReply: { Groups: [] },
  endOfStream: { Pbu: "", SetID: "", EndReportIndex: 0n },
};
const groupEssentials = { Pbu: "", SetID: "", BeginReportIndex: 0n };

export function asMessage(kind: Message["kind"] | undefined, draft: Draft): Message {
  draft["kind"] = kind ?? "unread";
  const sure = essentials[kind ?? "unread"];
  for (const name in sure) draft[name] ??= sure[name];
  if (kind === "sync" || kind === "syncReply") {
    draft["Groups"] = (draft["Groups"] as Fields[]).map((group) => ({ ...groupEssentials, ...group }));
  }
  return draft as Message;
}

/** Each kind, by the code that spells it. It is a Map, since a peer's code may be any word, even `constructor`. */
export function kindsBy(codes: Readonly<Partial<Record<Message["kind"], string>>>): Map<unknown, Message["kind"]> {
  return new Map(Object.entries(codes).map(([kind, code]) => [code, kind as Message["kind"]]));
}

/** The field of `Message` that each PartyRole holds. */
export type Roles = Readonly<Record<number, string>>;

export function readParties(parties: Value | undefined, roles: Roles, into: Draft): void {
  for (const { PartyID, PartyRole } of (parties ?? []) as readonly Fields[]) {
    const name = roles[PartyRole as number];
    if (name) into[name] = PartyID;
  }
}

export function writeParties(message: Fields, roles: Roles, order: readonly number[]): Fields[] {
  return order.map((PartyRole) => ({ PartyID: message[roles[PartyRole] ?? ""] ?? "", PartyRole }));
}

/** Where a field of `Message` lies in a party group, if it does. */
export function partyPath(parties: Value | undefined, roles: Roles, name: string): string | undefined {
  const at = ((parties ?? []) as readonly Fields[]).findIndex(({ PartyRole }) => roles[PartyRole as number] === name);
  return at < 0 ? undefined : `Parties[${at}].PartyID`;
}

/** The field of a layout that holds a field of `Message`. */
export function wireName(layout: Layout, names: Names, name: string): string {
  return Object.keys(layout).find((wire) => (names[wire] ?? wire) === name) ?? name;
}
