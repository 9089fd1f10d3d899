/** The values of an answer that only the model can judge, since it knows which request is being answered. */
import { say, verbatim } from "../../base/wording.ts";
import { fieldsOf, type Answer, type Cancel, type Order, type Trade } from "../../protocols/message.ts";
import { amountOf, type Security } from "../../protocols/profile.ts";
import { businessOf, cites } from "../../protocols/protocol.ts";
import { formatDecimal } from "../../wire/decimal.ts";
import type { Findings } from "./flaw.ts";
import type { OrderTicket } from "./ticket.ts";

const TELLING = ["SecurityID", "Account", "Side"] as const;
const ENTRY_TIMES = ["OrderEntryTime", "OrigTime"] as const;

/** A refused duplicate leaves no mark on the order whose id it had. */
export function checkUnchanged(findings: Findings, answer: Answer, order: Order): void {
  // A quote has no side or quantity of its own.
  const differs = (name: keyof Order & keyof Answer): boolean =>
    Boolean(answer[name]) && order[name] !== undefined && answer[name] !== order[name];
  const field = TELLING.find(differs) ?? (differs("OrderQty") ? "OrderQty" : undefined);
  checkUserInfo(findings, answer, order);
  if (!field) return;
  const expected = say(`the ${field} of the first order ${order.ClOrdID}`, `首笔订单 ${order.ClOrdID} 的 ${field}`);
  findings.add({ requirement: "duplicate.refuse", expected, field, about: answer });
}

export function checkUserInfo(findings: Findings, answer: Answer, { UserInfo = "" }: Order | Cancel): void {
  const significant = (text: string): string => text.slice(0, findings.protocol.trading.userInfoWidth).trimEnd();
  if (!findings.binds("order.user-info") || significant(answer.UserInfo ?? UserInfo) === significant(UserInfo)) return;
  const value = `UserInfo "${UserInfo}"`;
  const expected = say(`${value}, as in the request that it answers`, `${value}（与所响应的申报相同）`);
  findings.add({ requirement: "order.user-info", expected, field: "UserInfo", about: answer });
}

/** The options document, 4.4.1.1, may be read to count a killed order as cancelled, or not. */
export function checkKilled(findings: Findings, ack: Answer, left: bigint): void {
  if (!ack.CxlQty || ack.CxlQty === left) return;
  const quantity = findings.quantity(left);
  const expected = say(`0 or ${quantity}, which was cancelled`, `0 或自动撤单的数量 ${quantity}`);
  findings.add({ requirement: "market.fill-or-kill", expected, field: "CxlQty", about: ack });
}

export function checkRestingPrice(findings: Findings, ack: Answer, { price = 0n }: OrderTicket): void {
  if ((ack.DiscretionPrice ?? price) === price) return;
  const value = `DiscretionPrice ${findings.price(price)}`;
  const expected = say(`${value}, by the orders that were resting`, `${value}（依当时的订单簿）`);
  findings.add({ requirement: "market.to-limit", expected, field: "DiscretionPrice", about: ack });
}

/** Only where one thing alone is wrong with an order, since no document orders the pre-checks. */
export function checkRefusalCode(findings: Findings, ticket: OrderTicket, refusal: Answer): void {
  const { protocol } = findings;
  const { request, security, barred, wasRepeated } = ticket;
  if (wasRepeated || protocol.codesUnconfirmed || protocol.trading.refusesInReports) return;
  const unknown = !barred && !businessOf(protocol, request);
  if (!unknown && !(barred && security?.declared)) return;
  const code = unknown ? protocol.codes.badBusiness : protocol.codes.notOpen;
  if (code === undefined || code === refusal.OrdRejReason) return;
  const requirement = unknown ? "order.refuse-business" : "platform.refuse";
  findings.add({ requirement, expected: verbatim(`OrdRejReason ${code}`), field: "OrdRejReason", about: refusal });
}

export function checkTrade(findings: Findings, trade: Trade, ticket: OrderTicket): void {
  const { request, security, firstTrade } = ticket;
  if (firstTrade) checkEntryTime(findings, trade, firstTrade);
  ticket.firstTrade ??= trade;
  if (!security) return;
  const { trades } = security.business;
  if (trades === "book" || trades === "quote") return checkAmount(findings, trade, security);
  // Its price is the exchange's own, which the profile gives.
  const priced = trades === "confirmed" && security.declared && cites(findings.protocol, "trade.confirmed");
  if (!priced || request.Price === undefined) return;
  if (trade.LastPx !== request.Price) {
    const expected = verbatim(`LastPx ${findings.price(request.Price)}`);
    findings.add({ requirement: "trade.price", expected, field: "LastPx", about: trade });
  }
  checkAmount(findings, trade, security);
}

function checkEntryTime(findings: Findings, trade: Trade, first: Trade): void {
  const field = ENTRY_TIMES.find((name) => fieldsOf(trade)[name] !== fieldsOf(first)[name]);
  if (!field) return;
  const expected = say(`the ${field} of the order's first trade`, `与该订单首笔成交相同的 ${field}`);
  findings.add({ requirement: "trade.order-id", expected, field, about: trade });
}

function checkAmount(findings: Findings, trade: Trade, security: Security): void {
  const { protocol } = findings;
  if (trade.GrossTradeAmt === undefined) return;
  const value = amountOf(protocol, security, trade.LastPx, trade.LastQty);
  const overflows = value > (protocol.trading.amountLimit ?? value);
  const [requirement, wanted] = overflows ? (["trade.overflow", -1n] as const) : (["trade.amount", value] as const);
  if (trade.GrossTradeAmt === wanted) return;
  const expected = verbatim(`GrossTradeAmt ${formatDecimal(wanted, protocol.trading.places.amount)}`);
  findings.addAtItsLevel({ requirement, expected, field: "GrossTradeAmt", about: trade });
}
