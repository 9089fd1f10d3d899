import type { MessageLink } from "../../link/connection.ts";
import type { Frame } from "../../link/frame.ts";
import { IdleTimer } from "../../link/idle-timer.ts";
import { isRequest, type Logon, type Message } from "../../protocols/message.ts";
import { isOlder, takesOrders, type CodeName } from "../../protocols/protocol.ts";
import { announcementsFor, logonReply, logoutFor } from "../../protocols/requests.ts";
import type { FindingCode } from "../../wire/codec.ts";
import type { ReportDelivery } from "../report-delivery.ts";
import { flawsOf, invalidValue } from "./flaws.ts";
import type { Gateway } from "./gateway.ts";

/** The documents leave the threshold open. */
const SLOW_READER_BYTES = 16 * 2 ** 20;

/** A replay waits while this much is unsent, so that a long one cannot make its own reader look slow. */
const BACKLOG_BYTES = 32 * 1024;

const fatal: Readonly<Partial<Record<FindingCode, CodeName>>> = {
  checksum: "checksum",
  "unknown-type": "unknownType",
  oversize: "oversize",
  framing: "badData",
  layout: "badData",
  text: "badData",
};

/** The gateway's side of one connection, from its opening to its close. */
export class GatewaySession {
  protected state: "connected" | "loggedOn" | "loggingOut" | "ended" = "connected";
  protected delivery: ReportDelivery | undefined;
  private sending: IdleTimer | undefined;
  private hearing: IdleTimer | undefined;
  private cancelLimit: () => void;

  constructor(
    protected readonly gateway: Gateway,
    protected readonly link: MessageLink,
  ) {
    link.listen({
      frame: (frame) => this.receive(frame),
      garbage: ({ code }) => this.throwOut(fatal[code] ?? "badData"),
      closed: () => this.close(),
      drained: () => this.delivery?.deliverAll(),
    });
    this.cancelLimit = this.afterGrace(() => this.throwOut("logonTimeout"));
  }

  send(message: Message): void {
    if (this.state !== "loggedOn") return;
    this.link.send(message);
    this.sending?.reset();
    if (this.link.backlog > (this.gateway.parts.profile.capabilities.slowReaderBytes ?? SLOW_READER_BYTES))
      this.close("reset");
  }

  announceState(): void {
    if (!takesOrders(this.gateway.parts.protocol)) return;
    this.send({ kind: "platformState", State: this.gateway.phase.state, PlatformID: this.gateway.info.PlatformID });
    if (this.gateway.phase.state === "Close") this.announceSession();
  }

  /** The day has one trading session until it is closed. */
  private announceSession(): void {
    const { parts, info, phase } = this.gateway;
    const sessions = parts.protocol.timetable.sessions;
    if (!sessions || sessions.platform !== info.PlatformID) return;
    const TradingSessionSubID = phase.state === "Close" ? sessions.closed : sessions.open;
    this.send({ kind: "tradingSession", MarketSegmentID: String(info.PlatformID), TradingSessionSubID });
  }

  /** Says why, and leaves the OMS its time to answer or close. */
  logOut(cause: CodeName, state: "loggingOut" | "ended" = "loggingOut"): void {
    if (this.state === "loggingOut" || this.state === "ended") return;
    const { protocol } = this.gateway.parts;
    if (this.state === "connected" && protocol.session.silentRefusals?.includes(cause)) return this.close();
    this.link.send(logoutFor(protocol, cause));
    this.leave(state);
    this.cancelLimit = this.afterGrace(() => this.close());
  }

