/** Two-sided quotes: SSE TDGW (options) 1.0, 4.3.1.9, 4.3.1.10, 4.4.1.10 and 4.4.1.11. */
import { say } from "../../base/wording.ts";
import { BUY, SELL, type Answer, type Cancel, type Order } from "../../protocols/message.ts";
import type { Security } from "../../protocols/profile.ts";
import type { Protocol } from "../../protocols/protocol.ts";
import type { Findings } from "./flaw.ts";
import { OrderTicket, QuoteTicket, type Standing } from "./ticket.ts";

const SIDES = [
  { Side: BUY, price: "BidPx", size: "BidSize" },
  { Side: SELL, price: "OfferPx", size: "OfferSize" },
] as const;

export function quoteTicket(
  { trading }: Protocol,
  request: Order | Cancel,
  standing: Standing,
  security: Security,
): QuoteTicket {
  if (request.kind === "cancel") return new QuoteTicket(request, standing, []);
  const sides = SIDES.flatMap(({ Side, price, size }) => {
    const order = { ...request, Side, Price: request[price] ?? 0n, OrderQty: request[size] ?? 0n };
    return order.OrderQty > 0n ? new OrderTicket(order, standing, security, trading.orderTypes[0]) : [];
  });
  return new QuoteTicket(request, standing, sides);
}

/** Which of these open orders the outcome withdraws. It must name each, with what was left of it. */
export function withdrawnBy(
  findings: Findings,
  ticket: QuoteTicket,
  outcome: Answer,
  open: readonly OrderTicket[],
): OrderTicket[] {
  const { request } = ticket;
  const cancels = request.kind === "cancel";
  const requirement = cancels ? "quote.cancel-side" : "quote.replace";
  const sides = SIDES.map(({ Side, size }) => ({
    live: open.find((order) => order.request.Side === Side && isSameQuoter(order.request, request)),
    told: outcome.Orders?.find((entry) => entry.Side === Side),
    // A cancel marks a side with a size of 0.
    meant: cancels ? !request[size] : Boolean(request[size]),
  }));

  const effective = sides.every(({ live, meant }) => live !== undefined || !meant);
  const mayFail = !cancels || !effective || ticket.standing !== "valid" || ticket.barred !== undefined;
  if (!ticket.succeeded && mayFail) return [];

  return sides.flatMap(({ live, told, meant }) => {
    // The document does not say whether a quote of one side withdraws the other, so its answer decides.
    const goes = meant || (!cancels && Boolean(told?.LeavesQty));
    const order = goes ? live : undefined;
    const left = order?.left ?? 0n;
    if ((told?.LeavesQty ?? 0n) === left && (!order || told?.OrigClOrdID === order.request.ClOrdID)) return order ?? [];
    const [id, quantity] = [order?.request.ClOrdID, findings.quantity(left)];
    const expected = order
      ? say(`the withdrawal of the ${quantity} left of a side of ${id}`, `撤销报价 ${id} 一边的剩余数量 ${quantity}`)
      : say("nothing withdrawn of a side that stays, or is done", "未被撤销或已终结的一边，撤单数量为 0");
    findings.add({ requirement, expected, field: "Orders", about: outcome });
    return [];
  });
}

function isSameQuoter(side: Order, { BizID, BizPbu, Account }: Order | Cancel): boolean {
  return side.BizID === BizID && side.BizPbu === BizPbu && side.Account === Account;
}
