import { phrase, say, verbatim } from "../../base/wording.ts";
import { indexOf, isIndexed, isMisread, streamKey, streamsOf } from "../../protocols/message.ts";
import type {
  Logon,
  Message,
  State,
  StreamId,
  StreamInfo,
  SyncGroup,
  SyncReply,
  SyncReplyGroup,
} from "../../protocols/message.ts";
import { cites, type CodeName } from "../../protocols/protocol.ts";
import { syncsFor } from "../../protocols/requests.ts";
import { a } from "../expectations.ts";
import { Session, type Wait } from "../session.ts";

interface SyncOutcome extends Wait {
  readonly refusal?: CodeName;
}

const UNANNOUNCED_SET = 777;

/** Our session with a gateway: what it announced, and our place in its report streams. */
export class ClientSession extends Session {
  /** Set once logged on. */
  reply!: Logon;
  info!: StreamInfo;
  state: State | undefined;
  /** The highest report seen on each stream, by this case or an earlier one on the same system. */
  private readonly positions = this.runtime.remember("positions", () => new Map<string, bigint>());
  /** Reports on requests that are not this case's are passed over. */
  private ownOnly = false;
  private discarding = false;

  /** A shared gateway must know that we have gone before the next case logs on. */
  override async end(): Promise<void> {
    try {
      if (this.runtime.setting.target.shared && this.live && this.reply) await this.logOut();
    } finally {
      this.drop("fin");
    }
  }

  override leave(): void {
    if (this.live) this.sendLogout();
    super.leave();
  }

  get logonPbu(): string {
    return this.info.Pbus[0]?.Pbu ?? "";
  }

  get streams(): StreamId[] {
    return streamsOf(this.info);
  }

  get ownStreams(): StreamId[] {
    return this.streams.filter(({ Pbu }) => Pbu === this.logonPbu);
  }

  /** A PBU and a partition that the gateway did not announce. */
  get unannounced(): StreamId {
    const taken = new Set(this.streams.flatMap(({ Pbu, SetID }) => [Pbu, SetID]));
    const free = (from: number): string => (taken.has(`${from}`) ? free(from + 1) : `${from}`);
    return { Pbu: free(98765), SetID: free(UNANNOUNCED_SET) };
  }

  /** The index after the last report seen. */
  nextOn(stream: StreamId): bigint {
    return (this.positions.get(streamKey(stream)) ?? 0n) + 1n;
  }

  /** On a new trading day, nothing that was known of the last one holds. */
  forgetDay(): void {
    this.positions.clear();
  }

  /** The answer for each group, in the order asked. */
  async sync(groups: readonly SyncGroup[], wait: Wait = { blame: "sync.reply" }): Promise<SyncReplyGroup[]> {
    for (const sync of syncsFor(this.runtime.protocol, groups)) this.send(sync);
    if (!cites(this.runtime.protocol, "sync.reply")) return [];
    const replies = new Map<string, SyncReplyGroup>();
    for (
      let missing: SyncGroup | undefined = groups[0];
      missing;
      missing = groups.find((group) => !replies.has(streamKey(group)))
    ) {
      const key = streamKey(missing);
      const expectation = a("syncReply", undefined, ({ Groups }) => Groups.some((group) => streamKey(group) === key));
      const reply = await this.expect(
        { ...expectation, wanted: phrase("{0} of stream {1}", "报告流 {1} 的 {0}", expectation.wanted, key) },
        wait,
      );
      for (const group of reply.Groups) {
        replies.set(streamKey(group), group);
        this.runtime.sources.set(group, this.runtime.sources.get(reply)!);
      }
    }
    return groups.map((group) => replies.get(streamKey(group))!);
  }

  /** One sync names more streams than an answer holds. It may be turned down whole, but not answered in part. */
  async syncPastOneAnswer(groups: readonly SyncGroup[]): Promise<void> {
    const { protocol, profile } = this.runtime;
    const announced = new Set(this.streams.map(({ SetID }) => SetID));
    const count = 2 * protocol.streams.groupsPerSync;
    const padding = Array.from({ length: count }, (_, at) => `${UNANNOUNCED_SET + at}`)
      .filter((SetID) => !announced.has(SetID))
      .map((SetID) => ({ Pbu: this.logonPbu, SetID, BeginReportIndex: 1n }));
    const Groups = [...padding, ...groups].slice(-count);
    const unanswered = new Set(Groups.map(streamKey));
    const picks = ({ kind }: Message): boolean => ["syncReply", "sessionReject", "orderReject"].includes(kind);
    this.send({ kind: "sync", Groups });
    while (unanswered.size > 0) {
      const expected = say(
        `an answer for the other ${unanswered.size} of the ${Groups.length} streams in one sync`,
        `同一同步请求的 ${Groups.length} 个报告流中，其余 ${unanswered.size} 个的响应`,
      );
      const reply = await this.poll({ wanted: expected, picks, kinds: [] });
      if (!reply && this.live) this.miss(expected, profile.timing.replyMs);
      if (reply?.kind !== "syncReply") return;
      for (const group of reply.Groups) unanswered.delete(streamKey(group));
    }
  }

  /** Holds a group of a sync's answer to success, or to the code for a refusal. */
  expectSynced(reply: SyncReplyGroup | undefined, { refusal, blame }: SyncOutcome = { blame: "sync.reply" }): void {
    const { codes, streams } = this.runtime.protocol;
    const code = refusal ? codes[refusal] : streams.success;
    if (!reply || reply.RejReason === code) return;
    const entry = this.runtime.sources.get(reply)!;
    const at = (entry.frame.message as SyncReply).Groups.indexOf(reply);
    const evidence = {
      expected: say(
        `RejReason ${code} for stream ${streamKey(reply)} from index ${reply.BeginReportIndex}`,
        `报告流 ${streamKey(reply)} 从序号 ${reply.BeginReportIndex} 同步时返回 RejReason ${code}`,
      ),
      received: verbatim(`RejReason ${reply.RejReason}`),
      field: `Groups[${at}].RejReason`,
    };
    this.runtime.fail(evidence, entry, blame);
  }

