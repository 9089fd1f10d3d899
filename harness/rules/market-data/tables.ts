/** The tables of channels and of the Hong Kong quota. */
import { say, verbatim, type Wording } from "../../base/wording.ts";
import { CHANNEL, type Item, type ItemKind, type MarketStatus } from "../../protocols/szse-md/messages.ts";
import { isOnChannel, streams, streamsById } from "../../protocols/szse-md/streams.ts";
import { amount } from "../../protocols/szse/types.ts";
import { formatDecimal } from "../../wire/decimal.ts";
import type { Hold } from "./hold.ts";

const QUOTA = { unavailable: "1", available: "2", ample: "3" };
const AMPLE_PERCENT = 30n;

const FIXED_CHANNELS: Partial<Record<ItemKind, number>> = {
  marketStatus: CHANNEL.status,
  securityStatus: CHANNEL.status,
  announcement: CHANNEL.announcements,
};

export function checkChannels(hold: Hold, item: Item): void {
  if ("MDStreamID" in item) return checkChannel(hold, item.MDStreamID, item.ChannelNo);
  if (item.kind === "channelStatistics")
    for (const { MDStreamID } of item.MDStreams ?? []) checkChannel(hold, MDStreamID, item.ChannelNo);
  const fixed = FIXED_CHANNELS[item.kind];
  if (fixed === undefined) return;
  hold("marketdata.channels", item.ChannelNo === fixed, "ChannelNo", () => ({
    expected: verbatim(`ChannelNo ${fixed}`),
  }));
}

/** A stream or a channel that the table lacks may be a new one. */
function checkChannel(hold: Hold, MDStreamID: string, ChannelNo: number): void {
  const stream = streamsById.get(MDStreamID);
  if (!stream) return;
  const listed = (): boolean =>
    Object.values<number>(CHANNEL).includes(ChannelNo) || streams.some((other) => isOnChannel(other, ChannelNo));
  hold("marketdata.channels", isOnChannel(stream, ChannelNo) || !listed(), "ChannelNo", () => ({
    expected: say(
      `stream ${stream.id} on channel ${stream.channels.join(" or ")}`,
      `行情类别 ${stream.id} 在频道 ${stream.channels.join("、")} 发布`,
    ),
  }));
}

export function checkQuota(hold: Hold, { AmountStatus, PosAmt = 0n, ThresholdAmount }: MarketStatus): void {
  const received = (): Wording => verbatim(`PosAmt ${formatDecimal(PosAmt, amount.places)}`);
  if (AmountStatus === QUOTA.unavailable || AmountStatus === QUOTA.ample) {
    hold("status.quota", PosAmt === 0n, "PosAmt", () => ({
      expected: say(`PosAmt 0, with AmountStatus ${AmountStatus}`, `AmountStatus 为 ${AmountStatus} 时 PosAmt 为 0`),
      received: received(),
    }));
  } else if (AmountStatus === QUOTA.available && ThresholdAmount) {
    hold("status.quota", 100n * PosAmt < AMPLE_PERCENT * ThresholdAmount, "PosAmt", () => ({
      expected: say(
        "PosAmt under 30% of ThresholdAmount, with AmountStatus 2",
        "AmountStatus 为 2 时 PosAmt 低于 ThresholdAmount 的 30%",
      ),
      received: received(),
    }));
  }
}
