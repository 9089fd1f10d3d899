import type { Message } from "../../protocols/message.ts";
import { describeItem, isTick, itemsOf, STATUS, ticksRequest } from "../../protocols/szse/market-data-items.ts";
import type { Item, Resend, Tick } from "../../protocols/szse/market-data-items.ts";
import type { RequirementId } from "../../catalogue/index.ts";
import { seconds } from "../../rules/rule.ts";
import { TradingSession } from "../gateway/trading-session.ts";
import { NotRun } from "../outcomes.ts";

export interface Resent {
  /** All that came between the last answer and this one. */
  readonly data: readonly Item[];
  readonly reply: Resend;
}

export function answersRequest({ name }: Item): boolean {
  return name === "Resend" || name === "BusinessReject";
}

/** Our session with a market-data gateway, on either port. The session cases drive it as they do any other. */
export class ReceivingSession extends TradingSession {
  /** Every message of market data, in order. */
  readonly heard: Item[] = [];
  /** Where the next answer begins. */
  private answered = 0;

  /** The first message, from this place in `heard` on, that passes the test. */
  async find<T extends Item>(test: (item: Item) => item is T, withinMs: number, from?: number): Promise<T | undefined>;
  async find(test: (item: Item) => boolean, withinMs: number, from?: number): Promise<Item | undefined>;
  async find(test: (item: Item) => boolean, withinMs: number, from = 0): Promise<Item | undefined> {
    let at = from;
    const found = (): boolean => {
      while (at < this.heard.length && !test(this.heard[at]!)) at++;
      return at < this.heard.length;
    };
    await this.runtime.until(() => found() || !this.live, withinMs);
    return found() ? this.heard[at] : undefined;
  }

  ticksOn(channel: number): Tick[] {
    return this.heard.filter(isTick).filter(({ ChannelNo }) => ChannelNo === channel);
  }

  /** Fails the case over a message. */
  refute(item: Item, expected: string, field?: string, blame?: RequirementId): never {
    const entry = this.runtime.sources.get(item)!;
    const first = entry.frame.message === item;
    return this.runtime.fail(
      { expected, received: describeItem(item), field: first ? field : undefined },
      entry,
      blame,
    );
  }

  /** The answer to the oldest request that has had none. Each message of a long one has the usual time. */
  async answer(blame?: RequirementId): Promise<Resent> {
    const { replyMs } = this.runtime.profile.timing;
    for (let from = this.answered; ;) {
      const reply = await this.find(answersRequest, replyMs, from);
      if (reply?.name === "BusinessReject") this.refute(reply, "a Resend with a status", undefined, blame);
      if (reply) {
        const data = this.heard.slice(this.answered, this.heard.indexOf(reply, from));
        this.answered += data.length + 1;
        return { data: data.filter(({ name }) => name !== "ChannelHeartbeat"), reply: reply as Resend };
      }
      if (!this.live || !this.heard.slice(from).some(isTick)) this.miss("a Resend with a status", replyMs, blame);
      from = this.heard.length;
    }
  }

  ask(request: Resend, blame?: RequirementId): Promise<Resent> {
    this.send(request);
    return this.answer(blame);
  }

  /** The answer holds the ticks asked for, in order from the first: all of them, or as many as it says. */
  expectTicks({ ChannelNo, ApplBegSeqNum, ApplEndSeqNum }: Resend, resent: Resent, blame?: RequirementId): Tick[] {
    const { data, reply } = this.needsService(resent, blame);
    data.forEach((item, at) => {
      const next = ApplBegSeqNum + BigInt(at);
      if (ApplEndSeqNum > 0n && next > ApplEndSeqNum)
        this.refute(item, `nothing after tick ${ApplEndSeqNum}`, undefined, blame);
      if (item.ChannelNo !== ChannelNo || item.ApplSeqNum !== next)
        this.refute(item, `tick ${next} of channel ${ChannelNo}`, "ApplSeqNum", blame);
    });
    const last = ApplBegSeqNum + BigInt(data.length) - 1n;
    if (data.length === 0 || (reply.ResendStatus === STATUS.complete && last < ApplEndSeqNum))
      this.refute(reply, `tick ${last + 1n} before that status`, "ResendStatus", blame);
    if (reply.ResendStatus === STATUS.partial && reply.ApplEndSeqNum !== last)
      this.refute(reply, `ApplEndSeqNum ${last}, the last tick sent`, "ApplEndSeqNum", "resend.partial");
    return data as Tick[];
  }

  /** Asks for these ticks, and again for the rest for as long as the answer is partial. */
  async fetch(channel: number, first: bigint, last: bigint, blame?: RequirementId): Promise<Tick[]> {
    const ticks: Tick[] = [];
    for (;;) {
      const request = ticksRequest(channel, first + BigInt(ticks.length), last);
      const resent = await this.ask(request, blame);
      for (const tick of this.expectTicks(request, resent, blame)) ticks.push(tick);
      if (resent.reply.ResendStatus === STATUS.complete || ticks.at(-1)!.ApplSeqNum === last) return ticks;
    }
  }

  /** A gateway may rightly refuse any request, and then shows nothing. */
  needsService(resent: Resent, blame?: RequirementId): Resent {
    const { reply } = resent;
    if (reply.ResendStatus === STATUS.forbidden || reply.ResendStatus === STATUS.unavailable)
      throw new NotRun(`It needs the gateway to serve a request, and it answered: ${describeItem(reply)}.`);
    if (reply.ResendStatus !== STATUS.complete && reply.ResendStatus !== STATUS.partial)
      this.refute(reply, "a ResendStatus from 1 to 4", "ResendStatus", blame);
    return resent;
  }

  /** It is the same message as one that came before. */
  expectSame(again: Item, { More, ...original }: Item): void {
    this.runtime.check(again, original);
  }

  /** No channel with ticks or a heartbeat has been silent for longer than this, unless it has ended. */
  expectNoSilence(statedMs: number): void {
    const { profile, sources, transcript } = this.runtime;
    const { toleranceMs } = profile.timing;
    const beating = this.heard.filter((item) => isTick(item) || item.name === "ChannelHeartbeat");
    const stalled = sources.get(this.heard.at(-1)!)!.stalled;
    for (const channel of new Set(beating.map(({ ChannelNo }) => ChannelNo))) {
      const own = this.heard.filter(({ ChannelNo }) => ChannelNo === channel);
      const times = own.map((item) => sources.get(item)!).map((entry) => entry.at - entry.stalled);
      if (own.every((item) => item.EndOfChannel !== "Y")) times.push(transcript.elapsed - stalled);
      const longest = times.reduce((most, time, at) => Math.max(most, time - (times[at - 1] ?? time)), 0);
      if (longest <= statedMs + toleranceMs) continue;
      this.runtime.fail({
        expected: `a message on channel ${channel} at least every ${seconds(statedMs)} (tolerance ${seconds(toleranceMs)})`,
        received: `nothing for ${seconds(longest)}`,
      });
    }
  }

  /** An answer is also left for a step that expects one. */
  protected override absorb(message: Message): boolean {
    const items = itemsOf(message);
    for (const item of items) {
      this.runtime.sources.set(item, this.runtime.sources.get(message)!);
      this.heard.push(item);
    }
    return items.length > 0 && !items.some(answersRequest);
  }
}
