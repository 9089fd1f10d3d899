/** Orders that an OMS was asked for, and had not sent when their case ended. */
import { wrongTerms } from "../../model/oms/terms.ts";
import type { Order, Terms } from "../../protocols/message.ts";
import type { CaseRuntime } from "../runtime.ts";

export class LateOrders {
  private readonly owed: Terms[];

  constructor(private readonly runtime: CaseRuntime) {
    this.owed = runtime.remember("late orders", () => []);
  }

  add(terms: Terms): void {
    this.owed.push(terms);
  }

  /** Whether it is one of them, which is then no longer awaited. */
  claims(order: Order): boolean {
    const at = this.owed.findIndex((terms) => this.fits(terms, order));
    if (at >= 0) this.owed.splice(at, 1);
    return at >= 0;
  }

  fits(terms: Terms, order: Order): boolean {
    return Object.keys(wrongTerms(this.runtime.protocol, this.runtime.profile, terms, order)).length === 0;
  }
}
