/** What a faulty OMS fails to read back from its store when it starts (3.2.5). A sound one loses nothing. */
import { statusOf } from "./ledger.ts";

export function loseAtStart(store, bug) {
  const { requests } = store.get("day");
  const run = (store.get("run") ?? 0) + 1;
  store.set("run", run);
  const lastOrder = [...requests.values()].findLast(({ name }) => name === "Order");
  if (lastOrder && bug("next-id-restored-from-orders")) store.set("lastId", Number(lastOrder.fields.ClOrdID.slice(1)));
  for (const [id, request] of requests) {
    if (request.run < run - 1 && bug("restart-keeps-only-last-run")) requests.delete(id);
    if (!request.answered && bug("orders-stored-when-answered")) requests.delete(id);
    if (bug("restart-forgets-market-remainder")) request.cancelled = 0n;
    if (bug("partial-fills-not-stored") && statusOf(request) === "open")
      Object.assign(request, { filled: 0n, amount: 0n });
  }
}
