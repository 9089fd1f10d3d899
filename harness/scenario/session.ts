import { joined, OR, phrase, say, verbatim, WordedError, type Wording } from "../base/wording.ts";
import { Connection } from "../link/connection.ts";
import { IdleTimer } from "../link/idle-timer.ts";
import type { Closure, Socket } from "../link/network.ts";
import type { Entry, FrameEntry, Transcript } from "../link/transcript.ts";
import { assertKnownFields } from "../protocols/field-names.ts";
import { fieldsOf, type Exact, type Logout, type Message, type MessageOf } from "../protocols/message.ts";
import type { CodeName } from "../protocols/protocol.ts";
import { logoutFor } from "../protocols/requests.ts";
import { showTerms } from "../protocols/terms-json.ts";
import type { RequirementId } from "../catalogue/index.ts";
import { requirementsOf } from "../rules/requirements.ts";
import { seconds } from "../rules/rule.ts";
import { testReqIdOf } from "../simulator/lfixt.ts";
import { findingWording, type Damage } from "../wire/codec.ts";
import { opposite } from "../wire/schema.ts";
import { a, type Expectation, type Kind } from "./expectations.ts";
import { Inbox } from "./inbox.ts";
import { Stalled } from "./outcomes.ts";
import type { Recording } from "./recording.ts";
import type { CaseRuntime } from "./runtime.ts";
import { Trickle } from "./trickle.ts";

/** By then a peer that objects to a message has said so. */
const OBJECTION_MS = 500;

/** From the end of a frame where negative: at each byte of its checksum, twice, then within its header and its body. */
export const CUTS = [-1, -2, -3, -4, -5, -7, 1, 4, 7, 11, 13, 15, 16, 30, -1, -2, -3, -4];
const PIECE_MS = 100;

export interface Wait {
  readonly withinMs?: number;
  readonly blame?: RequirementId;
}

/** One connection to the system under test, as a case drives it. */
export class Session {
  readonly connection: Connection;
  /** The peer's Logout, or the unframeable bytes, after which nothing is to be expected. */
  ending: Entry | undefined;
  /** The peer's close. */
  closure: Entry | undefined;
  /** Applied to every message sent. */
  damage: Damage | undefined;
  /** Told of every whole frame, in either direction, as it crosses. */
  watcher: ((entry: FrameEntry) => void) | undefined;
  protected loggedOut = false;
  /** Something has crossed that no later case should have to reckon with. */
  protected unusual = false;
  protected unread = new Inbox();
  private record: ReturnType<Transcript["recorder"]>;
  private heartbeats: IdleTimer | undefined;
  /** Of the connection, in the transcript. */
  private number: number;
  private latest!: Entry;
  private lastSent!: Entry;
  /** The peer has said nothing but Heartbeat since our last message. */
  private unanswered = false;
  /** Where the last frame was cut that went in pieces to a live peer, until the peer carries on. */
  private lastCut: Wording | undefined;
  private trickle: Trickle | undefined;
  private batch: Buffer[] | undefined;

  constructor(
    protected runtime: CaseRuntime,
    socket: Socket,
  ) {
    const { protocol, clock, role, transcript } = runtime;
    this.record = transcript.recorder();
    this.connection = new Connection(socket, {
      protocol,
      clock,
      role: opposite(role),
      record: (from, happening) => {
        this.latest = this.record(from, happening);
        if (happening.event === "pause" || happening.event === "garbage") this.unusual = true;
        if (from !== role || happening.event === "open") this.lastSent = this.latest;
        if (this.latest.event === "frame") this.watcher?.(this.latest);
      },
    });
    this.number = this.latest.connection;
    // Reading starts once subclasses are built.
    queueMicrotask(() =>
      this.connection.listen({ frame: () => this.take(), garbage: () => this.take(), closed: () => this.take() }),
    );
    this.letGoAfter(runtime);
  }

  get live(): boolean {
    return this.connection.open && !this.ending && !this.loggedOut;
  }

  /** Whether we are sending heartbeats. */
  get keptAlive(): boolean {
    return this.heartbeats !== undefined;
  }

  /** Whether a later case could take it for a session that it has just set up. */
  get reusable(): boolean {
    return this.live && !this.unusual && !this.trickle;
  }

  /** No case is using it for now. */
  setAside(): void {
    this.damage = undefined;
    this.watcher = undefined;
  }

  /** Goes on as the first connection of the next case's recording, which is returned. */
  recordAfter(recording: Recording): Recording {
    this.lastSent = { ...this.lastSent, n: 0, at: this.lastSent.at - recording.transcript.elapsed };
    const next = recording.next(this.number);
    this.record = next.transcript.recorder();
    this.number = 1;
    return next;
  }

