import { errorWording, SetupError } from "../base/errors.ts";
import { FREEZE_MS } from "../link/clock.ts";
import type { StoredEntry } from "../link/transcript-format.ts";
import { say, sentences, type Language, type Wording } from "../base/wording.ts";
import { sentenceOf, type Breach } from "../rules/breach.ts";
import { OrderIds } from "../simulator/ids.ts";
import type { PlannedCase } from "./case.ts";
import { cleanUp } from "./clean-up.ts";
import { blameCrash } from "./crash.ts";
import { Broken, Stalled, NotApplicable, NotRun } from "./outcomes.ts";
import { because, reasonOf, STOPPED, type Reasoned } from "./reason.ts";
import type { CaseResult, Status } from "./result.ts";
import { CaseRuntime } from "./runtime.ts";
import type { Setting } from "./setting.ts";
import type { SpareSession } from "./spare-session.ts";

export interface RunSetting extends Setting {
  readonly strict: boolean;
  readonly language: Language;
  /** Looks into the first case, and says so if the peer speaks another protocol. */
  readonly identify?: (setting: Setting, first: CaseRecord) => Promise<Wording | undefined>;
}

export interface CaseRecord {
  readonly result: CaseResult;
  readonly transcript: readonly StoredEntry[];
  readonly log: string;
  /** An always-on rule was broken, and not only a step of the case. */
  readonly brokeRule?: boolean;
}

interface Attempt {
  readonly runtime: CaseRuntime;
  readonly thrown: Error | undefined;
  readonly log: string;
  /** What it seemed to show, if it is to be set aside. */
  readonly doubted: Wording | undefined;
}

/** A shared system that gives no session to this many cases in a row is not asked again. */
const MOST_WITHOUT_SESSION = 2;
/** For a case during which gatecert was held up. */
const RETRIES = 2;

/** Plays cases against one target, and stops trying once there is no point. */
export class Run {
  /** Why the remaining cases are not run. */
  halted: Wording | undefined;
  /** Resolves when the run is halted. */
  readonly stopped: Promise<false>;
  private stop = (): void => undefined;
  private readonly ids: OrderIds;
  private readonly memory = new Map<string, unknown>();
  private readonly running = new Set<CaseRuntime>();
  private spare: SpareSession<CaseRuntime> | undefined;
  private withoutSession = 0;
  private opened = false;
  private hasWorked = false;

  constructor(readonly setting: RunSetting) {
    this.ids = new OrderIds(setting.clock.wall());
    this.stopped = new Promise((resolve) => {
      this.stop = () => resolve(false);
    });
  }

  /** Cuts short what is playing. */
  halt(reason: Wording): void {
    this.halted ??= reason;
    this.stop();
    for (const runtime of this.running) runtime.abort(new NotRun(reason));
  }

  /** Ends the session that the last case left. */
  close(): void {
    this.spare?.close();
  }

  /** The first case must be the suite's own first, and finish before another starts. Never rejects. */
  async runCase(planned: PlannedCase): Promise<CaseRecord> {
    const { clock, role } = this.setting;
    const [startedAt, start] = [clock.wall(), clock.now()];
    const { id, level, requirement } = planned;
    const head = {
      id,
      level,
      requirement: requirement.id,
      citation: requirement.citation[this.setting.language],
      startedAt,
    };
    if (this.halted) {
      const result = {
        ...head,
        status: "not-run",
        ...because(this.halted),
        breaches: [],
        exercised: [],
        durationMs: 0,
      } as const;
      return { result, transcript: [], log: "" };
    }

    const setAside: Wording[] = [];
    let attempt = await this.attempt(planned);
    while (attempt.doubted && setAside.length < RETRIES && !this.halted) {
      setAside.push(attempt.doubted);
      attempt = await this.attempt(planned);
    }

    const { runtime, thrown, log } = attempt;
    const { breaches } = runtime.judge;
    const brokeRule = breaches.length > 0;
    // A rule may have seen the very thing that the case did.
    const told = ({ requirement, entry }: Breach): boolean =>
      breaches.some((one) => one.requirement === requirement && one.entry === entry);
    if (thrown instanceof Broken && !told(thrown.breach)) breaches.push(thrown.breach);
    const outcome = this.outcomeOf(planned, thrown, breaches);
    const durationMs = Math.round(clock.now() - start);
    const exercised = runtime.judge.exercised(role);
    const fieldsJudged = runtime.judge.fieldsJudged(role);
    const result = {
      ...head,
      ...outcome,
      exercised,
      fieldsJudged,
      depth: runtime.counted.depth,
      durationMs,
      ...(setAside.length > 0 && { setAside: setAside.map(({ en }) => en), setAsideZh: setAside.map(({ zh }) => zh) }),
    };
    this.spare = runtime.spare;
    this.spare.caseEnded(runtime, outcome.status);
    const { transcript } = runtime;
    const record = {
      result,
      log,
      brokeRule,
      get transcript(): StoredEntry[] {
        return transcript.stored();
      },
    };

    const mismatch =
      this.opened || thrown instanceof SetupError ? undefined : await this.setting.identify?.(this.setting, record);
    this.decideOnRest(runtime, mismatch ? new SetupError(mismatch) : thrown, mismatch ?? reasonOf(outcome));
    if (!mismatch) return record;
    return { ...record, result: { ...result, status: "error", ...because(mismatch), breaches: [], exercised: [] } };
  }

