import type { MessageLink } from "../../link/connection.ts";
import type { Frame } from "../../link/frame.ts";
import { IdleTimer } from "../../link/idle-timer.ts";
import { isIndexed, isMisread, streamKey, streamsOf } from "../../protocols/message.ts";
import type { Logon, Message, Request, State, StreamInfo, SyncReply } from "../../protocols/message.ts";
import { cites } from "../../protocols/protocol.ts";
import { impliedStreams } from "../../protocols/profile.ts";
import { logonFor, logoutFor, syncsFor } from "../../protocols/requests.ts";
import type { Row } from "./order-table.ts";
import type { Oms } from "./oms.ts";

const HEARTBEAT_SECONDS = 30;
/** How long reports get to settle an order's fate, before it is sent again. */
const RECOVERY_MS = 500;

/** The OMS's side of one connection, from its Logon to its close. */
export class OmsSession {
  logonPbu: string | undefined;
  protected phase: "loggingOn" | "loggedOn" | "loggingOut" | "ended" = "loggingOn";
  protected state: State | undefined;
  /** Streams being recovered, each with the index that it must pass. */
  private readonly recovering = new Map<string, () => boolean>();
  /** Requests that an earlier session left unanswered. */
  protected readonly unconfirmed: readonly Row[];
  private readonly timers: { sending?: IdleTimer; hearing?: IdleTimer; recovery?: IdleTimer } = {};
  private cancelLimit: () => void;

  constructor(
    protected readonly oms: Oms,
    protected readonly link: MessageLink,
  ) {
    const { protocol, profile } = oms.parts;
    this.unconfirmed = [...oms.orderTable.rows.values()].filter(({ status }) => status === "pending");
    link.listen({ frame: (frame) => this.receive(frame), garbage: () => this.close(), closed: () => this.close() });
    // Where the gateway cannot shorten the interval, a short one keeps a certification short.
    link.send(
      logonFor(
        protocol,
        profile,
        cites(protocol, "heartbeat.obey") ? HEARTBEAT_SECONDS : protocol.session.heartbeatSeconds.min,
      ),
    );
    this.cancelLimit = this.closeAfterGrace();
  }

  get takesOrders(): boolean {
    return (
      this.phase === "loggedOn" && this.logonPbu !== undefined && (this.state === "Open" || this.state === "PreOpen")
    );
  }

  submit(request: Request): void {
    if (request.kind !== "query") this.oms.orderTable.record(request);
    this.send(request);
  }

  logOut(): void {
    if (this.phase !== "loggedOn") return this.close();
    this.send(logoutFor(this.oms.parts.protocol, "normalLogout"));
    this.leave("loggingOut");
    this.cancelLimit = this.closeAfterGrace();
  }

  close(): void {
    if (this.phase === "ended") return;
    this.leave("ended");
    this.link.close();
    this.oms.sessionEnded();
  }

  protected send(message: Message): void {
    if (this.phase !== "loggedOn") return;
    this.link.send(message);
    this.timers.sending?.reset();
  }

  protected receive({ message, decoded }: Frame): void {
    if (this.phase === "ended") return;
    this.timers.hearing?.reset();
    if (decoded.findings.some(({ code }) => code === "checksum" || code === "framing")) return this.close();
    if (message.kind === "logon") return this.begin(message);
    if (message.kind === "logout") return this.answerLogout();
    if (isIndexed(message) || message.kind === "endOfStream") {
      if (isMisread(message, this.oms.orderTable.nextIndex(message))) return;
      // After a gap, the next session asks again from the missing report.
      if (!this.oms.orderTable.take(message)) this.close();
    } else if (message.kind === "orderReject") this.oms.orderTable.record(message);
    else if (message.kind === "streamInfo") this.synchronise(message);
    else if (message.kind === "syncReply") this.noteEnds(message);
    else if (message.kind === "platformState") this.state = message.State;
    this.oms.sendWaiting();
  }

  protected begin(reply: Logon): void {
    const { protocol, profile, clock } = this.oms.parts;
    const intervalMs = Math.max(reply.HeartBtInt, 1) * 1000;
    this.leave("loggedOn");
    this.oms.orderTable.record({ ...reply, Password: undefined });
    this.timers.sending = new IdleTimer(clock, intervalMs, () => this.send({ kind: "heartbeat" }));
    this.timers.hearing = new IdleTimer(clock, protocol.session.silentIntervals * intervalMs, () => this.close());
    const implied = impliedStreams(protocol, profile);
    if (implied) this.synchronise(implied);
  }

  protected answerLogout(): void {
    this.send(logoutFor(this.oms.parts.protocol, "logoutComplete"));
    this.close();
  }

  protected synchronise(info: StreamInfo): void {
    const { parts, orderTable } = this.oms;
    const groups = streamsOf(info).map((stream) => ({ ...stream, BeginReportIndex: orderTable.nextIndex(stream) }));
    this.logonPbu = info.Pbus[0]?.Pbu ?? "";
    if (cites(parts.protocol, "sync.reply"))
      for (const group of groups) this.recovering.set(streamKey(group), () => false);
    for (const sync of syncsFor(parts.protocol, groups)) this.send(sync);
    this.timers.recovery ??= new IdleTimer(parts.clock, RECOVERY_MS, () => this.resendIfRecovered());
  }

  private noteEnds({ Groups }: SyncReply): void {
    for (const group of Groups) {
      this.recovering.set(streamKey(group), () => this.oms.orderTable.nextIndex(group) > (group.EndReportIndex ?? 0n));
    }
  }

  private resendIfRecovered(): void {
    if (!this.takesOrders || ![...this.recovering.values()].every((recovered) => recovered())) return;
    this.timers.recovery?.stop();
    this.resend();
  }

  /** Under the same ClOrdID, so that the gateway refuses any that did arrive. */
  protected resend(): void {
    const current = new Set(this.oms.orderTable.rows.values());
    for (const row of this.unconfirmed) if (row.status === "pending" && current.has(row)) this.submit(row.request);
  }

  protected leave(state: OmsSession["phase"]): void {
    this.phase = state;
    this.cancelLimit();
    for (const timer of Object.values(this.timers)) timer.stop();
  }

  private closeAfterGrace(): () => void {
    const { protocol, clock } = this.oms.parts;
    return clock.after(protocol.session.graceSeconds * 1000, () => this.close());
  }
}
