import { streamKey, type Cancel, type Order, type StreamId, type StreamInfo } from "../../protocols/message.ts";
import { DEFAULT_PBU, editionBusinesses } from "../../protocols/profile.ts";
import { orderWith, termsFor } from "../../protocols/requests.ts";
import { Answers, BUSINESS_CODES, type Working } from "../../simulator/answers.ts";
import { ReportStore, type Stream } from "../../simulator/report-store.ts";
import { formatMoment } from "../../wire/formats.ts";
import { NotRun } from "../outcomes.ts";
import type { Stage } from "../stage.ts";

/** An OMS that has been running may be this far into a stream that we know nothing of. */
const MOST_ADOPTED = 1_000_000n;

/** The exchange that cases play to an OMS: a day's streams, and the reports that a case puts in them. */
export class Exchange {
  readonly store: ReportStore;
  readonly pbu: string;
  private readonly builder: Answers;
  private readonly known: Set<string>;
  private readonly working = new WeakMap<Order, Working>();

  constructor(private readonly stage: Stage) {
    const { protocol, profile, clock } = stage;
    this.pbu = profile.pbu ?? DEFAULT_PBU;
    this.store = stage.remember("store", () => new ReportStore(protocol));
    this.known = stage.remember("known streams", () => new Set());
    this.builder = stage.remember(
      "answers",
      () => new Answers(protocol, Number(formatMoment("YYYYMMDD", clock.wall()))),
    );
  }

  get answers(): Answers {
    this.builder.time = this.stage.clock.wall();
    return this.builder;
  }

  /** The usual announcement, with any further partitions or PBUs. */
  info(partitions: readonly string[] = [], pbus: readonly string[] = []): StreamInfo {
    const usual = editionBusinesses(this.stage.protocol, this.stage.profile).flatMap((business) => business.partitions);
    const Sets = [...new Set([...usual, ...partitions])].map((SetID) => ({ SetID }));
    return { kind: "streamInfo", Pbus: [this.pbu, ...pbus].map((Pbu) => ({ Pbu })), Sets };
  }

  /** Where the first business is reported. */
  get stream(): Stream {
    return this.store.stream({ Pbu: this.pbu, SetID: this.stage.protocol.trading.businesses[0]!.partitions[0]! });
  }

  /** A stream in a partition that this OMS has not met today. */
  newStream(): Stream {
    const room = Math.min(this.stage.protocol.streams.largestPartition, 9999) - 400;
    for (let offset = this.stage.ids.series; ; offset++) {
      const id = { Pbu: this.pbu, SetID: String(400 + (offset % room)) };
      if (this.known.has(streamKey(id)) || this.info().Sets.some(({ SetID }) => SetID === id.SetID)) continue;
      this.known.add(streamKey(id));
      return this.store.stream(id);
    }
  }

  /** The first time that an OMS names a stream, we take its word for how many reports it has had. */
  adopt(id: StreamId, had: bigint): void {
    if (this.known.has(streamKey(id))) return;
    if (had > MOST_ADOPTED) throw new NotRun(`The OMS is ${had} reports into a stream. Start it on an empty day.`);
    this.known.add(streamKey(id));
    const stream = this.store.stream(id);
    this.report(Number(had - stream.length), stream);
  }

  /** Adds acknowledgements of orders that the OMS did not send, as another system on its PBU would cause. */
  report(count: number, stream = this.stream): void {
    const { protocol, profile, ids } = this.stage;
    const security = profile.securities[0]!;
    for (let added = 0; added < count; added++) {
      const order = orderWith(protocol, profile, {
        ...termsFor(protocol, profile, security),
        BizPbu: stream.id.Pbu,
        ClOrdID: `X${ids.next().slice(1)}`,
      });
      stream.append(this.answers.accepted(this.answers.work(order, security)));
    }
  }

  accept(order: Order): void {
    const { securities } = this.stage.profile;
    const security = securities.find(({ business }) => business.id === order.BizID) ?? securities[0]!;
    const working = this.answers.work(order, security);
    this.working.set(order, working);
    this.stream.append(this.answers.accepted(working));
  }

  reject(order: Order): void {
    this.stream.append(this.answers.rejected(order, BUSINESS_CODES.invalid));
  }

  fill(order: Order, quantity: bigint, price = order.Price): void {
    this.stream.append(this.answers.trade(this.working.get(order)!, price, quantity));
  }

  cancel(order: Order, cancel: Cancel): void {
    this.stream.append(this.answers.cancelled(this.working.get(order)!, cancel));
  }

  rejectCancel(cancel: Cancel): void {
    this.stream.append(this.answers.cancelRejected(cancel, BUSINESS_CODES.cannotCancel));
  }
}