  private async attempt(planned: PlannedCase): Promise<Attempt> {
    const { clock, target } = this.setting;
    const [start, freezes, stalled] = [clock.now(), clock.freezes(), clock.stalled()];
    const memory = target.shared ? this.memory : new Map<string, unknown>();
    const runtime = new CaseRuntime(this.setting, planned.requirement, this.ids, memory);
    this.running.add(runtime);
    let thrown = await Promise.race([this.perform(planned, runtime), runtime.aborted]).catch((error: Error) => error);
    this.hasWorked ||= runtime.session.established;
    if (thrown) thrown = await blameCrash(runtime, thrown, this.hasWorked);
    // Many short stalls can make us miss a duty, as one long one can.
    const starved = clock.stalled() - stalled > Math.max(FREEZE_MS, (clock.now() - start) / 2);
    if (thrown instanceof Broken && !thrown.timeless && (starved || clock.freezes() > freezes))
      thrown = new Stalled(sentenceOf(thrown.breach));
    runtime.spare.stepsEnded(runtime, thrown);
    const log = await cleanUp(runtime);
    this.running.delete(runtime);
    // What a rule saw on the wire is never played away, and a shared system cannot be had afresh.
    const replayable = !target.shared && runtime.judge.breaches.length === 0;
    return { runtime, thrown, log, doubted: thrown instanceof Stalled && replayable ? thrown.doubted : undefined };
  }

  private async perform(planned: PlannedCase, runtime: CaseRuntime): Promise<undefined> {
    await planned.run(runtime);
    // A driver that does not work is found out now, once, and not by every case that needs it.
    if (!this.opened) await runtime.lease.driver();
    return undefined;
  }

  private outcomeOf({ level, requirement }: PlannedCase, thrown: Error | undefined, found: Breach[]): Outcome {
    const own = ({ requirement: id }: Breach): boolean => id === requirement.id;
    // A step of a `should` case can only warn. What is wrong with a `must` is for that requirement's own cases.
    const stepped = (breach: Breach): boolean => own(breach) || (thrown instanceof Broken && breach === thrown.breach);
    const levelled = found.map((breach) => (level === "should" && stepped(breach) ? { ...breach, level } : breach));
    const grave = ({ level: broken }: Breach): boolean => broken === "must" || this.setting.strict;
    const breaches = levelled.toSorted((a, b) => Number(b.level === "must") - Number(a.level === "must"));
    const told = (status: Status, breach: Breach): Outcome => ({ status, ...because(sentenceOf(breach)), breaches });

    const failure = breaches.find(grave);
    if (failure) return told("failed", failure);
    if (level === "should" && breaches.some(own)) return told("warned", breaches.find(own)!);
    if (!thrown) return { status: "passed", breaches };
    // A common step met a lesser breach, and the case never reached its own point.
    if (thrown instanceof Broken) return told(level === "should" ? "warned" : "not-run", thrown.breach);
    const status = thrown instanceof NotRun ? "not-run" : thrown instanceof NotApplicable ? "not-applicable" : "error";
    return { status, ...because(errorWording(thrown)), breaches };
  }

  private decideOnRest({ session }: CaseRuntime, thrown: Error | undefined, reason: Wording | undefined): void {
    if (thrown instanceof SetupError) this.halt(STOPPED);
    if (session.established) this.withoutSession = 0;
    else if (session.tried && thrown) this.withoutSession++;
    const patience = !this.opened ? 1 : this.setting.target.shared ? MOST_WITHOUT_SESSION : Infinity;
    if (this.withoutSession >= patience)
      this.halt(sentences(say("No session could be set up.", "无法建立会话。"), reason));
    this.opened = true;
  }
}

type Outcome = Pick<CaseResult, "status" | "breaches"> & Reasoned;
