/** The kinds of market data that a gateway may or may not carry. */
import type { Item, ItemKind } from "./messages.ts";

/** What a market-data protocol has in place of businesses and report streams. */
export interface MarketData {
  readonly feeds: readonly Feed[];
  /** In seconds, between two messages of a kind about the same channel, market or security. */
  readonly periods: Readonly<Record<PeriodicKind, number>>;
}

export type PeriodicKind = "channelHeartbeat" | "marketStatus" | "securityStatus" | "channelStatistics";

export interface Feed {
  /** Its name in case ids, profiles and drivers. */
  readonly name: FeedName;
  readonly kinds: readonly ItemKind[];
  /** Its values of MDStreamID, where its messages have one. Our own gateway publishes the first. */
  readonly streams: readonly string[];
}

const SNAPSHOTS = ["snapshot"] as const;
const TICKS = ["tickOrder", "tickTrade"] as const;

const feedsOf100 = [
  { name: "security-status", kinds: ["securityStatus"], streams: [] },
  { name: "auction-snapshots", kinds: SNAPSHOTS, streams: ["010", "020", "030", "040"] },
  { name: "auction-ticks", kinds: TICKS, streams: ["011", "021", "041"] },
  { name: "negotiated-ticks", kinds: TICKS, streams: ["051", "052"] },
  { name: "lending-ticks", kinds: TICKS, streams: ["071"] },
  { name: "after-hours-snapshots", kinds: SNAPSHOTS, streams: ["060", "061"] },
  { name: "indices", kinds: SNAPSHOTS, streams: ["900"] },
  { name: "volume-statistics", kinds: SNAPSHOTS, streams: ["910"] },
  { name: "announcements", kinds: ["announcement"], streams: [] },
] as const;

/** 1.09 moved repos and bond distribution from the auction to the bonds. */
const bondFeeds = [
  { name: "bond-snapshots", kinds: SNAPSHOTS, streams: ["410", "020", "030"] },
  { name: "bond-ticks", kinds: TICKS, streams: ["411", "021"] },
  { name: "bond-quote-ticks", kinds: TICKS, streams: ["413", "412", "414", "415", "417"] },
  { name: "bond-bid-ticks", kinds: TICKS, streams: ["416"] },
] as const;

const laterFeeds = [
  { name: "market-status", kinds: ["marketStatus"], streams: [] },
  { name: "hong-kong-snapshots", kinds: SNAPSHOTS, streams: ["630"] },
  { name: "closing-price-snapshots", kinds: SNAPSHOTS, streams: ["370"] },
  { name: "cni-indices", kinds: SNAPSHOTS, streams: ["920"] },
  { name: "fund-values", kinds: SNAPSHOTS, streams: ["930"] },
  ...bondFeeds,
] as const;

export type FeedName = (typeof feedsOf100 | typeof laterFeeds)[number]["name"];

const periods = { channelHeartbeat: 3, marketStatus: 3, securityStatus: 15, channelStatistics: 15 };
const bondStreams = new Set<string>(bondFeeds.flatMap(({ streams }) => streams));

export const olderMarketData: MarketData = { feeds: feedsOf100, periods };

export const marketData117: MarketData = {
  feeds: [
    ...feedsOf100.map((feed) => ({ ...feed, streams: feed.streams.filter((id) => !bondStreams.has(id)) })),
    ...laterFeeds,
  ],
  periods,
};

/** For code that only a market-data protocol reaches. */
export function marketDataOf({ name, marketData }: { name: string; marketData?: MarketData }): MarketData {
  if (!marketData) throw new TypeError(`${name} has no market data.`);
  return marketData;
}

export function feedNamed({ feeds }: MarketData, name: string): Feed {
  const feed = feeds.find((candidate) => candidate.name === name);
  if (!feed) throw new Error(`the feeds are ${feeds.map((known) => known.name).join(", ")}`);
  return feed;
}

export function belongsTo({ kinds, streams }: Feed, item: Item): boolean {
  return kinds.includes(item.kind) && (!("MDStreamID" in item) || streams.includes(item.MDStreamID));
}

/** A driver that was written before 1.17 knows only these. */
export function isOlderFeed(name: FeedName): boolean {
  return feedsOf100.some((feed) => feed.name === name);
}
