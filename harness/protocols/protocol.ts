/** All that differs between protocols, as data. Cases, rules and peers ask this, and never switch on a name. */
import { rememberingLast } from "../base/remembering.ts";
import type { RequirementId } from "../catalogue/index.ts";
import type { WireMessage } from "../wire/codec.ts";
import type { Fields, Layout, Role, Schema } from "../wire/schema.ts";
import type { Answer, AnyFields, AnyMessage, Message, Notice, Order, Request, Terms } from "./message.ts";
import type { Wording } from "../base/wording.ts";
import type { RejectCodes } from "./reject-codes.ts";
import type { MarketData } from "./szse-md/feeds.ts";
import type { WireProtocol } from "./wire-protocol.ts";
import type { FieldTable } from "./fields/table.ts";

export interface Protocol extends WireProtocol {
  readonly dialect: Dialect;
  /** The requirements that this protocol makes, by id. A case or rule applies only if its requirement is here. */
  readonly citations: Citations;
  readonly session: SessionTerms;
  /** A code is absent where the document gives none. */
  readonly codes: Readonly<Partial<Record<CodeName, number>>>;
  /** The codes are from other people's software: the reference gateway uses them, and no case demands them. */
  readonly codesUnconfirmed?: boolean;
  /** What the reference gateway sends where the document leaves the code to the trading system. */
  readonly rejectCodes?: RejectCodes;

  /** Fields of `Message` that no schema has under that name, such as those of a party list. */
  readonly furtherFields?: Layout;
  readonly messageChecks?: readonly MessageCheck[];
  readonly streams: StreamTerms;
  readonly timetable: Timetable;
  readonly trading: Trading;
  /** Present where the gateway publishes market data. It then has no businesses and no report streams. */
  readonly marketData?: MarketData;
}

/** A section; or a section that binds only one side, or whose wording or sources allow no more than a warning. */
export type Citation =
  | string
  | {
      readonly section: string;
      readonly role?: Role;
      readonly level?: "must" | "should";
      readonly basis?: Wording;
      /** Another than the edition's own, such as a guide. */
      readonly document?: WireProtocol["document"];
    };

export type Citations = Readonly<Partial<Record<RequirementId, Citation>>>;

/** Translates between a protocol's wire messages and their meaning. */
export interface Dialect {
  read(message: WireMessage, from: Role | undefined): Message;
  /** A frame of an unknown type, if it looks like a report. */
  readUnknown?(frame: Buffer): Notice | undefined;
  /** Undefined if the protocol has no such message. */
  write(message: Message, envelope: Envelope): WireMessage | undefined;
  /** The path of the wire field that holds a field of `Message`. */
  path(message: { readonly schema: Schema; readonly fields: Fields }, name: string): string;
}

