import { phrase, say, verbatim, WordedError } from "../base/wording.ts";
import { deadline, FREEZE_MS, sleep, type Clock } from "../link/clock.ts";
import type { Entry, FrameEntry, Transcript } from "../link/transcript.ts";
import { assertKnownFields } from "../protocols/field-names.ts";
import type { Profile } from "../protocols/profile.ts";
import { showTerms } from "../protocols/terms-json.ts";
import type { Protocol } from "../protocols/protocol.ts";
import type { RequirementId } from "../catalogue/index.ts";
import { requirementsOf, type Requirement } from "../rules/requirements.ts";
import { breachOf, type Judge } from "../rules/judge.ts";
import { seconds, type Evidence } from "../rules/rule.ts";
import type { OrderIds } from "../simulator/ids.ts";
import type { Lease } from "../sut/system.ts";
import type { Fields, Role } from "../wire/schema.ts";
import { DepthCounter } from "./depth.ts";
import { Broken, Stalled } from "./outcomes.ts";
import { Recording } from "./recording.ts";
import type { Setting } from "./setting.ts";
import { SpareSession } from "./spare-session.ts";
import { sameValue } from "../wire/same-value.ts";

/** More traffic than this in one case is a flood. It leaves room to replay a long day. */
const MOST_ENTRIES = 2_000_000;
/** A transcript keeps thousands of frames, so large ones have a limit of their own. */
const [LARGE_FRAME_BYTES, MOST_LARGE_MIB] = [16 * 1024, 64];

/** What one case runs on: its hold on the system, its transcript, the rules that watch it, and its waits. */
export class CaseRuntime {
  readonly protocol: Protocol;
  readonly role: Role;
  readonly profile: Profile;
  readonly clock: Clock;
  readonly lease: Lease;
  readonly spare: SpareSession<CaseRuntime>;
  readonly recording: Recording;
  readonly judge: Judge;
  readonly transcript: Transcript;
  readonly counted = new DepthCounter();
  /** Whether a valid attempt to set up a session was made, and whether any succeeded. */
  readonly session = { tried: false, established: false };
  /** Every ClOrdID that the case has used. */
  readonly caseIds = new Set<string>();
  /** A capability that the profile leaves unsaid, and that the case takes an OMS to have. */
  assumed: string | undefined;
  /** Where each received message, or group of one, came from. */
  readonly sources: WeakMap<Fields, FrameEntry> = new WeakMap();
  /** Run in reverse when the case has ended, to leave the system as it was found. */
  readonly cleanUps: (() => unknown)[] = [];
  /** Rejects when the case is cut short from outside its own steps. */
  readonly aborted: Promise<never>;
  private largeBytes = 0;
  private reject!: (error: Error) => void;
  private readonly waits = new Set<() => void>();

  constructor(
    readonly setting: Setting,
    readonly requirement: Requirement,
    readonly ids: OrderIds,
    /** What is known of a shared system from earlier cases. A fresh system's is empty. */
    private readonly memory: Map<string, unknown>,
  ) {
    ({ protocol: this.protocol, role: this.role, profile: this.profile, clock: this.clock } = setting);
    this.lease = setting.target.lease();
    this.spare = this.remember("spare session", () => new SpareSession<CaseRuntime>());
    this.recording = this.spare.recording ?? new Recording(setting);
    this.judge = this.recording.judge;
    this.transcript = this.recording.transcript;
    this.recording.watcher = (entry) => {
      this.limit(entry);
      this.counted.watch(entry);
    };
    this.aborted = new Promise((_, reject) => {
      this.reject = reject;
    });
    this.aborted.catch(() => undefined);
  }

  remember<T>(key: string, create: () => T): T {
    if (!this.memory.has(key)) this.memory.set(key, create());
    return this.memory.get(key) as T;
  }

  abort(error: Error): void {
    this.reject(error);
  }

  /** Something has happened that a wait may have been for. */
  poke(): void {
    for (const test of this.waits) test();
  }

  /** Whether the condition came to hold in time. The deadline is absolute: no traffic extends it. */
  async until(condition: () => boolean, withinMs: number): Promise<boolean> {
    const due = this.clock.now() + Math.max(withinMs, 0);
    const held = await this.watch(condition, withinMs);
    // The wait grows by the time that we lose, which must not let a slow peer through.
    const late = this.clock.now() - due;
    if (held && late > FREEZE_MS)
      throw new Stalled(
        say(`What was awaited was seen ${seconds(late)} late`, `所等待的事件晚了 ${seconds(late)} 才被看到`),
      );
    return held;
  }

  /** As `until`, for something that cannot come too late. */
  async watch(condition: () => boolean, forMs: number): Promise<boolean> {
    if (condition()) return true;
    let settle!: (held: boolean) => void;
    const test = (): void => {
      if (!condition()) return;
      this.waits.delete(test);
      settle(true);
    };
    const cancel = deadline(this.clock, forMs, () => settle(false));
    this.waits.add(test);
    try {
      const settled = new Promise<boolean>((resolve) => {
        settle = resolve;
      });
      return await Promise.race([settled, this.aborted]);
    } finally {
      this.waits.delete(test);
      cancel();
    }
  }

  async pause(ms: number): Promise<void> {
    await Promise.race([sleep(this.clock, ms), this.aborted]);
  }

  /** Ends the case against the peer. A step that is common to many cases blames its own requirement. */
  fail(evidence: Evidence, entry?: Entry, blame?: RequirementId): never {
    const requirement = requirementsOf(this.protocol, this.role).find(({ id }) => id === blame) ?? this.requirement;
    const exit = this.lease.exit();
    const hint = evidence.hint ?? (exit && phrase("The system {0}", "被测系统{0}", exit));
    // A Logout may be the peer's answer to our own silence.
    const timeless = evidence.field !== undefined && entry?.event === "frame" && entry.frame.message.kind !== "logout";
    throw new Broken(breachOf(this.protocol, requirement, this.role, { ...evidence, hint }, entry), timeless);
  }

  /** Holds a received message to these values. Undefined means that the field must be absent. */
  check(message: Fields, values: Fields, blame?: RequirementId): void {
    const entry = this.sources.get(message)!;
    assertKnownFields(this.protocol, values);
    const differs = (name: string): boolean => !sameValue(message[name], values[name]);
    const field = Object.keys(values).find(differs);
    const received = message === entry.frame.message ? undefined : verbatim(showTerms(this.protocol, message));
    if (field === undefined) return;
    const expected =
      values[field] === undefined ? say(`no ${field}`, `不带 ${field}`) : entry.frame.show(field, values[field]);
    this.fail({ expected, field, received }, entry, blame);
  }

  private limit(entry: Entry): void {
    if (entry.n === MOST_ENTRIES)
      this.abort(
        new WordedError(
          phrase("The case passed its limit of {0} messages.", "用例的消息数超过了 {0} 条的上限。", MOST_ENTRIES),
        ),
      );
    if (entry.event !== "frame" || entry.frame.bytes.length <= LARGE_FRAME_BYTES) return;
    this.largeBytes += entry.frame.bytes.length;
    if (this.largeBytes > MOST_LARGE_MIB * 2 ** 20)
      this.abort(
        new WordedError(
          phrase(
            "The case passed its limit of {0} MiB in large frames.",
            "用例中大消息的总量超过了 {0} MiB 的上限。",
            MOST_LARGE_MIB,
          ),
        ),
      );
  }
}
