/** What a client lacks, may ask for and has taken in, given what it was sent. */
import { ENTRY, entryPrice, RESEND } from "../../protocols/szse-md/messages.ts";
import type { Resend, Snapshot, Tick } from "../../protocols/szse-md/messages.ts";
import { streamsById } from "../../protocols/szse-md/streams.ts";

/** Both ends are allowed. */
export interface Range {
  readonly least: bigint;
  readonly most: bigint;
}

export class ChannelModel {
  /** How many ticks it has passed on. It may count a placeholder or a new stream's tick, or not. */
  taken: Range = { least: 0n, most: 0n };
  /** Numbers below the highest live one that have come on neither session. */
  readonly missing = new Set<bigint>();
  private highest = 0n;
  private readonly had = new Set<bigint>();
  /** Numbers that the client may rightly think lost. */
  private readonly doubtful = new Set<bigint>();
  private doubtfulUpTo = 0n;

  /** A number past the next shows a loss. */
  live(tick: Tick): void {
    for (let number = this.highest + 1n; number < tick.ApplSeqNum; number++) {
      this.doubtful.add(number);
      if (!this.had.has(number)) this.missing.add(number);
    }
    if (tick.ApplSeqNum > this.highest) this.highest = tick.ApplSeqNum;
    this.resent(tick);
  }

  /** A number that has come before is ignored. */
  resent(tick: Tick): void {
    const { ApplSeqNum } = tick;
    this.missing.delete(ApplSeqNum);
    if (this.had.has(ApplSeqNum)) return;
    this.had.add(ApplSeqNum);
    const known = tick.kind !== "tickPlaceholder" && streamsById.has(tick.MDStreamID);
    if (!known && tick.kind !== "tickPlaceholder") this.doubtful.add(ApplSeqNum);
    this.taken = { least: this.taken.least + (known ? 1n : 0n), most: this.taken.most + 1n };
  }

  /** What was on its way may not have arrived. */
  disconnected(): void {
    this.doubtfulUpTo = this.highest;
  }

  /** Whether a request is for nothing but ticks that the client surely has. */
  hasAllOf({ ApplBegSeqNum: first, ApplEndSeqNum: last }: Resend): boolean {
    if (last === 0n || last > this.highest || first <= this.doubtfulUpTo) return false;
    return ![...this.doubtful].some((number) => number >= first && number <= last);
  }

  /** After a failure, nothing that went before is held against the client. */
  startOver(): void {
    this.missing.clear();
    this.disconnected();
    this.taken = { least: 0n, most: 2n ** 63n };
  }
}

export class ClientModel {
  /** By SecurityID. */
  readonly lastPrices = new Map<string, bigint>();
  private readonly channels = new Map<number, ChannelModel>();

  channel(ChannelNo: number): ChannelModel {
    const channel = this.channels.get(ChannelNo) ?? new ChannelModel();
    this.channels.set(ChannelNo, channel);
    return channel;
  }

  snapshot(snapshot: Snapshot): void {
    const price = entryPrice(snapshot, ENTRY.last);
    if (price !== undefined) this.lastPrices.set(snapshot.SecurityID, price);
  }

  isNeedless(request: Resend): boolean {
    return request.ResendType === RESEND.ticks && (this.channels.get(request.ChannelNo)?.hasAllOf(request) ?? false);
  }
}
