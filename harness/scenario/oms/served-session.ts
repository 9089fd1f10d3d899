import { say, type Wording } from "../../base/wording.ts";
import type { Socket } from "../../link/network.ts";
import { isReport, isRequest, streamKey, streamsOf } from "../../protocols/message.ts";
import type {
  Exact,
  Logon,
  Message,
  Request,
  State,
  StreamId,
  StreamInfo,
  SyncGroup,
} from "../../protocols/message.ts";
import { cites } from "../../protocols/protocol.ts";
import { announcementsFor, logonReply } from "../../protocols/requests.ts";
import type { RequirementId } from "../../catalogue/index.ts";
import { seconds } from "../../rules/rule.ts";
import { ReportDelivery } from "../../simulator/report-delivery.ts";
import type { Stream } from "../../simulator/report-store.ts";
import { arrivalOf } from "../../sut/arrivals.ts";
import { NotRun, Stalled } from "../outcomes.ts";
import type { Damage } from "../../wire/codec.ts";
import { Session, type Wait } from "../session.ts";
import type { CaseRuntime } from "../runtime.ts";
import type { Exchange } from "./exchange.ts";

/** By then an OMS has sent its syncs. */
const SETTLE_MS = 300;
/** A session's later syncs may ask for this many reports, and for the stream this many times over. */
const MOST_REPLAYED = { reports: 10_000n, times: 3n };

/** An OMS may give up on a Logon that we leave unanswered for this long. No case means to leave one for more than 2 s. */
const LATE_ANSWER_MS = 3000;
const GAVE_UP = say("The OMS left while its Logon waited for our answer", "柜台在等待登录确认期间断开连接");

/** Takes over a session's traffic from the steps. */
export interface Handler {
  /** Is given the reports and the answers to syncs, and sends them when it will. */
  readonly deliver?: (message: Message) => void;
  /** Is given each request, in place of the steps. */
  readonly receive?: (request: Request) => void;
  /** Whether it has dealt with all that it was given. */
  readonly settled?: () => boolean;
}

export interface LogonOptions extends Handler {
  readonly HeartBtInt?: number;
  readonly state?: State;
  readonly info?: StreamInfo;
  /** The streams are announced before the platform's state. */
  readonly infoFirst?: boolean;
  /** This stream sends no report past this index, whatever is asked for. */
  readonly stopAt?: { readonly stream: Stream; readonly index: bigint };
  /** Reports wait for `release`. */
  readonly paced?: boolean;
}

/** An OMS's session with us. Once it is confirmed, syncs are answered and reports flow by themselves. */
export class ServedSession extends Session {
  logon!: Logon;
  info!: StreamInfo;
  /** The platform's, as last announced. */
  state: State | undefined;
  HeartBtInt: number | undefined;
  /** The first sync for each stream. */
  private readonly synced = new Map<string, SyncGroup>();
  private delivery: ReportDelivery | undefined;
  private handler: Handler = {};
  /** The highest report sent on each stream. */
  private readonly sent = new Map<string, bigint>();
  /** When anything but a Heartbeat last crossed, by the clock. */
  private busyAt = 0;
  /** When we last sent anything, and when a Logon or a Heartbeat. */
  private readonly sentAt = { anything: 0, heartbeat: 0 };
  /** The longest time in which we have sent nothing. */
  longestSilenceMs = 0;
  /** An OMS may take a repeat for a broken stream, and start a new session when it gets to it. */
  mayObjectToRepeat = false;
  /** How many more reports may be sent. */
  private allowance = Infinity;
  /** How many reports it has asked for in a stream's later syncs. */
  private replayed = 0n;
  private readonly arrivedAt: number;
  /** Its Logon waited too long for us, and it has sent nothing since. */
  private mayHaveGivenUp = false;

  constructor(
    runtime: CaseRuntime,
    socket: Socket,
    private readonly exchange: Exchange,
  ) {
    super(runtime, socket);
    this.arrivedAt = arrivalOf(socket) ?? runtime.clock.now();
  }

  override get reusable(): boolean {
    const { deliver, settled = () => !deliver } = this.handler;
    const flowing = (this.state === "Open" || this.state === "Break") && this.hasSynced([this.exchange.stream.id]);
    return (
      super.reusable &&
      !this.mayObjectToRepeat &&
      flowing &&
      settled() &&
      this.unread.holdsOnly(["heartbeat", "testRequest"])
    );
  }

  /** The heartbeat interval, and the silence that must be borne. */
  get stated(): { readonly interval: number; readonly silence: number } {
    const interval = (this.HeartBtInt ?? 0) * 1000;
    return { interval, silence: this.runtime.protocol.session.silentIntervals * interval };
  }

  /** For how long nothing but heartbeats has crossed. */
  get idleMs(): number {
    return this.runtime.clock.now() - this.busyAt;
  }

  /** For how long we have sent no Heartbeat. */
  get withoutHeartbeatMs(): number {
    return this.runtime.clock.now() - this.sentAt.heartbeat;
  }

  /** Reports wait, since a case that goes on to a new session counts on their not having been sent. */
  override setAside(): void {
    super.setAside();
    this.handler = {};
    this.allowance = 0;
  }