  protected receive(frame: Frame): void {
    const { message } = frame;
    if (this.state === "loggingOut" && message.kind === "logout") return this.close();
    if (this.state === "loggingOut" || this.state === "ended") return;
    this.hearing?.reset();
    const fault = this.faultIn(frame);
    if (fault) return frame.protocol.session.lfixt ? this.throwOut(fault) : this.logOut(fault);
    if (this.state === "connected") return message.kind === "logon" ? this.logOn(message) : this.logOut("logonFirst");

    if (isRequest(message))
      this.gateway.submit(message, flawsOf(frame, this.gateway.required), this.gateway.pbu, (answer) =>
        this.send(answer),
      );
    else if (message.kind === "sync") this.delivery?.sync(message);
    else if (message.kind === "logout") this.logOut("logoutComplete", "ended");
    else if (message.kind === "logon") this.logOut("alreadyLoggedOn");
  }

  protected faultIn(frame: Frame): CodeName | undefined {
    const { findings, decoded, message } = frame;
    const { codes, codesUnconfirmed, session } = this.gateway.parts.protocol;
    // With no code for bad data, a request that lacks a tag is rejected like one with a wrong value.
    const rejectable = codes.badData === undefined && isRequest(message);
    for (const { code } of findings) {
      const harmless = code === "layout" ? rejectable : code === "text" && message.kind === "logout";
      if (fatal[code] && !harmless) return fatal[code];
    }
    if (message.kind === "logon" && session.lfixt && !codesUnconfirmed) {
      const flaw = invalidValue(flawsOf(frame, this.gateway.required));
      if (flaw) return flaw.field === frame.pathOf("PrtclVersion") ? "oldVersion" : "badData";
    }
    return decoded.schema?.from === "gateway" ? "unknownType" : undefined;
  }

  protected refusalOf({ TargetCompID, PrtclVersion }: Logon): CodeName | undefined {
    const { protocol, profile } = this.gateway.parts;
    const { minimumVersion } = protocol.session;
    if (TargetCompID !== profile.targetCompId) return "badCompId";
    const old = minimumVersion && isOlder(PrtclVersion, minimumVersion.least);
    if (old && !protocol.session.takesOlderVersions) return "oldVersion";
    if (!this.gateway.ready) return "notReady";
    return this.gateway.session ? "alreadyLoggedOn" : undefined;
  }

  protected logOn(logon: Logon): void {
    const refusal = this.refusalOf(logon);
    if (refusal) return this.logOut(refusal);
    const { gateway } = this;
    const { protocol, clock, ReportDelivery } = gateway.parts;
    const reply = { ...logonReply(protocol, logon), TradeDate: gateway.answers.TradeDate };
    const intervalMs = reply.HeartBtInt * 1000;

    this.cancelLimit();
    this.state = "loggedOn";
    this.sending = new IdleTimer(clock, intervalMs, () => this.send({ kind: "heartbeat" }));
    this.hearing = new IdleTimer(clock, protocol.session.silentIntervals * intervalMs, () =>
      this.throwOut("heartbeatTimeout"),
    );
    const congested = (): boolean => this.link.backlog > BACKLOG_BYTES;
    this.delivery = new ReportDelivery(
      protocol,
      gateway.store,
      gateway.info,
      (message) => this.send(message),
      congested,
    );
    gateway.session = this;
    gateway.store.grew = (stream) => this.delivery?.deliver(stream);
    this.send(reply);
    for (const announcement of announcementsFor(protocol, gateway.phase.state, gateway.info)) this.send(announcement);
    this.announceSession();
  }

  /** For an OMS that cannot be heard, so that no answer can be awaited. */
  protected throwOut(cause: CodeName): void {
    this.logOut(cause);
    this.close();
  }

  close(how?: "reset"): void {
    this.leave("ended");
    this.link.close(how);
  }

  private leave(state: "loggingOut" | "ended"): void {
    this.state = state;
    this.delivery = undefined;
    this.cancelLimit();
    this.sending?.stop();
    this.hearing?.stop();
    if (this.gateway.session === this) this.gateway.session = undefined;
  }

  private afterGrace(action: () => void): () => void {
    const { protocol, clock } = this.gateway.parts;
    return clock.after(protocol.session.graceSeconds * 1000, action);
  }
}
