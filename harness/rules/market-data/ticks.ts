/** A channel's ticks are one sequence, which its trades and its heartbeats agree with. */
import { getOrMake } from "../../base/maps.ts";
import { joined, say, verbatim } from "../../base/wording.ts";
import { describeItem, EXEC, itemKinds, NO_MARGIN_PRICE } from "../../protocols/szse-md/messages.ts";
import type { ChannelHeartbeat, MarketDataMessage, Tick, TickTrade } from "../../protocols/szse-md/messages.ts";
import type { Hold } from "./hold.ts";
import { checkOrdersOf } from "./tick-orders.ts";

/** How many of a channel's ticks are remembered, to compare a repeat or a trade with. */
const REMEMBERED = 1024;
/** A value of BidExecInstType. */
const ONE_WINNER = 1;

interface Channel {
  highest: bigint;
  /** The ApplLastSeqNum with which it ended. */
  end?: bigint;
  /** By number, modulo `REMEMBERED`. */
  readonly recent: (Tick | undefined)[];
  /** Their numbers, which spare a look at an old tick in distant memory. */
  readonly numbers: Float64Array;
}

export class Channels {
  private readonly channels = new Map<number, Channel>();

  /** For a hole in a recording. */
  forget(): void {
    this.channels.clear();
  }

  checkTick(hold: Hold, tick: Tick): void {
    const { kind, ApplSeqNum } = tick;
    const channel = this.channel(tick.ChannelNo);
    hold("tick.sequence", ApplSeqNum >= 1n, "ApplSeqNum", () => ({
      expected: say("numbers from 1", "记录号从 1 开始"),
    }));
    const owner = remembered(channel, ApplSeqNum)?.kind ?? kind;
    hold("tick.sequence", owner === kind, "ApplSeqNum", () => ({
      expected: say(
        `a number of its own, since a ${itemKinds[owner].name} had ${ApplSeqNum}`,
        `新的记录号：${ApplSeqNum} 已被 ${itemKinds[owner].name} 使用`,
      ),
    }));
    remember(channel, alone(tick));
    if (ApplSeqNum > channel.highest) channel.highest = ApplSeqNum;

    const { end } = channel;
    if (end !== undefined) {
      hold("channel.end", ApplSeqNum <= end, "ApplSeqNum", () => ({
        expected: say(`no tick after ${end}, the end`, `频道已在记录 ${end} 结束，此后不再有逐笔记录`),
      }));
    }
    if (tick.kind !== "tickTrade") return;
    checkTrade(hold, tick);
    checkOrdersOf(hold, tick, remembered(channel, tick.BidApplSeqNum), remembered(channel, tick.OfferApplSeqNum));
  }

  checkHeartbeat(hold: Hold, { ChannelNo, ApplLastSeqNum, EndOfChannel }: ChannelHeartbeat): void {
    const channel = this.channel(ChannelNo);
    const { highest } = channel;
    if (EndOfChannel === "Y") channel.end = ApplLastSeqNum;
    if (highest === 0n) return;
    hold("channel.last-number", ApplLastSeqNum >= highest, "ApplLastSeqNum", () => ({
      expected: say(`${highest} or higher`, `不小于 ${highest}`),
    }));
  }

  private channel(ChannelNo: number): Channel {
    return getOrMake(this.channels, ChannelNo, newChannel);
  }
}

function newChannel(): Channel {
  return { highest: 0n, end: undefined, recent: [], numbers: new Float64Array(REMEMBERED) };
}

function remember({ recent, numbers }: Channel, tick: Tick): void {
  const number = Number(tick.ApplSeqNum);
  recent[number & (REMEMBERED - 1)] = tick;
  numbers[number & (REMEMBERED - 1)] = number;
}

function remembered({ recent, numbers }: Channel, ApplSeqNum: bigint): Tick | undefined {
  const number = Number(ApplSeqNum);
  const slot = number & (REMEMBERED - 1);
  const tick = numbers[slot] === number ? recent[slot] : undefined;
  return tick && tick.ApplSeqNum === ApplSeqNum ? tick : undefined;
}

/** The first item of a STEP frame holds the rest, which are not to be kept with it. */
function alone(tick: Tick & MarketDataMessage): Tick & MarketDataMessage {
  return tick.More ? { ...tick, More: undefined } : tick;
}

function checkTrade(hold: Hold, trade: TickTrade): void {
  for (const field of ["BidApplSeqNum", "OfferApplSeqNum"] as const) {
    hold("tick.causes", trade[field] < trade.ApplSeqNum, field, () => ({
      expected: say(`${field} below the trade's own number`, `${field} 小于该成交自身的记录号`),
      received: joined([describeItem(trade), verbatim(`${field} ${trade[field]}`)]),
    }));
  }
  const { ExecType, BidExecInstType, MarginPrice = NO_MARGIN_PRICE } = trade;
  if (ExecType !== EXEC.trade || BidExecInstType !== ONE_WINNER) return;
  hold("marketdata.fixed-values", MarginPrice === NO_MARGIN_PRICE, "MarginPrice", () => ({
    expected: say("MarginPrice -999999999.9999, with one winner", "单一主体中标时 MarginPrice 为 -999999999.9999"),
  }));
}
