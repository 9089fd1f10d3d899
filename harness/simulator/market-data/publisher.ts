import type { Frame } from "../../link/frame.ts";
import { IdleTimer } from "../../link/idle-timer.ts";
import { feedNamed, marketDataOf, type Feed, type MarketData } from "../../protocols/szse-md/feeds.ts";
import { isKind, itemsOf, type MarketDataMessage } from "../../protocols/szse-md/messages.ts";
import type { Gateway, GatewayParts } from "../gateway/gateway.ts";
import type { GatewaySession } from "../gateway/session.ts";
import type { Archive } from "./archive.ts";
import { channelOf, Source, statisticsOf } from "./source.ts";
import { stamp } from "./stamp.ts";

export interface PublisherParts extends GatewayParts {
  readonly Archive: typeof Archive;
  readonly Gateway: typeof Gateway;
  readonly GatewaySession: typeof GatewaySession;
}

const ORDER_MS = 500;
/** So many orders came before anybody could log on. */
const OPENING_ORDERS = 20;

function comesWithHeartbeats({ name }: Feed): boolean {
  return name === "auction-snapshots" || name === "market-status";
}

/** The reference market-data gateway. Its market runs whether or not anybody listens. */
export class Publisher {
  /** 2.1.3: each port takes one session, by the same rules as a trading gateway's. */
  readonly live: Gateway;
  readonly resend: Gateway;
  readonly archive: Archive;
  private readonly terms: MarketData;
  private readonly source: Source;
  private readonly timers: readonly IdleTimer[];
  private beats = 0;

  constructor(private readonly parts: PublisherParts) {
    const { protocol, clock } = parts;
    this.terms = marketDataOf(protocol);
    this.archive = new parts.Archive();
    this.source = new Source(this.archive);
    this.live = new parts.Gateway(parts);
    this.resend = new parts.Gateway({ ...parts, GatewaySession: this.resendSessions() });

    for (const feed of this.terms.feeds) this.archive.channel(channelOf(feed));
    for (let placed = 0; placed < OPENING_ORDERS; placed++) this.trade();
    this.publish("announcements");
    this.timers = [
      new IdleTimer(clock, ORDER_MS, () => this.trade()),
      new IdleTimer(clock, this.terms.periods.channelHeartbeat * 1000, () => this.beat()),
    ];
  }

  publish(name: string): void {
    const feed = feedNamed(this.terms, name);
    if (this.hasEnded(feed)) throw new Error("the day is closed");
    this.send(this.source.next(feed, this.parts.clock.wall()));
  }

  /** Ends every channel that has ticks. */
  closeDay(): void {
    for (const feed of this.terms.feeds) this.archive.channel(channelOf(feed)).ended = feed.kinds.includes("tickOrder");
    this.beat();
  }

  stop(): void {
    for (const timer of this.timers) timer.stop();
  }

  protected send(messages: readonly MarketDataMessage[]): void {
    for (const message of messages) this.live.session?.send(message);
  }

  private hasEnded(feed: Feed): boolean {
    return this.archive.channel(channelOf(feed)).ended;
  }

  private trade(): void {
    const { auction } = this.source;
    if (!auction.channel.ended) this.send(auction.step(this.parts.clock.wall()));
  }

  private beat(): void {
    const { feeds, periods } = this.terms;
    for (const { name } of feeds.filter(comesWithHeartbeats)) this.publish(name);
    if ((this.beats * periods.channelHeartbeat) % periods.securityStatus === 0) this.cycle();
    this.beats++;
    this.send([...this.archive.channels.values()].map((channel) => channel.heartbeat()));
  }

  private cycle(): void {
    const now = this.parts.clock.wall();
    const { feeds } = this.terms;
    for (const feed of feeds) {
      if (feed.name === "announcements") this.send([this.archive.summary(now)]);
      else if (!comesWithHeartbeats(feed) && !this.hasEnded(feed)) this.publish(feed.name);
    }
    this.send(statisticsOf(feeds, stamp(now)));
  }

  private resendSessions(): PublisherParts["GatewaySession"] {
    const { archive, parts } = this;
    return class extends parts.GatewaySession {
      protected override receive(frame: Frame): void {
        super.receive(frame);
        for (const request of itemsOf(frame.message).filter(isKind("resend")))
          for (const answer of archive.answer(request, frame.decoded.msgType, parts.clock.wall())) this.send(answer);
      }
    };
  }
}
