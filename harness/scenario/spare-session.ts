/** On a long-lived system, a session that one case leaves clean serves the next case that asks for such a session. */
import { say } from "../base/wording.ts";
import type { Judge } from "../rules/judge.ts";
import type { Recording } from "./recording.ts";
import type { Status } from "./result.ts";
import type { Setting } from "./setting.ts";

/** What is needed here of a case's runtime. */
interface RunningCase {
  readonly setting: Setting;
  readonly recording: Recording;
  readonly judge: Judge;
  readonly session: { established: boolean };
}

/** What is needed here of a session. */
interface Reusable<Runtime> {
  readonly reusable: boolean;
  setAside(): void;
  recordAfter(recording: Recording): Recording;
  resume(runtime: Runtime): void;
  end(): Promise<void>;
  leave(): void;
}

/** One for each system, so it outlives a case where the system does. */
export class SpareSession<Runtime extends RunningCase> {
  /** What has recorded the session since the last case ended. */
  recording: Recording | undefined;
  private session: Reusable<Runtime> | undefined;
  /** The case has ended well, so the sessions that it lets go of may be kept. */
  private keeping = false;
  /** The present case has made no use of the session. */
  private inherited = false;
  private doubted = false;

  /** The case has done something to the system that may yet show in any session. */
  doubt(): void {
    this.doubted = true;
  }

  /** Called when a case's steps are over, before it is cleaned up. */
  stepsEnded(runtime: Runtime, thrown: Error | undefined): void {
    this.keeping = runtime.setting.target.shared && !thrown && runtime.judge.breaches.length === 0;
  }

  /** False if it is not kept, and so is the caller's to end. */
  offer(session: Reusable<Runtime>): boolean {
    if (session === this.session) return true;
    if (!this.keeping || this.doubted || this.session || !session.reusable) return false;
    this.session = session;
    this.inherited = false;
    session.setAside();
    return true;
  }

  /** The session, if there is one, it is still clean, and it is of the kind wanted. */
  take<S extends Reusable<Runtime>>(
    runtime: Runtime,
    wanted: (session: Reusable<Runtime>) => session is S,
  ): S | undefined {
    const { session } = this;
    if (!session?.reusable || this.doubted || runtime.judge.breaches.length > 0 || !wanted(session)) return undefined;
    this.session = undefined;
    runtime.session.established = true;
    session.resume(runtime);
    return session;
  }

  /** Before a new connection. What follows is judged by itself, as it is in a case that inherits nothing. */
  async discard(runtime: Runtime): Promise<void> {
    const { session, inherited } = this;
    if (!session) return;
    this.session = undefined;
    session.resume(runtime);
    await session.end().catch(() => undefined);
    if (inherited) runtime.judge.forget();
  }

  /** Called once a case has its result, which from then on no traffic can change. */
  caseEnded(runtime: Runtime, status: Status): void {
    const { session, inherited } = this;
    const skipped = inherited && (status === "not-run" || status === "not-applicable");
    const sound = (status === "passed" || skipped) && !this.doubted && runtime.judge.breaches.length === 0;
    this.keeping = false;
    this.doubted = false;
    this.recording = undefined;
    if (session?.reusable && sound) {
      this.inherited = true;
      this.recording = session.recordAfter(runtime.recording);
      this.recording.transcript.note(
        say(
          "Connection 1 is the session of an earlier case, and is logged on already",
          "连接 1 沿用此前用例的会话，已处于登录状态",
        ),
      );
    } else {
      this.close();
    }
  }

  close(): void {
    this.session?.leave();
    this.session = undefined;
  }
}
