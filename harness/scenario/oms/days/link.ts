/** The gateway's side of an OMS's sessions through a day. What it has to send waits in an outbox until it is served. */
import { say } from "../../../base/wording.ts";
import { runningTime } from "../../../link/clock.ts";
import type { FrameEntry } from "../../../link/transcript.ts";
import { isAnswer, streamsOf } from "../../../protocols/message.ts";
import type { Message, Request, State, StreamId, StreamInfo } from "../../../protocols/message.ts";
import { cites } from "../../../protocols/protocol.ts";
import type { CaseRuntime } from "../../runtime.ts";
import type { Handler, ServedSession } from "../served-session.ts";
import type { OmsContext } from "../under-test.ts";
import { sendExtended } from "./extensions.ts";

/** Nothing more is written while this much is unread. */
const MOST_BACKLOG_BYTES = 2 ** 20;
const FRAMES_A_WRITE = 500;
const OBJECTION_MS = 500;

/** How a Logon is answered. Each is the gateway's choice. */
export interface Greeting {
  readonly state?: State;
  readonly streamsFirst?: boolean;
  /** The answer to a sync names one stream at a time, and follows that stream's reports. */
  readonly answersLast?: boolean;
  /** Every message of the session is as a later edition might send it. */
  readonly extended?: boolean;
  /** Reports wait until `holding` is unset. */
  readonly holding?: boolean;
  readonly HeartBtInt?: number;
  /** Done while the Logon waits for its answer. */
  readonly meanwhile?: () => Promise<void>;
}

export interface LinkOwner {
  announcement(): StreamInfo;
  /** Whether the day can begin with the streams that an earlier case announced. If so, it takes them for its own. */
  adopt(info: StreamInfo): boolean;
  /** The latest index from which a stream may be asked for, if any of it has been delivered. */
  firstLacking(stream: StreamId): bigint | undefined;
  /** Told of every whole frame, as it crosses. */
  crossed(entry: FrameEntry): void;
  received(request: Request): void;
}

export class GatewayLink {
  outbox: Message[] = [];
  /** Only answers to syncs go out. */
  holding = false;
  /** The OMS has had a repeat, and may take it for a broken stream and start a new session. */
  mayReconnect = false;
  state: State = "Open";
  /** The ClOrdIDs whose answers go out extended. */
  readonly extendedIds = new Set<string>();
  private current: ServedSession | undefined;
  private greeting: Greeting = {};
  private readonly inbox: Request[] = [];

  constructor(
    private readonly runtime: CaseRuntime,
    private readonly context: OmsContext,
    private readonly owner: LinkOwner,
  ) {}

  get live(): boolean {
    return this.current?.live ?? false;
  }

  get session(): ServedSession {
    if (!this.current) throw new Error("No session has been set up");
    return this.current;
  }

  /** The day's first session, which may be one that an earlier case left. If `plain`, the usual streams will do. */
  async open({ plain = false, greeting = {} }: { plain?: boolean; greeting?: Greeting } = {}): Promise<void> {
    const session = this.context.oms.inherit(
      (one) => one.keptAlive && one.hasSynced(streamsOf(one.info)) && (this.owner.adopt(one.info) || plain),
    );
    if (!session) return this.connect(greeting);
    this.current = session;
    session.watcher = (entry) => this.owner.crossed(entry);
    session.serve(this.handler());
  }

