/** What a market-data message means, in Binary and STEP alike. Its fields are those of its FAST template. */
import { verbatim, type Wording } from "../../base/wording.ts";
import type { FieldsOf, GroupField, Layout, Schema } from "../../wire/schema.ts";
import type { Kind } from "../kind.ts";
import type * as fast from "../szse-md-step/templates.ts";

type ValueIn<L extends Layout, Name extends keyof L> =
  L[Name] extends GroupField<infer Inner> ? readonly Values<Inner>[] : NonNullable<FieldsOf<L>[Name]>;
type Nullable<L extends Layout> = { [Name in keyof L]: L[Name] extends { optional: true } ? Name : never }[keyof L];

/** `Filled` names the fields that read as zero or empty where STEP leaves them null. */
type Values<L extends Layout, Filled = never> = {
  readonly [Name in Exclude<keyof L, Exclude<Nullable<L>, Filled> | "TemplateID">]: ValueIn<L, Name>;
} & { readonly [Name in Exclude<Nullable<L>, Filled>]?: ValueIn<L, Name> };

type Of<Name extends string, S extends Schema, Filled extends keyof S["layout"] = never> = Kind<Name> &
  Values<S["layout"], Filled> & { readonly ChannelNo: number };

export type ChannelHeartbeat = Of<"channelHeartbeat", typeof fast.ChannelHeartbeat, "EndOfChannel">;
/** A request, or with a status its answer. An ApplEndSeqNum of 0 asks for all that the gateway holds. */
export type Resend = Of<"resend", typeof fast.Resend, "ApplBegSeqNum" | "ApplEndSeqNum" | "NewsID" | "ResendStatus">;
export type UserReport = Of<"userReport", typeof fast.UserReport>;
export type ChannelStatistics = Of<"channelStatistics", typeof fast.ChannelStatistics>;
export type BusinessReject = Of<"businessReject", typeof fast.BusinessReject>;
export type MarketStatus = Of<"marketStatus", typeof fast.MarketStatus>;
export type SecurityStatus = Of<"securityStatus", typeof fast.SecurityStatus, "Switches">;
/** With no NewsID it is the summary of the day's announcements. */
export type Announcement = Of<"announcement", typeof fast.Announcement, "NewsID">;
export type Snapshot = Of<"snapshot", typeof fast.Snapshot, "MDEntries">;
export type SnapshotEntry = Snapshot["MDEntries"][number];
export type TickOrder = Of<"tickOrder", typeof fast.TickOrder>;
export type TickTrade = Of<"tickTrade", typeof fast.TickTrade, "BidApplSeqNum" | "OfferApplSeqNum" | "LastPx">;
/** It keeps the number of a tick that the client's version cannot carry. */
export type TickPlaceholder = Of<"tickPlaceholder", typeof fast.TickPlaceholder>;

export type Tick = TickOrder | TickTrade | TickPlaceholder;

/** One message of market data. A Binary frame holds one, and a STEP frame any number. */
export type Item =
  | ChannelHeartbeat
  | Resend
  | UserReport
  | ChannelStatistics
  | BusinessReject
  | MarketStatus
  | SecurityStatus
  | Announcement
  | Snapshot
  | Tick;
export type ItemKind = Item["kind"];
export type ItemOf<K extends ItemKind> = Extract<Item, { kind: K }>;

/** A frame's first item, which gives it its kind. */
export type MarketDataMessage = Item & {
  readonly More?: readonly Item[];
  /** In mode 2, its ticks go in UB001. */
  readonly tickMode?: 1 | 2;
};

