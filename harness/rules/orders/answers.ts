/** The gateway's answers agree with their requests, and tell one story about each order. */
import type { FrameEntry } from "../../link/transcript.ts";
import {
  fieldsOf,
  type Answer,
  type Cancelled,
  type CancelRejected,
  type Order,
  type Report,
  type Request,
  type Trade,
  type Terms,
} from "../../protocols/message.ts";
import { isMarketOrder, businessOf, requestKey, type Protocol } from "../../protocols/protocol.ts";
import { RESENDS_KEPT, type Ledger, type RequestRecord } from "./ledger.ts";
import { checkProgress, checkTargetStatus, whollySeen } from "./progress.ts";
import { checkCancel, checkOrder } from "./requests.ts";
import type { RuleContext } from "../rule.ts";
import { checkTrade } from "./trades.ts";

export interface Answered<A extends Answer = Answer> {
  readonly entry: FrameEntry;
  readonly answer: A;
  /** Of the request whose id the answer carries. */
  readonly record: RequestRecord;
  readonly ledger: Ledger;
  /** Every report of the answer's stream from this index on has been seen. */
  readonly seenFrom: bigint;
  /** Where requests may have gone unseen. If anywhere, a ticket's first request may be a resend. */
  readonly missed: "nothing" | "start" | "hole";
}

type Outcome = Exclude<Report, Trade>;

const QUOTED = ["Side", "Price", "OrderQty"];

/** What holds of any answer, even one to a request that we never saw. */
export function checkStatus({ check, protocol }: RuleContext, entry: FrameEntry, answer: Answer): void {
  const { kind } = answer;
  if (kind === "accepted" || kind === "execRejected" || kind === "cancelled") {
    const status = protocol.trading.ordStatus[kind === "execRejected" ? "rejected" : kind];
    check("order.status", entry, (answer.OrdStatus ?? status) === status, () => ({
      expected: `${entry.frame.show("OrdStatus", status)} with this ExecType`,
      field: "OrdStatus",
    }));
  }
  if (kind === "accepted") {
    check("order.status", entry, answer.OrdCnfmID !== "", () => ({ expected: "an order id", field: "OrdCnfmID" }));
  } else if (kind === "execRejected" || kind === "orderReject" || kind === "cancelRejected") {
    const field = kind === "cancelRejected" ? "CxlRejReason" : "OrdRejReason";
    check("order.status", entry, fieldsOf(answer)[field] !== 0, () => ({
      expected: "a reject code other than 0",
      field,
    }));
  }
}

export function checkAnswer(context: RuleContext, answered: Answered): void {
  const { entry, answer, record } = answered;
  if (answer.kind === "cancelled") return checkCancellation(context, answered as Answered<Cancelled>);
  const first = record.requests[0]!;
  // Of several requests under one id, the answer is to whichever it fits.
  const fits = (request: Request): boolean => !firstDifference(context.protocol, answer, request);
  const request = record.requests.length > 1 ? (record.requests.find(fits) ?? first) : first;
  checkEcho(context, answered, request);

  if (answer.kind === "orderReject") {
    record.refusals++;
    checkRefusals(context, answered);
  }
  if (answer.kind === "orderReject" || answer.kind === "queryReply") return;
  const fitting = answer.kind === "cancelRejected" ? "cancel" : "order";
  // The flows give a cancel no rejecting response, but nor do they forbid one.
  const fitsKind = answer.kind === "execRejected" || record.requests.some(({ kind }) => kind === fitting);
  context.check("order.lifecycle", entry, fitsKind, () => ({ expected: `an answer that befits a ${request.kind}` }));
  if (answer.kind === "trade")
    return first.kind === "order" ? checkTrade(context, answered as Answered<Trade>, first) : undefined;

  settle(context, answered as Answered<Outcome>);
  if (answer.kind === "cancelRejected") checkTargetStatus(context, answered as Answered<CancelRejected>);
  else checkProgress(context, answered as Answered<Report>);
  if (answer.kind !== "accepted" || request.kind !== "order") return;
  checkOrder(context, entry, request);
  context.check("order.lifecycle", entry, record.tradedAt === undefined, () => ({
    expected: "the acknowledgement before the order's trades",
  }));
  record.acceptedAt ??= answer.ReportIndex;
  record.OrdCnfmID ??= answer.OrdCnfmID;
}

/** A request that was refused never reaches the trading system, so one of those under an id must have got through. */
function checkRefusals({ check }: RuleContext, { entry, answer, record, missed }: Answered): void {
  const { outcome, refusals, requests } = record;
  if (missed !== "nothing" || requests.length === RESENDS_KEPT) return;
  if (outcome !== "accepted" && outcome !== "cancelled") return;
  check("order.lifecycle", entry, refusals < requests.length, () => ({
    expected: `one outcome, and the request was already ${answer.kind === "orderReject" ? outcome : "refused"}`,
  }));
}

/** Whether a report may turn down the resend of a request that was not seen, and so say nothing of the original. */
function mayRefuseResend({ trading, codes }: Protocol, { answer, missed }: Answered): boolean {
  if (!trading.refusesInReports || missed === "nothing") return false;
  if (answer.kind !== "execRejected" && answer.kind !== "cancelRejected") return false;
  return (
    missed === "hole" ||
    (answer.kind === "execRejected" ? answer.OrdRejReason : answer.CxlRejReason) === codes.duplicate
  );
}

