import { BUY, SELL } from "../../protocols/message.ts";
import { EXEC, type ChannelHeartbeat, type Tick } from "../../protocols/szse-md/messages.ts";
import type { Clock } from "../../link/clock.ts";
import type { Channel } from "../../simulator/market-data/archive.ts";
import { PREVIOUS_CLOSE, sampleTicks, SECURITY } from "../../simulator/market-data/samples.ts";
import { stamp } from "../../simulator/market-data/stamp.ts";

/** No edition has these. */
export const NEW = { channel: 9001, snapshotStream: "990", tickStream: "991", msgType: "399999" };
export const UNKNOWN_ENTRY = { MDEntryType: "zq", MDEntryPx: -1n, MDEntrySize: 100n, Orders: [{ OrderQty: 100n }] };
const LOT = 10_000n;

/** A channel of auction ticks, as a case deals them out. Each can be resent from the moment that it is dealt. */
export class DealtChannel {
  readonly ChannelNo: number;
  /** The numbers of the orders that have yet to trade. */
  private resting: bigint[] = [];

  constructor(
    private readonly channel: Channel,
    private readonly clock: Clock,
  ) {
    this.ChannelNo = channel.ChannelNo;
  }

  get ticks(): readonly Tick[] {
    return this.channel.ticks;
  }

  /** A buy, a sell and their trade, over and over. */
  next(count: number): Tick[] {
    return Array.from({ length: count }, () => this.channel.add(this.nextTick()));
  }

  placeholder(): Tick {
    return this.channel.add({ kind: "tickPlaceholder", ...this.channel.next });
  }

  ofNewStream(): Tick[] {
    return sampleTicks(NEW.tickStream, this.channel, this.clock.wall());
  }

  heartbeat(): ChannelHeartbeat {
    return this.channel.heartbeat();
  }

  end(): ChannelHeartbeat {
    this.channel.ended = true;
    return this.heartbeat();
  }

  private nextTick(): Tick {
    const common = { ...this.channel.next, MDStreamID: "011", ...SECURITY, TransactTime: stamp(this.clock.wall()) };
    const [BidApplSeqNum, OfferApplSeqNum] = this.resting;
    if (BidApplSeqNum && OfferApplSeqNum) {
      this.resting = [];
      const terms = { LastPx: PREVIOUS_CLOSE, LastQty: LOT, ExecType: EXEC.trade };
      return { kind: "tickTrade", ...common, BidApplSeqNum, OfferApplSeqNum, ...terms };
    }
    this.resting.push(common.ApplSeqNum);
    const Side = BidApplSeqNum ? SELL : BUY;
    return { kind: "tickOrder", ...common, Side, Price: PREVIOUS_CLOSE, OrderQty: LOT, OrdType: "2" };
  }
}
