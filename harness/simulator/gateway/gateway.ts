import { IdMap } from "../../base/id-map.ts";
import type { Socket } from "../../link/network.ts";
import { streamsOf } from "../../protocols/message.ts";
import type { Message, QueryReply, OrderReject, Request, StreamInfo } from "../../protocols/message.ts";
import { streamInfoFor } from "../../protocols/profile.ts";
import { businessOf, requestKey, type CodeName } from "../../protocols/protocol.ts";
import { wireBytes } from "../../protocols/requests.ts";
import { EncodeError, type Finding } from "../../wire/codec.ts";
import { EXCHANGE_UTC_OFFSET_MS, formatMoment } from "../../wire/formats.ts";
import { Answers } from "../answers.ts";
import { linkOver } from "../link.ts";
import type { MessageLink } from "../../link/connection.ts";
import type { ReportDelivery } from "../report-delivery.ts";
import { ReportStore } from "../report-store.ts";
import { invalidValue, requiredFields, significantPart, type RequiredFields } from "./flaws.ts";
import { phasesOf, timeOfDay, type Phase } from "./timetable.ts";
import type { SystemParts, TradingSystem } from "./trading-system.ts";

export interface GatewayParts extends SystemParts {
  readonly TradingSystem: typeof TradingSystem;
  readonly ReportDelivery: typeof ReportDelivery;
  readonly GatewaySession: new (gateway: Gateway, link: MessageLink) => Session;
}

/** What the gateway asks of a session. */
export interface Session {
  send(message: Message): void;
  announceState(): void;
  logOut(cause: CodeName): void;
  close(how?: "reset"): void;
}

const DAY_MS = 86_400_000;

/** The reference gateway: one session at a time, the platform's state, and the pre-checks. */
export class Gateway {
  store: ReportStore;
  answers: Answers;
  system: TradingSystem;
  readonly info: StreamInfo;
  readonly required: RequiredFields;
  /** Under which its own streams go. */
  readonly pbu: string;
  phase: Phase = { state: "Open" };
  /** Logged on to the trading system. */
  ready = true;
  session: Session | undefined;
  /** The time of day, while the timetable is being followed. */
  timeOfDay: (() => number) | undefined;
  /** The BizIDs whose day a driver has ended early. */
  readonly closedBusinesses = new Set<string>();
  /** Every id of the day, with the time of the report on it. */
  protected readonly used = new IdMap<number>();
  protected held: (() => void)[] = [];
  private timetable: (() => void)[] = [];
  /** How far its time of day is from the real one. */
  private offsetMs = 0;
  private daysPassed = 0;

  constructor(readonly parts: GatewayParts) {
    const { protocol, profile } = parts;
    this.info = streamInfoFor(protocol, profile, profile.capabilities.subscriptions);
    this.pbu = this.info.Pbus[0]!.Pbu;
    this.required = requiredFields(protocol);
    this.store = new ReportStore(protocol);
    this.answers = new Answers(protocol, this.tradeDate());
    this.system = new parts.TradingSystem(parts, this);
  }

  private tradeDate(): number {
    return Number(formatMoment("YYYYMMDD", this.parts.clock.wall() + this.daysPassed * DAY_MS));
  }

  /** Ids, orders and reports are the trading system's, and outlive the gateway in front of it. */
  restart(): void {
    this.session?.close("reset");
  }

  /** Opens the next trading day, with no id used, no order resting and no report. */
  nextDay(): void {
    const { parts } = this;
    this.restart();
    this.daysPassed++;
    this.phase = { state: "Open" };
    this.held = [];
    this.used.clear();
    this.closedBusinesses.clear();
    this.store = new ReportStore(parts.protocol);
    this.answers = new Answers(parts.protocol, this.tradeDate());
    this.system = new parts.TradingSystem(parts, this);
  }

  /** The time that its reports carry, in milliseconds since 1970. */
  now(): number {
    return this.parts.clock.wall() + this.offsetMs;
  }

  accept(socket: Socket): Session {
    return new this.parts.GatewaySession(this, linkOver(socket, "gateway", this.parts));
  }

