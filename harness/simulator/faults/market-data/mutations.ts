/** Ways to change what a market-data peer sends and hears. */
import type { Frame } from "../../../link/frame.ts";
import { inOnePayload, isTick, itemsOf } from "../../../protocols/szse-md/messages.ts";
import type { Item, ItemKind, ItemOf, MarketDataMessage, Resend } from "../../../protocols/szse-md/messages.ts";
import type { Snapshot, SnapshotEntry, Tick } from "../../../protocols/szse-md/messages.ts";
import { omits, overrideMethod, type Mutation } from "../mutations.ts";

export const TICKS = ["tickOrder", "tickTrade"] as const;

/** What our own peers send. */
export const ITEMS = [
  ...TICKS,
  "snapshot",
  "channelHeartbeat",
  "channelStatistics",
  "marketStatus",
  "securityStatus",
  "announcement",
  "resend",
  "userReport",
  "businessReject",
] as const;

export function holding<K extends ItemKind>(
  kinds: K | readonly K[],
  when: (item: ItemOf<K>) => boolean = () => true,
): (frame: Frame) => boolean {
  const listed: readonly ItemKind[] = typeof kinds === "string" ? [kinds] : kinds;
  const isListed = (item: Item): item is ItemOf<K> => listed.includes(item.kind);
  return ({ message }) => itemsOf(message).filter(isListed).some(when);
}

/** Each channel has one such message, and no more. */
export function onlyOnce(kind: ItemKind): Mutation {
  return (parts) => {
    const served = new Set<number>();
    return omits(kind, ({ ChannelNo }) => {
      const again = served.has(ChannelNo);
      served.add(ChannelNo);
      return again;
    })(parts);
  };
}

/** The live session sends these in place of each run of messages. */
export function onLive(change: (items: readonly Item[]) => readonly MarketDataMessage[]): Mutation {
  return overrideMethod("Publisher", "send", (right, items) => right(change(items)));
}

/** Each run of live ticks goes out in these payloads. */
export function packsTicks(divide: (ticks: Tick[]) => Tick[][], tickMode: 1 | 2): Mutation {
  return onLive((items) => {
    if (!items.every(isTick)) return items;
    return divide([...items])
      .flatMap(inOnePayload)
      .map((payload) => ({ ...payload, tickMode }));
  });
}

/** The gateway's answer to each request is changed so. */
export function answers(change: (answer: Item[], request: Resend) => Item[]): Mutation {
  return overrideMethod("Archive", "answer", (right, request) => change(right(), request));
}

export function entries(
  change: (entry: SnapshotEntry) => Partial<SnapshotEntry> | false,
): (snapshot: Snapshot) => Pick<Snapshot, "MDEntries"> {
  return ({ MDEntries }) => ({ MDEntries: MDEntries.map((entry) => ({ ...entry, ...change(entry) })) });
}
