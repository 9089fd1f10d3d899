/** An OMS's generated days: orders wait for a round of their disruption, and the rounds are played in turn. */
import { say } from "../../../base/wording.ts";
import type { DayPlan, Player, StepKinds } from "../../days/steps.ts";
import type { Step } from "../../days/setting.ts";
import { NotApplicable } from "../../outcomes.ts";
import { omsContext } from "../under-test.ts";
import { OmsDay } from "./day.ts";
import { canDisrupt, disruptions, type DisruptionName } from "./disruptions.ts";
import { Round, type Entry } from "./round.ts";
import { fatedKinds, stepKinds, type FatedKind } from "./steps.ts";

/** A reconnect is slow, so the orders that go through one disruption wait for one another, up to this many. */
const MOST_IN_A_ROUND = 250;
const MOST_STEPS = 1000;
/** While a failure is shrunk, its verdict stands, and a view is given this long. */
const SHRINKING_PATIENCE_MS = 300;

export interface OmsDaysOptions {
  readonly through: readonly DisruptionName[];
  /** Otherwise one kind of order stands for all that trade and cancel as it does. */
  readonly everyKind?: boolean;
}

export function omsDays(name: string, options: OmsDaysOptions): DayPlan<OmsPlayer> {
  const run = { failed: false };
  return {
    name,
    length: MOST_STEPS,
    randomDays: 0,
    async open(runtime) {
      const day = await OmsDay.open(omsContext(runtime));
      const through: DisruptionName[] = [];
      for (const one of options.through) if (await canDisrupt(day, one)) through.push(one);
      if (through.length === 0) {
        await day.context.oms.needsViews();
        day.needsProgram();
        throw new NotApplicable(say('It needs a driver that supports "logOn".', '需要支持 "logOn" 操作的驱动。'));
      }
      const kinds = await fatedKinds(day, options.everyKind ?? false);
      return new OmsPlayer(day, through, kinds, run);
    },
  };
}

export class OmsPlayer implements Player {
  readonly steps: StepKinds;
  suspects: readonly Step[] = [];
  private readonly waiting = new Map<DisruptionName, Entry[]>();
  /** The last day was played to its end. */
  private sound = false;
  private begun = false;

  constructor(
    readonly day: OmsDay,
    through: readonly DisruptionName[],
    kinds: readonly FatedKind[],
    private readonly run: { failed: boolean },
  ) {
    this.steps = stepKinds(day.runtime, through, kinds, (name, entry) => this.add(name, entry));
  }

  async begin(): Promise<void> {
    const { day } = this;
    this.run.failed ||= this.begun && !this.sound;
    if (this.run.failed) day.patienceMs = Math.min(day.patienceMs, SHRINKING_PATIENCE_MS);
    const fresh = !this.sound || !day.link.live;
    this.begun = true;
    this.sound = false;
    this.waiting.clear();
    day.forgetOrders();
    if (fresh) await day.link.open();
  }

  async end(): Promise<void> {
    for (const name of [...this.waiting.keys()]) await this.playRound(name);
    await this.day.check("changed");
    await this.day.link.outliveRepeats();
    this.sound = true;
  }

  private async add(name: DisruptionName, entry: Entry): Promise<void> {
    const entries = [...(this.waiting.get(name) ?? []), entry];
    this.waiting.set(name, entries);
    if (entries.length === MOST_IN_A_ROUND) await this.playRound(name);
  }

  private async playRound(name: DisruptionName): Promise<void> {
    const entries = this.waiting.get(name) ?? [];
    this.waiting.delete(name);
    const round = new Round(this.day);
    try {
      await round.play(entries, disruptions[name]);
    } catch (error) {
      this.run.failed = true;
      const suspect = round.entryOf(this.day.suspect);
      this.suspects = (suspect ? [suspect] : entries).flatMap(({ step }) => step ?? []);
      throw error;
    }
  }
}