  /** A case takes it over. */
  resume(runtime: CaseRuntime): void {
    this.runtime = runtime;
    this.unread = new Inbox();
    this.letGoAfter(runtime);
  }

  /** Ends a session that has served its purpose, so that another can follow. */
  end(): Promise<void> {
    this.drop("fin");
    return Promise.resolve();
  }

  /** As `end`, where there is no case to wait in. */
  leave(): void {
    this.drop("fin");
  }

  send<M extends Message>(message: Exact<M>, damage = this.damage): M {
    assertKnownFields(this.runtime.protocol, message);
    this.write(this.connection.encode(message, damage));
    this.unanswered = true;
    this.unusual ||= message.MsgSeqNum !== undefined;
    this.loggedOut ||= message.kind === "logout";
    if (this.loggedOut) this.fallSilent();
    return message;
  }

  sendTogether(messages: readonly Message[]): void {
    this.inOneWrite(() => messages.forEach((message) => this.send(message)));
  }

  /** Whatever this sends goes out in one write. */
  inOneWrite(action: () => void): void {
    const batch: Buffer[] = [];
    this.batch = batch;
    action();
    this.batch = undefined;
    this.write(Buffer.concat(batch));
  }

  /** Only this share of what the action sends goes out, and then the connection is closed. */
  cutShort(share: number, action: () => void): void {
    this.inOneWrite(() => {
      action();
      const bytes = Buffer.concat(this.batch!.splice(0));
      this.batch!.push(bytes.subarray(0, Math.max(1, Math.floor(bytes.length * share))));
    });
    this.drop("fin");
  }

  /** Each of the first messages is cut in two at another place, and the peer is given time to read up to the cut. */
  async sendInPieces(messages: readonly Message[]): Promise<void> {
    let rest: Buffer = Buffer.alloc(0);
    for (const [at, message] of messages.entries()) {
      const bytes = this.connection.encode(message);
      const cut = CUTS[at] ?? bytes.length;
      this.write(Buffer.concat([rest, bytes.subarray(0, cut)]));
      rest = bytes.subarray(cut);
      if (rest.length === 0) continue;
      if (this.live) this.noteCut(bytes.length - rest.length, bytes.length);
      await this.runtime.pause(PIECE_MS);
    }
    this.write(rest);
    this.unanswered = true;
  }

  /** The extension that makes a Heartbeat exactly this long. */
  stretchTo(size: number): Damage {
    const probe = { kind: "heartbeat", MsgSeqNum: this.connection.nextNumber } as const;
    const overhead = this.connection.encode(probe, { extend: size / 2 }).length - size / 2;
    return { extend: size - overhead };
  }

  /** From now on, everything goes out a byte at a time. */
  splitWrites(): void {
    this.trickle = new Trickle(this.runtime.clock, (bytes) => this.connection.write(bytes));
  }

  keepAlive(intervalSeconds: number): void {
    this.fallSilent();
    this.heartbeats = new IdleTimer(this.runtime.clock, Math.max(intervalSeconds, 1) * 1000, () =>
      this.send({ kind: "heartbeat" }),
    );
  }

  /** No more heartbeats. */
  fallSilent(): void {
    this.heartbeats?.stop();
    this.heartbeats = undefined;
  }

  /** Closes without a Logout. */
  drop(how: Closure = "reset"): void {
    this.fallSilent();
    this.connection.close(how);
  }

  sendLogout(cause: CodeName = "normalLogout"): void {
    this.send(logoutFor(this.runtime.protocol, cause));
  }

  /** A whole logout. Its answer also proves that the peer has read, and lived through, all that went before. */
  async logOut({ blame }: Wait = {}): Promise<Logout> {
    const { protocol, role } = this.runtime;
    await this.allowObjection();
    if (!this.live) this.miss(say("a live session", "会话保持正常"), 0, blame);
    this.sendLogout();
    // Where a peer may close without a word, a close proves nothing either way.
    const optional = requirementsOf(protocol).some(({ id, level }) => id === "logout.answer" && level === "should");
    const { replyMs } = this.runtime.profile.timing;
    const answer = (await this.poll(a("logout"))) as Logout | undefined;
    if (!answer) this.miss(say("a Logout", "注销消息"), replyMs, optional && this.closure ? "logout.answer" : blame);
    // A gateway's Logout with an error code is its own, and only crossed ours.
    const { normalLogout, logoutComplete, internalError, badData } = protocol.codes;
    const normal = protocol.codesUnconfirmed
      ? ![internalError, badData].includes(answer.SessionStatus)
      : answer.SessionStatus === normalLogout;
    if (role === "gateway" && !normal)
      this.runtime.check(answer, { SessionStatus: logoutComplete ?? normalLogout }, blame);
    this.drop("fin");
    return answer;
  }

