/** The values of an answer that only the model can judge, since it knows which request is being answered. */
import { say, verbatim } from "../../base/wording.ts";
import type { Answer, Cancel, Order, Trade } from "../../protocols/message.ts";
import { amountOf, type Security } from "../../protocols/profile.ts";
import { formatDecimal } from "../../wire/decimal.ts";
import type { Findings } from "./flaw.ts";

const TELLING = ["SecurityID", "Account", "Side"] as const;

/** A refused duplicate leaves no mark on the order whose id it had. */
export function checkUnchanged(findings: Findings, answer: Answer, order: Order): void {
  const differs = (name: keyof Order & keyof Answer): boolean => Boolean(answer[name] && answer[name] !== order[name]);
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

export function checkAmount(findings: Findings, trade: Trade, security: Security): void {
  const { protocol } = findings;
  if (trade.GrossTradeAmt === undefined || security.business.trades !== "book") return;
  const value = amountOf(protocol, security, trade.LastPx, trade.LastQty);
  const overflows = value > (protocol.trading.amountLimit ?? value);
  const [requirement, wanted] = overflows ? (["trade.overflow", -1n] as const) : (["trade.amount", value] as const);
  if (trade.GrossTradeAmt === wanted || !findings.binds(requirement)) return;
  const expected = verbatim(`GrossTradeAmt ${formatDecimal(wanted, protocol.trading.places.amount)}`);
  findings.add({ requirement, expected, field: "GrossTradeAmt", about: trade });
}
