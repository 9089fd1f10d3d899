import type { Message, StreamInfo, Sync, SyncGroup, SyncReplyGroup } from "../protocols/message.ts";
import { cites, type CodeName, type Protocol } from "../protocols/protocol.ts";
import { inSyncBatches } from "../protocols/requests.ts";
import type { ReportStore, Stream } from "./report-store.ts";

/** One session's delivery of report streams: nothing before a sync, then everything from the index asked for. */
export class ReportDelivery {
  protected readonly next = new Map<Stream, bigint>();

  constructor(
    protected readonly protocol: Protocol,
    protected readonly store: ReportStore,
    protected readonly info: StreamInfo,
    protected readonly send: (message: Message) => void,
    /** While this holds, reports wait for the next `deliver`. */
    private readonly congested: () => boolean,
  ) {}

  sync({ Groups }: Sync): void {
    if (this.refusesWhole(Groups)) {
      const OrdRejReason = this.protocol.codes.badPartition ?? -1;
      return this.send({ kind: "orderReject", BizID: "", BizPbu: "", ClOrdID: "", SecurityIDSource: "", OrdRejReason });
    }
    const replies = Groups.map((group) => this.syncStream(group));
    const batches = replies.length > 0 ? inSyncBatches(this.protocol, replies) : [[]];
    if (cites(this.protocol, "sync.reply"))
      for (const batch of batches) this.send({ kind: "syncReply", Groups: batch });
    this.deliverAll();
  }

  /** The logon PBU's own streams go first. */
  deliverAll(): void {
    const subscribed = ({ id }: Stream): number => Number(id.Pbu !== this.info.Pbus[0]?.Pbu);
    for (const stream of [...this.next.keys()].sort((a, b) => subscribed(a) - subscribed(b))) this.deliver(stream);
  }

  deliver(stream: Stream): void {
    for (let index = this.next.get(stream); index !== undefined && index <= stream.length; index++) {
      if (this.congested()) return;
      this.next.set(stream, index + 1n);
      this.send(stream.at(index)!);
    }
  }

  /** Where a sync has no reply, one wrong partition loses all of it. */
  protected refusesWhole(groups: readonly SyncGroup[]): boolean {
    return (
      cites(this.protocol, "sync.refuse-whole") && groups.some((group) => this.refusalOf(group) === "badPartition")
    );
  }

  protected syncStream(group: SyncGroup): SyncReplyGroup {
    const { codes, streams } = this.protocol;
    const refusal = this.refusalOf(group);
    if (refusal) return { ...group, EndReportIndex: 0n, RejReason: codes[refusal] ?? -1 };
    const stream = this.store.stream(group);
    this.next.set(stream, group.BeginReportIndex);
    return { ...group, EndReportIndex: stream.last, RejReason: streams.success };
  }

  protected refusalOf({ Pbu, SetID, BeginReportIndex }: SyncGroup): CodeName | undefined {
    if (!this.info.Pbus.some((announced) => announced.Pbu === Pbu)) return "badPbu";
    if (!this.info.Sets.some((announced) => announced.SetID === SetID)) return "badPartition";
    if (BeginReportIndex < 1n || BeginReportIndex >= this.protocol.streams.indexLimit) return "badIndex";
    return undefined;
  }
}
