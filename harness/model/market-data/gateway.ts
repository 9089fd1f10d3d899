/** What a gateway has shown of its day, on either session. Whatever it shows later must agree. */
import { say } from "../../base/wording.ts";
import { isTick, STATUS, type Announcement, type Item, type Resend } from "../../protocols/szse-md/messages.ts";
import type { Tick } from "../../protocols/szse-md/messages.ts";
import { readSummary } from "../../protocols/szse-md/summary.ts";
import type { Flaw, Resent } from "./answers.ts";
import { differingField } from "./same.ts";

/** A busy market gives more ticks than are worth keeping. */
const MOST_TICKS = 200_000;

export class GatewayModel {
  /** By NewsID, each as it was last seen. */
  readonly announcements = new Map<string, Announcement>();
  private readonly ticks = new Map<string, Tick>();
  private readonly highests = new Map<number, bigint>();

  /** The channel has at least this many ticks. */
  highest(channel: number): bigint {
    return this.highests.get(channel) ?? 0n;
  }

  /** An item of the live session. An announcement may be changed there. */
  published(item: Item): Flaw | undefined {
    if (item.kind === "announcement" && item.NewsID) this.announcements.set(item.NewsID, item);
    return isTick(item) ? this.learn(item) : undefined;
  }

  resent(item: Item): Flaw | undefined {
    if (item.kind !== "announcement") return isTick(item) ? this.learn(item) : undefined;
    const earlier = this.announcements.get(item.NewsID);
    // No document says whether a copy has the time of the original.
    const field = earlier && differingField({ ...item, OrigTime: earlier.OrigTime }, earlier);
    if (!field) return undefined;
    return { item, expected: say("the announcement as it was published", "与发布时相同的公告"), field };
  }

  /** `highest` is the channel's at the time of the request. */
  flawInLatest({ ApplEndSeqNum }: Resend, { data, reply, withUnknown }: Resent, highest: bigint): Flaw | undefined {
    if (ApplEndSeqNum > 0n || reply.ResendStatus !== STATUS.complete || withUnknown) return undefined;
    if (data.filter(isTick).some(({ ApplSeqNum }) => ApplSeqNum >= highest)) return undefined;
    return { item: reply, expected: say(`ticks up to ${highest} at least`, `至少重传到记录 ${highest}`) };
  }

  private learn(tick: Tick): Flaw | undefined {
    const { ChannelNo, ApplSeqNum } = tick;
    if (ApplSeqNum > this.highest(ChannelNo)) this.highests.set(ChannelNo, ApplSeqNum);
    const key = `${ChannelNo}/${ApplSeqNum}`;
    const earlier = this.ticks.get(key);
    if (earlier) return flawInRepeat(tick, earlier);
    if (this.ticks.size < MOST_TICKS) this.ticks.set(key, tick);
    return undefined;
  }
}

export function flawInRepeat(again: Tick, original: Tick): Flaw | undefined {
  const field = differingField(again, original);
  if (field === undefined) return undefined;
  const what = field === "kind" ? "MsgType" : field;
  const { ApplSeqNum } = original;
  const expected = say(
    `the ${what} that tick ${ApplSeqNum} first had`,
    `记录 ${ApplSeqNum} 的 ${what} 与首次发送时相同`,
  );
  return { item: again, expected, field: what };
}

/** The summary counts its own lines, and lists each of these with its size. */
export function flawInSummary(summary: Announcement, published: readonly Announcement[]): Flaw | undefined {
  const { count, listings } = readSummary(summary);
  const sizes = new Map(listings.map(({ id, size }) => [id, size]));
  if (count !== listings.length || sizes.size !== count) {
    const expected = say("BulletNum, and as many IDs, each different", "BulletNum 及同样多的各不相同的 ID");
    return { item: summary, expected, field: "RawData" };
  }
  const left = published.find(({ NewsID, RawData }) => sizes.get(NewsID.trim()) !== RawData.length);
  if (!left) return undefined;
  const [id, size] = [JSON.stringify(left.NewsID), left.RawData.length];
  const expected = say(`a summary that lists ${id}, of ${size} bytes`, `公告概要列出 ${id}，大小 ${size} 字节`);
  return { item: summary, expected, field: "RawData" };
}