  /** Takes a request made under a logon PBU. `reply` gets the answers that are not reports. */
  submit(
    sent: Request,
    findings: readonly Finding[],
    pbu: string,
    reply: (answer: OrderReject | QueryReply) => void,
  ): void {
    const { protocol } = this.parts;
    const request = significantPart(protocol, sent);
    const key = requestKey(protocol, request);
    this.answers.time = this.now();
    if (findings.length > 0 && !this.answerable(request)) return this.session?.logOut("badData");
    const refusal = this.preCheck(request, findings, key);
    if (refusal) {
      const time = refusal === "duplicate" ? this.used.get(key) : undefined;
      const code = protocol.codes[refusal] ?? this.answers.code(refusal === "duplicate" ? refusal : "invalid");
      return reply(this.answers.orderReject(request, code, time));
    }
    if (request.kind === "query" && invalidValue(findings)) {
      return reply(this.answers.orderReject(request, this.answers.code("invalid")));
    }
    const forward = (): void => {
      if (request.kind === "query") return reply(this.answers.queryReply(request));
      this.used.set(key, this.answers.time);
      this.system.process(request, findings, pbu, key);
    };
    if (this.phase.state !== "PreOpen") return forward();
    if (request.kind !== "query") this.used.set(key, this.answers.time);
    this.held.push(forward);
  }

  /** An answer repeats its request, and a flawed one may hold a value that no answer can carry. */
  private answerable(request: Request): boolean {
    const { answers, parts, pbu: Pbu, info } = this;
    const invalid = answers.code("invalid");
    const place = { Pbu, SetID: info.Sets[0]!.SetID, ReportIndex: 1n };
    const outcome =
      request.kind === "query"
        ? answers.queryReply(request)
        : request.kind === "cancel"
          ? answers.cancelRejected(request, invalid)
          : answers.rejected(request, invalid);
    try {
      for (const answer of [answers.orderReject(request, invalid), { ...outcome, ...place } as Message])
        wireBytes(parts.protocol, answer, "gateway");
      return true;
    } catch (error) {
      if (error instanceof EncodeError) return false;
      throw error;
    }
  }

  protected preCheck(request: Request, findings: readonly Finding[], key: string): CodeName | undefined {
    if (!this.takesRequests()) return "notOpen";
    if (!this.system.securityOf(request)) return "badBusiness";
    if (findings.some(({ code, field }) => code === "value" && field === "ClOrdID")) return "badClOrdId";
    if (request.kind !== "query" && this.used.has(key)) return "duplicate";
    if (this.parts.protocol.codes.businessClosed && this.hasClosed(request)) return "businessClosed";
    return undefined;
  }

  protected takesRequests(): boolean {
    return this.phase.state === "Open" || this.phase.state === "PreOpen";
  }

  private hasClosed(request: Request): boolean {
    if (this.closedBusinesses.has(request.BizID)) return true;
    const [, close] = businessOf(this.parts.protocol, request)?.hours?.at(-1) ?? [];
    return close !== undefined && this.timeOfDay !== undefined && this.timeOfDay() >= timeOfDay(close);
  }

  enter(phase: Phase): void {
    const before = this.phase;
    if (before.state === "Close") return;
    this.phase = phase;
    this.answers.time = this.now();
    if (phase.state !== before.state) this.session?.announceState();
    if (before.call && !phase.call) this.system.endCallAuction();
    if (phase.state === "Open") for (const forward of this.held.splice(0)) forward();
    if (phase.state === "Close") for (const id of streamsOf(this.info)) this.store.stream(id).end(this.info.PlatformID);
  }

  /** Runs the day from a time of day, in milliseconds. Without this the platform stays open. */
  followTimetable(start: number): void {
    const { protocol, clock } = this.parts;
    const origin = clock.now();
    const phases = phasesOf(protocol.timetable);
    this.offsetMs = start - ((clock.wall() + EXCHANGE_UTC_OFFSET_MS) % DAY_MS);
    this.timeOfDay = () => start + clock.now() - origin;
    this.enter(phases.findLast(({ from }) => from <= start)!);
    const coming = phases.filter(({ from }) => from > start);
    this.timetable = coming.map((phase) => clock.after(phase.from - start, () => this.enter(phase)));
  }

  leaveTimetable(): void {
    for (const cancel of this.timetable.splice(0)) cancel();
    this.timeOfDay = undefined;
  }

  setBackEnd(up: boolean): void {
    this.ready = up;
    if (!up) this.session?.logOut("notReady");
  }
}
