import { phrase, say } from "../../base/wording.ts";
import type { Socket } from "../../link/network.ts";
import { streamsOf, type State } from "../../protocols/message.ts";
import { seconds } from "../../rules/rule.ts";
import type { Stream } from "../../simulator/report-store.ts";
import type { Stop } from "../../sut/system.ts";
import type { Context } from "../context.ts";
import { MANUAL_MS } from "../driver-client.ts";
import { a } from "../expectations.ts";
import { NotRun } from "../outcomes.ts";
import type { CaseRuntime } from "../runtime.ts";
import type { Wait } from "../session.ts";
import type { Exchange } from "./exchange.ts";
import { ServedSession, type LogonOptions } from "./served-session.ts";

/** How long an OMS has to come back by itself, before the driver is asked. */
const NUDGE_MS = 1000;

/** How a case comes by a session with an OMS: a new one, one that an earlier case left, or one after a restart. */
export class OmsSessions {
  private connected: boolean;

  constructor(
    readonly runtime: CaseRuntime,
    protected readonly context: Context,
    protected readonly exchange: Exchange,
  ) {
    this.connected = runtime.setting.target.shared;
  }

  /** The OMS's next connection, with its Logon read and not yet answered. */
  async accept({ unaided = false } = {}): Promise<ServedSession> {
    const { lease, profile } = this.runtime;
    const { driver, stated } = this.context;
    await this.runtime.spare.discard(this.runtime);
    this.runtime.session.tried = true;
    const socket = await this.nextConnection(this.connected && !unaided && (await driver.supports("logOn")));
    if (!socket) {
      const exit = lease.exit();
      const why = exit
        ? phrase("it {0}", "它{0}", exit)
        : say(
            `it did not within ${seconds(profile.timing.reconnectMs)} (timing.reconnectMs).`,
            `它在 ${seconds(profile.timing.reconnectMs)} 内没有连接（timing.reconnectMs）。`,
          );
      throw new NotRun(phrase("It needs the OMS to connect again, and {0}", "需要柜台重新连接，但{0}", why));
    }
    this.connected = true;
    const session = new ServedSession(this.runtime, socket, this.exchange);
    const first = { ...a("logon"), picks: () => true };
    session.logon = await session.expect(first, {
      withinMs: stated.grace + profile.timing.toleranceMs,
      blame: "logon.first",
    });
    return session;
  }

  /** As `accept`, where it is the case's own point that the OMS comes back with no help from the driver. */
  expectNewConnection(): Promise<ServedSession> {
    return this.accept({ unaided: true }).catch((error: Error) => {
      if (!(error instanceof NotRun)) throw error;
      const within = seconds(this.runtime.profile.timing.reconnectMs);
      const received = say(`none within ${within} (timing.reconnectMs)`, `${within} 内未重连（timing.reconnectMs）`);
      return this.runtime.fail({ expected: say("a new connection", "重新连接"), received });
    });
  }

  /** The session that an earlier case left, if it is of the kind wanted. Its reports wait for `serve`. */
  inherit(wanted = (session: ServedSession) => session.keptAlive, state: State = "Open"): ServedSession | undefined {
    return this.runtime.spare.take(
      this.runtime,
      (one): one is ServedSession => one instanceof ServedSession && one.state === state && wanted(one),
    );
  }

  /** A session that is confirmed, whether or not the OMS goes on to sync. */
  async confirmed(): Promise<ServedSession> {
    return this.inherit()?.serve() ?? (await this.accept()).confirm();
  }

  /** As `confirmed`, at the shortest heartbeat interval. If `silent`, we may have sent nothing on it for a while. */
  async atMinHeartbeat({ silent = false } = {}): Promise<ServedSession> {
    const inherited = this.inherit((session) => session.hasMinHeartbeat && (silent || session.keptAlive));
    if (inherited) return inherited.serve();
    const session = await this.accept();
    session.acceptWithMinHeartbeat();
    return session;
  }

