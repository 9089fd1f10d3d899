/** The market data that no matching engine makes. */
import { BUY } from "../../protocols/message.ts";
import type { MarketDataFeed } from "../../protocols/protocol.ts";
import { CHANNEL, EXEC, type Announcement, type Item } from "../../protocols/szse/market-data-items.ts";
import { formatMoment } from "../../wire/formats.ts";
import type { Fields } from "../../wire/schema.ts";
import type { Archive, Channel } from "./archive.ts";

export const SECURITY = { SecurityID: "000001", SecurityIDSource: "102" };

export function stamp(now: number): bigint {
  return BigInt(formatMoment("YYYYMMDDHHMMSSsss", now));
}

export function userReport(now: number): Item {
  const report = { OrigTime: stamp(now), VersionCode: "02", UserNum: 1 };
  return { kind: "other", name: "UserReport", ChannelNo: CHANNEL.userReports, ...report };
}

function announcement(NewsID: string, Headline: string, text: string, now: number): Announcement {
  const head = { ChannelNo: CHANNEL.announcements, OrigTime: stamp(now), NewsID, Headline };
  return { kind: "other", name: "Announcement", ...head, RawDataFormat: "TXT", RawData: Buffer.from(text) };
}

export function summaryOf(announcements: readonly Announcement[], now: number): Announcement {
  const lines = announcements.flatMap(({ NewsID, Headline, RawData, OrigTime }, at) =>
    Object.entries({ ID: NewsID, NAME: Headline, SIZE: RawData.length, TIME: OrigTime }).map(
      ([key, value]) => `${key}${at + 1} = ${value as string}\n`,
    ),
  );
  return announcement("", "公告概要", `BulletNum = ${announcements.length}\n${lines.join("")}`, now);
}

function snapshot({ channel: ChannelNo, streams }: MarketDataFeed, now: number, own: Fields): Item[] {
  const head = { ChannelNo, MDStreamID: streams![0]!, OrigTime: stamp(now), TradingPhaseCode: "T0", ...SECURITY };
  const totals = { PrevClosePx: 174_600n, NumTrades: 0n, TotalVolumeTrade: 0n, TotalValueTrade: 0n };
  return [{ kind: "other", name: "Snapshot", ...head, ...totals, ...own }];
}

/** 4.3.4: a declaration, and then its withdrawal. */
function withdrawn({ streams }: MarketDataFeed, channel: Channel, now: number, own: Fields): Item[] {
  const common = { MDStreamID: streams![0], ...SECURITY, TransactTime: stamp(now) };
  const order = channel.add("TickOrder", { ...common, Price: 174_800n, OrderQty: 120_000n, Side: BUY, ...own });
  const cancel = { BidApplSeqNum: order.ApplSeqNum, OfferApplSeqNum: 0n, LastQty: 120_000n, ExecType: EXEC.cancel };
  return [order, channel.add("TickTrade", { ...common, ...cancel })];
}

type Sample = (feed: MarketDataFeed, archive: Archive, now: number) => Item[];

/** By the name of the feed. What can be resent is added to the archive. */
export const samples: Readonly<Record<string, Sample>> = {
  "security-status": ({ channel: ChannelNo }, _, now) => {
    const Switches = [1, 2].map((SecuritySwitchType) => ({ SecuritySwitchType, SecuritySwitchStatus: "Y" }));
    return [{ kind: "other", name: "SecurityStatus", ChannelNo, OrigTime: stamp(now), ...SECURITY, Switches }];
  },
  "negotiated-ticks": (feed, archive, now) =>
    withdrawn(feed, archive.channel(feed.channel), now, { Contactor: "王小红", ContactInfo: "0755-2345678" }),
  "lending-ticks": (feed, archive, now) =>
    withdrawn(feed, archive.channel(feed.channel), now, { Side: "G", ExpirationDays: 7, ExpirationType: 1 }),
  "after-hours-snapshots": (feed, _, now) =>
    snapshot(feed, now, { MDEntries: [{ MDEntryType: "0", MDEntryPx: 17_460_000n, MDEntrySize: 30_000_000n }] }),
  indices: (feed, _, now) =>
    snapshot(feed, now, { SecurityID: "399001", MDEntries: [{ MDEntryType: "3", MDEntryPx: 17_490_000n }] }),
  "volume-statistics": (feed, _, now) => snapshot(feed, now, { SecurityID: "395001", StockNum: 1 }),
  announcements: (_, { announcements }, now) => {
    const NewsID = `AA${`${announcements.length + 1}`.padStart(4, "0")}`;
    announcements.push(announcement(NewsID, "测试公告", `这是测试公告 ${NewsID}。\n`, now));
    return announcements.slice(-1);
  },
};
