/** A day's ticks and announcements, and the answers to requests for them. */
import { RESEND, STATUS } from "../../protocols/szse/market-data-items.ts";
import type { Announcement, ChannelHeartbeat, Item, Resend, Tick } from "../../protocols/szse/market-data-items.ts";
import { least } from "../../wire/decimal.ts";
import type { Fields } from "../../wire/schema.ts";
import { summaryOf } from "./samples.ts";

/** No document limits a request. This keeps an answer from making its own reader look slow. */
const MOST_TICKS = 500n;
/** STEP can carry a higher number in a payload than in the envelope of its answer. */
const LAST_CHANNEL = 65_535;
const BAD_VALUE = 20106;

export class Channel {
  readonly ticks: Tick[] = [];
  ended = false;

  constructor(readonly ChannelNo: number) {}

  get highest(): bigint {
    return BigInt(this.ticks.length);
  }

  /** Gives it the next number. */
  add(name: Tick["name"], fields: Fields): Tick {
    const tick = { ...fields, kind: "other", name, ChannelNo: this.ChannelNo, ApplSeqNum: this.highest + 1n } as Tick;
    this.ticks.push(tick);
    return tick;
  }

  heartbeat(): ChannelHeartbeat {
    const { ChannelNo, highest: ApplLastSeqNum, ended } = this;
    return { kind: "other", name: "ChannelHeartbeat", ChannelNo, ApplLastSeqNum, EndOfChannel: ended ? "Y" : "N" };
  }
}

export class Archive {
  readonly channels = new Map<number, Channel>();
  readonly announcements: Announcement[] = [];
  /** The best that a request can get. At `partial`, that is one tick. */
  service: keyof typeof STATUS = "complete";

  channel(ChannelNo: number): Channel {
    if (!this.channels.has(ChannelNo)) this.channels.set(ChannelNo, new Channel(ChannelNo));
    return this.channels.get(ChannelNo)!;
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
    const found = request.NewsID
      ? this.announcements.find(({ NewsID }) => NewsID === request.NewsID)
      : summaryOf(this.announcements, now);
    return found ? [found, reply(request, "complete")] : [reply(request, "unavailable")];
  }
}

function reject(ChannelNo: number, RefMsgType: string): Item {
  return { kind: "other", name: "BusinessReject", ChannelNo, RefMsgType, BusinessRejectReason: BAD_VALUE };
}

function reply({ More, ...request }: Resend, status: keyof typeof STATUS): Resend {
  // What a client wrote may not fit the field that it came in.
  const NewsID = /^[ -~]{0,8}$/.test(request.NewsID) ? request.NewsID : "";
  return { ...request, NewsID, Text: "", ResendStatus: STATUS[status] };
}
