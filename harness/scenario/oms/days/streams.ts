/** The report streams of a day: the usual ones, those of a subscribed PBU, and partitions that are added as it goes. */
import { streamKey, streamsOf, type Message, type StreamInfo } from "../../../protocols/message.ts";
import { ownPbu } from "../../../protocols/profile.ts";
import { cites, type Business } from "../../../protocols/protocol.ts";
import type { Stream } from "../../../simulator/report-store.ts";
import type { CaseRuntime } from "../../runtime.ts";
import type { Exchange } from "../exchange.ts";
import { digitAway } from "./order-kinds.ts";

/** Of the partitions that report a business: the first, the last, and the one most lately added. */
export const PARTITIONS = ["first", "last", "new"] as const;

const MOST_ADDED = 3;
/** A stream is repeated from no further back than this. A long-lived OMS's has the reports of earlier cases too. */
const MOST_REPEATED = { started: 5000n, running: 1000n };

export class DayStreams {
  /** Another PBU of the same member, a digit away from the OMS's own. */
  readonly otherPbu: string;
  readonly subscribed: readonly string[];
  private readonly added: string[] = [];
  private announcements = 0;
  private info: StreamInfo;

  constructor(
    private readonly runtime: CaseRuntime,
    private readonly exchange: Exchange,
  ) {
    const { protocol, profile } = runtime;
    const next = digitAway(ownPbu(protocol, profile), 3);
    this.otherPbu = next === profile.otherPbu ? digitAway(next) : next;
    this.subscribed = cites(protocol, "subscription.sync") ? [this.otherPbu] : [];
    this.info = exchange.info();
  }

  /** The first few sessions each bring a new partition, and every other one lists them backwards. */
  announcement(): StreamInfo {
    const { exchange } = this;
    if (exchange.hasPartitions && this.added.length < MOST_ADDED) this.added.push(exchange.newStream().id.SetID);
    const info = exchange.info(this.added, this.subscribed);
    this.info = this.announcements++ % 2 === 0 ? info : { ...info, Sets: info.Sets.toReversed() };
    return this.info;
  }

  /** Takes an earlier day's announcement for the first, if it has all that a new one would. */
  adopt(info: StreamInfo): boolean {
    const { exchange } = this;
    const announced = new Set(streamsOf(info).map(streamKey));
    const streams = streamsOf(info).map((id) => exchange.store.stream(id));
    const usual = exchange.info([], this.subscribed);
    const added = info.Sets.findLast(({ SetID }) => !usual.Sets.some((one) => one.SetID === SetID));
    const whole = streamsOf(usual).every((id) => announced.has(streamKey(id))) && !streams.some(({ ended }) => ended);
    if (!whole || (exchange.hasPartitions && !added)) return false;
    if (added) this.added.push(added.SetID);
    this.info = info;
    return true;
  }

  get all(): Stream[] {
    return streamsOf(this.info).map((id) => this.exchange.store.stream(id));
  }

  isAdded({ id }: Stream): boolean {
    return this.added.includes(id.SetID);
  }

  of(business: Business, partition: (typeof PARTITIONS)[number]): Stream {
    const { store, stream: main } = this.exchange;
    const own = business.partitions;
    const SetID = { first: own[0], last: own.at(-1), new: this.added.at(-1) }[partition];
    return store.stream({ Pbu: main.id.Pbu, SetID: SetID ?? main.id.SetID });
  }

  /** Where the other PBU's orders of the same partition are reported. */
  beside({ id }: Stream): Stream {
    return this.exchange.store.stream({ Pbu: this.subscribed[0] ?? id.Pbu, SetID: id.SetID });
  }

  /** The reports that lie before those that are waiting to be sent. */
  history(waiting: readonly Message[]): Message[] {
    const unsent = new Set(waiting);
    const most = this.runtime.setting.target.shared ? MOST_REPEATED.running : MOST_REPEATED.started;
    const reports: Message[] = [];
    for (const stream of this.all) {
      const from = stream.length > most ? stream.length - most : 1n;
      for (let index = from; index <= stream.length; index++) {
        const report = stream.at(index);
        if (report && !unsent.has(report)) reports.push(report);
      }
    }
    return reports;
  }
}
