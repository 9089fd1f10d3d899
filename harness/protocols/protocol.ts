/** All that differs between protocols, as data. Cases, rules and peers ask this, and never switch on a name. */
import type { WireMessage } from "../wire/codec.ts";
import type { Fields, Role, Schema } from "../wire/schema.ts";
import type { Answer, Message, Order, Request } from "./message.ts";
import type { WireProtocol, Wording } from "./wire-protocol.ts";

export interface Protocol extends WireProtocol {
  readonly dialect: Dialect;
  /** The requirements that this protocol makes, by id. A case or rule applies only if its requirement is here. */
  readonly citations: Readonly<Record<string, Citation>>;
  readonly session: SessionTerms;
  /** A code is absent where the document gives none. */
  readonly codes: Readonly<Partial<Record<CodeName, number>>>;
  readonly streams: StreamTerms;
  readonly timetable: Timetable;
  readonly trading: Trading;
}

/** A section; or a section that binds only one side, or whose wording or sources allow no more than a warning. */
export type Citation =
  string | { readonly section: string; readonly role?: Role; readonly level?: "should"; readonly basis?: Wording };

/** Translates between a protocol's wire messages and their meaning. */
export interface Dialect {
  read(message: WireMessage): Message;
  /** Undefined if the protocol has no such message. */
  write(message: Message, envelope: Envelope): WireMessage | undefined;
  /** The path of the wire field that holds a field of `Message`. */
  path(message: { readonly schema: Schema; readonly fields: Fields }, name: string): string;
}

export interface Envelope {
  readonly from: Role;
  readonly MsgSeqNum: bigint;
  /** Those of the session's Logon, seen from the sender. */
  readonly SenderCompID: string;
  readonly TargetCompID: string;
  /** In milliseconds since 1970. */
  readonly now: number;
}

export interface SessionTerms {
  readonly gatewayId: string;
  /** What an OMS of this edition sends. */
  readonly version: string;
  readonly minimumVersion?: { readonly least: string; readonly below: string };
  readonly heartbeatSeconds: { readonly min: number; readonly max: number };
  /** How many silent intervals a side must sit through before it may close. */
  readonly silentIntervals: number;
  /** The limit on logging on, and on closing after a Logout. */
  readonly graceSeconds: number;
  readonly logoutTexts: Readonly<Record<number, string>>;
}

export type CodeName =
  | "normalLogout"
  | "logoutComplete"
  | "badBusiness"
  | "oversize"
  | "checksum"
  | "heartbeatTimeout"
  | "alreadyLoggedOn"
  | "logonTimeout"
  | "badCompId"
  | "notReady"
  | "internalError"
  | "unknownType"
  | "notOpen"
  | "badPartition"
  | "badPbu"
  | "logonFirst"
  | "badIndex"
  | "oldVersion"
  | "badData"
  | "badClOrdId"
  | "duplicate";

export interface StreamTerms {
  /** The RejReason of a sync that succeeded. */
  readonly success: number;
  /** The first index that a sync may not ask for. */
  readonly indexLimit: bigint;
  /** How many streams one sync may name, so that its reply still fits a frame. */
  readonly groupsPerSync: number;
  /** Whether the end of stream has an index of its own. Undefined where the document does not say. */
  readonly endTakesIndex: boolean | undefined;
  /** The highest partition number that the wire can carry, and an OMS must cope with. */
  readonly largestPartition: number;
}

/** From and to, as HH:MM in exchange time. */
export type Hours = readonly [string, string];

export interface Timetable {
  readonly callAuctions: readonly Hours[];
  readonly continuous: readonly Hours[];
  readonly preOpenSeconds: number;
}

