import { BUY, SELL, type Cancel, type Order } from "../../protocols/message.ts";
import type { Answers } from "../answers.ts";
import type { Stream } from "../report-store.ts";
import type { Resting } from "./book.ts";
import { leaves, type Matcher } from "./matching.ts";

const SIDES = [
  [BUY, "Bid"],
  [SELL, "Offer"],
] as const;

/** Two-sided quotes. Each side is a limit order in the book, and an account has one quote in a contract. */
export class Quotes {
  constructor(
    protected readonly system: Matcher,
    protected readonly answers: Answers,
  ) {}

  enter(quote: Resting): void {
    const { order, stream } = quote;
    const Orders = SIDES.map(([side]) => this.withdraw(order, side));
    stream.append({ ...this.answers.accepted(quote), Orders });
    for (const [Side, name] of SIDES) {
      const [Price, OrderQty] = [order[`${name}Px`] as bigint, order[`${name}Size`] as bigint];
      const side: Order = { ...order, Side, Price, OrderQty, PositionEffect: order[`${name}PositionEffect`] };
      if (OrderQty > 0n) this.system.match({ ...quote, order: side, price: Price, key: keyOf(order, Side) });
    }
  }

  /** A size of 0 marks a side to cancel. */
  cancel(cancel: Cancel, stream: Stream): void {
    const Orders = SIDES.map(([Side, name]) => (cancel[`${name}Size`] ? { Side } : this.withdraw(cancel, Side)));
    const done = Orders.some((side) => "OrigClOrdID" in side && side.OrigClOrdID);
    const answer = done
      ? this.answers.quoteCancelled(cancel)
      : this.answers.cancelRejected(cancel, this.answers.code("cannotCancel"));
    stream.append({ ...answer, Orders });
  }

  protected withdraw(
    request: Order | Cancel,
    Side: string,
  ): { Side: string; OrigClOrdID?: string; LeavesQty?: bigint } {
    const resting = this.system.live.get(keyOf(request, Side));
    if (resting) this.system.retire(resting, "cancelled");
    return { Side, OrigClOrdID: resting?.order.ClOrdID, LeavesQty: resting && leaves(resting) };
  }
}

function keyOf(request: Order | Cancel, side: string): string {
  return `quote/${request.BizPbu}/${request.Account as string}/${request.SecurityID}/${side}`;
}
