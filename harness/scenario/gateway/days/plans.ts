/** The days that a gateway is put through. Each plan has steps of its own, among orders and reconnects that all share. */
import { say } from "../../../base/wording.ts";
import type { Order } from "../../../protocols/message.ts";
import { step, type DayPlan, type Player, type StepKinds } from "../../days/steps.ts";
import { endOf } from "../../expectations.ts";
import { NotRun } from "../../outcomes.ts";
import { matchingSteps, placeAs } from "./matching.ts";
import { recoverySteps } from "./recovery.ts";
import { requestSteps } from "./requests.ts";
import { Scope, sides } from "./scope.ts";

export class GatewayPlayer implements Player {
  readonly steps: StepKinds;
  private finished = true;

  constructor(
    private readonly scope: Scope,
    own: StepKinds,
    crossing: boolean,
  ) {
    this.steps = { ...own, ...everydaySteps(scope, crossing) };
  }

  async begin(): Promise<void> {
    if (!this.finished) await this.scope.trader.startAgain();
    this.finished = false;
  }

  /** Each order that the model has resting can be cancelled, and every stream reads the same a second time. */
  async end(): Promise<void> {
    const { trader } = this.scope;
    await trader.settle();
    trader.cancelAll();
    await trader.settle();
    await trader.replay();
    trader.session.resting.clear();
    this.finished = true;
  }

  /** Where the gateway is ours to close: every stream ends, and can still be had. */
  async close(): Promise<void> {
    const { trader, driven } = this.scope;
    const { findings } = trader.day;
    if (trader.context.gateway.shared || !driven.has("closeDay") || !findings.binds("end.send")) return;
    // An end that takes no index is not said to wait for its turn.
    const inTurn = trader.runtime.protocol.streams.endTakesIndex && findings.binds("sync.reply");
    if (inTurn) await trader.closeDuringReplay();
    else await trader.setState("Close");
    for (const stream of trader.streams) await trader.session.expect(endOf(stream), { blame: "end.send" });
    if (findings.binds("end.replay")) await trader.replay();
  }
}

/** These wait for nothing, and leave their orders for the other steps to meet. */
function everydaySteps(scope: Scope, crossing: boolean): StepKinds {
  const { trader } = scope;
  const types = new Map(scope.marketTypes.map((type) => [type.name, type]));
  const placed: Order[] = [];
  return {
    order: step({
      weight: crossing ? 30 : 6,
      features: {
        side: sides,
        ticks: crossing ? [-1, 0, -2, -3, 1, 2] : [-5, -7],
        lots: [1, 2, 5],
        security: scope.securities.filter((security) => !crossing || scope.crosses(security)).slice(0, 2),
      },
      async run({ side, ticks, lots, security }) {
        placed.push(scope.place({ security }, side, lots, ticks));
        await trader.keepUp();
      },
    }),
    ...(crossing &&
      types.size > 0 && {
        market: step({
          weight: 10,
          features: { side: sides, type: [...types.keys()], lots: [1, 4, 9], ticks: [5, 0] },
          async run({ side, type, lots, ticks }) {
            placed.push(placeAs(scope, types.get(type), scope.limit({ security: 1 }, side, lots, ticks)));
            await trader.keepUp();
          },
        }),
      }),
    cancel: step({
      weight: crossing ? 8 : 3,
      features: { back: [1, 2, 5] },
      when: () => placed.length > 0,
      async run({ back }) {
        for (const order of placed.slice(-back).slice(0, 1)) trader.cancel(order);
        await trader.keepUp();
      },
    }),
    reconnect: step({
      features: { after: ["reset", "logout"] },
      async run({ after }) {
        await trader.settle();
        if (after === "logout") await trader.logOut();
        else trader.drop("reset");
        await trader.recover();
      },
    }),
  };
}

export const recoveryDays: DayPlan<GatewayPlayer> = {
  name: "gateway-recovery",
  length: 60,
  randomDays: 1,
  async open(runtime) {
    const scope = await Scope.open(runtime);
    return new GatewayPlayer(scope, recoverySteps(scope), false);
  },
};

export const requestDays: DayPlan<GatewayPlayer> = {
  name: "gateway-requests",
  length: 150,
  randomDays: 0,
  async open(runtime) {
    const scope = await Scope.open(runtime);
    return new GatewayPlayer(scope, requestSteps(scope), false);
  },
};

export const matchingDays: DayPlan<GatewayPlayer> = {
  name: "gateway-matching",
  length: 300,
  randomDays: 1,
  async open(runtime) {
    const scope = await Scope.open(runtime);
    if (scope.crosses(1)) return new GatewayPlayer(scope, matchingSteps(scope), true);
    const en = "It needs a security that nobody else is trading, in the profile.";
    throw new NotRun(say(en, "需要在配置文件中提供一只没有他人交易的证券。"));
  },
};
