import { say, type Wording } from "../../base/wording.ts";
import type { RequirementId } from "../../catalogue/index.ts";
import { flawIn, type Flaw, type Resent } from "../../model/market-data/answers.ts";
import type { Message } from "../../protocols/message.ts";
import { describeItem, isTick, itemsOf, STATUS, ticksRequest } from "../../protocols/szse-md/messages.ts";
import type { BusinessReject, Item, Resend, Tick } from "../../protocols/szse-md/messages.ts";
import { seconds } from "../../rules/rule.ts";
import { TradingSession } from "../gateway/trading-session.ts";
import { NotRun } from "../outcomes.ts";

export function answersRequest(item: Item): item is Resend | BusinessReject {
  return item.kind === "resend" || item.kind === "businessReject";
}

/** Our session with a market-data gateway, on either port. The session cases drive it as they do any other. */
export class ReceivingSession extends TradingSession {
  /** Every message of market data, in order. */
  readonly heard: Item[] = [];
  /** Where the next answer begins. */
  private answered = 0;
  /** The places in `heard` before which a message of an unknown type came. */
  private readonly unknownAt = new Set<number>();

  /** The first message, from this place in `heard` on, that passes the test. */
  async find<T extends Item>(test: (item: Item) => item is T, withinMs: number, from?: number): Promise<T | undefined>;
  async find(test: (item: Item) => boolean, withinMs: number, from?: number): Promise<Item | undefined>;
  async find(test: (item: Item) => boolean, withinMs: number, from = 0): Promise<Item | undefined> {
    let searched = from;
    let found: Item | undefined;
    const search = (): boolean => {
      found ??= this.heard.slice(searched).find(test);
      searched = this.heard.length;
      return found !== undefined;
    };
    await this.runtime.until(() => search() || !this.live, withinMs);
    return found;
  }

  ticksOn(channel: number): Tick[] {
    return this.heard.filter(isTick).filter(({ ChannelNo }) => ChannelNo === channel);
  }

  /** Fails the case over a message. */
  refute(item: Item, expected: Wording, field?: string, blame?: RequirementId): never {
    const entry = this.runtime.sources.get(item);
    const first = entry?.frame.message === item;
    return this.runtime.fail(
      { expected, received: describeItem(item), field: first ? field : undefined },
      entry,
      blame,
    );
  }

  /** Fails the case over what a model found, if anything. */
  expectNoFlaw(flaw: Flaw | undefined, blame?: RequirementId): void {
    if (flaw) this.refute(flaw.item, flaw.expected, flaw.field, flaw.blame ?? blame);
  }

  /** The answer to the oldest request that has had none. Each message of a long one has the usual time. */
  async answer(blame?: RequirementId): Promise<Resent> {
    const { replyMs } = this.runtime.profile.timing;
    const wanted = say("a Resend with a status", "带状态的重传消息");
    for (let from = this.answered; ; from = this.heard.length) {
      const reply = await this.find(answersRequest, replyMs, from);
      if (reply?.kind === "businessReject") this.refute(reply, wanted, undefined, blame);
      if (reply) return this.takeAnswer(reply, this.heard.indexOf(reply, from));
      if (!this.live || !this.heard.slice(from).some(isTick)) this.miss(wanted, replyMs, blame);
    }
  }

  ask(request: Resend, blame?: RequirementId): Promise<Resent> {
    this.send(request);
    return this.answer(blame);
  }

  expectTicks(request: Resend, resent: Resent, blame?: RequirementId): Tick[] {
    this.expectNoFlaw(flawIn(request, this.needsService(resent, blame)), blame);
    return resent.data.filter(isTick);
  }

  /** Asks for these ticks, and again for the rest for as long as the answer is partial. */
  async fetch(channel: number, first: bigint, last: bigint, blame?: RequirementId): Promise<Tick[]> {
    const ticks: Tick[] = [];
    for (let from = first; ;) {
      const request = ticksRequest(channel, from, last);
      const resent = await this.ask(request, blame);
      for (const tick of this.expectTicks(request, resent, blame)) ticks.push(tick);
      const { ResendStatus, ApplEndSeqNum } = resent.reply;
      if (ResendStatus === STATUS.complete || (last > 0n && ApplEndSeqNum >= last)) return ticks;
      from = ApplEndSeqNum + 1n;
    }
  }

  /** A gateway may rightly refuse any request, and then shows nothing. */
  needsService(resent: Resent, blame?: RequirementId): Resent {
    const { reply } = resent;
    if (reply.ResendStatus === STATUS.forbidden || reply.ResendStatus === STATUS.unavailable) {
      throw new NotRun(
        say(
          `It needs the gateway to serve a request, and it answered: ${describeItem(reply).en}.`,
          `需要网关完成一次重传，而其应答为：${describeItem(reply).zh}。`,
        ),
      );
    }
    if (reply.ResendStatus !== STATUS.complete && reply.ResendStatus !== STATUS.partial)
      this.refute(reply, say("a ResendStatus from 1 to 4", "ResendStatus 为 1 至 4"), "ResendStatus", blame);
    return resent;
  }

  /** No channel with ticks or a heartbeat has been silent for longer than this, unless it has ended. */
  expectNoSilence(statedMs: number): void {
    const { profile, sources, transcript } = this.runtime;
    const { toleranceMs } = profile.timing;
    const entriesOf = (items: Item[]): { at: number; stalled: number }[] =>
      items.flatMap((one) => sources.get(one) ?? []);
    const beating = this.heard.filter((item) => isTick(item) || item.kind === "channelHeartbeat");
    const [{ stalled } = { stalled: 0 }] = entriesOf(this.heard.slice(-1));
    for (const channel of new Set(beating.map(({ ChannelNo }) => ChannelNo))) {
      const own = this.heard.filter(({ ChannelNo }) => ChannelNo === channel);
      const times = entriesOf(own).map((entry) => entry.at - entry.stalled);
      const ended = own.some((item) => item.kind === "channelHeartbeat" && item.EndOfChannel === "Y");
      if (!ended) times.push(transcript.elapsed - stalled);
      const longest = times.reduce((most, time, at) => Math.max(most, time - (times[at - 1] ?? time)), 0);
      if (longest <= statedMs + toleranceMs) continue;
      const [stated, tolerance] = [seconds(statedMs), seconds(toleranceMs)];
      this.runtime.fail({
        expected: say(
          `a message on channel ${channel} at least every ${stated} (tolerance ${tolerance})`,
          `频道 ${channel} 至少每 ${stated} 有一条消息（容差 ${tolerance}）`,
        ),
        received: say(`nothing for ${seconds(longest)}`, `${seconds(longest)} 内没有消息`),
      });
    }
  }

  /** An answer is also left for a step that expects one. */
  protected override absorb(message: Message): boolean {
    const entry = this.runtime.sources.get(message);
    if (message.kind === "unread" && entry?.frame.findings.some(({ code }) => code === "unknown-type")) {
      this.unknownAt.add(this.heard.length);
      return true;
    }
    const items = itemsOf(message);
    for (const item of items) {
      if (entry) this.runtime.sources.set(item, entry);
      this.heard.push(item);
    }
    return items.length > 0 && !items.some(answersRequest);
  }

  private takeAnswer(reply: Resend, end: number): Resent {
    const start = this.answered;
    this.answered = end + 1;
    const data = this.heard.slice(start, end).filter(({ kind }) => kind !== "channelHeartbeat");
    return { data, reply, withUnknown: [...this.unknownAt].some((at) => at >= start && at <= end) };
  }
}
