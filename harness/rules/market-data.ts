/** Market data agrees with itself. A gap or a repeat is no breach: the protocol provides for both. */
import type { FrameEntry } from "../link/transcript.ts";
import { describeItem, ENTRY, entryPrice, isTick, itemsOf, RESEND } from "../protocols/szse/market-data-items.ts";
import type { Item, Resend, Snapshot, SnapshotEntry, Tick } from "../protocols/szse/market-data-items.ts";
import { entryPrice as priceField } from "../protocols/szse/market-data-types.ts";
import { formatDecimal } from "../wire/decimal.ts";
import type { RequirementId } from "../catalogue/index.ts";
import { perConnection, type Rule } from "./rule.ts";

/** How many of a channel's ticks are remembered, to compare a repeat with. */
const REMEMBERED = 1024n;

interface Channel {
  highest: bigint;
  /** The ApplLastSeqNum with which it ended. */
  end?: bigint;
  /** By number, modulo `REMEMBERED`. */
  readonly recent: Pick<Tick, "name" | "ApplSeqNum">[];
}

/** Holds the message in hand to a requirement. */
type Hold = (id: RequirementId, holds: boolean, field: string, expected: () => string, received?: string) => void;

export const marketDataRules: Rule = ({ check, protocol }) => {
  if (!protocol.marketData) return () => undefined;
  // Resent ticks are older than live ones, so each connection is followed apart.
  const connections = perConnection(() => new Map<number, Channel>());

  function holder(entry: FrameEntry, item: Item, at: number): Hold {
    return (id, holds, field, expected, received) =>
      check(id, entry, holds, () => ({
        expected: expected(),
        received: received ?? describeItem(item),
        field: at === 0 ? field : `RawData[${at}].${field}`,
      }));
  }

  return (entry) => {
    const channels = connections(entry);
    if (entry.event === "hole") channels.clear();
    if (entry.event !== "frame") return;
    itemsOf(entry.frame.message).forEach((item, at) => {
      const hold = holder(entry, item, at);
      if (entry.from === "oms") return item.name === "Resend" && checkRequest(hold, item);
      if (item.name === "Snapshot") return checkSnapshot(hold, item);
      if (item.name !== "ChannelHeartbeat" && !isTick(item)) return;

      if (!channels.has(item.ChannelNo)) channels.set(item.ChannelNo, { highest: 0n, recent: [] });
      const channel = channels.get(item.ChannelNo)!;
      if (isTick(item)) return checkTick(hold, item, channel);
      const { highest } = channel;
      if (item.EndOfChannel === "Y") channel.end = item.ApplLastSeqNum;
      if (highest === 0n) return;
      hold("channel.last-number", item.ApplLastSeqNum >= highest, "ApplLastSeqNum", () => `${highest} or higher`);
    });
  };
};

function checkTick(hold: Hold, tick: Tick, channel: Channel): void {
  const { name, ApplSeqNum } = tick;
  hold("tick.sequence", ApplSeqNum >= 1n, "ApplSeqNum", () => "numbers from 1");
  const slot = Number(ApplSeqNum & (REMEMBERED - 1n));
  const earlier = channel.recent[slot];
  const taken = earlier?.ApplSeqNum === ApplSeqNum && earlier.name !== name;
  hold("tick.sequence", !taken, "ApplSeqNum", () => `a number of its own, since a ${earlier!.name} had ${ApplSeqNum}`);
  channel.recent[slot] = { name, ApplSeqNum };
  if (ApplSeqNum > channel.highest) channel.highest = ApplSeqNum;

  const { end } = channel;
  if (end !== undefined) hold("channel.end", ApplSeqNum <= end, "ApplSeqNum", () => `no tick after ${end}, the end`);
  if (tick.name !== "TickTrade") return;
  for (const field of ["BidApplSeqNum", "OfferApplSeqNum"] as const) {
    const holds = tick[field] < ApplSeqNum;
    const received = holds ? undefined : `${field} ${tick[field]} in ${describeItem(tick)}`;
    hold("tick.causes", holds, field, () => `${field} below the trade's own number`, received);
  }
}

function checkRequest(hold: Hold, { ResendType, ApplBegSeqNum: first, ApplEndSeqNum: last }: Resend): void {
  if (ResendType === RESEND.announcement) return;
  hold("resend.request", ResendType === RESEND.ticks, "ResendType", () => "ResendType 1 or 2");
  hold("resend.request", first >= 1n, "ApplBegSeqNum", () => "ApplBegSeqNum 1 or higher");
  hold("resend.request", last === 0n || last >= first, "ApplEndSeqNum", () => `ApplEndSeqNum 0, or ${first} or higher`);
}

function checkSnapshot(hold: Hold, snapshot: Snapshot): void {
  /** A price of 0 stands for none, as on the second level of a call auction. */
  const below = (lower: bigint | undefined, higher: bigint | undefined, gap: bigint, expected: string): void => {
    if (!lower || !higher) return;
    const holds = lower + gap <= higher;
    const received = holds ? undefined : [lower, higher].map((price) => formatDecimal(price, priceField.places));
    hold("snapshot.book", holds, "MDEntries", () => expected, received?.join(" against "));
  };
  const [bids, offers] = [levelsOf(snapshot, ENTRY.bid), levelsOf(snapshot, ENTRY.offer)];
  bids.forEach((bid, at) => below(bids[at + 1], bid, 1n, "each bid below that of the level before"));
  offers.forEach((offer, at) => below(offer, offers[at + 1], 1n, "each offer below that of the level after"));
  // Hong Kong's book is another exchange's, with rules of its own.
  if (snapshot.TradingPhaseCode.startsWith("T") && snapshot["SecurityIDSource"] === "102")
    below(bids[0], offers[0], 1n, "the best bid below the best offer");
  const last = entryPrice(snapshot, ENTRY.last);
  below(entryPrice(snapshot, ENTRY.low), last, 0n, "the low no higher than the last price");
  below(last, entryPrice(snapshot, ENTRY.high), 0n, "the last price no higher than the high");
}

/** One side's prices, best first. The entries may come in any order. */
function levelsOf({ MDEntries = [] }: Snapshot, type: string): bigint[] {
  const level = ({ MDPriceLevel = 0 }: SnapshotEntry): number => MDPriceLevel;
  return MDEntries.filter((entry) => entry.MDEntryType === type && level(entry) > 0)
    .sort((a, b) => level(a) - level(b))
    .map(({ MDEntryPx }) => MDEntryPx);
}
