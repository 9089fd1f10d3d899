import { phrase, say, WordedError, type Wording } from "../base/wording.ts";
import { Connection } from "../link/connection.ts";
import { IdleTimer } from "../link/idle-timer.ts";
import type { Closure, Socket } from "../link/network.ts";
import type { Entry, FrameEntry, Transcript } from "../link/transcript.ts";
import { assertKnownFields } from "../protocols/field-names.ts";
import type { Exact, Message } from "../protocols/message.ts";
import type { CodeName } from "../protocols/protocol.ts";
import { logoutFor } from "../protocols/requests.ts";
import { testReqIdOf } from "../simulator/lfixt.ts";
import type { Damage } from "../wire/codec.ts";
import { opposite } from "../wire/schema.ts";
import { Inbox } from "./inbox.ts";
import type { Recording } from "./recording.ts";
import type { CaseRuntime } from "./runtime.ts";
import { Trickle } from "./trickle.ts";

/** From the end of a frame where negative: at each byte of its checksum, twice, then within its header and its body. */
export const CUTS = [-1, -2, -3, -4, -5, -7, 1, 4, 7, 11, 13, 15, 16, 30, -1, -2, -3, -4];
const PIECE_MS = 100;

/** Our end of a connection to the system under test: it sends, and keeps what comes until a step asks for it. */
export abstract class Endpoint {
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
  protected lastSent!: Entry;
  /** The peer has said nothing but Heartbeat since our last message. */
  protected unanswered = false;
  /** Where the last frame was cut that went in pieces to a live peer, until the peer carries on. */
  protected lastCut: Wording | undefined;
  protected trickle: Trickle | undefined;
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

  /** Sees every message as it comes. True takes it, so that no step will. */
  protected absorb?(message: Message): boolean;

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
}