  /** The peer ends the session, with a Logout or without. */
  async expectEnd(): Promise<void> {
    const { replyMs } = this.runtime.profile.timing;
    if (!(await this.ends(replyMs)))
      this.miss(say("a Logout, or the connection closed", "Logout，或关闭连接"), replyMs);
  }

  /** The next message that the expectation picks, whatever it turns out to be; undefined if none comes. */
  async poll(expectation: Expectation, withinMs = this.runtime.profile.timing.replyMs): Promise<Message | undefined> {
    const search = this.unread.search(expectation.picks);
    await this.runtime.until(() => search.found() || Boolean(this.ending ?? this.closure), withinMs);
    return search.take();
  }

  async expect<K extends Kind>(expectation: Expectation<K>, wait: Wait = {}): Promise<MessageOf<K>> {
    const { withinMs = this.runtime.profile.timing.replyMs, blame } = wait;
    const message = await this.poll(expectation, withinMs);
    return message ? this.judge(message, expectation, blame) : this.miss(this.describe(expectation), withinMs, blame);
  }

  /** Holds a message that was polled for to an expectation. */
  judge<K extends Kind>(message: Message, expectation: Expectation<K>, blame?: RequirementId): MessageOf<K> {
    const { kinds, code, values = {} } = expectation;
    const entry = this.runtime.sources.get(message);
    const expected = this.describe(expectation);
    const inReport =
      code &&
      this.runtime.protocol.trading.refusesInReports &&
      ["execRejected", "cancelRejected"].includes(message.kind);
    if (!kinds.includes(message.kind as K) && !inReport)
      this.runtime.fail({ expected, field: "ExecType", received: entry?.frame.describe() }, entry, blame);
    if (code && this.codesOf(expectation)?.includes(fieldsOf(message)[code.field] as number) === false) {
      this.runtime.fail({ expected, field: code.field, received: entry?.frame.describe() }, entry, blame);
    }
    this.runtime.check(message, values, blame);
    return message as MessageOf<K>;
  }

  /** Fails if such a message is here, or comes within this time. */
  async expectNo(expectation: Expectation, forMs: number): Promise<void> {
    const message = await this.poll(expectation, forMs);
    if (message)
      this.runtime.fail(
        { expected: phrase("not {0}", "不出现 {0}", expectation.wanted) },
        this.runtime.sources.get(message),
      );
  }

  /** Whether the peer logs out or closes within this time. */
  ends(withinMs: number): Promise<boolean> {
    return this.runtime.until(() => Boolean(this.ending ?? this.closure), withinMs);
  }

  /** Whether the peer closes within a time that the document states, plus the tolerance. */
  closes(statedMs: number): Promise<boolean> {
    return this.runtime.until(() => this.closure !== undefined, statedMs + this.runtime.profile.timing.toleranceMs);
  }

  async expectClose(statedMs: number): Promise<void> {
    const { profile, transcript } = this.runtime;
    const [since, waited] = [this.lastSent.at, transcript.elapsed - this.lastSent.at];
    if (await this.closes(statedMs)) return;
    const limit = say(
      `${seconds(waited + statedMs)} of our last message (tolerance ${seconds(profile.timing.toleranceMs)})`,
      `本方最后一条消息之后 ${seconds(waited + statedMs)}（容差 ${seconds(profile.timing.toleranceMs)}）`,
    );
    const received = say(
      `still open after ${seconds(transcript.elapsed - since)}`,
      `${seconds(transcript.elapsed - since)} 后连接仍未关闭`,
    );
    this.runtime.fail({ expected: phrase("the connection closed within {0}", "在 {0}内关闭连接", limit), received });
  }

  /** The peer neither logs out nor closes until a stated time after our last message, less the tolerance. */
  async expectStaysConnected(statedMs: number, blame?: RequirementId): Promise<void> {
    const { toleranceMs } = this.runtime.profile.timing;
    const since = this.lastSent.at;
    const end = await this.before(since + statedMs - toleranceMs, () => this.ending ?? this.closure);
    if (!end) return;
    const expected = say(
      `the connection kept for ${seconds(statedMs)} (tolerance ${seconds(toleranceMs)})`,
      `连接保持 ${seconds(statedMs)}（容差 ${seconds(toleranceMs)}）`,
    );
    this.runtime.fail(
      { expected, received: phrase("{0}, after {1}", "{1} 后，{0}", describeEnd(end), seconds(end.at - since)) },
      end,
      blame,
    );
  }

