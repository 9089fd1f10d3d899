/** Requests that a gateway may rightly turn down. */
import type { Standing } from "../../../model/gateway/ticket.ts";
import type { Order } from "../../../protocols/message.ts";
import type { Scope } from "./scope.ts";

/** An invalid order may end the session. */
export async function sendInvalid({ trader }: Scope, order: Order): Promise<Order> {
  await trader.settle();
  trader.send(order, "doubtful");
  if (await trader.wait(() => trader.day.settled)) return order;
  if (!trader.session.ending) trader.miss(trader.day.awaited());
  trader.drop("fin");
  trader.day.abandon(order);
  await trader.recover();
  return order;
}

/** For a request outside the book: if it passed the pre-checks once, its copy can fail them only as a duplicate. */
export function standingOfCopy({ trader }: Scope, order: Order): Standing {
  return trader.day.reportOn(order)?.kind === "accepted" ? "valid" : "doubtful";
}
