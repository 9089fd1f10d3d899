import type { MarketData, MarketDataFeed } from "../../protocols/protocol.ts";
import type { Item } from "../../protocols/szse/market-data-items.ts";
import type { Archive } from "./archive.ts";
import { Auction } from "./auction.ts";
import { samples } from "./samples.ts";

export function feedNamed({ feeds }: MarketData, name: string): MarketDataFeed {
  const feed = feeds.find((candidate) => candidate.name === name);
  if (!feed) throw new Error(`the feeds are ${feeds.map((known) => known.name).join(", ")}`);
  return feed;
}

/** Makes any feed's data, for the reference gateway and for the cases that play one. */
export class Source {
  readonly auction: Auction;

  constructor(
    private readonly terms: MarketData,
    private readonly archive: Archive,
    tickChannel = feedNamed(terms, "auction-ticks").channel,
  ) {
    this.auction = new Auction(archive.channel(tickChannel));
  }

  /** At least one of each of the feed's messages. */
  next(name: string, now: number): Item[] {
    const feed = feedNamed(this.terms, name);
    if (name === "auction-ticks") return this.auction.cross(now);
    if (name === "auction-snapshots") return [this.auction.snapshot(feed.channel, now)];
    return samples[name]!(feed, this.archive, now);
  }
}