  /** For a session that was taken over: its reports flow again. */
  serve(handler: Handler = {}): this {
    this.handler = handler;
    this.release(Infinity);
    return this;
  }

  override send<M extends Message>(message: Exact<M>, damage?: Damage): M {
    const sent: Message = super.send<M>(message, damage);
    this.noteTimes(sent);
    if (sent.kind === "platformState") this.state = sent.State;
    if (isReport(sent)) {
      this.mayObjectToRepeat ||= sent.ReportIndex <= (this.sent.get(streamKey(sent)) ?? 0n);
      this.sent.set(streamKey(sent), sent.ReportIndex);
    }
    return message;
  }

  /** Answers the Logon, and announces the platform's state and the streams. */
  confirm({
    HeartBtInt,
    state = "Open",
    info = this.exchange.info(),
    infoFirst,
    stopAt,
    paced,
    ...handler
  }: LogonOptions = {}): this {
    const { protocol } = this.runtime;
    const { store, answers } = this.exchange;
    this.mayHaveGivenUp = this.isOverdue();
    const usual = logonReply(protocol, this.logon);
    const reply = { ...usual, HeartBtInt: HeartBtInt ?? usual.HeartBtInt, TradeDate: answers.TradeDate };
    const announcements = announcementsFor(protocol, state, info);

    const withheld = (message: Message): boolean =>
      !!stopAt && isReport(message) && store.stream(message) === stopAt.stream && message.ReportIndex > stopAt.index;
    const send = (message: Message): void => {
      if (isReport(message)) this.allowance--;
      if (this.handler.deliver) this.handler.deliver(message);
      else if (this.live && !withheld(message)) this.send(message);
    };
    const delivery = new ReportDelivery(protocol, store, info, send, () => this.allowance <= 0);
    this.delivery = delivery;
    if (paced) this.allowance = 0;
    store.grew = (stream) => delivery.deliver(stream);
    this.info = info;
    this.handler = handler;
    this.HeartBtInt = reply.HeartBtInt;
    this.unusual ||= stopAt !== undefined;
    this.sendTogether([reply, ...(infoFirst ? announcements.reverse() : announcements)]);
    this.keepAlive(reply.HeartBtInt);
    return this;
  }

  release(reports: number): void {
    this.allowance = reports;
    this.inOneWrite(() => this.delivery?.deliverAll());
  }

  /** The shortest heartbeat interval that we may set. */
  get leastHeartBtInt(): number {
    const { protocol } = this.runtime;
    return cites(protocol, "heartbeat.obey") ? protocol.session.heartbeatSeconds.min : this.logon.HeartBtInt;
  }

  /** Whether `acceptWithMinHeartbeat` would have set its interval. */
  get hasMinHeartbeat(): boolean {
    return this.HeartBtInt === this.leastHeartBtInt && this.isTestable(this.HeartBtInt);
  }

  /** Confirms the session at the shortest interval that we may set. */
  acceptWithMinHeartbeat(options?: LogonOptions): ServedSession["stated"] {
    const { heartbeatSeconds } = this.runtime.protocol.session;
    const HeartBtInt = this.leastHeartBtInt;
    if (!this.isTestable(HeartBtInt)) {
      throw new NotRun(
        say(
          `It needs the OMS to ask for a heartbeat interval from 3 to ${heartbeatSeconds.max} s.`,
          `需要柜台请求 3 至 ${heartbeatSeconds.max} 秒的心跳间隔。`,
        ),
      );
    }
    this.confirm({ ...options, HeartBtInt });
    return this.stated;
  }

  /**
   * The OMS has read, and lived through, all that was sent. A whole logout shows that. So does an order that it comes
   * to see acknowledged, since that report follows the rest on the same connection, and this leaves the session up.
   */
  async expectAllRead(viewOfOrder: (() => Promise<void>) | undefined, wait: Wait): Promise<void> {
    if (!viewOfOrder) {
      await this.logOut(wait);
      return;
    }
    await this.allowObjection();
    if (this.live) await viewOfOrder();
    if (!this.live) this.miss(say("a live session", "会话保持正常"), 0, wait.blame);
  }

  /** The OMS keeps the session this long. That shows it to be a working peer, and not one that merely connects. */
  async expectToStay(ms: number): Promise<void> {
    if (await this.ends(ms)) this.miss(say("the OMS to stay logged on", "柜台保持登录"), ms);
    this.runtime.session.established = true;
  }

  /** Once its syncs are answered we fall silent, and the OMS bears that for a stated time. */
  async expectNoTimeout(statedMs: number, blame?: RequirementId): Promise<void> {
    this.fallSilent();
    await this.ends(SETTLE_MS);
    await this.expectStaysConnected(statedMs, blame);
  }

  /** After its own Logout, the OMS keeps the connection for a stated time. */
  async expectOpenAfterLogout(statedMs: number): Promise<void> {
    const { toleranceMs } = this.runtime.profile.timing;
    const since = this.ending!.at;
    const close = await this.before(since + statedMs - toleranceMs, () => this.closure);
    if (!close) return;
    const received = say(`a close after ${seconds(close.at - since)}`, `${seconds(close.at - since)} 后即关闭连接`);
    this.runtime.fail(
      { expected: say(`${seconds(statedMs)} for the answer`, `等待回应 ${seconds(statedMs)}`), received },
      close,
    );
  }