  /** Takes the OMS's next session, and waits until it has asked for every stream. */
  async connect(greeting: Greeting = {}): Promise<void> {
    const { protocol, profile } = this.runtime;
    const { state = "Open", streamsFirst, holding = false, HeartBtInt } = greeting;
    this.current?.drop("fin");
    const session = await this.context.oms.accept();
    await greeting.meanwhile?.();
    this.current = session;
    this.greeting = greeting;
    this.state = state;
    this.holding = holding;
    this.outbox = [];
    this.mayReconnect = false;

    const info = this.owner.announcement();
    const limits = streamsOf(info).map((id) => ({ id, latest: this.owner.firstLacking(id) }));
    if (greeting.extended && cites(protocol, "extension.fields")) session.damage = { extend: 5 };
    session.watcher = (entry) => this.owner.crossed(entry);
    session.confirm({
      state,
      info,
      infoFirst: streamsFirst,
      HeartBtInt,
      ...this.handler(),
    });
    session.damage = undefined;
    await this.until(() => session.hasSynced(streamsOf(info)), profile.timing.replyMs);
    await session.expectSync(undefined, { withinMs: 0, blame: "sync.all" });
    for (const { id, latest } of limits) {
      const stream = this.context.exchange.store.stream(id);
      await session.expectResume(stream, latest ?? stream.length + 1n);
    }
  }

  announce(State: State): void {
    this.state = State;
    this.outbox.push({ kind: "platformState", State, PlatformID: this.session.info.PlatformID });
  }

  /** Takes in the requests that have come, and sends what is due. */
  async serve(): Promise<void> {
    if (!this.live && this.mayReconnect) await this.connect();
    if (!this.live) this.session.miss(say("the OMS to stay logged on", "柜台保持登录"), 0);
    for (const request of this.inbox.splice(0)) this.owner.received(request);
    while (this.hasDue() && !this.congested()) {
      const due = this.takeDue();
      this.session.inOneWrite(() => this.send(due));
    }
  }

  /** Serves the OMS until the condition holds. False if it does not in time. */
  async until(done: () => boolean, withinMs: number): Promise<boolean> {
    const { clock } = this.runtime;
    const limit = runningTime(clock) + withinMs;
    const hasWork = (): boolean => !this.live || this.inbox.length > 0 || (this.hasDue() && !this.congested());
    for (;;) {
      await this.serve();
      if (done()) return true;
      if (runningTime(clock) >= limit) return false;
      await this.runtime.watch(() => done() || hasWork(), Math.max(limit - runningTime(clock), 1));
    }
  }

  async pause(ms: number): Promise<void> {
    await this.until(() => false, ms);
  }

  /** For a long-lived OMS that has read all. If it stays a while longer, it bears repeats, and its session can go on. */
  async outliveRepeats(): Promise<void> {
    if (!this.runtime.setting.target.shared || !this.session.mayObjectToRepeat) return;
    await this.pause(OBJECTION_MS);
    this.session.mayObjectToRepeat = false;
  }

  send(messages: readonly Message[]): void {
    for (const message of messages) {
      const extended = this.greeting.extended || (isAnswer(message) && this.extendedIds.has(message.ClOrdID));
      if (extended) sendExtended(this.runtime.protocol, this.session, message);
      else this.session.send(message);
    }
  }

  private handler(): Handler {
    return {
      deliver: (message) => this.outbox.push(message),
      receive: (request) => this.inbox.push(request),
      settled: () => this.outbox.length + this.inbox.length === 0,
    };
  }

  private congested(): boolean {
    return this.session.connection.backlog > MOST_BACKLOG_BYTES;
  }

  private hasDue(): boolean {
    return this.holding ? this.outbox.some(isSyncReply) : this.outbox.length > 0;
  }

  private takeDue(): Message[] {
    if (this.holding) {
      const replies = this.outbox.filter(isSyncReply);
      this.outbox = this.outbox.filter((message) => !isSyncReply(message));
      return replies;
    }
    const due = this.outbox.splice(0, FRAMES_A_WRITE);
    if (!this.greeting.answersLast) return due;
    const apart = due
      .filter(isSyncReply)
      .flatMap((reply) => reply.Groups.map((group) => ({ ...reply, Groups: [group] })));
    return [...due.filter((message) => !isSyncReply(message)), ...apart];
  }
}

function isSyncReply(message: Message): message is Extract<Message, { kind: "syncReply" }> {
  return message.kind === "syncReply";
}
