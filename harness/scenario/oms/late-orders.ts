/** Orders that an OMS has been asked for and has not sent: this case's, and those that earlier cases left. */
import { wrongTerms } from "../../model/oms/terms.ts";
import type { Order, Terms } from "../../protocols/message.ts";
import type { CaseRuntime } from "../runtime.ts";

export class LateOrders {
  private readonly awaited: Terms[] = [];
  private readonly owed: Terms[];

  constructor(private readonly runtime: CaseRuntime) {
    this.owed = runtime.remember("late orders", () => []);
    runtime.cleanUps.push(() => this.owed.push(...this.awaited));
  }

  /** If it has not come when this case ends, it is late. */
  expect(terms: Terms): void {
    this.awaited.push(terms);
  }

  withdraw(terms: Terms): void {
    removeFirst(this.awaited, (one) => one === terms);
  }

  arrived(order: Order): void {
    removeFirst(this.awaited, (terms) => this.fits(terms, order));
  }

  /** Whether it can be an earlier case's, which is then no longer awaited. */
  claims(order: Order): boolean {
    return removeFirst(this.owed, (terms) => this.fits(terms, order));
  }

  /** As `claims`, unless it can also be this case's. */
  claimsAlone(order: Order): boolean {
    return this.owed.length > 0 && !this.awaited.some((terms) => this.fits(terms, order)) && this.claims(order);
  }

  private fits(terms: Terms, order: Order): boolean {
    return Object.keys(wrongTerms(this.runtime.protocol, this.runtime.profile, terms, order)).length === 0;
  }
}

function removeFirst<T>(items: T[], picks: (item: T) => boolean): boolean {
  const at = items.findIndex(picks);
  if (at >= 0) items.splice(at, 1);
  return at >= 0;
}