  /** Fails for want of something, saying what came instead. */
  miss(expected: Wording, withinMs: number, blame?: RequirementId): never {
    const end = this.ending ?? this.closure;
    if (end) return this.runtime.fail({ expected, received: describeEnd(end), hint: this.lastCut }, end, blame);
    const others = this.unread.after(this.lastSent.n).map(({ frame }) => frame.describe());
    const latest = [...new Map(others.map((other) => [other.en, other])).values()].slice(-3);
    const instead = latest.length > 0 ? phrase(", only {0}", "，只收到 {0}", joined(latest, say("; ", "；"))) : "";
    const received = phrase("none within {0}{1}", "{0} 内未收到{1}", seconds(withinMs), instead);
    return this.runtime.fail({ expected, received }, undefined, blame);
  }

  /** An event that must not come before this time of the transcript, if it does. */
  protected async before(at: number, event: () => Entry | undefined): Promise<Entry | undefined> {
    const { clock, transcript } = this.runtime;
    const freezes = clock.freezes();
    await this.runtime.watch(() => event() !== undefined, at - transcript.elapsed);
    const seen = event();
    if (!seen || seen.at < at) return seen;
    // A stall of ours can only make it seem later than it was.
    if (clock.freezes() > freezes)
      throw new Stalled(phrase("{0} may have come too soon", "{0} 可能来得过早", describeEnd(seen)));
    return undefined;
  }

  /** Sees every message as it comes. True takes it, so that no step will. */
  protected absorb?(message: Message): boolean;

  /** A Logout over what we last sent must not cross ours, and pass for its answer. */
  protected async allowObjection(): Promise<void> {
    if (!this.unanswered) return;
    await this.trickle?.drained();
    await this.ends(this.lastSent.at + OBJECTION_MS - this.runtime.transcript.elapsed);
  }

  private letGoAfter(runtime: CaseRuntime): void {
    runtime.cleanUps.push(() => runtime.spare.offer(this) || this.end());
  }

  private noteCut(sent: number, length: number): void {
    this.lastCut = say(
      `The last frame sent in two pieces was cut after ${sent} of its ${length} bytes.`,
      `最后一条分两次发送的消息共 ${length} 字节，在第 ${sent} 字节之后断开。`,
    );
  }

  private write(bytes: Buffer): void {
    if (this.batch) this.batch.push(bytes);
    else (this.trickle ?? this.connection).write(bytes);
    this.heartbeats?.reset();
  }

  private take(): void {
    const entry = this.latest;
    if (entry.event === "close") this.closure = entry;
    if (entry.event === "garbage") this.ending ??= entry;
    if (entry.event === "frame") {
      const { message } = entry.frame;
      if (message.kind === "logout") this.ending ??= entry;
      if (message.kind !== "heartbeat") this.unanswered = false;
      if (message.kind !== "heartbeat" && message.kind !== "logout") this.lastCut = undefined;
      // A FIX engine asks, if it has heard nothing for a while.
      if (message.kind === "testRequest" && this.heartbeats && this.live) {
        this.send({ kind: "heartbeat", TestReqID: testReqIdOf(entry.frame) });
      }
      this.runtime.sources.set(message, entry);
      const limit = this.absorb?.(message) ? undefined : this.unread.add(entry);
      if (limit) {
        this.drop();
        this.runtime.abort(
          new WordedError(
            phrase(
              "The peer flooded the session: more than {0} that nothing asked for.",
              "对端发送了大量未经请求的消息，超过 {0}。",
              limit,
            ),
          ),
        );
      }
    }
    if (this.ending ?? this.closure) this.fallSilent();
    this.runtime.poke();
  }

  private codesOf({ code }: Expectation): number[] | undefined {
    if (this.runtime.protocol.codesUnconfirmed) return undefined;
    const numbers = code?.names.map((name) => this.runtime.protocol.codes[name]);
    return numbers?.every((number) => number !== undefined) ? numbers : undefined;
  }

  private describe(expectation: Expectation): Wording {
    const codes = this.codesOf(expectation);
    const values = showTerms(this.runtime.protocol, expectation.values ?? {});
    const terms = [
      ...(codes && expectation.code
        ? [phrase("{0} {1}", "{0} {1}", expectation.code.field, joined(codes.map(verbatim), OR))]
        : []),
      ...(values ? [verbatim(values)] : []),
    ];
    return terms.length > 0
      ? phrase("{0} with {1}", "{0}（{1}）", expectation.wanted, joined(terms))
      : expectation.wanted;
  }
}

function describeEnd(entry: Entry): Wording {
  if (entry.event === "frame") return entry.frame.describe();
  if (entry.event === "garbage")
    return phrase("bytes that cannot be framed: {0}", "无法分帧的字节：{0}", findingWording(entry.finding));
  const reset = entry.event === "close" && entry.how === "reset";
  return reset ? say("the connection reset", "连接被重置") : say("the connection closed", "连接被关闭");
}
