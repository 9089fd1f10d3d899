/** Valid requests and session messages, built from a protocol's data and a profile. */
import type { Role } from "../wire/schema.ts";
import {
  BUY,
  type Cancel,
  type Logon,
  type Logout,
  type Message,
  type Order,
  type State,
  type StreamInfo,
  type Sync,
  type SyncGroup,
  type Terms,
} from "./message.ts";
import type { Profile, Security } from "./profile.ts";
import { cites, takesOrders, type CodeName, type OrderType, type Protocol } from "./protocol.ts";

/** The business terms of an order for one lot: all that a trader chooses, and nothing that an OMS fills in. */
export function termsFor(protocol: Protocol, profile: Profile, security: Security): Terms {
  const { business } = security;
  return {
    BizID: business.id,
    SecurityID: security.id,
    Account: business.credit ? profile.creditAccount : profile.account,
    Side: BUY,
    Price: security.price,
    OrderQty: security.lot,
    ...protocol.trading.orderTypes[0]?.terms,
    ...(business.trades === "quote" && quoteAround(security, 1n, 1n)),
    ...(business.negotiation === "quote" && { OfferPx: security.price, OfferSize: security.lot }),
    ...(business.negotiation === "response" && {
      Quotes: [{ QuoteID: "Q0000001", QuotePrice: security.price, QuoteQty: security.lot }],
    }),
    ...business.terms,
    ...business.fixed,
    ...business.extension,
    ...security.terms,
  };
}

/** A bid and an offer of so many lots each, so many ticks either side of the security's price. */
export function quoteAround({ price, tick, lot }: Security, lots: bigint, ticks: bigint): Terms {
  return { BidPx: price - ticks * tick, OfferPx: price + ticks * tick, BidSize: lots * lot, OfferSize: lots * lot };
}

/** The terms of a limit order, changed to those of another type. */
export function asType({ trading }: Protocol, terms: Terms, type: OrderType): Terms {
  const priced = type.price === "limit" || trading.protectionPrices;
  const whole = typeof type.whole === "string" ? { [type.whole]: terms.OrderQty } : {};
  return { ...terms, ...type.terms, ...whole, ...(priced ? {} : { Price: 0n }) };
}

export function orderWith(protocol: Protocol, profile: Profile, terms: Terms): Order {
  const business = protocol.trading.businesses.find(({ id }) => id === terms.BizID);
  // A query is built as an order is, and goes wherever one can.
  const kind = business?.trades === "query" ? "query" : "order";
  const order = {
    kind,
    BranchID: profile.branch,
    UserInfo: "",
    ...protocol.trading.orderDefaults,
    ...business?.fills,
    ...terms,
  };
  return order as Order;
}

export function cancelOf({ trading }: Protocol, order: Order, ClOrdID: string): Cancel {
  const own = trading.businesses.find(({ id }) => id === order.BizID)?.cancelCopies ?? [];
  const repeated = Object.fromEntries(
    [...trading.cancelRepeats, ...(trading.cancelCopies ?? []), ...own].map((name) => [name, order[name]]),
  );
  return { ...repeated, kind: "cancel", BizID: order.BizID, BizPbu: order.BizPbu, ClOrdID, OrigClOrdID: order.ClOrdID };
}

export function logonFor({ session }: Protocol, profile: Profile, HeartBtInt: number): Logon {
  const { senderCompId: SenderCompID, targetCompId: TargetCompID, password: Password } = profile;
  const reset = session.lfixt ? { ResetSeqNumFlag: "Y", NextExpectedMsgSeqNum: 1n } : {};
  return { kind: "logon", SenderCompID, TargetCompID, HeartBtInt, PrtclVersion: session.version, Password, ...reset };
}

export function logonReply(protocol: Protocol, logon: Logon): Logon {
  const { session } = protocol;
  const { min, max } = cites(protocol, "heartbeat.interval") ? session.heartbeatSeconds : { min: 1, max: Infinity };
  return {
    kind: "logon",
    SenderCompID: logon.TargetCompID,
    TargetCompID: logon.SenderCompID,
    HeartBtInt: Math.min(Math.max(logon.HeartBtInt, min), max),
    PrtclVersion: session.minimumVersion?.least ?? session.version,
    NextExpectedMsgSeqNum: logon.RefSeqNum === undefined ? undefined : logon.RefSeqNum + 1n,
    ResetSeqNumFlag: logon.ResetSeqNumFlag,
  };
}

/** What follows a gateway's Logon. Market data has no platform, and a stream without a partition is not announced. */
export function announcementsFor(protocol: Protocol, State: State, info: StreamInfo): Message[] {
  if (!takesOrders(protocol)) return [];
  const state: Message = { kind: "platformState", State, PlatformID: info.PlatformID };
  return info.Sets.some(({ SetID }) => SetID === "") ? [state] : [state, info];
}

export function logoutFor({ codes, session }: Protocol, cause: CodeName): Logout {
  const SessionStatus = codes[cause] ?? (cause === "logoutComplete" ? codes.normalLogout : codes.internalError) ?? 0;
  return { kind: "logout", SessionStatus, Text: session.logoutTexts[SessionStatus] ?? "" };
}

/** Splits a list into runs of as many streams as one sync, or its reply, may name. */
export function inSyncBatches<T>({ streams }: Protocol, groups: readonly T[]): T[][] {
  const size = streams.groupsPerSync;
  return Array.from({ length: Math.ceil(groups.length / size) }, (_, at) => groups.slice(at * size, (at + 1) * size));
}

export function syncsFor(protocol: Protocol, groups: readonly SyncGroup[]): Sync[] {
  return inSyncBatches(protocol, groups).map((Groups) => ({ kind: "sync", Groups }));
}

/** A message on its own. Throws an `EncodeError` that names the field, if a value does not fit. */
export function wireBytes({ dialect, codec }: Protocol, message: Message, from: Role = "oms"): Buffer | undefined {
  const wire = dialect.write(message, { from, MsgSeqNum: 1n, SenderCompID: "A", TargetCompID: "B", now: 0 });
  return wire && codec.encode(wire);
}