/** Each kind's schema, with the values that stand for its nulls. */
export const itemKinds = {
  channelHeartbeat: { name: "ChannelHeartbeat", filled: { EndOfChannel: "N" } },
  resend: { name: "Resend", filled: { ApplBegSeqNum: 0n, ApplEndSeqNum: 0n, NewsID: "", ResendStatus: 0 } },
  userReport: { name: "UserReport", filled: { ChannelNo: 5000 } },
  channelStatistics: { name: "ChannelStatistics", filled: {} },
  businessReject: { name: "BusinessReject", filled: { ChannelNo: 0 } },
  marketStatus: { name: "MarketStatus", filled: {} },
  securityStatus: { name: "SecurityStatus", filled: { Switches: [] } },
  announcement: { name: "Announcement", filled: { NewsID: "" } },
  snapshot: { name: "Snapshot", filled: { MDEntries: [] } },
  tickOrder: { name: "TickOrder", filled: {} },
  tickTrade: { name: "TickTrade", filled: { BidApplSeqNum: 0n, OfferApplSeqNum: 0n, LastPx: 0n } },
  tickPlaceholder: { name: "TickPlaceholder", filled: {} },
} satisfies { [K in ItemKind]: { name: string; filled: Partial<ItemOf<K>> } };

export const RESEND = { ticks: 1, announcement: 2 } as const;
export const STATUS = { complete: 1, partial: 2, forbidden: 3, unavailable: 4 } as const;
export const ENTRY = { bid: "0", offer: "1", last: "2", open: "4", close: "5", high: "7", low: "8", change: "x1" };
/** MDEntryPx has two more places than a price. */
export const ENTRY_UNITS = 100n;
export const EXEC = { trade: "F", cancel: "4" } as const;
export const CHANNEL = { status: 1, announcements: 2, userReports: 5000 } as const;
/** MarginPrice, where bidding has one winner. */
export const NO_MARGIN_PRICE = -9_999_999_999_999n;

export function isMarketData(message: Kind<string>): message is MarketDataMessage {
  return Object.hasOwn(itemKinds, message.kind);
}

export function itemsOf(message: Kind<string>): readonly Item[] {
  if (!isMarketData(message)) return [];
  return message.More ? [message, ...message.More] : [message];
}

/** One frame that holds these. */
export function inOnePayload([first, ...More]: readonly Item[]): MarketDataMessage[] {
  return first ? [{ ...first, More }] : [];
}

/** Mode one packs orders and trades apart. */
export function runsOfOneKind(ticks: readonly Tick[]): Tick[][] {
  const runs: Tick[][] = [];
  for (const tick of ticks) {
    const run = runs.at(-1);
    if (run?.[0]?.kind === tick.kind) run.push(tick);
    else runs.push([tick]);
  }
  return runs;
}

export function isKind<K extends ItemKind>(kind: K): (item: Item) => item is ItemOf<K> {
  return (item): item is ItemOf<K> => item.kind === kind;
}

export function isTick(item: Item): item is Tick {
  return item.kind === "tickOrder" || item.kind === "tickTrade" || item.kind === "tickPlaceholder";
}

export function entryPrice({ MDEntries }: Snapshot, type: string): bigint | undefined {
  return MDEntries.find(({ MDEntryType }) => MDEntryType === type)?.MDEntryPx;
}

export function ticksRequest(ChannelNo: number, ApplBegSeqNum: bigint, ApplEndSeqNum: bigint): Resend {
  const ResendType = RESEND.ticks;
  return { kind: "resend", ResendType, ChannelNo, ApplBegSeqNum, ApplEndSeqNum, NewsID: "", ResendStatus: 0 };
}

export function announcementRequest(NewsID: string): Resend {
  return { ...ticksRequest(CHANNEL.announcements, 0n, 0n), ResendType: RESEND.announcement, NewsID };
}

const TELLING = /^(ChannelNo|Appl(Last|Beg|End)?SeqNum|EndOfChannel|ResendType|ResendStatus)$/;

/** `TickOrder, ChannelNo 2011, ApplSeqNum 7`. Nothing in it is a peer's own text. */
export function describeItem(item: Item): Wording {
  const told = Object.entries(item).filter(([name]) => TELLING.test(name));
  return verbatim([itemKinds[item.kind].name, ...told.map((field) => field.join(" "))].join(", "));
}
