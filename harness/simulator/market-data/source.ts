import type { Feed } from "../../protocols/szse-md/feeds.ts";
import { CHANNEL, type Item } from "../../protocols/szse-md/messages.ts";
import { referenceChannel, streamsById, type Stream } from "../../protocols/szse-md/streams.ts";
import { testAnnouncement } from "./announcements.ts";
import type { Archive } from "./archive.ts";
import { Auction } from "./auction.ts";
import { marketStatus, sampleSnapshot, sampleTicks, securityStatus } from "./samples.ts";

export const AUCTION_TICKS_CHANNEL = 2011;

function firstStreamOf({ streams: [id = ""] }: Feed): Stream | undefined {
  return streamsById.get(id);
}

/** Where our own gateway publishes it. */
export function channelOf(feed: Feed): number {
  const stream = firstStreamOf(feed);
  if (stream) return referenceChannel(stream);
  return feed.name === "announcements" ? CHANNEL.announcements : CHANNEL.status;
}

/** Makes any feed's data, for the reference gateway and for the cases that act as one. */
export class Source {
  readonly auction: Auction;

  constructor(
    private readonly archive: Archive,
    tickChannel = AUCTION_TICKS_CHANNEL,
  ) {
    this.auction = new Auction(archive.channel(tickChannel));
  }

  /** At least one of each of the feed's messages. What can be resent is added to the archive. */
  next(feed: Feed, now: number): Item[] {
    const stream = firstStreamOf(feed);
    if (stream) return this.ofStream(stream, now);
    if (feed.name === "security-status") return [securityStatus(now)];
    if (feed.name === "market-status") return [marketStatus(now)];
    const serial = `${this.archive.announcements.size + 1}`.padStart(4, "0");
    return [this.archive.announce(testAnnouncement(`AA${serial}`, now))];
  }

  ofStream(stream: Stream, now: number): Item[] {
    const ChannelNo = referenceChannel(stream);
    if (stream.id === "010") return [this.auction.snapshot(ChannelNo, now)];
    if (stream.id === "011") return this.auction.cross(now);
    if (stream.kinds.includes("snapshot")) return [sampleSnapshot(stream.id, ChannelNo, now)];
    return sampleTicks(stream.id, this.archive.channel(ChannelNo), now);
  }
}

/** The statistics of each channel of these feeds' snapshots. */
export function statisticsOf(feeds: readonly Feed[], OrigTime: bigint): Item[] {
  const snapshots = feeds.filter(({ kinds }) => kinds.includes("snapshot"));
  return [...new Set(snapshots.map(channelOf))].map((ChannelNo) => {
    const ids = snapshots.filter((feed) => channelOf(feed) === ChannelNo).flatMap(({ streams }) => streams.slice(0, 1));
    const MDStreams = ids.map((MDStreamID) => ({ MDStreamID, StockNum: 1, TradingPhaseCode: "T" }));
    return { kind: "channelStatistics", OrigTime, ChannelNo, MDStreams };
  });
}
