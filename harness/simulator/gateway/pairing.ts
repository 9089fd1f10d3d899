import { BUY, SELL, type Order } from "../../protocols/message.ts";
import type { Resting } from "./book.ts";
import type { Matcher } from "./matching.ts";

/** Trades that both parties report, under a ConfirmID that they agreed (SZSE interface development guide 1.00, 5.5.1). */
export class Pairing {
  private readonly unmatched = new Map<string, Resting>();

  constructor(protected readonly system: Matcher) {}

  /** For a report that has been acknowledged, and is live. */
  pair(report: Resting): void {
    const { order } = report;
    const { sides = [BUY, SELL] } = report.security.business;
    const theirs = this.keyOf(order, sides.find((side) => side !== order.Side) ?? "");
    const other = this.unmatched.get(theirs);
    this.unmatched.delete(theirs);
    if (!other || !this.system.live.has(other.key))
      return void this.unmatched.set(this.keyOf(order, order.Side), report);

    if (other.order.Price === order.Price && other.order.OrderQty === order.OrderQty) {
      this.system.trade([report, other], order.Price, order.OrderQty);
    } else {
      for (const party of [report, other]) this.system.lapse(party, "terms-differ");
    }
  }

  protected keyOf(order: Order, side: string): string {
    return `${order.SecurityID}/${order.ConfirmID as string}/${side}`;
  }
}