  /** A session whose main stream is flowing. */
  async logOn(options?: LogonOptions): Promise<ServedSession> {
    const inherited = options ? undefined : this.inherit();
    if (inherited) return inherited.serve();
    const session = (await this.accept()).confirm(options);
    await this.expectReady(session, { blame: "sync.all" });
    return session;
  }

  /** As `logOn`, while the platform is in this state. */
  async logOnDuring(state: State): Promise<ServedSession> {
    return this.inherit(undefined, state)?.serve() ?? this.logOn({ state });
  }

  /** A session in which so many empty streams are flowing, of which the OMS has had nothing. */
  async logOnWithUnread(count: 1): Promise<[ServedSession, Stream]>;
  async logOnWithUnread(count: 2): Promise<[ServedSession, Stream, Stream]>;
  async logOnWithUnread(count: number): Promise<[ServedSession, ...Stream[]]> {
    const { exchange } = this;
    const inherited = this.inherit(
      (one) => one.keptAlive && one.hasSynced(streamsOf(one.info)) && exchange.sparesIn(one.info).length >= count,
    );
    if (inherited) return [inherited.serve(), ...exchange.sparesIn(inherited.info).slice(0, count)];
    const streams = Array.from({ length: count }, () => exchange.unreadStream());
    const session = await this.logOn({ info: exchange.infoWithSpares(streams) });
    await session.expectSync(undefined, { blame: "sync.all" });
    return [session, ...streams];
  }

  /** An OMS shows by its sync that it is ready for traffic. */
  async expectReady(session: ServedSession, wait?: Wait): Promise<void> {
    await session.expectSync([this.exchange.stream.id], wait);
  }

  async canRestart(): Promise<boolean> {
    return this.runtime.lease.restart !== undefined || this.context.driver.supports("restart");
  }

  /** Said at the top of a case that calls `restart`. */
  async needsRestart(): Promise<void> {
    if (!this.runtime.lease.restart) await this.context.driver.needs("restart");
  }

  /**
   * The session must be live. Its close then shows that the OMS has stopped, and the old process can have left no
   * later connection that would pass for the new one's.
   */
  async restart(session: ServedSession, how: Stop = "orderly"): Promise<void> {
    const { lease, transcript, profile } = this.runtime;
    if (!session.live)
      throw new NotRun(
        say("It needs the OMS to stay logged on until it is restarted.", "需要柜台在重启之前保持登录。"),
      );
    transcript.note(
      how === "crash"
        ? say("The OMS is killed, and started again", "柜台被强制终止后重新启动")
        : say("The OMS is restarted", "柜台被重启"),
    );
    this.runtime.counted.restarts++;
    await lease.restart?.(how);
    const stepMs = lease.restart ? 0 : await this.context.driver.begin("restart");
    if (!(await session.closes(stepMs + profile.timing.startMs)))
      throw new NotRun(
        say("It needs the OMS to be restarted, and its connection stayed open.", "需要重启柜台，但其连接一直未断开。"),
      );
    session.drop();
    this.connected = !lease.restart;
  }

  private async nextConnection(mayAsk: boolean): Promise<Socket | undefined> {
    const { lease, profile, clock } = this.runtime;
    const { driver } = this.context;
    if (mayAsk && (await driver.manual())) return this.nextConnectionWithOperator();
    const cancel = mayAsk ? clock.after(NUDGE_MS, () => void driver.begin("logOn")) : undefined;
    return lease.accept(profile.timing.reconnectMs).finally(cancel);
  }

  /** An OMS has its full time to come back by itself, unless it has needed the operator and never done without. */
  private async nextConnectionWithOperator(): Promise<Socket | undefined> {
    const { lease, profile } = this.runtime;
    const habit = this.runtime.remember("comes back", () => ({ byItself: false, whenAsked: false }));
    const socket = await lease.accept(habit.whenAsked && !habit.byItself ? NUDGE_MS : profile.timing.reconnectMs);
    habit.byItself ||= socket !== undefined;
    if (socket) return socket;
    habit.whenAsked = true;
    await this.context.driver.call("logOn");
    return lease.accept(MANUAL_MS);
  }
}