/** A statement about messages that a layout cannot hold: one field against another, say. A rule holds both sides to it. */
export interface MessageCheck {
  readonly requirement: RequirementId;
  /** Undefined if it says nothing of this message; else true, or the wire field at fault and what was wanted. */
  judge(
    wire: WireMessage,
    message: Message & AnyMessage,
    from?: Role,
  ): true | { readonly field: string; readonly wanted: Wording } | undefined;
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
  /** Each gateway has an id of its own, and `gatewayId` is only the default. */
  readonly gatewayIdVaries?: boolean;
  /** What an OMS of this edition sends. */
  readonly version: string;
  readonly minimumVersion?: { readonly least: string; readonly below: string };
  /** The reference gateway does not refuse a version below the minimum. */
  readonly takesOlderVersions?: boolean;
  readonly heartbeatSeconds: { readonly min: number; readonly max: number };
  /** How many silent intervals a side must sit through before it may close. */
  readonly silentIntervals: number;
  /** The limit on logging on, and on closing after a Logout. */
  readonly graceSeconds: number;
  readonly logoutTexts: Readonly<Record<number, string>>;
  /** Sequence numbers are enforced, and there are messages to mend them. `rejects`: a gateway sends Reject. */
  readonly lfixt?: { readonly rejects: boolean };
  /** A Logon that fails for one of these reasons is dropped without a Logout. */
  readonly silentRefusals?: readonly CodeName[];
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
  | "businessClosed"
  | "badPartition"
  | "badPbu"
  | "logonFirst"
  | "badIndex"
  | "oldVersion"
  | "badData"
  | "badClOrdId"
  | "duplicate";

export interface StreamTerms {
  /** Each PBU has streams of its own. Where not, `Pbu` is empty in every `StreamId`. */
  readonly byPbu: boolean;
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
  /** The platform that announces its trading sessions, and the sub-ids that the reference gateway gives. */
  readonly sessions?: { readonly platform: number; readonly open: string; readonly closed: string };
}

export interface Trading {
  readonly places: { readonly price: number; readonly quantity: number; readonly amount: number };
  /** The first is the one that the shared cases trade. */
  readonly businesses: readonly Business[];
  /** The first is the limit order. */
  readonly orderTypes: readonly OrderType[];
  /** Each platform's name in case ids, by PlatformID, where a protocol has several. */
  readonly platforms?: Readonly<Record<number, string>>;
  readonly checks: readonly OrderCheck[];
  /** What the harness and the reference OMS put in every order, besides the profile's values. */
  readonly orderDefaults: Terms;
  /** Terms that would change a request's meaning, and so are blank or 0 unless the driver asked for them. */
  readonly blankUnlessAsked?: readonly (keyof Terms)[];
  /** The order's fields that its cancel must repeat. */
  readonly cancelRepeats: readonly (keyof Terms)[];
  /** Further fields that a cancel copies from its order. */
  readonly cancelCopies?: readonly (keyof Terms)[];
  /** Wrong values for those fields of a cancel that the exchange says it does not check. */
  readonly cancelUnchecked?: Terms;
  /** What is expected of each field of each message. Market data has none. */
  readonly fields?: FieldTable;
  /** How many characters count, of a text field whose document says that the rest do not. */
  readonly significantWidths?: Readonly<Record<string, number>>;
  /** How many characters of UserInfo must come back. */
  readonly userInfoWidth: number;
  readonly ordStatus: Readonly<Record<"accepted" | "rejected" | "cancelled" | "partlyFilled" | "filled", string>>;
  /** Above this, GrossTradeAmt is -1. */
  readonly amountLimit?: bigint;
  /** The amount and the quantity at which an earlier edition stopped, and this one does not. */
  readonly liftedLimits?: { readonly amount: bigint; readonly quantity: bigint };
  /** The values of CreditTag, by their names in case ids. */
  readonly creditTags: Readonly<Record<string, string>>;
  /** A market order's Price limits it. Where not, it is 0 and means nothing. */
  readonly protectionPrices?: boolean;
  /** The document does not say how far a market order trades, or what becomes of one that finds no price. */
  readonly marketDepthUnstated?: boolean;
  /** What a market order leaves is cancelled by a report of its own, and not within its acknowledgement. */
  readonly reportsAutoCancel?: boolean;
  /** What fails a pre-check may be turned down by a report, as well as by a refusal. */
  readonly refusesInReports?: boolean;
  /** Default test data. */
  readonly sample: {
    readonly pbu: string;
    readonly account: string;
    readonly creditAccount: string;
    readonly branch: string;
  };
  /** Two requests of a business PBU are duplicates if they share this and their ClOrdID. */
  idSpace(request: Request | Answer): string;
}

export interface Business {
  readonly id: string;
  /** Its name in case ids and profiles. */
  readonly name: string;
  /**
   * `book`: matched with other orders. `quote`: a bid and an offer in a book, which replace the last.
   * `paired`: matched with the counterparty's own report of the trade. `confirmed`: traded in full at once.
   * `later`: by rules that no session shows. `query`: see `Query`.
   * `negotiated`: by an exchange of messages with a named counterparty; see `negotiation`.
   */
  readonly trades: "book" | "quote" | "paired" | "confirmed" | "later" | "never" | "query" | "negotiated";
  /** Its part in that exchange: a trade capture report that is forwarded, or a request, a quote or a response. */
  readonly negotiation?: "capture" | "request" | "quote" | "response";
  /** The id of the business that is the next step. */
  readonly answeredBy?: string;
  /** What makes a report one on a contract that is already open. */
  readonly further?: Terms;
  /** It is tried with the rest of its platform, and has no cases of its own. */
  readonly grouped?: boolean;
  /** The values of Side that it has, if not a buy and a sell. */
  readonly sides?: readonly string[];
  /** Order types that the first business lacks. */
  readonly orderTypes?: readonly OrderType[];
  /** A request may leave SecurityID blank. */
  readonly securityOptional?: boolean;
  /** It is not cancellable, though a cancel for it can be sent. */
  readonly refusesCancels?: boolean;
  /** Further fields that a cancel copies from its order. */
  readonly cancelCopies?: readonly (keyof Terms)[];
  /** What our own peers add to a request, and no driver is asked for. */
  readonly fills?: Terms;
  /** Its layout rests on one implementation or on inference, so its cases can only warn. */
  readonly unconfirmed?: boolean;
  /** The PlatformID of the port that takes it, where a protocol has several. */
  readonly platform?: number;
  /** `some`: the profile says which securities. */
  readonly cancellable: boolean | "some";
  /** Where the reference gateway reports it. A peer's partitions are never assumed. */
  readonly partitions: readonly string[];
  /** The values that the document fixes. */
  readonly fixed?: Terms;
  /** What else sets a valid order of this business apart from one for the first. */
  readonly terms?: Terms;
  /** Values for fields that only this business has, each of which it must carry. */
  readonly extension?: Terms;
  /** Values for fields that its request may leave blank, which a gateway must then repeat. */
  readonly optional?: Terms;
  /** Its other valid requests, by name: what each changes in the usual one. */
  readonly forms?: Readonly<Record<string, Terms>>;
  /** A security whose tick is finer than the sample's. */
  readonly fineSample?: { readonly id: string; readonly price: string; readonly tick: string };
  /** Only a credit account may ask for it. */
  readonly credit?: boolean;
  /** When it is taken, if not whenever the platform is open. */
  readonly hours?: readonly Hours[];
  /** GrossTradeAmt, where the document gives the formula. */
  amount?(price: bigint, quantity: bigint): bigint;
  /** What the exchange adds to an answer of this business. `serial` is new for each order. */
  adds?(answer: AnyMessage, serial: number): AnyFields | undefined;
  /** Default test data. */
  readonly sample: {
    readonly id: string;
    readonly price: string;
    readonly tick: string;
    readonly lot: string;
    readonly multiplier?: number;
  };
}

/** As case ids have them. */
export type OrderTypeName =
  | "limit"
  | "limit-fill-or-kill"
  | "immediate-or-cancel"
  | "fill-or-kill"
  | "market-to-limit"
  | "best-five-cancel"
  | "best-five-limit"
  | "own-best"
  | "counterparty-best";

export interface OrderType {
  readonly name: OrderTypeName;
  /** The values that make an order one of this type. */
  readonly terms: Terms;
  /** Where its price comes from. For all but `limit`, Price protects the order or means nothing. */
  readonly price: "limit" | "market" | "own-best" | "counterparty-best";
  /** The most price levels that it may trade through. */
  readonly levels?: number;
  readonly remainder: "rests" | "cancelled";
  /** It trades in full or not at all. A field named here says so by repeating OrderQty. */
  readonly whole?: true | "MinQty";
}

/** A statement about orders. A rule holds an OMS to it, and the reference gateway rejects an order that breaks it. */
export interface OrderCheck {
  readonly requirement: RequirementId;
  /** Its name in case ids and faults. */
  readonly name: string;
  readonly field: string;
  readonly wanted: Wording;
  holds(order: Order, business: Business): boolean;
  /** Makes a valid order break this check alone. */
  readonly counterexample: Terms;
  /** The business, by name, and the kind of account, that the counterexample needs. */
  readonly business?: string;
  readonly credit?: boolean;
}

export function businessOf({ trading }: Protocol, { BizID }: { readonly BizID: string }): Business | undefined {
  return trading.businesses.find(({ id }) => id === BizID);
}

export const orderTypeOf = rememberingLast((protocol: Protocol, order: Terms): OrderType | undefined => {
  const fits = (type: OrderType): boolean => isOfType(order, type);
  return (
    protocol.trading.orderTypes.find(fits) ?? businessOf(protocol, { BizID: order.BizID ?? "" })?.orderTypes?.find(fits)
  );
});

export function isOfType(order: Terms, { terms, whole }: OrderType): boolean {
  return hasValues(order, terms) && (typeof whole !== "string" || order[whole] === order.OrderQty);
}

export function platformsOf({ trading }: Protocol): { readonly id: number; readonly name: string }[] {
  return Object.entries(trading.platforms ?? {}).map(([id, name]) => ({ id: Number(id), name }));
}

/** Whether its request is valid only in answer to another business's. */
export function answersAnother({ trading }: Protocol, { id }: Business): boolean {
  return trading.businesses.some(({ answeredBy }) => answeredBy === id);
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

/** Whether an order takes its price from the book. */
export function isMarketOrder(protocol: Protocol, order: Terms): boolean {
  return (orderTypeOf(protocol, order)?.price ?? "limit") !== "limit";
}

export function takesOrders({ trading }: Protocol): boolean {
  return trading.businesses.length > 0;
}

/** Whether the protocol makes this requirement, at whatever level. */
export function cites({ citations }: Protocol, requirement: RequirementId): boolean {
  return citations[requirement] !== undefined;
}
