/** Plays generated days against one long-lived system: saved ones, those that cover every pair, then random ones. */
import { causeWording } from "../../base/errors.ts";
import { phrase, say, type Wording } from "../../base/wording.ts";
import { inBothLanguages } from "../../rules/judge.ts";
import { cleanUp } from "../clean-up.ts";
import { Broken } from "../outcomes.ts";
import { CaseRuntime } from "../runtime.ts";
import { PairDealer, unmetPairs } from "./pairs.ts";
import { commandsOf, playDay, randomDay, type Commands, type Failure, type Played } from "./play.ts";
import { shrink } from "./shrink.ts";
import { completed, showStep, type DayPlan, type Player } from "./steps.ts";
import type { Step } from "./setting.ts";
import { storyOf } from "./story.ts";

export interface DaysPlayed<P extends Player> {
  readonly player: P;
  /** The pairs of features that the steps really run did not bring together. */
  unmetPairs(): string[];
}

const [SHRINK_MS, SHRINK_TRIES] = [10_000, 60];
/** Exploring leaves room below a case's limit on messages. */
const MOST_EXPLORED_REPORTS = 800_000;
const MOST_STEPS_NAMED = 8;

export async function playDays<P extends Player>(runtime: CaseRuntime, plan: DayPlan<P>): Promise<DaysPlayed<P>> {
  const player = await plan.open(runtime);
  const days: (readonly Step[])[] = [];
  for (const commands of schedule(runtime, plan, player)) {
    const { steps, failure } = await playDay(runtime, player, commands);
    days.push(steps);
    if (failure) await new Inquiry(runtime, plan, player, failure).conclude(days);
  }
  const whole = (day: readonly Step[]): Step[] => day.map((one) => completed(player.steps, one));
  return { player, unmetPairs: () => unmetPairs(player.steps, days.map(whole), runtime.setting.seed) };
}

function* schedule({ setting, clock, counted }: CaseRuntime, plan: DayPlan, { steps }: Player): Generator<Commands> {
  const { seed } = setting;
  const { saved = [], exploreMs = 0 } = setting.days ?? {};
  for (const day of saved) if (day.plan === plan.name) yield commandsOf(day.steps);

  const dealer = new PairDealer(steps, seed);
  while (!dealer.done) yield commandsOf(dealer.day(plan.length));
  for (let day = 0; day < plan.randomDays; day++) yield randomDay(steps, plan.length, seed * 1000 + day, false);

  const [until, fresh] = [clock.now() + exploreMs, clock.wall() % 2 ** 30];
  for (let day = 0; clock.now() < until && counted.depth.reports < MOST_EXPLORED_REPORTS; day++) {
    yield randomDay(steps, plan.length, fresh + day, true);
  }
}

/** Shrinks a failure, tells it, saves it, and ends the case with it. */
class Inquiry {
  private story: readonly Wording[];
  private triesLeft: number;
  private readonly until: number;

  constructor(
    private readonly runtime: CaseRuntime,
    private readonly plan: DayPlan,
    private readonly player: Player,
    private readonly failure: Failure,
  ) {
    this.story = storyOf(runtime, failure.breach);
    this.triesLeft = runtime.setting.days?.shrinkTries ?? SHRINK_TRIES;
    this.until = runtime.clock.now() + SHRINK_MS;
  }

  async conclude(days: readonly (readonly Step[])[]): Promise<never> {
    const { runtime, failure } = this;
    // Nobody should be asked to do a day's steps over and over.
    if ((await runtime.lease.driver())?.manual) this.triesLeft = 0;
    const spent = (): boolean => this.triesLeft <= 0 || runtime.clock.now() > this.until;
    // The earlier days stay in, since what they left on the system may be the cause.
    const steps = await shrink(days.flat(), (candidate) => this.fails(candidate), spent, this.player.suspects);
    const hint = this.hintFor(steps);
    const broken = failure.error ?? this.underOwnRequirement(failure);
    const { expected, received, zh = broken.breach } = broken.breach;
    const words = { expected: say(expected, zh.expected), received: say(received, zh.received), hint };
    throw new Broken({ ...broken.breach, ...inBothLanguages(words), story: this.story }, broken.timeless);
  }

  /** The evidence is the rule's. It has no entry, so that it is kept beside the rule's own breach, with its story. */
  private underOwnRequirement({ breach }: Failure): Broken {
    const { id: requirement, level } = this.runtime.requirement;
    return new Broken({ ...breach, requirement, level, entry: undefined, at: undefined, count: 1 }, true);
  }

  private async fails(candidate: readonly Step[]): Promise<readonly Step[] | undefined> {
    const { setting, requirement, ids } = this.runtime;
    this.triesLeft--;
    // On a fresh process, so that the day fails by itself when a later run tries it first.
    const runtime = setting.target.shared ? this.runtime : new CaseRuntime(setting, requirement, ids, new Map());
    const attempt = Promise.race([this.play(runtime, candidate), runtime.aborted, this.runtime.aborted]);
    const played = await attempt.catch(() => undefined);
    const breach = played?.failure?.breach;
    const alike = breach?.requirement === this.failure.breach.requirement;
    if (alike) this.story = storyOf(runtime, breach);
    if (runtime !== this.runtime) await cleanUp(runtime);
    return alike ? played?.steps : undefined;
  }

  private async play(runtime: CaseRuntime, steps: readonly Step[]): Promise<Played> {
    const player = runtime === this.runtime ? this.player : await this.plan.open(runtime);
    return playDay(runtime, player, commandsOf(steps));
  }

  private hintFor(steps: readonly Step[]): Wording {
    const { hint = "", zh } = this.failure.breach;
    const more = steps.length > MOST_STEPS_NAMED ? ["..."] : [];
    const named = [...more, ...steps.slice(-MOST_STEPS_NAMED).map(showStep)];
    const parts = [
      say(hint && `${hint.replace(/\.$/, "")}.`, zh?.hint ?? hint),
      say(
        `The shortest day found that shows it: ${named.join(", ") || "a session, and no more"}.`,
        `能重现该问题的最短步骤：${named.join("、") || "仅建立会话"}。`,
      ),
      this.save(steps),
    ];
    const joined = (language: keyof Wording): string =>
      parts
        .map((part) => part[language])
        .join(" ")
        .trim();
    return say(joined("en"), joined("zh"));
  }

  private save(steps: readonly Step[]): Wording {
    try {
      const path = this.runtime.setting.days?.save?.({ plan: this.plan.name, steps }, this.story);
      return path === undefined ? say("", "") : say(`Saved as ${path}.`, `已保存为 ${path}。`);
    } catch (error) {
      return phrase("It could not be saved: {0}.", "未能保存：{0}。", causeWording(error));
    }
  }
}