  /** Synchronises one stream, which must succeed. */
  async syncFrom({ Pbu, SetID }: StreamId, BeginReportIndex: bigint, wait?: Wait): Promise<SyncReplyGroup | undefined> {
    this.ownOnly = false;
    const [reply] = await this.sync([{ Pbu, SetID, BeginReportIndex }], wait);
    this.expectSynced(reply, wait);
    return reply;
  }

  /** A sync with this one thing wrong is refused for this reason, and the same sync without it succeeds. */
  async expectSyncRefused(wrong: Partial<SyncGroup>, refusal: CodeName): Promise<void> {
    const stream = this.ownStreams[0]!;
    const [reply] = await this.sync([{ ...stream, BeginReportIndex: this.nextOn(stream), ...wrong }], {});
    this.expectSynced(reply, { refusal });
    await this.catchUp([stream]);
  }

  /** A request that changes nothing and draws as large an answer as any can: a sync of streams that do not exist. */
  async requestWithLargeReply(): Promise<{ request: Message; replyBytes: number }> {
    const { protocol, sources } = this.runtime;
    const group = { ...this.unannounced, BeginReportIndex: 1n };
    const request: Message = { kind: "sync", Groups: Array<SyncGroup>(protocol.streams.groupsPerSync).fill(group) };
    // Several are answered while we read, so that a later disconnect is not for the asking.
    this.sendTogether(Array<Message>(10).fill(request));
    let replyBytes = 0;
    for (let heard = 0; heard < 10; heard++) {
      replyBytes = sources.get(await this.expect(a("syncReply"), { blame: "sync.reply" }))!.frame.bytes.length;
    }
    return { request, replyBytes };
  }

  /** Under LFIXT: a TestRequest is answered, so all before it has been read and the session lives. */
  async expectHeard(): Promise<void> {
    const TestReqID = this.runtime.ids.next();
    this.send({ kind: "testRequest", TestReqID });
    await this.expect({
      ...a("heartbeat", undefined, (beat) => beat.TestReqID === TestReqID),
      wanted: say("an answer to a TestRequest", "对 TestRequest 的响应"),
    });
  }

  expectNumbered(message: Message, MsgSeqNum: bigint): void {
    const entry = this.runtime.sources.get(message)!;
    const sent = entry.frame.decoded.header["MsgSeqNum"] as bigint;
    if (sent !== MsgSeqNum)
      this.runtime.fail(
        { expected: verbatim(`MsgSeqNum ${MsgSeqNum}`), received: verbatim(`MsgSeqNum ${sent}`), field: "MsgSeqNum" },
        entry,
      );
  }

  /** The connection is closed with nothing said. */
  async expectDroppedInSilence(): Promise<void> {
    await this.expectNo(
      { wanted: say("a word", "任何消息"), picks: () => true, kinds: [] },
      this.runtime.profile.timing.replyMs,
    );
    await this.expectClose(0);
  }

  /** Our Logon is refused or dropped, and not confirmed. */
  async expectKeptOut(): Promise<void> {
    await this.expectNo(a("logon"), this.runtime.profile.timing.replyMs);
    await this.expectEnd();
  }

  /** Reads again after a pause, and keeps nothing of what has piled up. */
  discardAndResume(): void {
    this.discarding = true;
    this.connection.socket.resume();
  }

  /** Synchronises from where we left off, and passes over whatever the streams already hold. */
  async catchUp(streams = this.ownStreams): Promise<void> {
    const { profile } = this.runtime;
    this.ownOnly = true;
    const replies = await this.sync(streams.map((stream) => ({ ...stream, BeginReportIndex: this.nextOn(stream) })));
    for (const reply of replies) this.expectSynced(reply);

    // After the close, the last index may be that of the end of stream, which need not be sent again.
    const endOf = ({ EndReportIndex = 0n }: SyncReplyGroup): bigint =>
      EndReportIndex - (this.state === "Close" ? 1n : 0n);
    const behind = (): SyncReplyGroup | undefined => replies.find((reply) => this.nextOn(reply) <= endOf(reply));
    for (let reply = behind(); reply; reply = behind()) {
      // Each report of a long replay has the usual time in which to come.
      const [stream, next] = [reply, this.nextOn(reply)];
      await this.runtime.until(() => this.nextOn(stream) > next || !this.live, profile.timing.replyMs);
      if (this.nextOn(stream) > next) continue;
      const expected = say(
        `report ${next} of stream ${streamKey(reply)}, whose EndReportIndex is ${reply.EndReportIndex}`,
        `报告流 ${streamKey(reply)} 的第 ${next} 条回报（其 EndReportIndex 为 ${reply.EndReportIndex}）`,
      );
      this.miss(expected, profile.timing.replyMs, "sync.from-index");
    }
  }

  protected override absorb(message: Message): boolean {
    if (message.kind === "platformState") this.state = message.State;
    if (!isIndexed(message) || isMisread(message, this.nextOn(message))) return this.discarding;
    const [key, index] = [streamKey(message), indexOf(message)];
    if (index >= this.nextOn(message)) this.positions.set(key, index);
    return this.ownOnly && message.kind !== "notice" && !this.runtime.caseIds.has(message.ClOrdID);
  }
}
