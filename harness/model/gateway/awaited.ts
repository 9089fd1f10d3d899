/** What a gateway still owes on a request. */
import { say } from "../../base/wording.ts";
import type { Findings, Flaw } from "./flaw.ts";
import { OrderTicket, type Ticket } from "./ticket.ts";

export function isSettled(ticket: Ticket): boolean {
  if ((!ticket.outcome && ticket.arrived) || ticket.repeats.length > 0) return false;
  if (!(ticket instanceof OrderTicket)) return true;
  const owed = ticket.saidDone ? ticket.size : ticket.matched;
  return ticket.traded >= owed && (ticket.lapse !== "due" || ticket.lapsed !== undefined);
}

/** For a ticket that is not settled. */
export function awaitedOf(findings: Findings, ticket: Ticket): Flaw {
  const id = ticket.request.ClOrdID;
  if (!ticket.outcome) return { requirement: "day.complete", expected: say(`an answer to ${id}`, `${id} 的响应`) };
  if (ticket.repeats.length > 0 || !(ticket instanceof OrderTicket)) {
    const expected = say(`a refusal, since ${id} was used before`, `申报拒绝（编号 ${id} 已用过）`);
    return { requirement: "duplicate.refuse", expected };
  }
  if (ticket.saidDone) {
    const expected = say(`the cancellation of order ${id}, or its trades`, `订单 ${id} 撤单成功，或其成交回报`);
    return { requirement: "cancel.succeeds", expected, about: ticket.saidDone };
  }
  if (ticket.traded >= ticket.matched) {
    const expected = say(`a report that cancels what was left of ${id}`, `订单 ${id} 剩余部分的撤销回报`);
    return { requirement: "trade.priority", expected };
  }
  const quantity = findings.quantity(ticket.foretold[0]?.quantity ?? ticket.matched - ticket.traded);
  const price = findings.price(ticket.foretold[0]?.price ?? ticket.request.Price);
  const expected = say(
    `a trade of ${id}, for ${quantity} at ${price}`,
    `订单 ${id} 的成交回报：数量 ${quantity}，价格 ${price}`,
  );
  return { requirement: ticket.exact ? "trade.priority" : "day.complete", expected };
}