export interface Trading {
  readonly places: { readonly price: number; readonly quantity: number; readonly amount: number };
  /** The first is the one that the shared cases trade. */
  readonly businesses: readonly Business[];
  /** The first is the limit order. */
  readonly orderTypes: readonly OrderType[];
  readonly checks: readonly OrderCheck[];
  /** What the harness and the reference OMS put in every order, besides the profile's values. */
  readonly orderDefaults: Fields;
  /** The order's fields that its cancel must repeat. */
  readonly cancelRepeats: readonly string[];
  /** The request's fields that an answer must repeat, where it has them. A cancellation repeats the order's. */
  readonly echoed: readonly string[];
  /** How many characters of UserInfo must come back. */
  readonly userInfoWidth: number;
  readonly ordStatus: Readonly<Record<"accepted" | "rejected" | "cancelled" | "partlyFilled" | "filled", string>>;
  /** Above this, GrossTradeAmt is -1. */
  readonly amountLimit?: bigint;
  readonly creditTags: readonly string[];
  /** Default test data. */
  readonly sample: { readonly account: string; readonly creditAccount: string; readonly branch: string };
  /** Two requests of a business PBU are duplicates if they share this and their ClOrdID. */
  idSpace(request: Request | Answer): string;
  /** The fields of an answer that mean nothing in it. Nothing is asserted about them. */
  meaningless(answer: Answer): readonly string[];
}

export interface Business {
  readonly id: string;
  /** Its name in case ids and profiles. */
  readonly name: string;
  /** `book`: matched with other orders. `confirmed`: traded in full at once. `query`: see `Query`. */
  readonly trades: "book" | "confirmed" | "never" | "query";
  /** `some`: the profile says which securities. */
  readonly cancellable: boolean | "some";
  /** Where the reference gateway reports it. A peer's partitions are never assumed. */
  readonly partitions: readonly string[];
  /** The values that the document fixes. */
  readonly fixed?: Fields;
  /** What else sets a valid order of this business apart from one for the first. */
  readonly terms?: Fields;
  /** Values for fields that only this business has, each of which it must carry. */
  readonly extension?: Fields;
  /** Only a credit account may ask for it. */
  readonly credit?: boolean;
  /** When it is taken, if not whenever the platform is open. */
  readonly hours?: readonly Hours[];
  /** The edition that last had it, if that is not the current one. */
  readonly edition?: string;
  /** GrossTradeAmt, where the document gives the formula. */
  amount?(price: bigint, quantity: bigint): bigint;
  /** Default test data. */
  readonly sample: { readonly id: string; readonly price: string; readonly tick: string; readonly lot: string };
}

export interface OrderType {
  /** Its name in case ids. */
  readonly name: string;
  /** The values that make an order one of this type. */
  readonly terms: Fields;
  /** Where its price comes from. For all but `limit`, Price protects the order or means nothing. */
  readonly price: "limit" | "market" | "own-best" | "counterparty-best";
  /** The most price levels that it may trade through. */
  readonly levels?: number;
  readonly remainder: "rests" | "cancelled";
}

/** A statement about orders. A rule holds an OMS to it, and the reference gateway rejects an order that breaks it. */
export interface OrderCheck {
  readonly requirement: string;
  /** Its name in case ids and faults. */
  readonly name: string;
  readonly field: string;
  readonly wanted: string;
  holds(order: Order, business: Business): boolean;
  /** Makes a valid order break this check alone. */
  readonly counterexample: Fields;
  /** The business, by name, and the kind of account, that the counterexample needs. */
  readonly business?: string;
  readonly credit?: boolean;
}

export function businessOf({ trading }: Protocol, { BizID }: { readonly BizID: string }): Business | undefined {
  return trading.businesses.find(({ id }) => id === BizID);
}

export function orderTypeOf({ trading }: Protocol, order: Fields): OrderType | undefined {
  return trading.orderTypes.find(({ terms }) => hasValues(order, terms));
}

export function hasValues(fields: Fields, values: Fields = {}): boolean {
  for (const name in values) if (fields[name] !== values[name]) return false;
  return true;
}

/** What makes a request, and the answers to it, one of a kind for the day. */
export function requestKey({ trading }: Protocol, message: Request | Answer, id = message.ClOrdID): string {
  return `${message.BizPbu}/${trading.idSpace(message)}/${id}`;
}

/** Compares versions of the form aa.bb. */
export function isOlder(version: string, than: string): boolean {
  const rank = (text: string): number => Number(/(\d+)\.(\d\d)$/.exec(text)?.slice(1).join("") ?? -1);
  return rank(version) < rank(than);
}
