import type { Frame } from "../../link/frame.ts";
import type { Socket } from "../../link/network.ts";
import type { Logon } from "../../protocols/message.ts";
import { resendCompId } from "../../protocols/profile.ts";
import { announcementRequest, ENTRY, entryPrice, isTick, itemsOf } from "../../protocols/szse-md/messages.ts";
import { RESEND, STATUS, ticksRequest } from "../../protocols/szse-md/messages.ts";
import type { Announcement, Item, Resend, Tick } from "../../protocols/szse-md/messages.ts";
import { listingOf, readSummary, type Listing } from "../../protocols/szse-md/summary.ts";
import { memoryJournal } from "../oms/journal.ts";
import type { Oms, OmsParts } from "../oms/oms.ts";
import type { OmsSession } from "../oms/session.ts";
import { userReport } from "./samples.ts";

export interface ReceiverParts extends OmsParts {
  readonly Oms: typeof Oms;
  readonly OmsSession: typeof OmsSession;
}

type Dial = () => Promise<Socket>;
type Send = (item: Item) => void;

interface Gap {
  readonly ChannelNo: number;
  first: bigint;
  readonly last: bigint;
}

/** The reference market-data client: it follows every channel's ticks and the announcements, and asks for those that it lacks. */
export class Receiver {
  /** The sessions are kept by the same rules as an OMS's. The live one comes first. */
  readonly ports: Oms[];
  /** How many ticks of each channel it has taken in. */
  readonly taken = new Map<number, number>();
  /** With the six places of MDEntryPx, by SecurityID. */
  readonly lastPrices = new Map<string, bigint | undefined>();
  protected readonly highest = new Map<number, bigint>();
  readonly announcements = new Map<string, Listing>();
  /** Oldest first. One is asked for at a time. */
  protected readonly gaps: Gap[] = [];
  private request: Send | undefined;
  private askedFrom: bigint | undefined;

  constructor(parts: ReceiverParts, live: Dial, resend: Dial | undefined) {
    this.ports = [this.port(parts, live, (send) => send(userReport(parts.clock.wall())))];
    if (!resend) return;
    const profile = { ...parts.profile, senderCompId: resendCompId(parts.profile) };
    this.ports.push(this.port({ ...parts, profile }, resend, (send) => this.beginResending(send)));
  }

  protected hear(item: Item): void {
    if (isTick(item)) this.hearTick(item);
    else if (item.kind === "announcement") this.hearAnnouncement(item);
    else if (item.kind === "channelHeartbeat") this.learnOf(item.ChannelNo, item.ApplLastSeqNum);
    else if (item.kind === "snapshot") this.lastPrices.set(item.SecurityID, entryPrice(item, ENTRY.last));
    else if (item.kind === "resend" && item.ResendType === RESEND.ticks) this.hearStatus(item);
  }

  protected hearTick(tick: Tick): void {
    const { ChannelNo, ApplSeqNum } = tick;
    const [gap] = this.gaps;
    if (ApplSeqNum > (this.highest.get(ChannelNo) ?? 0n)) {
      this.learnOf(ChannelNo, ApplSeqNum - 1n);
      this.highest.set(ChannelNo, ApplSeqNum);
      this.take(tick);
    } else if (gap?.ChannelNo === ChannelNo && ApplSeqNum === gap.first && ApplSeqNum <= gap.last) {
      gap.first++;
      this.take(tick);
    }
  }

  protected take({ kind, ChannelNo }: Tick): void {
    if (kind !== "tickPlaceholder") this.taken.set(ChannelNo, (this.taken.get(ChannelNo) ?? 0) + 1);
  }

  protected holds({ id, size, time }: Listing): boolean {
    const held = this.announcements.get(id);
    return held !== undefined && held.size === size && held.time === time;
  }

  private hearAnnouncement(announcement: Announcement): void {
    if (announcement.NewsID) {
      this.announcements.set(announcement.NewsID, listingOf(announcement));
      return;
    }
    for (const listing of readSummary(announcement).listings)
      if (!this.holds(listing)) this.request?.(announcementRequest(listing.id));
  }

  protected beginResending(send: Send): void {
    this.request = send;
    this.ask();
    send(announcementRequest(""));
  }

  /** The channel has ticks up to this one. */
  private learnOf(ChannelNo: number, last: bigint): void {
    const first = (this.highest.get(ChannelNo) ?? 0n) + 1n;
    if (last < first) return;
    this.highest.set(ChannelNo, last);
    if (this.ports.length > 1 && this.gaps.push({ ChannelNo, first, last }) === 1) this.ask();
  }

  /** A gap is given up once an answer brings none of it. */
  private hearStatus({ ResendStatus }: Resend): void {
    if (ResendStatus !== STATUS.partial || this.gaps[0]?.first === this.askedFrom) this.gaps.shift();
    this.ask();
  }

  private ask(): void {
    while (this.gaps[0] && this.gaps[0].first > this.gaps[0].last) this.gaps.shift();
    const [gap] = this.gaps;
    this.askedFrom = gap?.first;
    if (gap) this.request?.(ticksRequest(gap.ChannelNo, gap.first, gap.last));
  }

  private port(parts: ReceiverParts, dial: Dial, loggedOn: (send: Send) => void): Oms {
    const hear = (item: Item): void => this.hear(item);
    class OmsSession extends parts.OmsSession {
      protected override begin(reply: Logon): void {
        super.begin(reply);
        loggedOn((item) => this.send(item));
      }

      protected override receive(frame: Frame): void {
        super.receive(frame);
        if (this.phase === "loggedOn") itemsOf(frame.message).forEach(hear);
      }
    }
    return new parts.Oms({ ...parts, OmsSession }, memoryJournal(), dial);
  }
}
