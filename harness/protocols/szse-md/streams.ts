/** Each MDStreamID of 1.17: table 3-1, and the tables of snapshots and ticks in chapter 4. */
import type { ItemKind } from "./messages.ts";

export interface Stream {
  readonly id: string;
  readonly kinds: readonly ItemKind[];
  /** An x stands for any digit. */
  readonly channels: readonly string[];
  readonly channelNumbers: ReadonlySet<number>;
  /** The values of MDEntryType in its snapshots. */
  readonly entries: readonly string[];
}

function snapshots(id: string, channels: string, entries: string): Stream {
  return { id, kinds: ["snapshot"], ...channelsIn(channels), entries: entries.match(/\S+/g) ?? [] };
}

function ticks(id: string, channels: string, kinds: readonly ItemKind[] = ["tickOrder", "tickTrade"]): Stream {
  return { id, kinds, ...channelsIn(channels), entries: [] };
}

function channelsIn(list: string): Pick<Stream, "channels" | "channelNumbers"> {
  const channels = list.split(" ");
  const numbers = channels.flatMap((channel) => [..."0123456789"].map((digit) => Number(channel.replace("x", digit))));
  return { channels, channelNumbers: new Set(numbers) };
}

const BOOK = "0 1 2 4 7 8 x1 x2 x3 x4";
/** STEP gives the closing values to 920 alone, and Binary to both. */
const INDEX = "3 xa xb xc xd xl xm xn";

export const streams: readonly Stream[] = [
  snapshots("010", "101x 102x 103x 104x", `${BOOK} x5 x6 x7 x8 x9 xe xf xw xx`),
  snapshots("020", "106x", `${BOOK} 5 9 xj xk xv`),
  snapshots("030", "3021", BOOK),
  snapshots("040", "105x", `${BOOK} xe xf xg xi`),
  snapshots("060", "300x", "0 1"),
  snapshots("061", "300x", "0 1"),
  snapshots("370", "301x", "0 1"),
  snapshots("410", "107x", `${BOOK} 5 9 xv`),
  snapshots("630", "5001", "0 1 2 7 8 xe xf xh xi xr xs xt xu"),
  snapshots("900", "10", INDEX),
  snapshots("910", "10", ""),
  snapshots("920", "11", INDEX),
  snapshots("930", "12", "x8"),

  ticks("011", "201x 202x 203x 204x"),
  ticks("021", "206x"),
  ticks("041", "205x"),
  ticks("051", "400x"),
  ticks("052", "400x"),
  ticks("071", "400x"),
  ticks("411", "207x"),
  ticks("412", "401x", ["tickTrade"]),
  ticks("413", "401x"),
  ticks("414", "401x", ["tickTrade"]),
  // The table of trades lacks 415, though an order is withdrawn by a trade.
  ticks("415", "401x"),
  ticks("416", "401x"),
  ticks("417", "401x"),
];

export const streamsById: ReadonlyMap<string, Stream> = new Map(streams.map((stream) => [stream.id, stream]));

export function isOnChannel({ channelNumbers }: Stream, ChannelNo: number): boolean {
  return channelNumbers.has(ChannelNo);
}

/** Where our own gateway publishes it. A peer's channels are never assumed. */
export function referenceChannel({ channels }: Stream): number {
  return Number(channels[0]?.replace("x", "1"));
}
