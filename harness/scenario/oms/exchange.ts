import { merged } from "../../base/merged.ts";
import { say } from "../../base/wording.ts";
import {
  streamKey,
  streamsOf,
  type Cancel,
  type Cancelled,
  type Order,
  type StreamId,
  type StreamInfo,
  type Trade,
  type Terms,
} from "../../protocols/message.ts";
import { hasPartitions, ownPbu, streamInfoFor } from "../../protocols/profile.ts";
import { businessOf, type Protocol } from "../../protocols/protocol.ts";
import { cancelOf, orderWith, termsFor } from "../../protocols/requests.ts";
import { Answers, type Working } from "../../simulator/answers.ts";
import { ReportStore, type Draft, type Stream } from "../../simulator/report-store.ts";
import { formatMoment } from "../../wire/formats.ts";
import { NotApplicable, NotRun } from "../outcomes.ts";
import type { CaseRuntime } from "../runtime.ts";

/** An OMS that has been running may be this far into a stream that we know nothing of. */
const MOST_ADOPTED = 1_000_000n;

const SPARE_STREAMS = 6;

const DAY_MS = 86_400_000;

interface TradingDay {
  readonly startedAt: number;
  readonly store: ReportStore;
  readonly answers: Answers;
  /** The streams whose length we know. Undefined on a day that we began, and so know whole. */
  readonly known: Set<string> | undefined;
}

function tradingDay(protocol: Protocol, startedAt: number, known?: Set<string>): TradingDay {
  const answers = new Answers(protocol, Number(formatMoment("YYYYMMDD", startedAt)));
  return { startedAt, store: new ReportStore(protocol), answers, known };
}

/** The exchange that cases play to an OMS: a day's streams, and the reports that a case puts in them. */
export class Exchange {
  private readonly usual: StreamInfo;
  private readonly calendar: { today: TradingDay };
  private readonly known: Set<string>;
  /** Announced for the use of later cases. */
  private readonly spares: Set<Stream>;
  private readonly working = new WeakMap<Order, Working>();
  private usualOrder: Order | undefined;

  constructor(private readonly runtime: CaseRuntime) {
    const { protocol, profile, clock } = runtime;
    this.usual = streamInfoFor(protocol, profile);
    this.known = runtime.remember("known streams", () => new Set());
    this.spares = runtime.remember("spare streams", () => new Set());
    this.calendar = runtime.remember("calendar", () => ({ today: tradingDay(protocol, clock.wall(), this.known) }));
  }

  get store(): ReportStore {
    return this.calendar.today.store;
  }

  get answers(): Answers {
    const { answers } = this.calendar.today;
    answers.time = this.runtime.clock.wall();
    return answers;
  }

  get hasPartitions(): boolean {
    return this.stream.id.SetID !== "";
  }

  /** Every stream starts again at 1. A week on, the date is a working day if today is. */
  beginNextDay(): void {
    this.calendar.today = tradingDay(this.runtime.protocol, this.calendar.today.startedAt + 7 * DAY_MS);
  }

  /** The usual announcement, with any further partitions or PBUs. */
  info(partitions: readonly string[] = [], pbus: readonly string[] = []): StreamInfo {
    const { Pbus, Sets } = this.usual;
    const added = partitions.filter((SetID) => !Sets.some((usual) => usual.SetID === SetID));
    return {
      ...this.usual,
      Pbus: [...Pbus, ...pbus.map((Pbu) => ({ Pbu }))],
      Sets: [...Sets, ...added.map((SetID) => ({ SetID }))],
    };
  }

  /** The usual announcement with these streams. A long-lived OMS is told of some more, which later cases can use. */
  infoWithSpares(streams: readonly Stream[]): StreamInfo {
    const count = this.runtime.setting.target.shared && this.hasPartitions ? SPARE_STREAMS : 0;
    const spares = Array.from({ length: count }, () => this.newStream());
    for (const stream of spares) this.spares.add(stream);
    return this.info([...streams, ...spares].map(({ id }) => id.SetID));
  }

  /** The spare streams of an announcement that no case has used. */
  sparesIn(info: StreamInfo): Stream[] {
    const announced = streamsOf(info).map((id) => this.store.stream(id));
    return announced.filter((stream) => this.spares.has(stream) && stream.length === 0n);
  }

  /** Where the first business is reported. */
  get stream(): Stream {
    const { protocol } = this.runtime;
    return this.store.stream({
      Pbu: this.usual.Pbus[0]!.Pbu,
      SetID: protocol.trading.businesses[0]!.partitions[0]!,
    });
  }

