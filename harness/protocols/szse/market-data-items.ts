/** What a market-data message means, in Binary and STEP alike. A field that STEP leaves null is zero or empty. */
import type { Fields } from "../../wire/schema.ts";
import type { Message, Other, OtherName } from "../message.ts";
import type { MarketDataFeed } from "../protocol.ts";

interface Named<Name extends OtherName> extends Other {
  readonly name: Name;
  readonly ChannelNo: number;
  /** The further FAST messages of its frame. */
  readonly More?: readonly Item[];
}

export interface ChannelHeartbeat extends Named<"ChannelHeartbeat"> {
  readonly ApplLastSeqNum: bigint;
  readonly EndOfChannel: string;
}

/** A request, or with a status its answer. An ApplEndSeqNum of 0 asks for all that the gateway holds. */
export interface Resend extends Named<"Resend"> {
  readonly ResendType: number;
  readonly ApplBegSeqNum: bigint;
  readonly ApplEndSeqNum: bigint;
  readonly NewsID: string;
  readonly ResendStatus?: number;
}

/** With no NewsID it is the summary of the day's announcements. */
export interface Announcement extends Named<"Announcement"> {
  readonly NewsID: string;
  readonly RawData: Buffer;
}

interface OfSecurity<Name extends OtherName> extends Named<Name> {
  readonly MDStreamID: string;
  readonly SecurityID: string;
}

export interface TickOrder extends OfSecurity<"TickOrder"> {
  readonly ApplSeqNum: bigint;
}

export interface TickTrade extends OfSecurity<"TickTrade"> {
  readonly ApplSeqNum: bigint;
  readonly BidApplSeqNum: bigint;
  readonly OfferApplSeqNum: bigint;
  readonly LastQty: bigint;
  readonly ExecType: string;
}

export interface SnapshotEntry extends Fields {
  readonly MDEntryType: string;
  readonly MDEntryPx: bigint;
  readonly MDPriceLevel?: number;
}

export interface Snapshot extends OfSecurity<"Snapshot"> {
  readonly TradingPhaseCode: string;
  readonly NumTrades: bigint;
  readonly TotalVolumeTrade: bigint;
  readonly MDEntries?: readonly SnapshotEntry[];
}

export type Tick = TickOrder | TickTrade;
export type Item =
  | ChannelHeartbeat
  | Resend
  | Announcement
  | Tick
  | Snapshot
  | Named<"SecurityStatus">
  | Named<"UserReport">
  | Named<"BusinessReject">
  | Named<"ChannelStatistics">
  | Named<"MarketStatus">;
export type ItemOf<Name extends Item["name"]> = Extract<Item, { name: Name }>;

export const RESEND = { ticks: 1, announcement: 2 } as const;
export const STATUS = { complete: 1, partial: 2, forbidden: 3, unavailable: 4 } as const;
export const ENTRY = { bid: "0", offer: "1", last: "2", open: "4", high: "7", low: "8" } as const;
export const EXEC = { trade: "F", cancel: "4" } as const;
export const CHANNEL = { announcements: 2, userReports: 5000 } as const;

/** The market data in a frame: one message, or in STEP perhaps several. */
export function itemsOf(message: Message): readonly Item[] {
  if (message.kind !== "other" || message["ChannelNo"] === undefined) return [];
  const first = message as Item;
  return first.More ? [first, ...first.More] : [first];
}

export function isTick(item: Item): item is Tick {
  return item.name === "TickOrder" || item.name === "TickTrade";
}

export function belongsTo({ messages, streams }: MarketDataFeed, item: Item): boolean {
  return messages.includes(item.name) && (streams?.includes(item["MDStreamID"] as string) ?? true);
}

export function entryPrice({ MDEntries }: Snapshot, type: string): bigint | undefined {
  return MDEntries?.find(({ MDEntryType }) => MDEntryType === type)?.MDEntryPx;
}

export function ticksRequest(ChannelNo: number, ApplBegSeqNum: bigint, ApplEndSeqNum: bigint): Resend {
  const range = { ChannelNo, ApplBegSeqNum, ApplEndSeqNum };
  return { kind: "other", name: "Resend", ResendType: RESEND.ticks, ...range, NewsID: "" };
}

export function announcementRequest(NewsID: string): Resend {
  return { ...ticksRequest(CHANNEL.announcements, 0n, 0n), ResendType: RESEND.announcement, NewsID };
}

const TELLING = [
  "ChannelNo",
  "ApplSeqNum",
  "ApplLastSeqNum",
  "EndOfChannel",
  "ResendType",
  "ApplBegSeqNum",
  "ApplEndSeqNum",
  "ResendStatus",
];

/** `TickOrder, ChannelNo 2011, ApplSeqNum 7`. Nothing in it is a peer's own text. */
export function describeItem(item: Item): string {
  const told = TELLING.filter((name) => item[name] !== undefined);
  return [item.name, ...told.map((name) => `${name} ${item[name] as string}`)].join(", ");
}
