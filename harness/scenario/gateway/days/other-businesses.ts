/** Requests outside the book, to go through an event: other businesses' orders, a quote, and queries. */
import type { Order } from "../../../protocols/message.ts";
import type { Security } from "../../../protocols/profile.ts";
import { quoteOf } from "./quotes.ts";
import { standingOfCopy } from "./doubtful.ts";
import { REACH, type Scope } from "./scope.ts";

/** So many businesses at a time take their turn. */
const AT_ONCE = 4;

export class OtherBusinesses {
  private readonly all: readonly Security[];
  /** In the order of their next turns. */
  private waiting: Security[] | undefined;

  constructor(private readonly scope: Scope) {
    this.all = scope.quoted ? [scope.quoted, ...scope.others] : scope.others;
  }

  get any(): boolean {
    return this.all.length + this.scope.queries.length > 0;
  }

  /** One of each two queries has the id of `resting`. */
  async next({ BizPbu, ClOrdID }: Order): Promise<Order[]> {
    const { scope } = this;
    this.waiting ??= await this.passingPreChecks();
    const chosen = this.waiting.splice(0, AT_ONCE);
    this.waiting.push(...chosen);
    return [
      ...[...chosen, ...scope.queries].map((security) => this.requestFor(security)),
      ...scope.queries.map((security) => scope.requestFor(security, { BizPbu, ClOrdID })),
    ];
  }

  repeatAndCancel(requests: readonly Order[]): void {
    const { scope } = this;
    for (const request of requests) scope.trader.send(request, standingOfCopy(scope, request));
    for (const request of requests) if (scope.trader.securityOf(request)?.cancellable) scope.trader.cancel(request);
  }

  /** A refusal is lost with its session, and then an id that it used up would look like a lost order. */
  private async passingPreChecks(): Promise<Security[]> {
    const { trader } = this.scope;
    const passing: Security[] = [];
    for (const security of this.all) {
      const tried = [this.requestFor(security), this.requestFor(security)].map((request) => trader.send(request));
      await trader.settle();
      if (tried.every((request) => trader.day.reportOn(request))) passing.push(security);
      if (security.cancellable) for (const request of tried) trader.cancel(request);
    }
    await trader.settle();
    return passing;
  }

  private requestFor(security: Security): Order {
    const { scope } = this;
    return security === scope.quoted ? quoteOf(scope, security, 2, REACH - 2) : scope.requestFor(security);
  }
}
