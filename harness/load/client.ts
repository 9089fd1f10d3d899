/** Our end of the link: one session after another, each taking up the report streams where the last left them. */
import { causeWording } from "../base/errors.ts";
import { phrase, say, type Wording } from "../base/wording.ts";
import { runningTime, sleep } from "../link/clock.ts";
import { Connection } from "../link/connection.ts";
import type { Frame } from "../link/frame.ts";
import { IdleTimer } from "../link/idle-timer.ts";
import type { Closure } from "../link/network.ts";
import type { Transcript } from "../link/transcript.ts";
import { isAnswer, isMisread, isReport, isRequest, streamKey, streamsOf } from "../protocols/message.ts";
import type {
  Answer,
  Message,
  OrderReject,
  Notice,
  Report,
  Request,
  State,
  StreamId,
  StreamInfo,
  SyncReplyGroup,
} from "../protocols/message.ts";
import { impliedStreams } from "../protocols/profile.ts";
import { cites } from "../protocols/protocol.ts";
import { logonFor, logoutFor, syncsFor } from "../protocols/requests.ts";
import { seconds } from "../rules/rule.ts";
import { testReqIdOf } from "../simulator/lfixt.ts";
import { findingWording } from "../wire/codec.ts";
import type { LoadEnvironment } from "./plan.ts";
import { until } from "./waits.ts";

const HEARTBEAT_SECONDS = 30;
const RETRY_MS = 50;
/** Where the gateway need not say that it has finished, this long a pause is taken for that. */
const QUIET_MS = { first: 500, later: 50 };

interface Session {
  readonly connection: Connection;
  readonly synced: Map<string, SyncReplyGroup>;
  /** By MsgSeqNum. */
  readonly requests: Map<bigint, Request>;
  /** Set once logged on. */
  heartbeats?: IdleTimer;
  state?: State;
  info?: StreamInfo;
  /** What ended it. */
  end?: Wording;
}

export class Client {
  /** Reports that came, those among them that had come before, and those that were passed over. */
  readonly reports = { received: 0, repeated: 0, missing: 0 };
  logonPbu = "";
  private session: Session | undefined;
  private quietMs = QUIET_MS.first;
  private readonly positions = new Map<string, bigint>();

  constructor(
    private readonly environment: LoadEnvironment,
    private readonly transcript: Transcript,
    /** Given each answer once, however often its stream sends it. */
    private readonly take: (answer: Answer, frame: Frame) => void,
  ) {}

  get end(): Wording | undefined {
    return this.session?.end;
  }

  get state(): State | undefined {
    return this.session?.state;
  }

  get backlog(): number {
    return this.session?.connection.backlog ?? 0;
  }

  send(message: Message): void {
    const { connection, requests, heartbeats } = this.session!;
    if (isRequest(message)) requests.set(connection.nextNumber, message);
    connection.send(message);
    heartbeats?.reset();
  }

  /** Logs on and catches up with the streams. Returns what went wrong, if anything did. */
  async open(): Promise<Wording | undefined> {
    const { clock, profile } = this.environment;
    // A gateway may take a while to notice that the last session is over.
    const limit = runningTime(clock) + (this.session ? profile.timing.reconnectMs : 0);
    let failure = await this.logOn();
    while (failure && runningTime(clock) < limit && !this.environment.signal?.aborted) {
      this.drop("fin");
      await sleep(clock, RETRY_MS);
      failure = await this.logOn();
    }
    failure ??= await this.synchronise(this.session!);
    // The day's earlier reports are checked, but are not the run's own.
    if (this.quietMs === QUIET_MS.first) this.reports.received = 0;
    this.quietMs = QUIET_MS.later;
    if (failure) this.drop("fin");
    return failure;
  }

  drop(how: Closure, why = say("a close of our own", "本方关闭连接")): void {
    if (!this.session) return;
    this.session.end ??= why;
    this.session.heartbeats?.stop();
    this.session.connection.close(how);
  }

  async logOut(): Promise<void> {
    if (!this.end) this.send(logoutFor(this.environment.protocol, "normalLogout"));
    await this.hears(() => false);
    this.drop("fin");
  }

  private async logOn(): Promise<Wording | undefined> {
    const { protocol, profile, clock, network, address } = this.environment;
    const socket = await network.connect(address).catch(causeWording);
    if ("en" in socket) return phrase("no connection ({0})", "无法连接（{0}）", socket);
    const connection = new Connection(socket, { protocol, clock, role: "oms", record: this.transcript.recorder() });
    const session: Session = { connection, synced: new Map(), requests: new Map() };
    this.session = session;
    connection.listen({
      frame: (frame) => this.hear(session, frame),
      garbage: (finding) =>
        this.drop("reset", phrase("bytes that are no frame ({0})", "无法分帧的字节（{0}）", findingWording(finding))),
      closed: (how) => this.drop(how, how === "fin" ? say("a close", "连接被关闭") : say("a reset", "连接被重置")),
    });
    this.send(logonFor(protocol, profile, HEARTBEAT_SECONDS));
    return (await this.hears(() => session.heartbeats !== undefined))
      ? undefined
      : this.lack(say("Logon in answer", "登录确认"));
  }

