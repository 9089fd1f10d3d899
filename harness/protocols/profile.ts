/** Test data and capabilities, with every default filled in. `cli/profile-file.ts` reads the user's file into this. */
import { rescale, units } from "../wire/decimal.ts";
import type { StreamInfo, Terms } from "./message.ts";
import type { Business, Protocol } from "./protocol.ts";

/** Cases price their orders up to this many ticks either side of a security's price. */
export const TICKS_USED = 12n;

/** The day's lowest and highest price. */
export interface Band {
  readonly lower: bigint;
  readonly upper: bigint;
}

export interface Security {
  readonly business: Business;
  readonly id: string;
  /** Orders are placed within twelve ticks of it. */
  readonly price: bigint;
  readonly tick: bigint;
  readonly lot: bigint;
  /** It has room for those ticks. Absent if there is none, or it is not known. */
  readonly band?: Band;
  /** Amount is price × quantity × this, where the document gives no formula. */
  readonly multiplier: bigint;
  readonly cancellable: boolean;
  /** Further fields of every order for it. */
  readonly terms: Terms;
  /** The user vouches for it, so a valid order for it may not be rejected. */
  readonly declared: boolean;
}

/** Each is true, false (out of scope), or undefined (not said, so its cases are not run). */
export interface Capabilities {
  readonly crossingOrdersFill?: boolean;
  readonly marketOrders?: boolean;
  readonly margin?: boolean;
  readonly largeOrders?: boolean;
  /** An OMS may be shown a later trading day. */
  readonly nextTradingDay?: boolean;
  /** The business names in scope. */
  readonly businesses?: readonly string[];
  /** The subscribed PBUs. */
  readonly subscriptions?: readonly string[];
  /** The backlog at which the gateway disconnects a reader. */
  readonly slowReaderBytes?: number;
  /** Market data: the feeds in scope, and whether there is a resend session. Both are in scope if not said. */
  readonly feeds?: readonly string[];
  readonly resend?: boolean;
}

export interface Timing {
  /** For an answer. */
  readonly replyMs: number;
  /** Either side of a time that the document states. */
  readonly toleranceMs: number;
  /** For the system to listen or connect, once started. */
  readonly startMs: number;
  /** For an OMS to connect again. */
  readonly reconnectMs: number;
  /** How long an idle OMS is watched for a sync on a timer. */
  readonly idleMs: number;
}

/** What the volume cases send. What is not said depends on whether gatecert starts the system. */
export interface Volume {
  readonly orders?: number;
  /** In one stream. */
  readonly reports?: number;
  /** Orders a second. */
  readonly rate?: number;
}

export interface Profile {
  readonly senderCompId: string;
  readonly targetCompId: string;
  readonly password?: string;
  /** Market data: the second port, on the same host as the first. */
  readonly resendPort?: number;
  /** The business PBU of orders; the logon PBU if absent. */
  readonly pbu?: string;
  /** Another of the same member, and one of another member. */
  readonly otherPbu?: string;
  readonly foreignPbu?: string;
  readonly account: string;
  readonly creditAccount: string;
  readonly branch: string;
  /** At least one for each business of the protocol. */
  readonly securities: readonly Security[];
  readonly capabilities: Capabilities;
  readonly timing: Timing;
  readonly volume: Volume;
}

export function defaultProfile(protocol: Protocol): Profile {
  const { businesses, places } = protocol.trading;
  const { pbu, ...sample } = protocol.trading.sample;
  return {
    senderCompId: "GATECERT",
    targetCompId: protocol.session.gatewayId,
    ...sample,
    securities: businesses.map((business) => ({
      business,
      id: business.sample.id,
      price: units(business.sample.price, places.price),
      tick: units(business.sample.tick, places.price),
      lot: units(business.sample.lot, places.quantity),
      multiplier: BigInt(business.sample.multiplier ?? 1),
      cancellable: business.cancellable === true,
      terms: {},
      declared: false,
    })),
    capabilities: {},
    volume: {},
    timing: { replyMs: 5000, toleranceMs: 1500, startMs: 30_000, reconnectMs: 35_000, idleMs: 16_000 },
  };
}

/** LFIXT lets a gateway drop a second session under the same identity, so the resend session has its own. */
export function resendCompId({ senderCompId }: Profile): string {
  return senderCompId.slice(0, 19) + (senderCompId[19] === "R" ? "S" : "R");
}

export function isInBand({ band }: Security, price: bigint): boolean {
  return !band || (price >= band.lower && price <= band.upper);
}

/** What a trade is worth, before any limit on the field that carries it. */
export function amountOf(protocol: Protocol, security: Security, price: bigint, quantity: bigint): bigint {
  const { places } = protocol.trading;
  return (
    security.business.amount?.(price, quantity) ??
    rescale(price * quantity * security.multiplier, places.price + places.quantity, places.amount)
  );
}

/** The logon PBU of a gateway that gatecert plays, and the business PBU where a gateway announces none. */
export function ownPbu({ trading }: Protocol, profile: Profile): string {
  return profile.pbu ?? trading.sample.pbu;
}

/** Without partitions there is one stream. Its SetID is empty, and it is not announced. */
export function hasPartitions({ trading }: Protocol): boolean {
  return trading.businesses[0]?.partitions[0] !== "";
}

/** What a gateway that gatecert plays announces. */
export function streamInfoFor(protocol: Protocol, profile: Profile, subscribed: readonly string[] = []): StreamInfo {
  const { businesses } = protocol.trading;
  const first = businesses.find(({ name }) => profile.capabilities.businesses?.includes(name) ?? true);
  return {
    kind: "streamInfo",
    PlatformID: first?.platform,
    Pbus: (protocol.streams.byPbu ? [ownPbu(protocol, profile), ...subscribed] : [""]).map((Pbu) => ({ Pbu })),
    Sets: [...new Set(businesses.flatMap((business) => business.partitions))].map((SetID) => ({ SetID })),
  };
}

/** The streams to assume, where none are announced. */
export function impliedStreams(protocol: Protocol, profile: Profile): StreamInfo | undefined {
  return hasPartitions(protocol) ? undefined : streamInfoFor(protocol, profile);
}