  hasSynced(streams: readonly StreamId[]): boolean {
    return streams.every((stream) => this.synced.has(streamKey(stream)));
  }

  /** Waits for a sync of each of these streams, by default all that were announced. */
  async expectSync(streams: readonly StreamId[] = streamsOf(this.info), wait: Wait = {}): Promise<SyncGroup[]> {
    const { replyMs } = this.runtime.profile.timing;
    const { withinMs = replyMs, blame } = wait;
    const missing = (): StreamId | undefined => streams.find((stream) => !this.synced.has(streamKey(stream)));
    await this.runtime.until(() => !missing() || !this.live, withinMs);
    const stream = missing();
    if (!stream || this.live) this.runtime.session.established = true;
    if (stream)
      this.miss(
        say(`a sync for stream ${streamKey(stream)}`, `报告流 ${streamKey(stream)} 的序号同步请求`),
        replyMs,
        blame,
      );
    return streams.map((id) => this.synced.get(streamKey(id))!);
  }

  /** The OMS asks for this stream from no later than an index. It may always ask for more than it lacks. */
  async expectResume({ id }: Stream, latest: bigint, wait: Wait = {}): Promise<void> {
    const [group] = (await this.expectSync([id], wait)) as [SyncGroup];
    if (group.BeginReportIndex <= latest) return;
    const evidence = {
      expected: say(
        `a sync of stream ${streamKey(id)} from ${latest} or earlier, as that report has not been sent`,
        `报告流 ${streamKey(id)} 从 ${latest} 或更早的序号开始同步，因为该回报尚未推送`,
      ),
      received: say(`a sync from ${group.BeginReportIndex}`, `从 ${group.BeginReportIndex} 开始的同步请求`),
    };
    this.runtime.fail(evidence, this.runtime.sources.get(group), wait.blame);
  }

  override miss(expected: Wording, withinMs: number, blame?: RequirementId): never {
    if (this.mayHaveGivenUp && !this.live) throw new Stalled(GAVE_UP);
    return super.miss(expected, withinMs, blame);
  }

  /** For a case that has left the Logon unanswered on purpose, and finds the OMS gone. */
  doubtIfOverdue(): void {
    if (this.isOverdue()) throw new Stalled(GAVE_UP);
  }

  private isOverdue(): boolean {
    return this.runtime.clock.now() - this.arrivedAt >= LATE_ANSWER_MS;
  }

  /** Takes each stream's first sync. Any later one is served too, and left for a step to see. */
  protected override absorb(message: Message): boolean {
    if (message.kind !== "logout") this.mayHaveGivenUp = false;
    if (message.kind !== "heartbeat") this.busyAt = this.runtime.clock.now();
    if (this.handler.receive && isRequest(message)) {
      this.handler.receive(message);
      return true;
    }
    if (message.kind !== "sync" || !this.delivery) return false;
    const first = message.Groups.filter((group) => !this.synced.has(streamKey(group)));
    try {
      for (const group of first) {
        this.synced.set(streamKey(group), group);
        this.runtime.sources.set(group, this.runtime.sources.get(message)!);
        this.exchange.adopt(group, group.BeginReportIndex - 1n);
      }
      for (const group of message.Groups) if (!first.includes(group)) this.countReplay(group, message);
      this.delivery.sync(message);
    } catch (error) {
      this.drop();
      this.runtime.abort(error as Error);
    }
    return first.length === message.Groups.length;
  }

  private noteTimes({ kind }: Message): void {
    const now = this.runtime.clock.now();
    if (kind !== "logon") this.longestSilenceMs = Math.max(this.longestSilenceMs, now - this.sentAt.anything);
    this.sentAt.anything = now;
    if (kind === "logon" || kind === "heartbeat") this.sentAt.heartbeat = now;
    if (kind !== "heartbeat") this.busyAt = now;
  }

  /** An OMS that asks again for what each replay brings would never let the case end. */
  private countReplay(group: SyncGroup, sync: Message): void {
    const { length } = this.exchange.store.stream(group);
    if (group.BeginReportIndex <= length) this.replayed += length - group.BeginReportIndex + 1n;
    if (this.replayed <= MOST_REPLAYED.reports + MOST_REPLAYED.times * length) return;
    const evidence = {
      expected: say("one sync for a stream, unless something goes wrong with it", "没有异常时，每个报告流只同步一次"),
      received: say(
        `further syncs that ask for ${this.replayed} reports again`,
        `反复同步，累计要求重传 ${this.replayed} 条回报`,
      ),
    };
    this.runtime.fail(evidence, this.runtime.sources.get(sync), "sync.sparing");
  }

  private isTestable(HeartBtInt: number): boolean {
    return HeartBtInt >= 3 && HeartBtInt <= this.runtime.protocol.session.heartbeatSeconds.max;
  }
}