  private async synchronise(session: Session): Promise<Wording | undefined> {
    const { protocol, profile, clock } = this.environment;
    const implied = impliedStreams(protocol, profile);
    const stated = (): boolean => session.state !== undefined || !cites(protocol, "platform.announce");
    if (!(await this.hears(stated))) return this.lack(say("platform state", "平台状态消息"));
    await this.hears(() => session.info !== undefined, implied && this.quietMs);
    const info = session.info ?? implied;
    if (!info || streamsOf(info).length === 0) return this.lack(say("list of report streams", "执行报告信息"));
    this.logonPbu = info.Pbus[0]!.Pbu;

    const streams = streamsOf(info).filter(({ Pbu }) => Pbu === this.logonPbu);
    const groups = streams.map((stream) => ({ ...stream, BeginReportIndex: this.highest(stream) + 1n }));
    for (const sync of syncsFor(protocol, groups)) this.send(sync);
    const answered = (): boolean => streams.every((stream) => session.synced.has(streamKey(stream)));
    if (cites(protocol, "sync.reply") && !(await this.hears(answered)))
      return this.lack(say("answer to the sync", "序号同步响应"));
    const replies = [...session.synced.values()];
    const refusal = replies.find(({ RejReason }) => RejReason !== protocol.streams.success);
    if (refusal)
      return say(
        `RejReason ${refusal.RejReason} for the sync of stream ${streamKey(refusal)}`,
        `报告流 ${streamKey(refusal)} 的同步请求得到 RejReason ${refusal.RejReason}`,
      );
    // A closed platform takes no orders, and its last index may be that of an end of stream.
    if (session.state === "Close") return undefined;

    const fresh = (): number => this.reports.received - this.reports.repeated;
    const interrupted = (): boolean => this.environment.signal?.aborted ?? false;
    if (replies.length > 0 && replies.every(({ EndReportIndex }) => EndReportIndex !== undefined)) {
      const behind = (): StreamId | undefined => replies.find((reply) => this.highest(reply) < reply.EndReportIndex!);
      if (await this.hears(() => !behind() || interrupted(), undefined, fresh)) return undefined;
      return this.lack(
        say(
          `report ${this.highest(behind()!) + 1n} of stream ${streamKey(behind()!)}`,
          `报告流 ${streamKey(behind()!)} 的第 ${this.highest(behind()!) + 1n} 条回报`,
        ),
      );
    }
    // Others may keep a stream from ever falling quiet.
    const limit = runningTime(clock) + 100 * this.quietMs;
    await this.hears(() => runningTime(clock) > limit || interrupted(), this.quietMs, fresh);
    return session.end;
  }

  private async hears(condition: () => boolean, withinMs?: number, progress?: () => number): Promise<boolean> {
    const { clock, profile } = this.environment;
    await until(clock, () => condition() || this.end !== undefined, withinMs ?? profile.timing.replyMs, progress);
    return condition();
  }

  private lack(what: Wording): Wording {
    return this.end
      ? phrase("no {0}, but {1}", "未收到 {0}，实际为 {1}", what, this.end)
      : phrase("no {0} in {1}", "{1} 内未收到 {0}", what, seconds(this.environment.profile.timing.replyMs));
  }

  private hear(session: Session, frame: Frame): void {
    const { message } = frame;
    if (message.kind === "orderReject") {
      this.take(named(message, session), frame);
    } else if (isAnswer(message)) {
      if (!isReport(message) || this.advance(message)) this.take(message, frame);
    } else if (message.kind === "notice") {
      if (!isMisread(message, this.highest(message) + 1n)) this.advance(message);
    } else if (message.kind === "logon") {
      const intervalMs = (message.HeartBtInt > 0 ? message.HeartBtInt : HEARTBEAT_SECONDS) * 1000;
      session.heartbeats ??= new IdleTimer(this.environment.clock, intervalMs, () => this.send({ kind: "heartbeat" }));
    } else if (message.kind === "syncReply") {
      for (const group of message.Groups) session.synced.set(streamKey(group), group);
    } else if (message.kind === "logout") this.drop("fin", frame.describe());
    else if (message.kind === "platformState") session.state = message.State;
    else if (message.kind === "streamInfo") session.info = message;
    else if (message.kind === "testRequest") {
      this.send({ kind: "heartbeat", TestReqID: testReqIdOf(frame) });
    }
  }

  /** False for a report that has come before. */
  private advance(report: Report | Notice): boolean {
    const step = report.ReportIndex - this.highest(report);
    this.reports.received++;
    if (step <= 0n) {
      this.reports.repeated++;
      return false;
    }
    this.reports.missing += Number(step - 1n);
    this.positions.set(streamKey(report), report.ReportIndex);
    return true;
  }

  private highest(stream: StreamId): bigint {
    return this.positions.get(streamKey(stream)) ?? 0n;
  }
}

/** A refusal may name its request by MsgSeqNum alone. */
function named(refusal: OrderReject, { requests }: Session): OrderReject {
  const request = requests.get(refusal.RefSeqNum ?? 0n);
  if (!request) return refusal;
  return { ...refusal, ClOrdID: refusal.ClOrdID || request.ClOrdID, BizPbu: refusal.BizPbu || request.BizPbu };
}
