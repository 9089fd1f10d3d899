/** Days for the businesses that have no order book, which on three of SZSE's platforms is all of them. */
import { say } from "../../../base/wording.ts";
import { Deals } from "../../../model/gateway/deals.ts";
import type { Cancel, Order } from "../../../protocols/message.ts";
import type { Security } from "../../../protocols/profile.ts";
import { answersAnother } from "../../../protocols/protocol.ts";
import { step, type DayPlan, type Player, type StepKinds } from "../../days/steps.ts";
import { Market } from "../../market.ts";
import { NotRun } from "../../outcomes.ts";
import type { CaseRuntime } from "../../runtime.ts";
import { sessionEvents } from "./events.ts";
import { ENDINGS, Flows, type Flow } from "./negotiations.ts";
import { Trader } from "./trader.ts";

const EVENTS = ["sent-twice", "reset", "logout", "before-sync", "during-replay"] as const;
type EventName = (typeof EVENTS)[number];

/** It tells the model of negotiations, too, of all that it receives. */
class Negotiator extends Trader {
  readonly deals = new Deals(this.runtime.protocol);

  override async logOn(): Promise<void> {
    await super.logOn();
    const { listener } = this.session;
    this.session.listener = (message) => {
      this.deals.received(message);
      return listener?.(message) ?? false;
    };
  }
}

class BusinessPlayer implements Player {
  readonly steps: StepKinds;
  private tookAny = false;
  private trader: Negotiator;

  constructor(
    private readonly runtime: CaseRuntime,
    private readonly securities: readonly Security[],
  ) {
    this.trader = new Negotiator(runtime, securities);
    const everyBusiness = step({
      features: { event: EVENTS, ending: ENDINGS },
      run: async ({ event, ending }) => {
        const flows = new Flows(this.trader, this.trader.deals);
        let running = securities.map((security) => flows.of(security, ending));
        while (running.length > 0) running = await this.advance(running, event);
      },
    });
    this.steps = { "every-business": everyBusiness };
  }

  /** Each day has a new model, since the day before may have failed. */
  async begin(): Promise<void> {
    this.trader.session?.drop("reset");
    this.trader = new Negotiator(this.runtime, this.securities);
    await this.trader.recover();
    await this.trader.setState("Open");
  }

  async end(): Promise<void> {
    await this.trader.replay();
  }

  /** A gateway that turns everything down has shown nothing. */
  needsAnyTaken(): void {
    if (this.tookAny) return;
    const en = "It needs a request to be accepted, and each was turned down. Give test data in a profile.";
    throw new NotRun(say(en, "需要有申报被接受，但全部被拒绝。请在配置文件中提供测试数据。"));
  }

  /** Sends the next request of each flow through the event, and then again. Returns the flows that go on. */
  private async advance(flows: readonly Flow[], event: EventName): Promise<Flow[]> {
    const { trader } = this;
    const { deals } = trader;
    const next = new Map<Order | Cancel, Flow>();
    for (const flow of flows) {
      const { value } = flow.next();
      if (value) next.set(value, flow);
    }
    if (next.size === 0) return [];

    const requests = [...next.keys()];
    const load = { requests: requests.map((request) => [request, "valid"] as const), fill: () => Promise.resolve() };
    await sessionEvents[event](trader, load);
    await trader.settle();
    for (const request of requests) {
      const flaw = deals.answered(request, this.isVouchedFor(request));
      if (flaw) trader.fail(flaw);
    }
    if (!(await trader.wait(() => !deals.awaited()))) trader.miss(deals.awaited());

    const taken = requests.filter((request) => deals.isTaken(request));
    for (const request of taken) trader.send(request, "valid");
    await trader.settle();
    const surplus = deals.takeSurplus(trader.context.gateway.shared);
    if (surplus) trader.fail(surplus);
    this.tookAny ||= taken.length > 0;
    return taken.flatMap((request) => next.get(request) ?? []);
  }

  private isVouchedFor({ BizID }: Order | Cancel): boolean {
    return this.runtime.profile.securities.some(({ business, declared }) => declared && business.id === BizID);
  }
}

export const businessDays: DayPlan<BusinessPlayer> = {
  name: "gateway-businesses",
  length: EVENTS.length * ENDINGS.length,
  randomDays: 0,
  open(runtime) {
    const { protocol } = runtime;
    const securities = new Market(runtime).securitiesWhere(
      (business) => business.trades !== "book" && !answersAnother(protocol, business),
    );
    return new BusinessPlayer(runtime, securities);
  },
};