  needsPartitions(): void {
    if (!hasPartitions(this.runtime.protocol))
      throw new NotApplicable(say("The profile's edition has no partitions.", "配置文件所选的版本没有分区。"));
  }

  /** A stream of which the OMS has had nothing: its only one, if it has only one and has just been started. */
  unreadStream(): Stream {
    if (hasPartitions(this.runtime.protocol) || this.runtime.setting.target.shared) return this.newStream();
    this.known.add(streamKey(this.stream.id));
    return this.stream;
  }

  /** A stream in a partition that this OMS has not met today. */
  newStream(): Stream {
    this.needsPartitions();
    const room = Math.min(this.runtime.protocol.streams.largestPartition, 9999) - 400;
    for (let offset = this.runtime.ids.series; ; offset++) {
      const id = { Pbu: this.stream.id.Pbu, SetID: String(400 + (offset % room)) };
      if (this.known.has(streamKey(id)) || this.info().Sets.some(({ SetID }) => SetID === id.SetID)) continue;
      this.known.add(streamKey(id));
      return this.store.stream(id);
    }
  }

  /** The first time that an OMS names a stream, we take its word for how many reports it has had. */
  adopt(id: StreamId, had: bigint): void {
    if (this.calendar.today.known?.has(streamKey(id)) ?? true) return;
    if (had > MOST_ADOPTED)
      throw new NotRun(
        say(
          `The OMS is ${had} reports into a stream. Start it on an empty day.`,
          `柜台在某个报告流上已有 ${had} 条回报。请清空当日的订单和回报后再启动。`,
        ),
      );
    this.known.add(streamKey(id));
    const stream = this.store.stream(id);
    this.report(Number(had - stream.length), stream);
  }

  /** Adds acknowledgements of orders that the OMS did not send, as another system on its PBU would cause. */
  report(count: number, stream = this.stream): void {
    const { answers } = this;
    const [security] = this.runtime.profile.securities;
    this.usualOrder ??= this.foreignOrder();
    for (let added = 0; added < count; added++) {
      const order = merged(this.usualOrder, { ClOrdID: this.foreignId("X") });
      stream.append(answers.accepted(answers.work(order, security!)));
    }
  }

  /** An order that the OMS did not send. Its id begins with `prefix`. */
  foreignOrder(terms?: Terms, prefix = "X"): Order {
    const { protocol, profile } = this.runtime;
    const identity = { BizPbu: ownPbu(protocol, profile), ClOrdID: this.foreignId(prefix) };
    return orderWith(protocol, profile, {
      ...(terms ?? termsFor(protocol, profile, profile.securities[0]!)),
      ...identity,
    });
  }

  /** A cancel that the OMS did not send. */
  foreignCancel(order: Order): Cancel {
    return cancelOf(this.runtime.protocol, order, this.foreignId("X"));
  }

  accept(order: Order, stream = this.stream): void {
    stream.append(this.answers.accepted(this.work(order)));
  }

  reject(order: Order): void {
    this.stream.append(this.answers.rejected(order, this.answers.code("invalid")));
  }

  tradeOf(order: Order, quantity: bigint, price = order.Price ?? 0n): Draft<Trade> {
    return this.answers.trade(this.work(order), price, quantity);
  }

  fill(order: Order, quantity: bigint, price?: bigint): void {
    this.stream.append(this.tradeOf(order, quantity, price));
  }

  /** Without a cancel, it is the exchange's own doing. */
  cancel(order: Order, cancel?: Cancel): void {
    const quote = cancel && businessOf(this.runtime.protocol, order)?.trades === "quote";
    this.stream.append(quote ? this.answers.quoteCancelled(cancel) : this.answers.cancelled(this.work(order), cancel));
  }

  /** What the exchange reports when it cancels an order by itself. */
  cancellationOf(order: Order): Draft<Cancelled> {
    return this.answers.cancelled(this.work(order));
  }

  rejectCancel(cancel: Cancel): void {
    this.stream.append(this.answers.cancelRejected(cancel, this.answers.code("cannotCancel"), "accepted"));
  }

  private foreignId(prefix: string): string {
    return prefix + this.runtime.ids.next().slice(prefix.length);
  }

  private work(order: Order): Working {
    const { securities } = this.runtime.profile;
    const security = securities.find(({ business }) => business.id === order.BizID) ?? securities[0]!;
    if (!this.working.has(order)) this.working.set(order, this.answers.work(order, security));
    return this.working.get(order)!;
  }
}