function settle(context: RuleContext, answered: Answered<Outcome>): void {
  const { check, protocol } = context;
  const { entry, answer, record } = answered;
  if (mayRefuseResend(protocol, answered)) return;
  const earlier = record.outcome;
  record.outcome ??= answer.kind;
  if (!earlier) checkRefusals(context, answered);
  if (record.requests.length === 1) {
    check("order.lifecycle", entry, !earlier, () => ({
      expected: `one outcome, and the request was already ${earlier}`,
    }));
  } else if (answer.kind === "accepted" || answer.kind === "cancelled") {
    check("duplicate.refuse", entry, !earlier, () => ({
      expected: `a refusal, since ${answer.ClOrdID} was used before`,
    }));
  }
}

/** The first field that the answer does not repeat, of those that are not `free`. */
function firstDifference(
  { trading }: Protocol,
  answer: Answer,
  request: Request,
  free?: (name: keyof Terms) => boolean,
): keyof Terms | undefined {
  for (const name of trading.echoed) {
    const sent = request[name];
    const echoed = answer[name];
    if (sent === echoed || sent === undefined || echoed === undefined) continue;
    if (!free?.(name) && !trading.meaningless(answer).includes(name)) return name;
  }
  return undefined;
}

function checkEcho(context: RuleContext, { entry, answer, record }: Answered, request: Request): void {
  // A quote has no side, price or quantity of its own for its trades to repeat.
  const quoted = (name: string): boolean =>
    QUOTED.includes(name) && answer.kind === "trade" && businessOf(context.protocol, request)?.trades === "quote";
  const field = firstDifference(context.protocol, answer, request, quoted);
  const target =
    request.kind === "cancel" && answer.kind === "cancelRejected" && answer.OrigClOrdID !== request.OrigClOrdID;
  const wrong = target && record.requests.length === 1 ? "OrigClOrdID" : field;
  context.check("order.echo", entry, wrong === undefined, () => ({
    expected: `${entry.frame.show(wrong!, fieldsOf(request)[wrong!])}, as in the request`,
    field: wrong,
  }));
  checkUserInfo(context, entry, answer, record);
}

function checkUserInfo(
  { check, protocol }: RuleContext,
  entry: FrameEntry,
  answer: Answer,
  { requests }: RequestRecord,
): void {
  const significant = ({ UserInfo = "" }: Request | Answer): string =>
    UserInfo.slice(0, protocol.trading.userInfoWidth).trimEnd();
  if (answer.UserInfo === undefined) return;
  const holds = requests.some(
    (request) => request.UserInfo === answer.UserInfo || significant(request) === significant(answer),
  );
  check("order.user-info", entry, holds, () => ({
    expected: `${entry.frame.show("UserInfo", significant(requests[0]!))}, as in the request`,
    field: "UserInfo",
  }));
}

function checkCancellation(context: RuleContext, answered: Answered<Cancelled>): void {
  const { check, protocol } = context;
  const { entry, answer, ledger } = answered;
  const cancels = answered.record.requests.filter((request) => request.kind === "cancel");
  const cancel = cancels.find(({ OrigClOrdID }) => OrigClOrdID === answer.OrigClOrdID) ?? cancels[0];
  checkUserInfo(context, entry, answer, answered.record);
  if (cancel) {
    check("order.echo", entry, answer.OrigClOrdID === cancel.OrigClOrdID, () => ({
      expected: `OrigClOrdID "${cancel.OrigClOrdID}", as in the cancel`,
      field: "OrigClOrdID",
    }));
    settle(context, answered);
    checkCancel(context, entry, cancel, ledger);
  }
  // Without a cancel, the exchange has cancelled the order that the report names.
  const record = cancel ? ledger.get(requestKey(protocol, cancel, cancel.OrigClOrdID)) : answered.record;
  const order = record?.requests[0];
  if (!record || order?.kind !== "order") return;

  const done =
    record.cancelled || record.outcome === "execRejected" || (record.filled > 0n && record.filled >= order.OrderQty);
  check("order.lifecycle", entry, !done, () => ({ expected: `no cancellation of ${order.ClOrdID}, which was done` }));
  record.cancelled = true;
  checkCancelledTerms(context, { ...answered, record }, order);
  checkProgress(context, { ...answered, record });
}

function checkCancelledTerms(
  context: RuleContext,
  { entry, answer, record, seenFrom }: Answered<Cancelled>,
  order: Order,
): void {
  const { check, protocol } = context;
  // A market order may have become a limit order by now, and a field that a cancel lacks may come back blank.
  const free = (name: keyof Terms): boolean =>
    (["Price", "OrdType"].includes(name) && isMarketOrder(protocol, order)) ||
    (answer[name] === "" && !protocol.trading.cancelRepeats.includes(name));
  const field = firstDifference(protocol, answer, order, free);
  check("order.echo", entry, field === undefined, () => ({
    expected: `${entry.frame.show(field!, order[field!])}, as in the order`,
    field,
  }));

  if (!whollySeen(record, seenFrom) || answer.CxlQty === undefined || businessOf(protocol, order)?.trades !== "book")
    return;
  const left = order.OrderQty - record.filled;
  check("cancel.quantity", entry, answer.CxlQty === left, () => ({
    expected: `${entry.frame.show("CxlQty", left)}, which had not traded`,
    field: "CxlQty",
  }));
}
