import type { Frame } from "../../link/frame.ts";
import { IdleTimer } from "../../link/idle-timer.ts";
import type { MarketData } from "../../protocols/protocol.ts";
import { itemsOf, type Item } from "../../protocols/szse/market-data-items.ts";
import type { Gateway } from "../gateway/gateway.ts";
import type { Parts } from "../parts.ts";
import type { Archive } from "./archive.ts";
import { summaryOf } from "./samples.ts";
import { feedNamed, Source } from "./source.ts";

const ORDER_MS = 500;
/** So many orders came before anybody could log on. */
const OPENING_ORDERS = 20;

/** The reference market-data gateway. Its market runs whether or not anybody listens. */
export class Publisher {
  /** 8.5: each port takes one session, by the same rules as a trading gateway's. */
  readonly live: Gateway;
  readonly resend: Gateway;
  readonly archive: Archive;
  private readonly terms: MarketData;
  private readonly source: Source;
  private readonly timers: readonly IdleTimer[];
  private closed = false;

  constructor(private readonly parts: Parts) {
    const { protocol, clock } = parts;
    this.terms = protocol.marketData!;
    this.archive = new parts.Archive();
    this.source = new Source(this.terms, this.archive);
    this.live = new parts.Gateway(parts);
    this.resend = new parts.Gateway({ ...parts, GatewaySession: this.resendSessions() });

    for (const { channel } of this.terms.feeds) this.archive.channel(channel);
    for (let placed = 0; placed < OPENING_ORDERS; placed++) this.trade();
    this.publish("announcements");
    this.timers = [
      new IdleTimer(clock, ORDER_MS, () => this.trade()),
      new IdleTimer(clock, this.terms.heartbeatSeconds * 1000, () => this.beat()),
      new IdleTimer(clock, this.terms.statusSeconds * 1000, () => this.cycle()),
    ];
  }

  publish(feed: string): void {
    if (this.archive.channel(feedNamed(this.terms, feed).channel).ended) throw new Error("the day is closed");
    this.send(this.source.next(feed, this.parts.clock.wall()));
  }

  /** Ends every channel that has ticks. */
  closeDay(): void {
    this.closed = true;
    for (const { messages, channel } of this.terms.feeds)
      this.archive.channel(channel).ended = messages.includes("TickOrder");
    this.beat();
  }

  stop(): void {
    for (const timer of this.timers) timer.stop();
  }

  protected send(items: readonly Item[]): void {
    for (const item of items) this.live.session?.send(item);
  }

  private trade(): void {
    if (!this.closed) this.send(this.source.auction.step(this.parts.clock.wall()));
  }

  private beat(): void {
    this.publish("auction-snapshots");
    this.send([...this.archive.channels.values()].map((channel) => channel.heartbeat()));
  }

  private cycle(): void {
    for (const { name, channel } of this.terms.feeds) {
      if (name === "announcements") this.send([summaryOf(this.archive.announcements, this.parts.clock.wall())]);
      else if (!this.archive.channel(channel).ended) this.publish(name);
    }
  }

  private resendSessions(): Parts["GatewaySession"] {
    const { archive, parts } = this;
    return class extends parts.GatewaySession {
      protected override receive(frame: Frame): void {
        super.receive(frame);
        for (const item of itemsOf(frame.message)) {
          if (item.name !== "Resend") continue;
          for (const answer of archive.answer(item, frame.decoded.msgType, parts.clock.wall())) this.send(answer);
        }
      }
    };
  }
}
