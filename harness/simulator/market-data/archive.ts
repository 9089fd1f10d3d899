/** A day's ticks and announcements, and the answers to requests for them. */
import { RESEND, STATUS } from "../../protocols/szse-md/messages.ts";
import type { Announcement, ChannelHeartbeat, Item, Resend, Tick } from "../../protocols/szse-md/messages.ts";
import { least } from "../../wire/decimal.ts";
import { summaryOf } from "./announcements.ts";

/** No document limits a request. This keeps an answer from making its own reader look slow. */
const MOST_TICKS = 500n;
/** STEP can carry a higher number in a payload than in the envelope of its answer. */
const LAST_CHANNEL = 65_535;
const BAD_VALUE = 20106;

export type Service = keyof typeof STATUS;

export class Channel {
  readonly ticks: Tick[] = [];
  ended = false;

  constructor(readonly ChannelNo: number) {}

  get highest(): bigint {
    return BigInt(this.ticks.length);
  }

  /** The place of the next tick. */
  get next(): { readonly ChannelNo: number; readonly ApplSeqNum: bigint } {
    return { ChannelNo: this.ChannelNo, ApplSeqNum: this.highest + 1n };
  }

  add(tick: Tick): Tick {
    this.ticks.push(tick);
    return tick;
  }

  heartbeat(): ChannelHeartbeat {
    const { ChannelNo, highest: ApplLastSeqNum, ended } = this;
    return { kind: "channelHeartbeat", ChannelNo, ApplLastSeqNum, EndOfChannel: ended ? "Y" : "N" };
  }
}

export class Archive {
  readonly channels = new Map<number, Channel>();
  /** By NewsID. */
  readonly announcements = new Map<string, Announcement>();
  /** The best that a request can get. At `partial`, that is one tick. */
  service: Service = "complete";

  channel(ChannelNo: number): Channel {
    const channel = this.channels.get(ChannelNo) ?? new Channel(ChannelNo);
    this.channels.set(ChannelNo, channel);
    return channel;
  }

  /** It replaces any with the same id. */
  announce(announcement: Announcement): Announcement {
    this.announcements.set(announcement.NewsID, announcement);
    return announcement;
  }

  summary(now: number): Announcement {
    return summaryOf([...this.announcements.values()], now);
  }

  /** The data, and then the request with its status. `msgType` is the request's own. */
  answer(request: Resend, msgType: string, now: number): Item[] {
    const { ResendType, ChannelNo, ApplBegSeqNum: first, ApplEndSeqNum: last } = request;
    if (ChannelNo > LAST_CHANNEL) return [reject(0, msgType)];
    const sound = first >= 1n && (last === 0n || last >= first);
    if (ResendType !== RESEND.announcement && !(ResendType === RESEND.ticks && sound))
      return [reject(ChannelNo, msgType)];
    if (this.service === "forbidden" || this.service === "unavailable") return [reply(request, this.service)];
    return ResendType === RESEND.ticks ? this.ticksFor(request) : this.announcementFor(request, now);
  }

  protected get mostTicks(): bigint {
    return this.service === "partial" ? 1n : MOST_TICKS;
  }

  private ticksFor(request: Resend): Item[] {
    const { ChannelNo, ApplBegSeqNum: first, ApplEndSeqNum } = request;
    const channel = this.channels.get(ChannelNo);
    if (!channel || first > channel.highest) return [reply(request, "unavailable")];
    const wanted = ApplEndSeqNum || channel.highest;
    const last = least(least(wanted, channel.highest), first + this.mostTicks - 1n);
    const ticks = channel.ticks.slice(Number(first) - 1, Number(last));
    return [
      ...ticks,
      last === wanted ? reply(request, "complete") : reply({ ...request, ApplEndSeqNum: last }, "partial"),
    ];
  }

  private announcementFor(request: Resend, now: number): Item[] {
    const found = request.NewsID ? this.announcements.get(request.NewsID) : this.summary(now);
    return found ? [found, reply(request, "complete")] : [reply(request, "unavailable")];
  }
}

function reject(ChannelNo: number, RefMsgType: string): Item {
  return { kind: "businessReject", ChannelNo, RefMsgType, BusinessRejectReason: BAD_VALUE };
}

function reply(request: Resend, status: Service): Resend {
  const { kind, ResendType, ChannelNo, ApplBegSeqNum, ApplEndSeqNum } = request;
  // What a client wrote may not fit the field that it came in.
  const NewsID = /^[ -~]{0,8}$/.test(request.NewsID) ? request.NewsID : "";
  return { kind, ResendType, ChannelNo, ApplBegSeqNum, ApplEndSeqNum, NewsID, ResendStatus: STATUS[status] };
}
